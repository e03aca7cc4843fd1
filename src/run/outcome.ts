import { onNodesOf } from "../mesh/quadratic/quadratic.ts";
import { isPaired } from "../problem/complex/parts.ts";
import { fingerprintOf } from "../problem/equilibrium.ts";
import type { Result } from "../problem/result.ts";
import { fieldsOf, type Problem } from "../problem/schema.ts";
import type { StepOutcome } from "./driver.ts";

/** The result of the steps before one, with what that one has given. It has no outputs yet. */
export function withOutcome(before: Result, problem: Problem, index: number, outcome: StepOutcome): Result {
  const { fields, report, equilibrium, modes, rates, record } = outcome;
  const names = fieldsOf(problem.steps[index]);
  const onMesh = (entries: (readonly [string, Float64Array])[]) =>
    Object.fromEntries(entries.map(([name, values]) => [name, onNodesOf(before.mesh, values)]));
  const byName = (values: Float64Array[]) => onMesh(names.map((name, a) => [name, values[a]]));
  const own = byName(fields);
  const complex = isPaired(problem.steps[index]);
  const half = names.length / 2;
  const imaginary = names.slice(0, half).map((name, a) => [name, own[names[half + a]]]);
  const result: Result = {
    ...before,
    fields: { ...before.fields, ...own },
    ...(complex && { imaginary: { ...before.imaginary, ...Object.fromEntries(imaginary) } }),
    steps: [...before.steps, { fields: names, ...(complex && { complex }), ...report }],
    outputs: {},
    outputNotes: [],
    ...(modes && { modes: modes.map(byName) }),
    ...(rates && { rates: { ...before.rates, ...onMesh(Object.entries(rates)) } }),
    ...(report.time && { time: report.time.reached }),
    ...record,
  };
  const kept = equilibrium && { ...equilibrium, fingerprint: fingerprintOf(problem, index, result) };
  return { ...result, kept: [...(before.kept ?? []), kept] };
}
