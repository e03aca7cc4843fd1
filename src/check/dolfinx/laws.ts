import { slot } from "../../assembly/form.ts";
import { negative, sum } from "../../expression/algebra.ts";
import { call, type Expression, literal } from "../../expression/tree.ts";
import { byComponent, type SourceTerm } from "../../fem/datum.ts";
import { massTerms } from "../../fem/mass.ts";
import { operatorTerms, RATES } from "../../fem/statement.ts";
import { jetsOf, slopeName } from "../../pde/jets.ts";
import type { Law } from "../../pde/law.ts";
import { mentions, partial } from "../../pde/trees.ts";
import { substitution } from "../../problem/equation-laws.ts";
import type { EquationSpec } from "../../problem/schema.ts";
import { operatorOf } from "../../problem/step-bvp.ts";
import { lawOfTerms } from "../../problem/step-laws.ts";
import type { Path } from "../../support/errors.ts";
import type { Data } from "./data.ts";
import { expansionOf } from "./elasticity.ts";
import { cannotState } from "./refuse.ts";
import { type Setting, weightOf } from "./setting.ts";

/** The laws of an equation that is stated by coefficients, in terms of their variables. `own` are the fields it acts on. */
export function statedLaws(
  setting: Setting,
  data: Data,
  spec: EquationSpec,
  own: readonly string[],
  path: Path,
): Law[] {
  const { mesh, names } = setting;
  const { operator, f = 0 } = spec;
  const m = own.length;
  if (operator && "elasticity" in operator && (weightOf(setting) || expansionOf(operator.elasticity) !== undefined)) {
    const why = "It has those only where a step solves for elasticity in cells that fill the plane or space.";
    throw cannotState("expansion or hoop stress here", why, [...path, "operator"]);
  }
  const nameOf = (kind: string, row: number) =>
    `${kind === "diffusion" ? "A" : kind}${m > 1 ? `_${names.of(own[row])}` : ""}`;
  const terms: SourceTerm[] = [
    ...(operator ? operatorTerms(operatorOf(operator), mesh, m, [...path, "operator"]) : []),
    ...byComponent(f, m, [...path, "f"]).map((source, row) => ({ ...slot("f", row), source })),
  ];
  const coefficients = terms.map(({ kind, row, source }) => data.datum(nameOf(kind, row), source));
  // The laws are read with a word for each coefficient, since they would write out its definitions.
  const words = coefficients.map((_, k) => names.the(`coefficient_${k}`));
  const worded = terms.map((term, k) => {
    const tree = coefficients[k];
    return { ...term, source: { datum: tree.kind === "number" ? tree.value : words[k], path } };
  });
  const filledIn = substitution(words, mesh.dim, ({ field }) => coefficients[words.indexOf(field)]);
  return own.map((_, row) => {
    const { flux, rest } = lawOfTerms(worded, row, { ...data.calculation, own, others: words });
    const rates = RATES.flatMap((rate) =>
      massTerms(spec[rate], m, [...path, rate])
        .filter((term) => term.row === row)
        .map(({ column, source }) => [`${rate}(${own[column]})`, data.datum(nameOf("m", row), source)] as const),
    );
    return { flux: flux.map(filledIn), rest: filledIn(rest), rates: new Map(rates) };
  });
}

/**
 * What fixes the sign of a typed equation, if only the script can know it: the field's own diffusion, or its coefficient
 * in time, where that uses earlier fields and not the unknowns.
 */
export function signGiver({ flux, rates }: Law, field: string, { calculation }: Data): Expression | undefined {
  const { own, earlier, dim } = calculation;
  const uses = (tree: Expression, fields: readonly string[]) =>
    mentions(
      tree,
      jetsOf(fields, dim).map(({ name }) => name),
    );
  const diffusion = negative(sum(...flux.map((part, axis) => partial(part, slopeName(field, axis, dim)))));
  const candidates = [diffusion, ...["dtt", "dt"].map((rate) => rates.get(`${rate}(${field})`) ?? literal(0))];
  const giver = candidates.find((tree) => tree.kind !== "number" || tree.value !== 0);
  return giver && uses(giver, earlier) && !uses(giver, own) ? call("sign", giver) : undefined;
}
