import type { Mesh } from "../mesh/mesh.ts";
import { type Rule, ruleOf } from "../space/quadrature.ts";
import { shapeElement } from "../space/support.ts";
import { type Form, type Patch, productsOf, type Term } from "./form.ts";

/** Terms that are integrated together: by a rule, or with none in closed form. */
export interface Pass {
  rule?: Rule;
  terms: Term[];
}

/** Where data are evaluated. It is exact for a linear coefficient times two basis functions. */
export const dataRule = (mesh: Mesh, dimension: number): Rule =>
  ruleOf(dimension, 2 * shapeElement(mesh, dimension).degree + 1);

/** The degree of a term's integrand on a straight simplex, where its coefficient is linear at most. */
function degreeOf({ mesh, spaces }: Form, term: Term): number {
  const [{ u, v }] = productsOf(term, mesh.dim);
  const uniform = term.coefficient.at === "constant" || term.coefficient.at === "simplex";
  const trial = u ? spaces[term.column].degree - u.length : 0;
  return (uniform ? 0 : 1) + spaces[term.row].degree - v.length + trial;
}

/** The cheapest way to integrate each term exactly. Curved or revolved simplices, and data at points, take the data's rule. */
export function passesOf(form: Form, { dimension, terms }: Patch, curved: boolean): Pass[] {
  const plain = !curved && !form.mesh.axisymmetric;
  const exact = terms.filter(({ coefficient }) => plain && coefficient.at !== "point");
  const rest = terms.filter((term) => !exact.includes(term));
  const degree = Math.max(0, ...exact.map((term) => degreeOf(form, term)));
  const passes: Pass[] = [];
  if (exact.length > 0) passes.push({ rule: form.mesh.quadratic && ruleOf(dimension, degree), terms: exact });
  if (rest.length > 0) passes.push({ rule: dataRule(form.mesh, dimension), terms: rest });
  return passes;
}
