import { domainPatches, type Form, isLoad, scaledTerm, slot, type Term } from "../../assembly/form.ts";
import { VfemError } from "../../support/errors.ts";
import { extent } from "../../support/numbers.ts";
import { type Discretization, discretize } from "../discretize.ts";
import { hasMass, massStatement } from "../mass.ts";
import type { Rate, Statement } from "../statement.ts";

/** Where M comes from. With `dtt`, λ is the square of an angular frequency; with `dt`, a rate of decay. */
export type MassOrigin = Rate | "plain";

export const massOriginOf = (statement: Statement): MassOrigin =>
  (["dtt", "dt"] as const).find((rate) => hasMass(statement, rate)) ?? "plain";

/** The form with each term changed, or left out where `change` gives none. */
export function mapTerms(form: Form, change: (term: Term) => Term | []): Form {
  const patches = form.patches.map((patch) => ({ ...patch, terms: patch.terms.flatMap(change) }));
  return { ...form, patches: patches.filter(({ origin, terms }) => origin === "equation" || terms.length > 0) };
}

/** K: the step's operator, with its sources and boundary values taken as 0. */
export function stiffnessOf(statement: Statement): Discretization {
  const equations = statement.equations.map((each) => ({ ...each, terms: each.terms.filter((term) => !isLoad(term)) }));
  const { form, prescribed, ...rest } = discretize({ ...statement, equations });
  return { ...rest, form: mapTerms(form, (term) => (isLoad(term) ? [] : term)), prescribed: prescribed.fill(0) };
}

/** ∫ u v for each field, over the cells of the highest dimension that have an equation. */
export function plainMass(form: Form): Form {
  const coefficient = { at: "constant", values: Float64Array.of(1) } as const;
  const terms = form.spaces.map((_, a) => ({ ...slot("a0", a), coefficient }));
  return { ...form, patches: domainPatches(form).map((patch) => ({ ...patch, terms })) };
}

/** M, which is refused where it is negative. */
export function massOf(statement: Statement, origin: MassOrigin, stiffness: Form): Form {
  if (origin === "plain") return plainMass(stiffness);
  const { form } = discretize(massStatement(statement, origin));
  const negative = form.patches
    .flatMap(({ terms }) => terms)
    .find(({ row, column, coefficient }) => row === column && extent(coefficient.values)[0] < 0);
  if (!negative) return form;
  const field = statement.components[negative.row];
  throw new VfemError(
    "input",
    `Modes need a mass that is nowhere negative, but the coefficient of ${origin}(${field}) is.`,
  );
}

/** K − shift · M */
export function shiftedForm(stiffness: Form, mass: Form, shift: number): Form {
  const added = mapTerms(mass, (term) => scaledTerm(term, -shift)).patches;
  // Both come from the same equations in the same order, but that a plain mass leaves out some.
  const patches = stiffness.patches.map((patch) => {
    const same = patch.origin === "equation" && added[0]?.dimension === patch.dimension;
    return same ? { ...patch, terms: [...patch.terms, ...(added.shift()?.terms ?? [])] } : patch;
  });
  return { ...stiffness, patches };
}
