import { type Bulges, type Mesh, nodeCount, simplexCount } from "../mesh.ts";
import { edgesOf, quadraticSize } from "../quadratic/edges.ts";
import { SimplexTable } from "../simplex-table.ts";

/**
 * The barycentric coordinates, in the simplex with these corners, of nodes that a refinement put into it. `count` is the
 * number of nodes before the refinement.
 */
export function placesIn(corners: Uint32Array, parents: Uint32Array, count: number): (node: number) => number[] {
  const ofParent = (parent: number): number[] =>
    parent < count ? Array.from(corners, (corner) => Number(corner === parent)) : placeOf(parent);
  const placeOf = (node: number) => {
    const other = ofParent(parents[2 * node + 1]);
    return ofParent(parents[2 * node]).map((weight, a) => (weight + other[a]) / 2);
  };
  return placeOf;
}

/**
 * Keeps the shape of a quadratic mesh under refinement: each new node moves by Σ 4 λ_a λ_b β_ab, for the bulges β of the
 * old edges, and a new edge that spans δ in barycentric coordinates bulges by −Σ δ_a δ_b β_ab.
 */
export function followBulges(coarse: Mesh, fine: Mesh, parents: Uint32Array, firstChild: Uint32Array): Mesh {
  const { d, dim, quadratic } = coarse;
  if (!quadratic?.curved) return fine;
  const { linear, curved } = quadratic;
  const n = d + 1;
  const edges = edgesOf(d);
  const points = fine.points.slice();
  const table = new SimplexTable(2);
  const offsets: number[] = [];
  for (let cell = 0; cell < simplexCount(coarse); cell++) {
    const nodes = quadratic.nodes[d].subarray(cell * quadraticSize(d), (cell + 1) * quadraticSize(d));
    if (!nodes.some((node) => curved[node])) continue;
    const at = (local: number, p: number) => coarse.points[nodes[local] * dim + p];
    const bend = (weights: number[], p: number) =>
      edges.reduce((sum, [a, b], e) => sum + weights[a] * weights[b] * (at(n + e, p) - (at(a, p) + at(b, p)) / 2), 0);
    const placeOf = placesIn(linear.simplices[d].subarray(cell * n, (cell + 1) * n), parents, nodeCount(linear));
    for (let child = firstChild[cell]; child < firstChild[cell + 1]; child++) {
      const corners = fine.simplices[d].subarray(child * n, (child + 1) * n);
      const places = Array.from(corners, placeOf);
      for (const [a, node] of corners.entries()) {
        for (let p = 0; p < dim; p++) points[node * dim + p] = fine.points[node * dim + p] + 4 * bend(places[a], p);
      }
      for (const [a, b] of edges) {
        if (table.add(Uint32Array.of(corners[a], corners[b])) * dim < offsets.length) continue;
        const span = places[a].map((weight, k) => weight - places[b][k]);
        for (let p = 0; p < dim; p++) offsets.push(-bend(span, p));
      }
    }
  }
  const bulges: Bulges = { edges: table.toArray(), offsets: Float64Array.from(offsets) };
  return { ...fine, points, bulges };
}
