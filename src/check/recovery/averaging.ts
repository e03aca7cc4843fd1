import { type Mesh, range, simplexCount } from "../../mesh/mesh.ts";
import { Field, measuresAt } from "../../space/field.ts";
import { indices } from "../../support/numbers.ts";
import type { Fans, Tally } from "./fans.ts";

/** For linear elements, whose gradient is constant on each cell: its average at the nodes is nearer the truth. */
export function recoverByAveraging(mesh: Mesh, { count, setOf }: Fans, fields: Float64Array[], tally: Tally): void {
  const { d, dim } = mesh;
  const { squares, equationOf } = tally;
  const n = d + 1;
  const centres = {
    dimension: d,
    members: range(0, simplexCount(mesh)),
    each: 1,
    lambda: new Float64Array(n).fill(1 / n),
  };
  const slopesOf = (values: Float64Array) => new Field(mesh, values).gradientAt(centres);
  const measures = measuresAt(mesh, centres);
  // On a surface, row p of the projection onto each cell is the gradient of the coordinate x_p.
  const projector =
    d < dim ? indices(dim).map((p) => slopesOf(mesh.points.filter((_, k) => k % dim === p))) : undefined;
  const weights = new Float64Array(count);
  for (let corner = 0; corner < setOf.length; corner++) weights[setOf[corner]] += measures[Math.floor(corner / n)];
  for (const field of fields) {
    const slopes = slopesOf(field);
    const averages = slopes.map((slope) => {
      const sums = new Float64Array(count);
      for (let corner = 0; corner < setOf.length; corner++) {
        const cell = Math.floor(corner / n);
        sums[setOf[corner]] += (measures[cell] * slope[cell]) / weights[setOf[corner]];
      }
      return sums;
    });
    for (let cell = 0; cell < squares.length; cell++) {
      for (let p = 0; p < dim && equationOf[cell] >= 0; p++) {
        let sum = 0;
        let square = 0;
        for (let corner = cell * n; corner < (cell + 1) * n; corner++) {
          let gap = (projector ? 0 : averages[p][setOf[corner]]) - slopes[p][cell];
          for (let q = 0; projector && q < dim; q++) gap += projector[p][q][cell] * averages[q][setOf[corner]];
          sum += gap;
          square += gap * gap;
        }
        squares[cell] += (measures[cell] * (square + sum * sum)) / (n * (n + 1));
        tally.gradient += measures[cell] * slopes[p][cell] ** 2;
      }
    }
  }
}
