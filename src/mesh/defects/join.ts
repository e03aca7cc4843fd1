import { VfemError } from "../../support/errors.ts";
import { plural } from "../../support/words.ts";
import { labelledSides } from "../facets.ts";
import { IndexList } from "../lists.ts";
import { type Bulges, type MapGeometry, type Mesh, nodeCount, type Part, range } from "../mesh.ts";
import { SimplexTable } from "../simplex-table.ts";
import { inspectCells } from "./inspect.ts";
import { roundingOf, shortestEdges } from "./scales.ts";
import { JOINING } from "./seams.ts";
import { firstTwins } from "./twins.ts";
import { withoutDefects } from "./warnings.ts";

const NOTHING_JOINED = `No nodes coincide, so "join" has no effect. It merges only those within ${JOINING} of an edge's length.`;

const GONE = -1;

interface Merged {
  simplices: Uint32Array;
  /** What each old simplex has become, or `GONE`. */
  numbers: Int32Array;
  doubled: number;
}

/** Simplices on their new nodes: each once, and none that has collapsed or that `goes`. */
function merge(old: Uint32Array, size: number, nodeOf: Uint32Array, goes?: (simplex: number) => boolean): Merged {
  const numbers = new Int32Array(old.length / size).fill(GONE);
  const table = new SimplexTable(size, numbers.length);
  const nodes = new Uint32Array(size);
  let kept = 0;
  for (let s = 0; s < numbers.length; s++) {
    let collapsed = false;
    for (let i = 0; i < size; i++) {
      nodes[i] = nodeOf[old[s * size + i]];
      for (let j = 0; j < i; j++) collapsed ||= nodes[j] === nodes[i];
    }
    if (collapsed || goes?.(s)) continue;
    numbers[s] = table.add(nodes);
    kept++;
  }
  return { simplices: table.toArray(), numbers, doubled: kept - table.count };
}

/** Facets that were boundary and are so no more lose their labels, lest a wall's condition act inside the body. */
function mergeFacets(old: Mesh, points: Float64Array, cells: Uint32Array, nodeOf: Uint32Array): Merged {
  const { d } = old;
  const all = merge(old.simplices[d - 1], d, nodeOf);
  const before = labelledSides(old);
  const after = labelledSides({ ...old, points, simplices: old.simplices.with(d, cells).with(d - 1, all.simplices) });
  const onBoundary = (sides: Int32Array, facet: number) => sides[2 * facet] >= 0 && sides[2 * facet + 1] < 0;
  return merge(old.simplices[d - 1], d, nodeOf, (s) => onBoundary(before, s) && !onBoundary(after, all.numbers[s]));
}

function mergePart(part: Part, { numbers }: Merged): Part {
  const members = new IndexList();
  for (const member of part.members) if (numbers[member] !== GONE) members.push(numbers[member]);
  return { ...part, members: members.toSet() };
}

/** The values of the `kept` items, `width` numbers each. */
function selectValues(values: Float64Array, width: number, kept: Uint32Array): Float64Array {
  const selected = new Float64Array(kept.length * width);
  for (let i = 0; i < kept.length; i++) {
    for (let k = 0; k < width; k++) selected[i * width + k] = values[kept[i] * width + k];
  }
  return selected;
}

function mergeBulges({ edges, offsets }: Bulges, dim: number, nodeOf: Uint32Array): Bulges {
  const { simplices, numbers } = merge(edges, 2, nodeOf);
  const kept = new Uint32Array(simplices.length / 2);
  for (const [edge, number] of numbers.entries()) if (number !== GONE) kept[number] = edge;
  return { edges: simplices, offsets: selectValues(offsets, dim, kept) };
}

function mergeMap(geometry: MapGeometry, steps: number[], kept: Uint32Array, nodeOf: Uint32Array): MapGeometry {
  const d = steps.length;
  const sourceOf = (node: number) => [...geometry.reference.subarray(node * d, (node + 1) * d)];
  const sources = new Map<number, number[][]>();
  for (let old = 0; old < nodeOf.length; old++) {
    const node = nodeOf[old];
    if (kept[node] === old) continue;
    const known = sources.get(node) ?? [sourceOf(kept[node])];
    known.push(sourceOf(old));
    sources.set(node, known);
  }
  return { ...geometry, reference: selectValues(geometry.reference, d, kept), seam: { sources, steps } };
}

/** The nodes that stay, and the new number of every node. */
function numberNodes(mesh: Mesh): { kept: Uint32Array; nodeOf: Uint32Array } {
  const all = range(0, nodeCount(mesh));
  const rounding = roundingOf(mesh);
  const edges = shortestEdges(mesh, new Uint8Array(all.length).fill(1), rounding);
  const reach = edges.map((length) => Math.max(rounding, JOINING * length));
  const first = firstTwins(mesh, all, reach);
  const nodeOf = new Uint32Array(all.length);
  let count = 0;
  for (let node = 0; node < all.length; node++) nodeOf[node] = first[node] === node ? count++ : nodeOf[first[node]];
  return { kept: all.filter((node) => first[node] === node), nodeOf };
}

/**
 * Merges the nodes that coincide, and looks afresh for defects. The mesh is a file's, or a box's if the `steps` of its
 * grid are given. Cells that collapse are dropped, which is how a disk in polar coordinates gets its centre.
 */
export function joinNodes(given: Mesh, steps?: number[]): Mesh {
  const old = withoutDefects(given);
  const { d, dim, geometry, bulges } = old;
  const source = steps ? "box" : "file";
  const { kept, nodeOf } = numberNodes(old);
  if (kept.length === nodeOf.length)
    return inspectCells({ ...old, notes: [...old.notes, NOTHING_JOINED] }, source, true);

  const points = selectValues(old.points, dim, kept);
  const cells = merge(old.simplices[d], d + 1, nodeOf);
  if (cells.simplices.length === 0) {
    throw new VfemError("mesh", "Joining the nodes leaves no cell. A closed loop needs at least 3 cells round it.");
  }
  const lower = old.simplices.slice(0, d - 1).map((simplices, k) => merge(simplices, k + 1, nodeOf));
  const merged = [...lower, mergeFacets(old, points, cells.simplices, nodeOf), cells];
  const doubled = `Joining the nodes left ${plural(cells.doubled, "doubled cell")}. Each is taken once.`;
  const mesh: Mesh = {
    dim,
    d,
    points,
    simplices: merged.map(({ simplices }) => simplices),
    parts: old.parts.map((part) => mergePart(part, merged[part.dimension])).filter(({ members }) => members.length > 0),
    notes: cells.doubled > 0 ? [...old.notes, doubled] : old.notes,
    ...(steps && geometry?.kind === "map" && { geometry: mergeMap(geometry, steps, kept, nodeOf) }),
    ...(bulges && { bulges: mergeBulges(bulges, dim, nodeOf) }),
  };
  return inspectCells(mesh, source, true);
}
