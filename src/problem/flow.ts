import { isZero, sum, ZERO } from "../expression/algebra.ts";
import type { Setting } from "../pde/calculus.ts";
import { jetsOf, slopeName } from "../pde/jets.ts";
import type { Law } from "../pde/law.ts";
import { mentions, partial } from "../pde/trees.ts";
import { VfemError } from "../support/errors.ts";
import { indices } from "../support/numbers.ts";
import { stepDegree, stepDegrees } from "./degrees.ts";
import { equationLaws, orMistake, settingOf } from "./equation-laws.ts";
import type { Physics } from "./physics.ts";
import type { Problem, SolveStep } from "./schema.ts";
import { type Subject, statedSubject } from "./subjects.ts";

/** A problem's equations, and what it says that they are about. */
export type Described = Physics & Pick<Problem, "subject">;

/** The fields of a viscous flow, or of an incompressible solid, whose steady equations are the same. */
export interface Flow {
  /** One for each axis. */
  velocity: string[];
  pressure: string;
  /** In a solid, `velocity` is the displacement. None where neither the subject nor the equations tell. */
  medium?: "fluid" | "solid";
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

const MEDIA: Partial<Record<Subject, Flow["medium"]>> = { flow: "fluid", elasticity: "solid" };

/** What the law of the first component tells. Only a fluid carries itself, or has a flux that is not its strain. */
function mediumOf({ flux, rest, rates }: Law, [u, v]: string[], dim: number): Flow["medium"] {
  const has = (rate: string) => !isZero(rates.get(`${rate}(${u})`) ?? ZERO);
  if (has("dtt")) return "solid";
  const isCarried = mentions(rest, [slopeName(u, 0, dim)]);
  const isStrain = mentions(flux[1], [slopeName(v, 0, dim)]);
  return has("dt") || isCarried || !isStrain ? "fluid" : undefined;
}

/** A step is a flow if one of its equations prescribes the divergence of fields that diffuse. Names play no part. */
export function flowOf(physics: Described, step: SolveStep, dim: number): Flow | undefined {
  const { solve } = step;
  if (dim < 2 || dim > 3 || solve.length <= dim) return undefined;
  const setting = settingOf(physics, step, dim);
  const laws = firstLaws(step, setting);
  for (const [row, law] of laws.entries()) {
    const velocity = divergenceIn(law, solve[row], setting);
    if (!velocity?.every((field) => diffuses(laws[solve.indexOf(field)], field, dim))) continue;
    const stated = MEDIA[statedSubject(physics, step) ?? "mathematics"];
    const medium = stated ?? mediumOf(laws[solve.indexOf(velocity[0])], velocity, dim);
    return { velocity, pressure: solve[row], medium };
  }
  return undefined;
}

/** The fields that enforce a constraint, as a pressure does: of a lower degree than the others, and with no diffusion. */
export function multipliersOf(physics: Physics, step: SolveStep, dim: number): string[] {
  const lower = stepDegrees(step).map((degree) => degree < stepDegree(step));
  const laws = lower.includes(true) ? firstLaws(step, settingOf(physics, step, dim)) : [];
  return step.solve.filter((field, row) => lower[row] && laws[row] && !diffuses(laws[row], field, dim));
}
