/**
 * Simplices are integrated this many at a time. A quantity is then a column, with one number a simplex, so that every
 * inner loop is long and all of it stays in the cache.
 */
export const BATCH = 128;

export type Column = Float64Array;

/** Columns that share one buffer. */
export function columns(count: number): Column[] {
  const all = new Float64Array(count * BATCH);
  return Array.from({ length: count }, (_, k) => all.subarray(k * BATCH, (k + 1) * BATCH));
}

export const ZEROS: Column = new Float64Array(BATCH);
export const ONES: Column = new Float64Array(BATCH).fill(1);

/** y += factor · a · b */
export function addProduct(y: Column, factor: number, a: Column, b: Column): void {
  for (let s = 0; s < BATCH; s++) y[s] += factor * a[s] * b[s];
}

/** y = factor · a · (b + c) */
export function setProduct(y: Column, factor: number, a: Column, b: Column, c = ZEROS): Column {
  for (let s = 0; s < BATCH; s++) y[s] = factor * a[s] * (b[s] + c[s]);
  return y;
}

/** y = α a + β b */
export function setSum(y: Column, alpha: number, a: Column, beta: number, b: Column): void {
  for (let s = 0; s < BATCH; s++) y[s] = alpha * a[s] + beta * b[s];
}
