import { isZero, sum } from "../expression/algebra.ts";
import type { Setting } from "../pde/calculus.ts";
import { jetsOf, slopeName } from "../pde/jets.ts";
import type { Law } from "../pde/law.ts";
import { mentions, partial } from "../pde/trees.ts";
import { VfemError } from "../support/errors.ts";
import { indices } from "../support/numbers.ts";
import { stepDegree, stepDegrees } from "./degrees.ts";
import { equationLaws, orMistake, settingOf } from "./equation-laws.ts";
import type { Physics } from "./physics.ts";
import type { SolveStep } from "./schema.ts";

/** The fields of a viscous flow. */
export interface Flow {
  /** One for each axis. */
  velocity: string[];
  pressure: string;
}

const namesOf = (fields: readonly string[], dim: number) => jetsOf(fields, dim).map(({ name }) => name);

/** Whether the field's own derivatives are in its flux. */
const diffuses = ({ flux }: Law, field: string, dim: number) =>
  flux.some((part) => mentions(part, namesOf([field], dim).slice(1)));

/** The laws of the step's first equation. None while it has a mistake. */
function firstLaws(step: SolveStep, setting: Setting): Law[] {
  const laws = orMistake(() => equationLaws(step.equations[0], setting));
  return laws instanceof VfemError ? [] : laws;
}

/** The components of the vector whose divergence the law prescribes, if that is all that it does. */
function divergenceIn({ flux, rest, rates }: Law, pressure: string, { own, dim }: Setting): string[] | undefined {
  if (![...rates.values()].every(isZero) || [rest, ...flux].some((tree) => mentions(tree, namesOf([pressure], dim))))
    return undefined;
  const components = indices(dim).flatMap((axis) => {
    const weights = own.map((field) => sum(partial(rest, slopeName(field, axis, dim)), partial(flux[axis], field)));
    const found = own.filter((_, a) => !isZero(weights[a]));
    return found.length === 1 && !weights.some((weight) => mentions(weight, namesOf(own, dim))) ? found : [];
  });
  return new Set(components).size === dim ? components : undefined;
}

/** A step is a flow if one of its equations prescribes the divergence of fields that diffuse. Names play no part. */
export function flowOf(physics: Physics, step: SolveStep, dim: number): Flow | undefined {
  const { solve } = step;
  if (dim < 2 || dim > 3 || solve.length <= dim) return undefined;
  const setting = settingOf(physics, step, dim);
  const laws = firstLaws(step, setting);
  for (const [row, law] of laws.entries()) {
    const velocity = divergenceIn(law, solve[row], setting);
    if (velocity?.every((field) => diffuses(laws[solve.indexOf(field)], field, dim)))
      return { velocity, pressure: solve[row] };
  }
  return undefined;
}

/** The fields that enforce a constraint, as a pressure does: of a lower degree than the others, and with no diffusion. */
export function multipliersOf(physics: Physics, step: SolveStep, dim: number): string[] {
  const lower = stepDegrees(step).map((degree) => degree < stepDegree(step));
  const laws = lower.includes(true) ? firstLaws(step, settingOf(physics, step, dim)) : [];
  return step.solve.filter((field, row) => lower[row] && laws[row] && !diffuses(laws[row], field, dim));
}
