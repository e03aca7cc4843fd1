import { IndexList } from "../mesh/lists.ts";
import { type Mesh, nodeCount } from "../mesh/mesh.ts";
import type { BlockMatrix, Pattern } from "../solver/sparse.ts";
import { sameValues } from "../solver/vectors.ts";
import { patternOf } from "./pattern.ts";

/**
 * Unknowns that are one and the same. The equations of a follower are added to those of its leader, and so are its
 * columns, which leaves its own empty.
 */
export interface Ties {
  /** For each unknown, the node that holds its value: its own, unless it follows. */
  leaders: Uint32Array;
  /** For each node that leads others, in any component, those others. */
  followers: Map<number, number[]>;
  /** That of the folded matrix. */
  pattern: Pattern;
}

function foldedPattern({ start, columns }: Pattern, { leaders, followers }: Omit<Ties, "pattern">, m: number): Pattern {
  const folded = { start: new Uint32Array(start.length), columns: new IndexList() };
  const seenIn = new Int32Array(start.length).fill(-1);
  for (let row = 0; row + 1 < start.length; row++) {
    seenIn[row] = row;
    folded.columns.push(row);
    for (const i of [row, ...(followers.get(row) ?? [])]) {
      if (!leaders.subarray(i * m, (i + 1) * m).includes(row)) continue;
      for (let e = start[i]; e < start[i + 1]; e++) {
        for (let b = 0; b < m; b++) {
          const column = leaders[columns[e] * m + b];
          if (seenIn[column] !== row) folded.columns.push(column);
          seenIn[column] = row;
        }
      }
    }
    folded.start[row + 1] = folded.columns.length;
    folded.columns.items.subarray(folded.start[row], folded.columns.length).sort();
  }
  return { start: folded.start, columns: folded.columns.toArray() };
}

/** Enough for the steps of one problem. */
const TIES_KEPT = 4;

const recent = new WeakMap<Mesh, Ties[]>();

/** Equal leaders give the same object, since what is made from a pattern is kept for as long as that stays. */
export function tiesOf(mesh: Mesh, leaders: Uint32Array): Ties {
  const known = recent.get(mesh) ?? [];
  const same = known.find((ties) => sameValues(ties.leaders, leaders));
  if (same) return same;
  const m = leaders.length / nodeCount(mesh);
  const followers = new Map<number, number[]>();
  for (let u = 0; u < leaders.length; u++) {
    const node = Math.floor(u / m);
    if (leaders[u] !== node) followers.set(leaders[u], [...new Set(followers.get(leaders[u])).add(node)]);
  }
  const ties = { leaders, followers, pattern: foldedPattern(patternOf(mesh), { leaders, followers }, m) };
  recent.set(mesh, [ties, ...known].slice(0, TIES_KEPT));
  return ties;
}

/** In place. */
export function foldLoad(load: Float64Array, ties: Ties | undefined, m: number): Float64Array {
  for (let u = 0; ties && u < load.length; u++) {
    const leader = ties.leaders[u] * m + (u % m);
    if (leader === u) continue;
    load[leader] += load[u];
    load[u] = 0;
  }
  return load;
}

/** Both matrices are in difference form, where row sums add up, and an entry that lands on the diagonal drops out. */
export function foldMatrix(matrix: BlockMatrix, ties: Ties | undefined): BlockMatrix {
  if (!ties) return matrix;
  const { start, columns, values, width: m } = matrix;
  const { leaders, followers, pattern } = ties;
  const folded = new Float64Array(pattern.columns.length * m * m);
  const entryOf = new Uint32Array(start.length);
  const addRow = (row: number, i: number, a: number, b: number) => {
    const add = (column: number, value: number) => {
      folded[(entryOf[column] * m + a) * m + b] += value;
    };
    let diagonal = 0;
    for (let e = start[i]; e < start[i + 1]; e++) {
      const value = values[(e * m + a) * m + b];
      const column = leaders[columns[e] * m + b];
      diagonal += columns[e] === i ? value : -value;
      if (columns[e] === i) add(row, value);
      else if (column !== row) add(column, value);
    }
    // Where the two components are tied differently, the node's own entry leaves the diagonal.
    if (leaders[i * m + b] !== row) add(leaders[i * m + b], diagonal);
  };
  for (let row = 0; row + 1 < start.length; row++) {
    for (let e = pattern.start[row]; e < pattern.start[row + 1]; e++) entryOf[pattern.columns[e]] = e;
    for (const i of [row, ...(followers.get(row) ?? [])]) {
      for (let a = 0; a < m; a++) for (let b = 0; b < m && leaders[i * m + a] === row; b++) addRow(row, i, a, b);
    }
  }
  return { ...pattern, values: folded, height: m, width: m };
}

/** For each corner of a quadratic mesh, the corner that it follows in one component, as nodes of the linear mesh. */
export function cornerLeaders({ quadratic }: Mesh, { leaders }: Ties, m: number, component: number): Uint32Array {
  const { vertices, parents } = quadratic as NonNullable<Mesh["quadratic"]>;
  return vertices.map((node) => parents[2 * leaders[node * m + component]]);
}

const parentsByTies = new WeakMap<Ties, Uint32Array>();

/** The ends of each node's edge, where a corner that follows gives way to its leader. Multigrid interpolates by them. */
export function tiedParents(mesh: Mesh, ties: Ties, m: number): Uint32Array {
  const known = parentsByTies.get(ties);
  if (known) return known;
  const byComponent = Array.from({ length: m }, (_, a) => cornerLeaders(mesh, ties, m, a));
  const leaderOf = (corner: number) => byComponent.find((leaders) => leaders[corner] !== corner)?.[corner] ?? corner;
  const parents = (mesh.quadratic as NonNullable<Mesh["quadratic"]>).parents.slice();
  for (let k = 0; k < parents.length; k += 2) {
    if (parents[k] === parents[k + 1]) continue;
    const [a, b] = [leaderOf(parents[k]), leaderOf(parents[k + 1])];
    if (a === b || (a === parents[k] && b === parents[k + 1])) continue;
    parents[k] = Math.min(a, b);
    parents[k + 1] = Math.max(a, b);
  }
  parentsByTies.set(ties, parents);
  return parents;
}
