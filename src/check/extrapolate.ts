import type { OutputLimit } from "./study-types.ts";

/** Changes below this share of a value come from the linear solver, not from the mesh. */
const NOISE = 1e-9;
/** Changes that shrink by less than this factor, an order of about a quarter, show no limit. */
const LEAST_RATIO = 1.2;

/** Richardson's limit of three values, if they move one way and ever more slowly. No order over `most` is believed. */
function richardson([a, b, c]: number[], most: number): { limit: number; order: number } | undefined {
  const ratio = (b - a) / (c - b);
  if (!(ratio > LEAST_RATIO && Number.isFinite(ratio))) return undefined;
  return { limit: c + (c - b) / (Math.min(ratio, 2 ** most) - 1), order: Math.log2(ratio) };
}

/**
 * The limit of an output's values on meshes that halve h, for elements of a degree. Its error is the larger of the
 * correction that led to it and its distance from the limit of the levels before.
 */
export function extrapolate(values: number[], degree: number): OutputLimit {
  const none = { limit: null, error: null, order: null };
  if (values.length < 2) return none;
  const last = values[values.length - 1];
  const changes = values.slice(1).map((value, k) => Math.abs(value - values[k]));
  const [change, before] = changes.toReversed();
  const noise = NOISE * Math.abs(last);
  if (Math.max(change, before ?? 0) <= noise) return { limit: last, error: noise, order: null };
  if (before === undefined) return { limit: last, error: change, order: null };

  const found = richardson(values.slice(-3), 2 * degree);
  if (!found) {
    const settles = Math.max(...changes.slice(-3, -1)) > LEAST_RATIO * change;
    return settles ? { limit: last, error: Math.max(change, before), order: null } : none;
  }
  const earlier = values.length > 3 ? richardson(values.slice(-4, -1), 2 * degree) : undefined;
  // One ratio alone may be chance, so without a second the last change counts in full.
  const drift = earlier ? Math.abs(found.limit - earlier.limit) : Math.max(change, before / 4 ** degree);
  return { ...found, error: Math.max(Math.abs(found.limit - last), drift, noise) };
}
