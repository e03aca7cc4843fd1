import { add, mul, sub } from "../../expression/complex/arithmetic.ts";
import { named } from "../../expression/tree.ts";
import { wrongShape } from "../../fem/datum.ts";
import { degreesOf } from "../../fem/statement.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import { LIMITS } from "../../support/limits.ts";
import type { ApplyStep, ConditionSpec, EquationSpec, SolveStep } from "../schema.ts";
import { type ComplexData, stacked } from "./data.ts";
import type { PairedApplyStep, PairedStep } from "./parts.ts";
import { realMass, realOperator } from "./real-operator.ts";

/** Complex fields, and the means to split data. */
export interface Setting {
  fields: string[];
  imaginaryName: (field: string) => string;
  data: ComplexData;
}

/** Each counts as two real ones. */
const MOST_FIELDS = LIMITS.components / 2;

function realEquation(equation: EquationSpec, setting: Setting, path: Path): EquationSpec {
  const { pde, operator, f, dt, dtt, ...place } = equation;
  const { fields, data } = setting;
  if (pde !== undefined) {
    const texts = [pde].flat();
    if (texts.length !== fields.length)
      throw wrongShape([...path, "pde"], texts.length, `${fields.length}, one for each field`);
    const lines = texts.map((text, k) => data.line(text, [...path, "pde", ...(Array.isArray(pde) ? [k] : [])]));
    return { ...place, pde: [...lines.map(({ re }) => re), ...lines.map(({ im = "0 = 0" }) => im)] };
  }
  return {
    ...place,
    operator: operator && realOperator(operator, fields.length, data, [...path, "operator"]),
    f: data.doubled(f, fields.length, [...path, "f"]),
    dt: realMass(dt, fields.length, data, [...path, "dt"]),
    dtt: realMass(dtt, fields.length, data, [...path, "dtt"]),
  };
}

function realCondition(condition: ConditionSpec, { fields, imaginaryName, data }: Setting, path: Path): ConditionSpec {
  const { components: own = fields, dirichlet, robin } = condition;
  const stray = own.findIndex((name) => !fields.includes(name));
  if (stray >= 0)
    throw new VfemError("input", `The step has no field "${own[stray]}".`, { path: [...path, "components", stray] });
  const both = { ...condition, components: [...own, ...own.map(imaginaryName)] };
  if (!robin) return { ...both, dirichlet: data.doubled(dirichlet, own.length, [...path, "dirichlet"]) };
  const [a, g] = (["a", "g"] as const).map((key) => data.each(robin[key], own.length, [...path, "robin", key]));
  // The imaginary part of a couples the two parts of u, which a condition can state only through g.
  const coupled = own.map((field, k) => ({
    re: add(g[k].re, mul(a[k].im, named(imaginaryName(field)))),
    im: sub(g[k].im, mul(a[k].im, named(field))),
  }));
  return { ...both, robin: { a: stacked(a.map(({ re }) => ({ re, im: re }))), g: stacked(coupled) } };
}

/** A complex step as a real one with twice the fields: the real parts under their own names, and then the others. */
export function realStep({ complex: _, ...step }: SolveStep, setting: Setting, path: Path): PairedStep {
  const { fields, imaginaryName, data } = setting;
  if (fields.length > MOST_FIELDS) {
    const reason = `A complex step has at most ${MOST_FIELDS} fields, not ${fields.length}.`;
    throw new VfemError("limit", reason, { path: [...path, "solve"] });
  }
  const degrees = degreesOf(step.degree ?? 1, fields.length, [...path, "degree"]);
  const doubled = (key: "exact" | "initial" | "initialRate") => data.doubled(step[key], fields.length, [...path, key]);
  return {
    ...step,
    paired: true,
    solve: [...fields, ...fields.map(imaginaryName)],
    degree: [...degrees, ...degrees],
    data: step.data ?? "quadrature",
    equations: step.equations.map((equation, k) => realEquation(equation, setting, [...path, "equations", k])),
    boundary: step.boundary?.map((condition, k) => realCondition(condition, setting, [...path, "boundary", k])),
    exact: doubled("exact"),
    initial: doubled("initial"),
    initialRate: doubled("initialRate"),
  };
}

/** An operator applied to fields of which some are complex. `setting` has all the complex fields so far. */
export function realApplyStep(step: ApplyStep, { fields, imaginaryName, data }: Setting, path: Path): PairedApplyStep {
  const { apply, to } = step;
  if (to.length !== apply.length) throw wrongShape([...path, "to"], to.length, `${apply.length}, as "apply" has`);
  const operator = realOperator(step.operator, to.length, data, [...path, "operator"]);
  const isReal = to.map((name) => !fields.includes(name));
  if (isReal.includes(true) && !Array.isArray(operator))
    throw new VfemError("input", "A displacement is complex in all its fields, or in none.", { path: [...path, "to"] });
  // A real field stands in for the imaginary part that it lacks, and no operator acts on it there.
  const acting = Array.isArray(operator)
    ? operator.map((blocks) => blocks.map((block, column) => (isReal[column - to.length] ? null : block)))
    : operator;
  return {
    paired: true,
    apply: [...apply, ...apply.map(imaginaryName)],
    operator: acting,
    to: [...to, ...to.map((name, k) => (isReal[k] ? name : imaginaryName(name)))],
  };
}
