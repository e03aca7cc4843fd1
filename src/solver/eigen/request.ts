import type { Pace } from "../../support/pacer.ts";
import type { Block } from "./blocks.ts";

/** Which modes are wanted, and how well. */
export interface ModeRequest {
  count: number;
  /** Absent for the lowest. */
  near?: number;
  /** For each mode's relative residual, in the norm of the shifted matrix's inverse. */
  tolerance: number;
  maxIterations?: number;
  /** The modes of a like problem, to start from. They are left unchanged. */
  start: Block;
  /** Hears of every iteration, with the largest residual among the wanted modes. */
  record(residual: number): void;
  pace: Pace;
}

/** Vectors that span the wanted modes, and the rest of a multiple eigenvalue that the count would cut. */
export interface Subspace {
  vectors: Block;
  shift: number;
  /** The iteration's own eigenvalues, in rising order. */
  estimates: number[];
  /** What shows that no eigenvalue was missed, if anything does. */
  confirmedBy?: "inertia" | "spare modes";
}

/** Eigenvalues this close, beside their distance from the shift, are found together or not at all. */
export const CLUSTER = 1e-6;

/** So many more than were asked for are found, at most, to complete a multiple eigenvalue. */
export const MOST_EXTRA = 32;

/** `count`, and more for as long as the next of the sorted distances is within `gap` of the one before. */
export function wholeCluster(distances: number[], count: number, gap: number): number {
  let end = Math.min(count, distances.length);
  while (end < distances.length && distances[end] - distances[end - 1] <= gap) end++;
  return end;
}

/** Where the `count` of the rising values that are nearest to `near` begin. A tie goes to the lower one. */
export function firstNearest(values: number[], count: number, near = -Infinity): number {
  let first = 0;
  for (; first + count < values.length; first++) {
    const [low, high] = [values[first], values[first + count]];
    if (near - (low + high) / 2 <= 1e-10 * (high - low)) break;
  }
  return first;
}
