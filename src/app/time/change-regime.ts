import { isZero } from "../../expression/algebra.ts";
import { evaluateConstant } from "../../expression/evaluate.ts";
import { print } from "../../expression/print.ts";
import type { Expression } from "../../expression/tree.ts";
import { bounds } from "../../mesh/mesh.ts";
import { slopeName } from "../../pde/jets.ts";
import { partial } from "../../pde/trees.ts";
import { equationLaws, orMistake, settingOf, signedLaws } from "../../problem/equation-laws.ts";
import { type EquationSpec, isElastic, type Problem, type SolveStep } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import type { Solved } from "../../problem/step.ts";
import { VfemError } from "../../support/errors.ts";
import { packed } from "../model/data.ts";
import { setIn } from "../model/paths.ts";
import { type Regime, ratesOf } from "./regime.ts";

const USUAL_MODES = 8;
/** A first run lasts this share of the time to diffuse across the domain, or this many crossings of a wave. */
const USUAL_LENGTH = { dt: 0.1, dtt: 4 };

/** A step's settings for each regime, as the user last had them. */
export type Remembered = Pick<SolveStep, "time" | "modes">;

/** The equation with a derivative in time for each field that diffuses. The others, such as a pressure, are constraints. */
function withRate(problem: Problem, step: SolveStep, equation: EquationSpec, solved: Solved | undefined): EquationSpec {
  const rate = isElastic(step) ? "dtt" : "dt";
  const setting = settingOf(problem, step, solved?.mesh.dim ?? 2);
  const read = orMistake(() => {
    const laws = equationLaws(equation, setting);
    const signed = solved ? signedLaws(laws, equation, setting, solved) : laws;
    return laws.map((law, row) => ({ hasFlux: !law.flux.every(isZero), reversed: signed[row] !== law }));
  });
  const rows = read instanceof VfemError ? [] : read;
  const evolves = (row: number) => rows[row]?.hasFlux || !rows.some(({ hasFlux }) => hasFlux);
  if (equation.pde === undefined)
    return { ...equation, [rate]: packed(step.solve.map((_, row) => Number(evolves(row)))) };
  const lines = [equation.pde].flat().map((line, row) => {
    const term = `${rate}(${step.solve[row]})`;
    const text = line.trim();
    if (!evolves(row)) return line;
    if (rows[row]?.reversed) return text.includes("=") ? `${text} + ${term}` : `${text} = ${term}`;
    return /^[-−]/.test(text) ? `${term} - ${text.slice(1).trim()}` : `${term} + ${text}`;
  });
  return { ...equation, pde: Array.isArray(equation.pde) ? lines : lines[0] };
}

/** A round time in which the first field does something worth watching. It is 1 where its coefficients vary. */
function usualEnd(problem: Problem, step: SolveStep, solved: Solved | undefined): number {
  if (!solved) return 1;
  const { dim } = solved.mesh;
  const { min, max } = bounds(solved.mesh);
  const length = Math.max(...max.map((x, k) => x - min[k]));
  const [field] = step.solve;
  const size = (tree: Expression) => Math.abs(evaluateConstant(print(tree), scopeOf(problem)));
  const end = orMistake(() => {
    const [{ flux, rates }] = equationLaws(step.equations[0], settingOf(problem, step, dim));
    const stiffness = size(partial(flux[0], slopeName(field, 0, dim)));
    const [first, second] = ["dt", "dtt"].map((rate) => rates.get(`${rate}(${field})`));
    if (second && size(second) > 0) return USUAL_LENGTH.dtt * length * Math.sqrt(size(second) / stiffness);
    return (USUAL_LENGTH.dt * length ** 2 * (first ? size(first) : 1)) / stiffness;
  });
  return typeof end === "number" && end > 0 && end < Infinity ? Number(end.toPrecision(1)) : 1;
}

/** The problem with another question put to one step. Its equation stays, but gains a derivative in time if it needs one. */
export function withRegime(
  problem: Problem,
  index: number,
  regime: Regime,
  remembered: Remembered,
  solved?: Solved,
): Problem {
  const path = ["steps", index];
  const before = problem.steps[index] as SolveStep;
  const step = { ...before, time: undefined, modes: undefined };
  if (regime === "steady") return setIn(problem, path, step);
  if (regime === "modes") return setIn(problem, path, { ...step, modes: remembered.modes ?? { count: USUAL_MODES } });
  const dimensions = step.equations.map(({ dimension = solved?.mesh.d ?? Infinity }) => dimension);
  const lacksRate = (k: number) => ratesOf(step).length === 0 && dimensions[k] === Math.max(...dimensions);
  const equations = step.equations.map((equation, k) =>
    lacksRate(k) ? withRate(problem, before, equation, solved) : equation,
  );
  const evolving = setIn(problem, [...path, "equations"], equations);
  const time = remembered.time ?? { to: usualEnd(evolving, evolving.steps[index] as SolveStep, solved) };
  return setIn(problem, path, { ...step, equations, time });
}
