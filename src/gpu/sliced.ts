import { takeBuffer } from "../solver/spare.ts";
import { type BlockMatrix, type Pattern, rowCount } from "../solver/sparse.ts";
import type { Workspace } from "./workspace.ts";

const SLICE = 32;

/**
 * A pattern in sliced ELLPACK form: rows go in slices of 32, padded to the slice's longest, and the k-th entries of a
 * slice's rows lie side by side, so that a warp reads whole cache lines.
 */
export interface SlicedPattern {
  /** The row count, the offset of the columns, the first slot of each slice and of none, then the columns by slot. */
  words: Uint32Array;
  slots: number;
  /** The most entries in any row. */
  longest: number;
}

/** A matrix on the device. */
export interface DeviceMatrix {
  rows: number;
  /** Workgroups for a kernel that goes along every row. */
  groups: number;
  sizes: { HEIGHT: number; WIDTH: number };
  buffers: { pattern: GPUBuffer; values: GPUBuffer };
}

/** The slices for rows that start at these entries, with 0 for every column. */
function emptySlices(start: Uint32Array): SlicedPattern {
  const rows = start.length - 1;
  const slices = Math.ceil(rows / SLICE);
  const firsts = new Uint32Array(slices + 1);
  let longest = 0;
  for (let k = 0; k < slices; k++) {
    let width = 0;
    for (let i = k * SLICE, end = Math.min(rows, i + SLICE); i < end; i++)
      if (start[i + 1] - start[i] > width) width = start[i + 1] - start[i];
    firsts[k + 1] = firsts[k] + SLICE * width;
    longest = Math.max(longest, width);
  }
  const base = 3 + slices;
  const words = new Uint32Array(takeBuffer(4 * (base + firsts[slices])), 0, base + firsts[slices]);
  words.set([rows, base]);
  words.set(firsts, 2);
  return { words, slots: firsts[slices], longest };
}

/**
 * With `diagonalFirst`, as the difference form needs, each row starts with its diagonal. `slotOf` receives the slot of
 * each entry.
 */
export function slicedPattern(pattern: Pattern, diagonalFirst: boolean, slotOf?: Uint32Array): SlicedPattern {
  const { start, columns } = pattern;
  const rows = rowCount(pattern);
  const sliced = emptySlices(start);
  const { words } = sliced;
  const base = words[1];
  const firsts = words.subarray(2, base);
  for (let i = 0; i < rows; i++) {
    const k = Math.floor(i / SLICE);
    const first = firsts[k] + (i % SLICE);
    let next = diagonalFirst ? first + SLICE : first;
    let last = diagonalFirst ? i : 0;
    for (let e = start[i], end = start[i + 1]; e < end; e++) {
      const leads = diagonalFirst && columns[e] === i;
      const slot = leads ? first : next;
      words[base + slot] = columns[e];
      if (slotOf) slotOf[e] = slot;
      if (leads) continue;
      next += SLICE;
      last = columns[e];
    }
    // Padding has the value 0. It repeats the last column, which the row reads anyway, and which keeps it sorted.
    for (const end = firsts[k + 1]; next < end; next += SLICE) words[base + next] = last;
  }
  return sliced;
}

export function deviceMatrix(
  workspace: Workspace,
  { rows, longest }: { rows: number; longest: number },
  { height, width }: Pick<BlockMatrix, "height" | "width">,
  buffers: DeviceMatrix["buffers"],
): DeviceMatrix {
  const groups = workspace.groupsFor(rows, longest * (height + 1) * (width + 1));
  return { rows, groups, sizes: { HEIGHT: height, WIDTH: width }, buffers };
}

/** Where number `k` of the block in a slot is stored. */
export const valueIndex = (slot: number, k: number, blockSize: number): number =>
  (slot - (slot % SLICE)) * blockSize + k * SLICE + (slot % SLICE);

/**
 * Uploads a matrix with number (a, b) of each block multiplied by `factor(a, b)`. With `differences` it goes in
 * difference form, with row sums that are added up in f64.
 */
export function uploadMatrix(
  workspace: Workspace,
  matrix: BlockMatrix,
  differences: boolean,
  factor: (a: number, b: number) => number,
): DeviceMatrix {
  const { start, columns, height, width, values: source } = matrix;
  const { words, slots, longest } = slicedPattern(matrix, differences);
  const [rows, size] = [rowCount(matrix), height * width];
  const factors = Float64Array.from({ length: size }, (_, k) => factor(Math.floor(k / width), k % width));
  const values = new Float32Array(takeBuffer(4 * slots * size), 0, slots * size);
  const step = SLICE * size;
  for (let i = 0; i < rows; i++) {
    const first = words[2 + Math.floor(i / SLICE)] * size + (i % SLICE);
    for (let k = 0; k < size; k++) {
      const gain = factors[k];
      let to = first + k * SLICE + (differences ? step : 0);
      let sum = 0;
      for (let e = start[i], end = start[i + 1]; e < end; e++) {
        const value = gain * source[e * size + k];
        sum += source[e * size + k];
        if (differences && columns[e] === i) continue;
        values[to] = value;
        to += step;
      }
      if (differences) values[first + k * SLICE] = gain * sum;
    }
  }
  const buffers = { pattern: workspace.hand(words), values: workspace.hand(values) };
  return deviceMatrix(workspace, { rows, longest }, matrix, buffers);
}

/** The same for the transpose of a matrix with `rows` columns, which is never formed on the CPU. */
export function uploadTranspose(
  workspace: Workspace,
  { start, columns, height, width, values: source }: BlockMatrix,
  rows: number,
  factor: (a: number, b: number) => number,
): DeviceMatrix {
  const next = new Uint32Array(rows + 1);
  for (let e = 0; e < columns.length; e++) next[columns[e] + 1]++;
  for (let j = 0; j < rows; j++) next[j + 1] += next[j];
  const { words, slots, longest } = emptySlices(next);
  const [base, size] = [words[1], height * width];
  for (let j = 0; j < rows; j++) next[j] = words[2 + Math.floor(j / SLICE)] + (j % SLICE);
  const factors = Float64Array.from({ length: size }, (_, k) => factor(k % width, Math.floor(k / width)));
  const places = Uint32Array.from({ length: size }, (_, k) => SLICE * ((k % width) * height + Math.floor(k / width)));
  const values = new Float32Array(takeBuffer(4 * slots * size), 0, slots * size);
  for (let i = 0, e = 0; i + 1 < start.length; i++) {
    for (const end = start[i + 1]; e < end; e++) {
      const slot = next[columns[e]];
      next[columns[e]] += SLICE;
      words[base + slot] = i;
      for (let k = 0, to = valueIndex(slot, 0, size); k < size; k++)
        values[to + places[k]] = factors[k] * source[e * size + k];
    }
  }
  const buffers = { pattern: workspace.hand(words), values: workspace.hand(values) };
  return deviceMatrix(workspace, { rows, longest }, { height: width, width: height }, buffers);
}
