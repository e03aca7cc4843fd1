import { compositions } from "../../support/numbers.ts";
import { type Mesh, type Quadratic, range } from "../mesh.ts";
import { determinants } from "../orientation.ts";
import { SimplexGeometry } from "../simplex.ts";
import { edgesOf, quadraticSize } from "./edges.ts";

/** Where curving leaves less than this share of a cell's volume, gradients there are as good as infinite. */
const LEAST_STRETCH = 0.02;
/** The Jacobian, a polynomial of degree d, is sampled on a lattice with this many steps an edge. */
const LATTICE_STEPS = 4;

/**
 * Tells whether a curved cell folds over itself. In the straight cell's own coordinates the map is
 * λ ↦ λ + Σ 4 λ_a λ_b β_ab, for the bulge β_ab of each edge, and its Jacobian must stay positive.
 */
export function foldTest(mesh: Mesh & { quadratic: Quadratic }): (cell: number) => boolean {
  const { d, dim, points, quadratic } = mesh;
  const n = d + 1;
  const edges = edgesOf(d);
  const lattice = compositions(LATTICE_STEPS, n).map((point) => point.map((k) => k / LATTICE_STEPS));
  const geometry = new SimplexGeometry(mesh, d);
  const bulges = new Float64Array(edges.length * d);
  const tangent = new Float64Array(n * d);
  const stretch = determinants(tangent, d, range(0, n));

  const loadBulges = (cell: number) => {
    const first = cell * quadraticSize(d);
    const nodes = quadratic.nodes[d];
    geometry.load(mesh.simplices[d], cell);
    bulges.fill(0);
    for (let e = 0; e < edges.length; e++) {
      const from = nodes[first + edges[e][0]] * dim;
      const to = nodes[first + edges[e][1]] * dim;
      for (let p = 0; p < dim; p++) {
        const offset = points[nodes[first + n + e] * dim + p] - (points[from + p] + points[to + p]) / 2;
        for (let k = 0; k < d; k++) bulges[e * d + k] += geometry.gradients[(k + 1) * dim + p] * offset;
      }
    }
  };
  const foldsAt = (lambda: number[]) => {
    tangent.fill(0);
    for (let k = 0; k < d; k++) tangent[(k + 1) * d + k] = 1;
    for (let e = 0; e < edges.length; e++) {
      const a = edges[e][0];
      const b = edges[e][1];
      for (let k = 0; k < d; k++) {
        tangent[a * d + k] += 4 * lambda[b] * bulges[e * d + k];
        tangent[b * d + k] += 4 * lambda[a] * bulges[e * d + k];
      }
    }
    return !(stretch(0) > LEAST_STRETCH);
  };
  return (cell) => {
    loadBulges(cell);
    return lattice.some(foldsAt);
  };
}
