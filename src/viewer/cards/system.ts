import { strToU8, zipSync } from "fflate";
import { matrixMarket, matrixMarketColumn } from "../../export/matrix-market.ts";
import type { ElementSystem } from "../../fem/matrices.ts";
import type { Statement } from "../../fem/statement.ts";
import { range } from "../../mesh/mesh.ts";
import type { Result } from "../../problem/result.ts";
import type { Problem } from "../../problem/schema.ts";
import { stepBVP } from "../../problem/step-bvp.ts";
import { type CsrMatrix, rowCount } from "../../solver/sparse.ts";
import { Space } from "../../space/space.ts";
import { nodesOf } from "../../space/support.ts";

/** One solve step of a solved problem. */
export interface System {
  problem: Problem;
  step: number;
  result: Pick<Result, "mesh" | "fields">;
}

/** A matrix as a square picture. */
export interface Sparsity {
  unknowns: number;
  nonzeros: number;
  /** The greatest distance of a non-zero from the diagonal. */
  bandwidth: number;
  /** Pixels a side. Up to `MOST_PIXELS` unknowns, a pixel is an entry. */
  side: number;
  /** Row by row, 1 where a pixel holds a non-zero. */
  filled: Uint8Array;
}

const MOST_PIXELS = 200;
/** Terms that cancel leave rounding errors, as across the long side of a right-angled triangle. */
const CANCELLED = 1e-13;

/** `present` lists the rows that are unknowns. */
function sparsityOf(matrix: CsrMatrix, present: Uint32Array): Sparsity {
  const { start, columns, values } = matrix;
  const unknowns = present.length;
  const numbers = new Uint32Array(rowCount(matrix));
  for (const [number, row] of present.entries()) numbers[row] = number;
  const side = Math.min(unknowns, MOST_PIXELS);
  const filled = new Uint8Array(side * side);
  let nonzeros = 0;
  let bandwidth = 0;
  for (const row of present) {
    let largest = 0;
    for (let k = start[row]; k < start[row + 1]; k++) largest = Math.max(largest, Math.abs(values[k]));
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (Math.abs(values[k]) <= CANCELLED * largest) continue;
      nonzeros++;
      const i = numbers[row];
      const j = numbers[columns[k]];
      bandwidth = Math.max(bandwidth, Math.abs(j - i));
      filled[Math.floor((i * side) / unknowns) * side + Math.floor((j * side) / unknowns)] = 1;
    }
  }
  return { unknowns, nonzeros, bandwidth, side, filled };
}

const bvpOf = ({ problem, step, result }: System) => stepBVP(problem, step, result);

/** Tells whether a component has an unknown at a node: a linear one has none on the edges. */
function presence({ mesh, degrees }: Statement): (node: number, component: number) => boolean {
  const spaces = degrees.map((degree) => new Space(mesh, degree));
  return (node, component) => spaces[component].hasUnknownAt(node);
}

/** Before the Dirichlet conditions, so that every node shows its neighbours. */
export function sparsity(system: System): Sparsity {
  const bvp = bvpOf(system);
  const { matrix } = bvp.assemble({ dirichlet: false });
  const [m, has] = [bvp.statement.degrees.length, presence(bvp.statement)];
  return sparsityOf(
    matrix,
    range(0, rowCount(matrix)).filter((u) => has(Math.floor(u / m), u % m)),
  );
}

/** Its nodes are numbered as in the result. `present` lists the rows and columns that are unknowns. */
export function elementMatrix(system: System, cell: number): ElementSystem & { present: number[] } {
  const bvp = bvpOf(system);
  const { mesh } = system.result;
  const found = bvp.elementMatrix(cell);
  const [m, has] = [bvp.statement.degrees.length, presence(bvp.statement)];
  const present = [...found.rhs.keys()].filter((u) => has(found.nodes[Math.floor(u / m)], u % m));
  return { ...found, nodes: [...nodesOf(mesh, mesh.d, cell)].slice(0, found.nodes.length), present };
}

/** A zip file with the system A x = b as `A.mtx` and `b.mtx`. */
export function systemArchive(system: System): Uint8Array {
  const { matrix, rhs } = bvpOf(system).assemble();
  return zipSync({ "A.mtx": strToU8(matrixMarket(matrix)), "b.mtx": strToU8(matrixMarketColumn(rhs)) }, { level: 1 });
}
