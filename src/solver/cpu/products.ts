import { Arena, addressesOf } from "../kernels/arena.ts";
import { type BlockMatrix, rowCount } from "../sparse.ts";

/** y = A x, or with `add` and a whole matrix, y += A x. It is quickest where all three are in one arena. */
export function multiply(matrix: BlockMatrix, x: Float64Array, y: Float64Array, add = false): void {
  const { start, columns, values, height, width } = matrix;
  const rows = rowCount(matrix);
  if (matrix.lower) {
    const { multiplyLowerScalars, multiplyLowerBlocks } = Arena.of(values, x, y).kernels;
    const kernel = width === 1 ? multiplyLowerScalars : multiplyLowerBlocks;
    kernel(...addressesOf(matrix), x.byteOffset, y.byteOffset, rows, width);
    return;
  }
  const arena = Arena.holding(values);
  if (arena?.holds(start) && arena.holds(columns) && arena.holds(x) && arena.holds(y)) {
    const kernel = height * width === 1 ? arena.kernels.multiplyScalars : arena.kernels.multiplyBlocks;
    kernel(...addressesOf(matrix), x.byteOffset, y.byteOffset, Number(add), 0, rows, height, width);
    return;
  }
  if (height === 1 && width === 1) {
    for (let i = 0, e = 0; i < rows; i++) {
      let sum = add ? y[i] : 0;
      for (const end = start[i + 1]; e < end; e++) sum += values[e] * x[columns[e]];
      y[i] = sum;
    }
    return;
  }
  if (!add) y.fill(0);
  for (let i = 0; i < rows; i++) addBlockRow(matrix, start[i], start[i + 1], x, y, i * height);
}

/** y[to…] += Σ A_e x over the entries from `from` up to `end`. Rows go in threes and twos to share loads of x. */
function addBlockRow(
  { columns, values, height, width }: BlockMatrix,
  from: number,
  end: number,
  x: Float64Array,
  y: Float64Array,
  to: number,
): void {
  let a = 0;
  for (; a + 3 <= height; a += 3) {
    let s0 = 0;
    let s1 = 0;
    let s2 = 0;
    for (let e = from; e < end; e++) {
      for (let v = (e * height + a) * width, j = columns[e] * width, stop = j + width; j < stop; j++, v++) {
        const value = x[j];
        s0 += values[v] * value;
        s1 += values[v + width] * value;
        s2 += values[v + 2 * width] * value;
      }
    }
    y[to + a] += s0;
    y[to + a + 1] += s1;
    y[to + a + 2] += s2;
  }
  if (a === height) return;
  const next = a + 1 < height ? width : 0;
  let s0 = 0;
  let s1 = 0;
  for (let e = from; e < end; e++) {
    for (let v = (e * height + a) * width, j = columns[e] * width, stop = j + width; j < stop; j++, v++) {
      s0 += values[v] * x[j];
      s1 += values[v + next] * x[j];
    }
  }
  y[to + a] += s0;
  if (next) y[to + a + 1] += s1;
}
