import { isZero, negative, product, sum } from "../../expression/algebra.ts";
import { named } from "../../expression/tree.ts";
import type { Statement } from "../../fem/statement.ts";
import { jetsOf } from "../../pde/jets.ts";
import type { Law } from "../../pde/law.ts";
import { type ApplyStep, type EquationSpec, fieldsOf, isSteady, type SolveStep } from "../../problem/schema.ts";
import { conditionsByPart } from "../../problem/step.ts";
import { at } from "../../support/errors.ts";
import type { Data } from "./data.ts";
import { elasticTerms } from "./elasticity.ts";
import { lawTerms, type Pen, scaled, signed, slopeOf } from "./integrands.ts";
import { signGiver, statedLaws } from "./laws.ts";
import { comment } from "./names.ts";
import { bothSides, integralOf, measuresOf, type Setting } from "./setting.ts";
import { FIXED } from "./translate.ts";

/** An integrand on some labels of cells or of facets. */
export interface Integral {
  terms: string[];
  dimension: number;
  labels: number[];
  /** The equation as it was typed. */
  source?: string;
}

/** A sum that is wider than this gets a line for each term. */
const WIDEST_SUM = 84;

export const testOf = ({ names }: Setting, field: string): string => names.the(`test_${names.of(field)}`);

/** Makes the translator write the fields up to a step, with derivatives in cells or along facets. */
export function penFor(setting: Setting, index: number, alongFacets = false): Pen {
  const { problem, python, names, mesh } = setting;
  const gradient = alongFacets ? names.the("grad_along") : "grad";
  const all = problem.steps.slice(0, index + 1).flatMap(fieldsOf);
  for (const { name, field, axis } of jetsOf(all, mesh.dim))
    python.bind(name, axis === undefined ? names.of(field) : slopeOf({ gradient }, names.of(field), axis));
  return { python, gradient, fields: new Map(all.map((field) => [field, names.of(field)])) };
}

/** The lines that add up integrals in a variable. */
export function formLines(setting: Setting, index: number, variable: string, integrals: Integral[]): string[] {
  const regions = setting.domains[index];
  let sign = "=";
  return integrals.flatMap(({ terms, dimension, labels, source }) =>
    (terms.length > 0 ? measuresOf(setting, dimension, labels, regions) : []).flatMap((measure) => {
      const lines = signed(terms);
      const isWide = lines.length > 1 && lines.join(" ").length > WIDEST_SUM;
      const total = isWide ? `\n${lines.map((line) => `    ${line}\n`).join("")}` : lines.join(" ");
      const bracketed = lines.length > 1 ? `(${total})` : total;
      const integrand = measure.twoSided ? bothSides(setting, total, regions) : bracketed;
      const names = measure.text.endsWith("dx") ? "" : setting.tags.named(dimension, measure.labels);
      const line = `${variable} ${sign} ${integrand}*${measure.text}${names}`;
      sign = "+=";
      return [...comment(source ?? ""), line];
    }),
  );
}

/** An equation's laws. Elasticity in cells is kept apart, to be written with tensors. */
function lawsOf(setting: Setting, data: Data, index: number, k: number): { laws: Law[]; elastic: string[] } {
  const { mesh, problem, statements } = setting;
  const step = problem.steps[index] as SolveStep;
  const equation = (statements[index] as Statement).equations[k];
  const path = ["steps", index, "equations", k];
  const spec: EquationSpec = isSteady(step)
    ? { ...step.equations[k], dt: undefined, dtt: undefined }
    : step.equations[k];
  if (spec.pde !== undefined) return { laws: equation.laws ?? [], elastic: [] };
  const { operator = {} } = spec;
  if (!("elasticity" in operator) || equation.dimension < mesh.dim || mesh.dim === 1)
    return { laws: statedLaws(setting, data, spec, step.solve, path), elastic: [] };
  const elastic = elasticTerms(setting, data, index, operator, [...path, "operator", "elasticity"]);
  return { laws: statedLaws(setting, data, { ...spec, operator: undefined }, step.solve, path), elastic };
}

/** The variable for `dt(u)` or `dtt(u)`. */
export function rateOf({ names }: Setting, rate: string, field: string): string {
  return names.the(`${names.of(field)}_${rate.slice(1)}`);
}

/** A term with a derivative in time. */
export interface Inertia {
  rate: string;
  field: string;
  /** With this variable in place of the derivative. */
  integral(variable: string): Integral;
}

/** The integrals of a step's equations without derivatives in time, and those with them. */
export function equationIntegrals(setting: Setting, data: Data, index: number, timed: boolean) {
  const { mesh, problem, python, tags, statements } = setting;
  const step = problem.steps[index] as SolveStep;
  const { equations } = statements[index] as Statement;
  const shares = tags.shares(equations);
  const inertias: Inertia[] = [];
  const integrals = equations.flatMap(({ dimension }, k): Integral[] => {
    const where = { dimension, labels: shares[k] };
    if (where.labels.length === 0) return [];
    penFor(setting, index, dimension < mesh.d);
    const { laws, elastic } = lawsOf(setting, data, index, k);
    const typed = [step.equations[k].pde ?? []].flat();
    if (typed.length > 0 && dimension === mesh.d) python.writtenOut = data.definitionsWrittenOut();
    const rows = laws.map((law, row) =>
      at(["steps", index, "equations", k], () => {
        const pen = penFor(setting, index, dimension < mesh.d);
        const giver = typed.length > 0 ? signGiver(law, step.solve[row], data) : undefined;
        const votes = giver && integralOf(setting, python.text(giver), where, setting.domains[index]);
        const sign = votes && python.assign("orientation", `sign(${votes})`, FIXED);
        const turned = (terms: string[]) =>
          sign && terms.length > 0 ? scaled(python, sign, `(${signed(terms).join(" ")})`) : terms;
        const test = testOf(setting, step.solve[row]);
        const rates = [...law.rates].flatMap(([name, factor]) => {
          const [rate, field] = name.split(/[()]/);
          if (isZero(factor) || isSteady(step)) return [];
          const termsWith = (variable: string) => scaled(python, factor, `${variable}*${test}`);
          inertias.push({ rate, field, integral: (variable) => ({ ...where, terms: turned(termsWith(variable)) }) });
          return timed ? termsWith(rateOf(setting, rate, field)) : [];
        });
        return { ...where, terms: turned([...rates, ...lawTerms(pen, law, test)]), source: typed[row] };
      }),
    );
    python.writtenOut = new Map();
    return elastic.length > 0 ? [{ ...where, terms: [...elastic, ...rows.flatMap(({ terms }) => terms)] }] : rows;
  });
  penFor(setting, index);
  return { integrals, inertias };
}

/** One field's conditions with the labels on which each holds, in the order in which they override one another. */
export function conditionsOf({ tags, statements }: Setting, index: number, component: number) {
  const holding = [...conditionsByPart(statements[index] as Statement, component)];
  const inForce = [...new Set(holding.map(([, condition]) => condition))].map((condition) => ({
    ...condition,
    parts: holding.flatMap(([part, owner]) => (owner === condition ? part : [])),
  }));
  const ordered = inForce.toSorted((a, b) => Number("dirichlet" in a) - Number("dirichlet" in b));
  const shares = tags.shares(ordered);
  return ordered.map((condition, k) => ({ ...condition, labels: shares[k] })).filter(({ labels }) => labels.length > 0);
}

/** ∫ (a u − g) v */
export function robinIntegrals(setting: Setting, data: Data, index: number): Integral[] {
  const { solve } = setting.problem.steps[index] as SolveStep;
  return solve.flatMap((field, component) =>
    conditionsOf(setting, index, component).flatMap((condition) => {
      if ("dirichlet" in condition) return [];
      const [a, g] = (["a", "g"] as const).map((key) => data.datum(key, condition[key], true));
      const rest = sum(product(a, named(field)), negative(g));
      return { ...condition, terms: scaled(setting.python, rest, testOf(setting, field)) };
    }),
  );
}

/** M w − K u, for the new fields w. */
export function applyIntegrals(setting: Setting, data: Data, index: number): Integral[] {
  const { apply, operator, to } = setting.problem.steps[index] as ApplyStep;
  const laws = statedLaws(setting, data, { operator }, to, ["steps", index]);
  const pen = penFor(setting, index);
  return laws.map(({ flux, rest }, row) => ({
    terms: lawTerms(
      pen,
      { flux: flux.map(negative), rest: sum(named(apply[row]), negative(rest)) },
      testOf(setting, apply[row]),
    ),
    dimension: setting.mesh.d,
    labels: setting.domains[index],
  }));
}
