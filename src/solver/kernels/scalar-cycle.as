// AssemblyScript: the product and the two halves of a multigrid cycle, for one unknown a node.

import { addReal, index, real, setReal } from "./arrays";

/** base − Σ A_e x_j, over the entries from e up to `end`. */
@inline export function lessRow(base: f64, columns: usize, values: usize, e: usize, end: usize, x: usize): f64 {
  for (; e < end; e++) base -= real(values, e) * real(x, index(columns, e));
  return base;
}

export function multiplyScalars(
  start: usize, columns: usize, values: usize, x: usize, y: usize, add: bool, from: usize, to: usize,
): void {
  for (let i = from; i < to; i++) {
    setReal(y, i, -lessRow(add ? -real(y, i) : 0, columns, values, index(start, i), index(start, i + 1), x));
  }
}

export function sweepScalarsForward(
  start: usize, columns: usize, values: usize, own: usize, inverse: usize, b: usize, x: usize, from: usize, to: usize,
): void {
  for (let i = from; i < to; i++) {
    setReal(x, i, real(inverse, i) * lessRow(real(b, i), columns, values, index(start, i), index(own, i), x));
  }
}

export function restrictScalars(
  start: usize, columns: usize, values: usize, own: usize, pStart: usize, pColumns: usize, pValues: usize,
  x: usize, coarse: usize, from: usize, to: usize,
): void {
  for (let i = from; i < to; i++) {
    const residual = lessRow(0, columns, values, index(own, i) + 1, index(start, i + 1), x);
    for (let e = index(pStart, i), end = index(pStart, i + 1); e < end; e++) {
      addReal(coarse, index(pColumns, e), residual * real(pValues, e));
    }
  }
}

export function sweepScalarsBack(
  start: usize, columns: usize, values: usize, own: usize, inverse: usize, b: usize, x: usize, from: usize, to: usize,
): void {
  for (let i = to; i-- > from; ) {
    const diagonal = index(own, i);
    let sum = lessRow(real(b, i), columns, values, index(start, i), diagonal, x);
    // The neighbour just updated comes last, so that the chain of dependence between rows stays short.
    for (let e = index(start, i + 1) - 1; e > diagonal; e--) sum -= real(values, e) * real(x, index(columns, e));
    setReal(x, i, real(inverse, i) * sum);
  }
}
