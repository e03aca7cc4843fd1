import { Arena, addressesOf, inRuns } from "../kernels/arena.ts";
import { type BlockMatrix, rowCount } from "../sparse.ts";

/** The coarse rows in one call of the kernel. */
const RUN = 256;
/** The entries that a coarse row is first given room for. They have about 10 in 2D and 30 in 3D. */
const ROW_ROOM = 48;

/** For each column of a matrix, the rows that have an entry in it. */
function rowsByColumn(arena: Arena, matrix: BlockMatrix, columnCount: number) {
  const { countColumns, listColumns } = arena.kernels;
  const pattern = [matrix.start.byteOffset, matrix.columns.byteOffset] as const;
  // Counts go two places up, so that listing the rows moves each start into its own place.
  const start = arena.filled(Uint32Array, columnCount + 2, 0);
  const rows = arena.allocate(Uint32Array, matrix.columns.length);
  inRuns(rowCount(matrix), (from, to) => countColumns(...pattern, start.byteOffset + 8, from, to));
  for (let j = 2; j < start.length; j++) start[j] += start[j - 1];
  inRuns(rowCount(matrix), (from, to) => listColumns(...pattern, start.byteOffset + 4, rows.byteOffset, from, to));
  return [start, rows];
}

/** Where the kernel sums one row: its blocks by column, the last row that had each column, and a list of its columns. */
const rowInHand = (arena: Arena, columns: number, size: number) => [
  arena.filled(Float64Array, columns * size, 0),
  arena.filled(Int32Array, columns, -1),
  arena.allocate(Uint32Array, columns + 1),
];

function galerkinWithin(room: number, matrix: BlockMatrix, prolongation: BlockMatrix, count: number) {
  const arena = Arena.of(matrix.values);
  const { height: m, width: k } = prolongation;
  const kernel = k === 1 ? arena.kernels.galerkinScalars : arena.kernels.galerkinBlocks;
  const [columnsStart, rows] = rowsByColumn(arena, prolongation, count);
  const [fineSums, fineSeenIn, fineList] = rowInHand(arena, rowCount(matrix), k * m);
  const scratch = [columnsStart, rows, fineSums, fineSeenIn, fineList, ...rowInHand(arena, count, k * k)];
  const addresses = [...addressesOf(matrix), ...addressesOf(prolongation), ...scratch.map((a) => a.byteOffset)];
  const arrays = arena.adopt(Uint32Array.from(addresses));
  const start = arena.filled(Uint32Array, count + 1, 0);
  const [columns, values] = [arena.allocate(Uint32Array, room), arena.allocate(Float64Array, room * k * k)];
  const coarse = { start, columns, values, height: k, width: k };
  let fits = true;
  for (let from = 0; fits && from < count; from += RUN) {
    const to = Math.min(count, from + RUN);
    fits = kernel(arrays.byteOffset, ...addressesOf(coarse), room, from, to, m, k) === to;
  }
  arena.free(arrays, ...scratch);
  if (!fits) return void arena.free(start, columns, values);
  return { ...coarse, columns: columns.subarray(0, start[count]), values: values.subarray(0, start[count] * k * k) };
}

/** Pᵀ A P, for a prolongation P with `count` columns. All three matrices are in one arena. */
export function galerkin(matrix: BlockMatrix, prolongation: BlockMatrix, count: number): BlockMatrix {
  for (let room = Math.min(count * Math.min(count, ROW_ROOM), matrix.columns.length); ; room *= 2) {
    const coarse = galerkinWithin(room, matrix, prolongation, count);
    if (coarse) return coarse;
  }
}
