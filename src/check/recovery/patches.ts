import { incidence } from "../../mesh/incidence.ts";
import { type Mesh, range, simplexCount } from "../../mesh/mesh.ts";
import { SimplexGeometry } from "../../mesh/simplex.ts";
import { Field, measuresAt, placesOf } from "../../space/field.ts";
import { lagrange } from "../../space/lagrange.ts";
import { ruleOf } from "../../space/quadrature.ts";
import { invert } from "../../support/dense.ts";
import type { Fans, Tally } from "./fans.ts";

/** Least-squares fits of quadratic polynomials to values at the quadrature points of the cells of one fan. */
class PatchFit {
  private readonly mesh: Mesh;
  private readonly places: Float64Array;
  private readonly dx: Float64Array;
  private readonly each: number;
  private readonly frame: SimplexGeometry;
  private readonly lambda: Float64Array;
  private readonly inverse: Float64Array;
  private readonly swaps: Uint32Array;
  private readonly moments: Float64Array;
  private readonly coefficients: Float64Array;
  /** For each point of the fan, its number and the polynomials' values there. */
  private readonly spots: number[] = [];
  private readonly shapes: number[] = [];

  constructor(mesh: Mesh, places: Float64Array, dx: Float64Array, each: number) {
    const { size } = lagrange(mesh.d, 2);
    this.mesh = mesh;
    this.places = places;
    this.dx = dx;
    this.each = each;
    this.frame = new SimplexGeometry(mesh, mesh.d);
    this.lambda = new Float64Array(mesh.d + 1);
    this.inverse = new Float64Array(size * size);
    this.swaps = new Uint32Array(size);
    this.moments = new Float64Array(size);
    this.coefficients = new Float64Array(size);
  }

  /** The polynomials are the first cell's basis, carried on beyond it, which suits any size and shape of cell. */
  moveTo(corners: Uint32Array): void {
    const { mesh, frame, lambda, inverse, spots, shapes, each } = this;
    const { d, dim, points } = mesh;
    const element = lagrange(d, 2);
    const first = Math.floor(corners[0] / (d + 1));
    const origin = mesh.simplices[d][first * (d + 1)] * dim;
    frame.load(mesh.simplices[d], first);
    spots.length = 0;
    shapes.length = 0;
    inverse.fill(0);
    for (const corner of corners) {
      for (let spot = Math.floor(corner / (d + 1)) * each, end = spot + each; spot < end; spot++) {
        for (let a = 0; a <= d; a++) {
          lambda[a] = Number(a === 0);
          for (let p = 0; p < dim; p++)
            lambda[a] += frame.gradients[a * dim + p] * (this.places[spot * dim + p] - points[origin + p]);
        }
        const from = shapes.length;
        spots.push(spot);
        for (let i = 0; i < element.size; i++) shapes.push(element.value(i, lambda, 0));
        for (let i = 0, e = 0; i < element.size; i++) {
          for (let j = 0; j < element.size; j++) inverse[e++] += this.dx[spot] * shapes[from + i] * shapes[from + j];
        }
      }
    }
    invert(inverse, 0, element.size, this.swaps);
  }

  /** Adds the fit of `values` to `recovered` at each point of the fan, times the weight of the k-th of those. */
  addFit(values: Float64Array, recovered: Float64Array, weight: (k: number) => number): void {
    const { spots, shapes, moments, coefficients, inverse } = this;
    const size = moments.length;
    moments.fill(0);
    coefficients.fill(0);
    for (let k = 0; k < spots.length; k++) {
      for (let i = 0; i < size; i++) moments[i] += this.dx[spots[k]] * values[spots[k]] * shapes[k * size + i];
    }
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) coefficients[i] += inverse[i * size + j] * moments[j];
    for (let k = 0; k < spots.length; k++) {
      let fit = 0;
      for (let i = 0; i < size; i++) fit += coefficients[i] * shapes[k * size + i];
      recovered[spots[k]] += weight(k) * fit;
    }
  }
}

/**
 * For quadratic elements, whose gradients may agree at a node and both be wrong, so that averaging shows nothing. A
 * quadratic is fitted to the gradient round each corner, and the fits are blended by the corners' hat functions.
 */
export function recoverByPatches(mesh: Mesh, { count, setOf }: Fans, fields: Float64Array[], tally: Tally): void {
  const { d } = mesh;
  const n = d + 1;
  const { count: each, points, weights } = ruleOf(d, 5);
  const spots = { dimension: d, members: range(0, simplexCount(mesh)), each, lambda: points };
  const dx = measuresAt(mesh, spots).map((measure, spot) => measure * weights[spot % each]);
  const slopes = fields.flatMap((values) => new Field(mesh, values).gradientAt(spots));
  const recovered = slopes.map(() => new Float64Array(dx.length));
  const fit = new PatchFit(mesh, placesOf(mesh, spots), dx, each);
  const { start, corners: all } = incidence(setOf, count);
  for (let fan = 0; fan < count; fan++) {
    const corners = all.subarray(start[fan], start[fan + 1]);
    if (tally.equationOf[Math.floor(corners[0] / n)] < 0) continue;
    const hat = (k: number) => points[(k % each) * n + (corners[Math.floor(k / each)] % n)];
    fit.moveTo(corners);
    for (let k = 0; k < slopes.length; k++) fit.addFit(slopes[k], recovered[k], hat);
  }
  for (let spot = 0; spot < dx.length; spot++) {
    const cell = Math.floor(spot / each);
    for (let k = 0; k < slopes.length && tally.equationOf[cell] >= 0; k++) {
      tally.squares[cell] += dx[spot] * (recovered[k][spot] - slopes[k][spot]) ** 2;
      tally.gradient += dx[spot] * slopes[k][spot] ** 2;
    }
  }
}
