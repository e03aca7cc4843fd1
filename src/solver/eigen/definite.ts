import type { Pace } from "../../support/pacer.ts";
import { multiply } from "../cpu/products.ts";
import { type CsrMatrix, diagonalEntries } from "../sparse.ts";
import { addScaled, dot, fillNoise } from "../vectors.ts";

/** Noise has far more than this share of its length along any one eigenvector, but for a rare chance. */
const REDUCTION = 1e-7;

/**
 * Whether a symmetric matrix is positive definite, without factoring it. Conjugate gradients cannot shrink the part of
 * a residual along a negative eigenvector while every direction that they try has positive energy. So if they solve for
 * noise, there is none. Multigrid would hide one, so the preconditioner is the diagonal.
 */
export async function isDefinite(matrix: CsrMatrix, pace: Pace): Promise<boolean> {
  const diagonal = Float64Array.from(diagonalEntries(matrix), (entry) => matrix.values[entry]);
  if (!diagonal.every((entry) => entry > 0)) return false;
  const n = diagonal.length;
  const blocks = { ...matrix, height: 1, width: 1 };
  const r = fillNoise(new Float64Array(n)).map((value, u) => value * Math.sqrt(diagonal[u]));
  const p = r.map((value, u) => value / diagonal[u]);
  const q = new Float64Array(n);
  const first = dot(r, p);
  for (let square = first, iterations = 0; square > REDUCTION ** 2 * first; iterations++) {
    multiply(blocks, p, q);
    const energy = dot(p, q);
    if (!(energy > 0) || iterations > 2 * n + 100) return false;
    addScaled(r, -square / energy, q);
    let next = 0;
    for (let u = 0; u < n; u++) next += (r[u] * r[u]) / diagonal[u];
    for (let u = 0; u < n; u++) p[u] = r[u] / diagonal[u] + (next / square) * p[u];
    square = next;
    await pace();
  }
  return true;
}
