/**
 * Inverts the n×n matrix at `offset` of `a` in place, by Gauss-Jordan elimination with row pivoting. An unknown with no
 * pivot gets a zero row, so that an unused coarse unknown stays 0. `swaps` is scratch for n integers.
 */
export function invert(a: Float64Array, offset: number, n: number, swaps: Uint32Array): void {
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(a[offset + i * n + k]) > Math.abs(a[offset + best * n + k])) best = i;
    swaps[k] = best;
    const row = offset + k * n;
    if (best !== k) for (let j = 0; j < n; j++) swap(a, row + j, offset + best * n + j);
    const inverse = a[row + k] === 0 ? 0 : 1 / a[row + k];
    a[row + k] = 1;
    for (let j = 0; j < n; j++) a[row + j] *= inverse;
    for (let i = 0; i < n; i++) {
      const other = offset + i * n;
      const factor = a[other + k];
      if (i === k || factor === 0) continue;
      a[other + k] = 0;
      for (let j = 0; j < n; j++) a[other + j] -= factor * a[row + j];
    }
  }
  for (let k = n - 1; k >= 0; k--) {
    if (swaps[k] !== k) for (let i = 0; i < n; i++) swap(a, offset + i * n + k, offset + i * n + swaps[k]);
  }
}

function swap(a: Float64Array, i: number, j: number): void {
  const value = a[i];
  a[i] = a[j];
  a[j] = value;
}

/** Solves the small system `rows` · x = b. */
export function solveDense(rows: number[][], b: number[]): number[] {
  const n = b.length;
  const inverse = Float64Array.from(rows.flat());
  invert(inverse, 0, n, new Uint32Array(n));
  return b.map((_, i) => b.reduce((sum, value, j) => sum + inverse[i * n + j] * value, 0));
}
