import { assemble } from "../assembly/assemble.ts";
import { checkAnchors, type Unanchored } from "../fem/anchors.ts";
import { type Discretization, systemOf, unknownsFrom } from "../fem/discretize.ts";
import type { Equilibrium } from "../fem/steady.ts";
import { HELD, reactionsOf } from "../solver/system.ts";
import type { Kept } from "./result.ts";
import { fieldsOf, type Problem } from "./schema.ts";
import { scopeOf } from "./scope.ts";
import type { Solved } from "./step.ts";

/** Changes with any bit of any value, but for chance. */
function checksum(values: Float64Array): number {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  let sum = words.length;
  for (let k = 0; k < words.length; k++) sum = Math.imul((sum << 5) | (sum >>> 27), 0x9e3779b1) ^ words[k];
  return sum;
}

/** Validating a problem puts its keys in another order, which changes nothing. */
function withSortedKeys(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** All that a step's equilibrium depends on. Callers may hand a check fields or a problem that they have changed. */
export function fingerprintOf(problem: Problem, index: number, { mesh, fields }: Solved): string {
  const steps = problem.steps.slice(0, index + 1);
  const arrays = [mesh.points, ...steps.flatMap(fieldsOf).map((name) => fields[name])];
  const sums = arrays.map((values) => (values instanceof Float64Array ? checksum(values) : null));
  return JSON.stringify(
    [steps[index], scopeOf(problem), problem.mesh.labels, problem.axisymmetric, sums],
    withSortedKeys,
  );
}

/** What the solve of a step kept, if this is still its result. */
export function keptOf(problem: Problem, index: number, solved: Solved): Kept | undefined {
  const kept = solved.kept?.[index];
  return kept && kept.fingerprint === fingerprintOf(problem, index, solved) ? kept : undefined;
}

export function findReactions(discretization: Discretization, fields: Float64Array[]): Equilibrium["reactions"] {
  return reactionsOf(assemble(discretization.form), unknownsFrom(discretization, fields));
}

/** What nothing anchors in a pure Neumann problem. */
export function findUnanchored(discretization: Discretization): Unanchored {
  const { form, fixed } = discretization;
  const held = new Set<number>();
  for (let u = 0; u < fixed.length; u++) if (fixed[u] === HELD) held.add(u % form.m);
  return held.size === form.m
    ? { shiftable: [], conserved: [] }
    : checkAnchors(systemOf(discretization), discretization);
}
