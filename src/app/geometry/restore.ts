import type { Label, Mesh } from "../../mesh/mesh.ts";
import type { ConditionSpec, EquationSpec, Problem, SolveStep } from "../../problem/schema.ts";
import { fitToMesh } from "../model/fit.ts";
import { partNamed } from "../model/labels.ts";
import { getIn } from "../model/paths.ts";

/** A problem as it was before its mesh was switched, and the survey of the mesh that it was switched to. */
export interface Shelved {
  problem: Problem;
  other?: Mesh;
}

const keysOf = (value: object) => Object.keys(value).filter((key) => getIn(value, [key]) !== undefined);

const isRecord = (value: unknown): value is object => typeof value === "object" && value !== null;

/** Equality of plain data, whatever the order of its keys. */
export function same(a: unknown, b: unknown): boolean {
  if (!isRecord(a) || !isRecord(b)) return a === b;
  return keysOf(a).length === keysOf(b).length && keysOf(a).every((key) => same(getIn(a, [key]), getIn(b, [key])));
}

/** `now`, with whatever is still as the switch left it (`left`) put back as it was `before`. */
function merged<Value>(before: Value, left: Value, now: Value): Value {
  if (same(left, now)) return before;
  if (!isRecord(before) || !isRecord(left) || !isRecord(now)) return now;
  const all = [before, left, now];
  const at = (key: string | number) => merged(getIn(before, [key]), getIn(left, [key]), getIn(now, [key]));
  if (Array.isArray(now)) {
    return all.every((list) => Array.isArray(list) && list.length === now.length)
      ? (now.map((_, k) => at(k)) as Value)
      : now;
  }
  if (all.some(Array.isArray)) return now;
  return Object.fromEntries([...new Set(all.flatMap(keysOf))].map((key) => [key, at(key)])) as Value;
}

/** A step before the switch, as going there and back leaves it, and now. */
interface Versions {
  before: SolveStep;
  left: SolveStep;
  now: SolveStep;
}

function equationsOf({ before, left, now }: Versions, other: Mesh): EquationSpec[] {
  const stayed = before.equations.filter(
    ({ regions, dimension = other.d }) => !regions || regions.some((label) => partNamed(other, dimension, label)),
  );
  if (stayed.length !== left.equations.length || stayed.length !== now.equations.length) {
    return merged(before.equations, left.equations, now.equations);
  }
  return before.equations.map((one) => {
    const k = stayed.indexOf(one);
    return k < 0 ? one : merged(one, left.equations[k], now.equations[k]);
  });
}

/** The conditions now, and those that were lost, in their old order: it decides which holds where boundaries meet. */
function conditionsOf({ before, now }: Versions, roundTrip: (spec: ConditionSpec) => ConditionSpec | undefined) {
  const list = [...(now.boundary ?? [])];
  let next = 0;
  for (const spec of before.boundary ?? []) {
    const left = roundTrip(spec);
    const untouched = list.findIndex((one) => same(one, left));
    const lost = (label: Label) => !left?.labels.includes(label);
    if (untouched >= 0) {
      list[untouched] = spec;
      next = untouched + 1;
      continue;
    }
    next = Math.max(next, 1 + list.findLastIndex(({ labels }) => labels.some((label) => left?.labels.includes(label))));
    if (spec.labels.some(lost)) list.splice(next++, 0, { ...spec, labels: spec.labels.filter(lost) });
  }
  return list;
}

/**
 * A problem that is back on `mesh`, with what it lost by leaving and with what was edited since. Unless the two meshes
 * have the `sameLabels`, conditions that were set on the other say nothing of this one.
 */
export function restored(
  problem: Problem,
  mesh: Mesh,
  { problem: old, other = mesh }: Shelved,
  sameLabels: boolean,
): Problem {
  const thereAndBack = (step: SolveStep) =>
    fitToMesh(fitToMesh({ ...old, steps: [step] }, other).problem, mesh).problem.steps[0] as SolveStep;
  const steps = problem.steps.map((now, k) => {
    const before = old.steps[k];
    if (!before || !("solve" in before) || !("solve" in now)) return now;
    const left = thereAndBack(before);
    // Data of other fields would mean something else here.
    if (!same(left.solve, now.solve) && !same(before.solve, now.solve)) return now;
    const versions = { before, left, now };
    const roundTrip = (spec: ConditionSpec) => thereAndBack({ ...before, boundary: [spec] }).boundary?.[0];
    const edited = sameLabels && !same(left.boundary, now.boundary);
    const boundary = edited ? conditionsOf(versions, roundTrip) : before.boundary;
    return { ...merged(before, left, now), equations: equationsOf(versions, other), boundary };
  });
  return fitToMesh({ ...problem, steps }, mesh).problem;
}
