import { type Mesh, nodeCount, range, simplexCount } from "../../mesh/mesh.ts";
import { linearMesh } from "../../mesh/quadratic/quadratic.ts";
import { refineUniformly } from "../../mesh/refine/uniform.ts";
import { SimplexGeometry } from "../../mesh/simplex.ts";
import { placesOf } from "../../space/field.ts";
import { type Spots, shapeElement } from "../../space/support.ts";
import { compositions } from "../../support/numbers.ts";

/** Evenly spaced points in each cell of a mesh, the same in all. Linear cells have their corners alone. */
export interface Lattice {
  /** How many pieces an edge is drawn in. */
  steps: number;
  /** How many straight cells a cell is drawn as. Those of one cell follow one another. */
  pieces: number;
  /** The points, in all cells. */
  spots: Spots;
  /** Which of the points has these barycentric coordinates. */
  pointAt(lambda: ArrayLike<number>): number;
  /** Which of the points each node of a cell is. */
  ofNode: number[];
}

/** Edges are halved until there are about this many cells to draw, or the eye could not tell. By dimension. */
const DRAWN_CELLS = 80_000;
const MOST_HALVINGS = [0, 4, 3, 2];

function latticeOf(mesh: Mesh, halvings: number): Lattice {
  const { d } = mesh;
  const steps = 2 ** halvings;
  const points = compositions(steps, d + 1).reverse();
  const keyOf = (lambda: ArrayLike<number>, scale: number) => {
    let key = 0;
    for (let a = 1; a <= d; a++) key = key * (steps + 1) + Math.round(scale * lambda[a]);
    return key;
  };
  const numbers = new Uint16Array((steps + 1) ** d);
  for (const [k, point] of points.entries()) numbers[keyOf(point, 1)] = k;
  const pointAt = (lambda: ArrayLike<number>) => numbers[keyOf(lambda, steps)];
  const { size, nodes } = shapeElement(mesh, d);
  const lambda = Float64Array.from(points.flat(), (weight) => weight / steps);
  return {
    steps,
    pieces: steps ** d,
    spots: { dimension: d, members: range(0, simplexCount(mesh)), each: points.length, lambda },
    pointAt,
    ofNode: Array.from({ length: size }, (_, i) => pointAt(nodes.subarray(i * (d + 1), (i + 1) * (d + 1)))),
  };
}

export interface Drawing {
  /** Of straight cells. */
  mesh: Mesh;
  lattice: Lattice;
  /** For each corner of each of those, its place among the lattice's spots. Absent where they are the same. */
  places?: Uint32Array;
}

/** Quadratic cells are cut into small straight ones, which show their curves and their fields. */
export function drawingOf(source: Mesh): Drawing {
  if (!source.quadratic) return { mesh: source, lattice: latticeOf(source, 0) };
  const { d, dim } = source;
  const affordable = Math.floor(Math.log2(DRAWN_CELLS / simplexCount(source)) / d);
  const halvings = Math.max(1, Math.min(affordable, MOST_HALVINGS[d] ?? 1));
  const lattice = latticeOf(source, halvings);
  const { geometry: _, bulges: __, ...corners } = linearMesh(source);
  let straight: Mesh = corners;
  for (let k = 0; k < halvings; k++) straight = refineUniformly(straight).mesh;

  const cells = straight.simplices[d];
  const places = new Uint32Array(cells.length);
  const cell = new SimplexGeometry(corners, d);
  const lambda = new Float64Array(d + 1);
  for (let corner = 0, parent = 0; corner < cells.length; parent++) {
    const origin = corners.simplices[d][parent * (d + 1)] * dim;
    cell.load(corners.simplices[d], parent);
    for (const end = corner + lattice.pieces * (d + 1); corner < end; corner++) {
      lambda.fill(0);
      for (let p = 0; p < dim; p++) {
        const offset = straight.points[cells[corner] * dim + p] - corners.points[origin + p];
        for (let a = 1; a <= d; a++) lambda[a] += cell.gradients[a * dim + p] * offset;
      }
      places[corner] = parent * lattice.spots.each + lattice.pointAt(lambda);
    }
  }
  if (!source.quadratic.curved) return { mesh: straight, lattice, places };
  const curved = placesOf(source, lattice.spots);
  const points = new Float64Array(nodeCount(straight) * dim);
  for (let corner = 0; corner < cells.length; corner++) {
    for (let p = 0; p < dim; p++) points[cells[corner] * dim + p] = curved[places[corner] * dim + p];
  }
  return { mesh: { ...straight, points }, lattice, places };
}
