import { DisjointSets } from "../../support/disjoint-sets.ts";
import { elementary } from "../../support/elementary.ts";
import { boundaryFacets, matchSides } from "../facets.ts";
import { IndexList, selectSimplices } from "../lists.ts";
import type { Mesh, Part } from "../mesh.ts";
import { SimplexGeometry } from "../simplex.ts";
import { SimplexTable } from "../simplex-table.ts";

/** Facets that turn by more than this meet at a sharp corner. An octagon has corners; a nine-sided circle has none. */
const SHARP = elementary.cos((42 * Math.PI) / 180);

/** Numbers the smooth patches that the facets form. */
function smoothPatches(mesh: Mesh, facets: Uint32Array): { count: number; setOf: Uint32Array } {
  const { d, dim } = mesh;
  const patches = new DisjointSets(facets.length / d);
  if (d === 1) return patches.number();
  const across = matchSides(facets, d);
  const [one, other] = [new SimplexGeometry(mesh, d - 1), new SimplexGeometry(mesh, d - 1)];
  across.forEach((twin, side) => {
    if (twin < side || across[twin] !== side) return;
    const [a, b] = [Math.floor(side / d), Math.floor(twin / d)];
    one.load(facets, a);
    other.load(facets, b);
    // The gradients at the opposite vertices point away from the shared ridge, each within its facet.
    let [dot, oneSquared, otherSquared] = [0, 0, 0];
    for (let k = 0; k < dim; k++) {
      const u = one.gradients[(side % d) * dim + k];
      const v = other.gradients[(twin % d) * dim + k];
      dot += u * v;
      oneSquared += u * u;
      otherSquared += v * v;
    }
    if (-dot > SHARP * Math.sqrt(oneSquared * otherSquared)) patches.join(a, b);
  });
  return patches.number();
}

/** Labels the boundary facets that have none, from `firstLabel` on: one label a smooth patch, in order of position. */
export function labelBoundary(mesh: Mesh, firstLabel: number): { mesh: Mesh; added: Part[] } {
  const { d, dim, points } = mesh;
  const table = SimplexTable.of(mesh.simplices[d - 1], d);
  const known = table.count;
  const { facets } = boundaryFacets(mesh);
  const bare = new IndexList();
  for (let f = 0; f * d < facets.length; f++) if (table.add(facets, f * d) >= known) bare.push(f);
  if (bare.length === 0) return { mesh, added: [] };

  const unlabelled = selectSimplices(facets, d, bare.toArray());
  const { count, setOf } = smoothPatches(mesh, unlabelled);
  const patches = Array.from({ length: count }, () => ({
    members: new IndexList(),
    min: new Array<number>(dim).fill(Infinity),
    max: new Array<number>(dim).fill(-Infinity),
  }));
  setOf.forEach((patch, f) => {
    const { members, min, max } = patches[patch];
    members.push(known + f);
    for (let i = 0; i < d * dim; i++) {
      const k = i % dim;
      const x = points[unlabelled[f * d + Math.floor(i / dim)] * dim + k];
      min[k] = Math.min(min[k], x);
      max[k] = Math.max(max[k], x);
    }
  });
  // By the middles of their bounds, which do not depend on the cells, so a finer mesh gets the same numbers.
  patches.sort((a, b) => {
    const tolerance = 1e-2 * Math.max(...a.max.map((x, k) => Math.max(x - a.min[k], b.max[k] - b.min[k])));
    const offsets = a.min.map((x, k) => x + a.max[k] - b.min[k] - b.max[k]);
    return offsets.find((offset) => Math.abs(offset) > tolerance) ?? a.min[0] - b.min[0];
  });
  const added = patches.map(({ members }, i) => ({
    dimension: d - 1,
    label: firstLabel + i,
    members: members.toArray(),
  }));
  return {
    mesh: { ...mesh, simplices: mesh.simplices.with(d - 1, table.toArray()), parts: [...mesh.parts, ...added] },
    added,
  };
}
