import { plural } from "../../support/words.ts";
import { type Geometry, type Mesh, nodeCount, type Quadratic, simplexCount } from "../mesh.ts";
import { finerMap } from "../refine/finer-map.ts";
import { moveOnto } from "../refine/follow.ts";
import { interpolate } from "../refine/interpolate.ts";
import { SimplexGeometry } from "../simplex.ts";
import { edgeNode, edgesOf, quadraticSize } from "./edges.ts";
import { foldTest } from "./folds.ts";

type QuadraticMesh = Mesh & { quadratic: Quadratic };

/** A node that leaves its edge by less than this share of the edge's length has only been rounded. */
const STRAIGHT = 1e-10;

/** The least distance from the middle of its edge at which a node counts as curving it. */
function rounding({ dim, quadratic: { linear, parents } }: QuadraticMesh, node: number): number {
  let distance = 0;
  for (let p = 0; p < dim; p++) {
    const from = linear.points[parents[2 * node] * dim + p];
    const to = linear.points[parents[2 * node + 1] * dim + p];
    distance += STRAIGHT * Math.abs(to - from) + 8 * Number.EPSILON * Math.abs(from);
  }
  return distance;
}

/** Whether the points take any labelled k-simplex out of its own line or plane. */
function bendsSimplices(straight: QuadraticMesh, points: Float64Array, k: number): boolean {
  const { dim, simplices, quadratic } = straight;
  const geometry = new SimplexGeometry(straight, k);
  const across = new Float64Array(dim);
  const size = quadraticSize(k);
  for (let s = 0; s < simplexCount(straight, k); s++) {
    geometry.load(simplices[k], s);
    const origin = simplices[k][s * (k + 1)] * dim;
    for (let e = k + 1; e < size; e++) {
      const node = quadratic.nodes[k][s * size + e];
      const offset = (p: number) => points[node * dim + p] - straight.points[node * dim + p];
      for (let p = 0; p < dim; p++) across[p] = offset(p);
      for (let a = 1; a <= k; a++) {
        const corner = simplices[k][s * (k + 1) + a] * dim;
        let along = 0;
        for (let p = 0; p < dim; p++) along += geometry.gradients[a * dim + p] * offset(p);
        for (let p = 0; p < dim; p++) across[p] -= along * (points[corner + p] - points[origin + p]);
      }
      if (Math.sqrt(across.reduce((sum, x) => sum + x * x, 0)) > rounding(straight, node)) return true;
    }
  }
  return false;
}

function onGeometry(straight: QuadraticMesh, geometry: Geometry): Float64Array {
  const { d, dim, quadratic } = straight;
  const move = moveOnto(geometry, straight);
  const points = interpolate(quadratic.linear.points, quadratic.parents, dim, move);
  if (geometry.kind !== "map") return points;
  // A map that only grades the cells leaves them straight, so that they still hold every quadratic exactly.
  const bends = [d - 1, d].some((k) => k < dim && bendsSimplices(straight, points, k));
  return bends ? points : straight.points;
}

function onBulges({ dim, points: middles, quadratic }: QuadraticMesh): Float64Array {
  const { bulges } = quadratic.linear;
  if (!bulges) return middles;
  const points = middles.slice();
  for (let e = 0; 2 * e < bulges.edges.length; e++) {
    const node = edgeNode(quadratic, bulges.edges[2 * e], bulges.edges[2 * e + 1]);
    for (let p = 0; p < dim && node >= 0; p++) points[node * dim + p] += bulges.offsets[e * dim + p];
  }
  return points;
}

/** Straightens each cell that its curved edges would fold, and gives how many. That changes its neighbours too. */
function unfold(mesh: QuadraticMesh, curved: Uint8Array, straighten: (node: number) => void): number {
  const { d, quadratic } = mesh;
  const size = quadraticSize(d);
  const folds = foldTest(mesh);
  let count = 0;
  for (let before = -1; before < count; ) {
    before = count;
    for (let cell = 0; cell < simplexCount(mesh); cell++) {
      let bent = 0;
      for (let e = d + 1; e < size; e++) bent |= curved[quadratic.nodes[d][cell * size + e]];
      if (!bent || !folds(cell)) continue;
      count++;
      for (const e of edgesOf(d).keys()) straighten(quadratic.nodes[d][cell * size + d + 1 + e]);
    }
  }
  return count;
}

/** Moves the edge nodes of a straight quadratic mesh onto the known shape, or to where its file had them. */
export function curveEdges(given: QuadraticMesh): Mesh {
  const { dim, d, quadratic } = given;
  const known = given.geometry;
  const geometry = known?.kind === "map" ? finerMap(known, quadratic.parents, d) : known;
  const straight = geometry ? { ...given, geometry } : given;
  const points = geometry ? onGeometry(straight, geometry) : onBulges(straight);
  if (points === straight.points) return straight;

  const curved = new Uint8Array(nodeCount(straight)).fill(1);
  const straighten = (node: number) => {
    curved[node] = 0;
    for (let k = node * dim; k < (node + 1) * dim; k++) points[k] = straight.points[k];
  };
  for (let node = 0; node < curved.length; node++) {
    let distance = 0;
    for (let k = node * dim; k < (node + 1) * dim; k++) distance += Math.abs(points[k] - straight.points[k]);
    if (!(distance > rounding(straight, node))) straighten(node);
  }
  const mesh = { ...straight, points };
  const count = unfold(mesh, curved, straighten);
  const note =
    `${plural(count, "cell")} stayed straight, since following the curve would have turned ` +
    `${count === 1 ? "it" : "them"} inside out. Use smaller cells along the curve.`;
  return {
    ...mesh,
    notes: count > 0 ? [...mesh.notes, note] : mesh.notes,
    quadratic: curved.includes(1) ? { ...quadratic, curved } : quadratic,
  };
}
