import { factorial } from "../../mesh/simplex.ts";
import { compositions, indices } from "../../support/numbers.ts";

/** Points in barycentric coordinates, one after another, with weights that add up to 1. */
export interface Rule {
  count: number;
  points: Float64Array;
  /** Exact for polynomials of the rule's degree, which is odd. */
  weights: Float64Array;
  /** Exact for two degrees less, on some of the same points. */
  lower: Float64Array;
}

/**
 * The rules of Grundmann and Möller (1978) on a k-simplex. That of degree 2s + 1 has the points (2β + 1) / (2j + k + 1)
 * for |β| = j ≤ s, so each holds the one before it, and none lies on the boundary.
 */
export function simplexRule(k: number, degree = 7): Rule {
  const weight = (s: number, j: number) =>
    j > s
      ? 0
      : ((-1) ** (s - j) * (2 * j + k + 1) ** (2 * s + 1) * factorial(k)) /
        (4 ** s * factorial(s - j) * factorial(s + j + k + 1));
  const top = (degree - 1) / 2;
  const entries = indices(top + 1).flatMap((j) => compositions(j, k + 1).map((beta) => ({ j, beta })));
  return {
    count: entries.length,
    points: Float64Array.from(entries.flatMap(({ j, beta }) => beta.map((b) => (2 * b + 1) / (2 * j + k + 1)))),
    weights: Float64Array.from(entries, ({ j }) => weight(top, j)),
    lower: Float64Array.from(entries, ({ j }) => weight(top - 1, j)),
  };
}
