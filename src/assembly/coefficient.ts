import type { Mesh } from "../mesh/mesh.ts";
import { fitOf } from "../space/fit.ts";
import type { Rule } from "../space/quadrature.ts";
import { type Support, shapeElement } from "../space/support.ts";

/**
 * A datum's values on a patch: one in all, one a node of the mesh, one a simplex, or one a corner of each simplex, all
 * of which make it linear on a simplex; or one at each point of a rule in each simplex.
 */
export type Coefficient = { values: Float64Array } & (
  | { at: "constant" | "node" | "simplex" | "corner" }
  | { at: "point"; rule: Rule }
);

/** At how many places in each simplex the coefficient is known: the rule's points, or else the corners. */
export const sampleCount = (coefficient: Coefficient, { dimension }: Support): number =>
  coefficient.at === "point" ? coefficient.rule.count : dimension + 1;

/** The coefficient at place i, of those n, in simplex s. */
export function valueAt({ at, values }: Coefficient, simplices: Uint32Array, n: number, s: number, i: number): number {
  if (at === "constant") return values[0];
  return values[at === "node" ? simplices[s * n + i] : at === "simplex" ? s : s * n + i];
}

/** The coefficient at point q of a rule, which must be its own if it has one. */
export function valueAtPoint(coefficient: Coefficient, support: Support, s: number, rule: Rule, q: number): number {
  const { at, values } = coefficient;
  if (at === "point") return values[s * rule.count + q];
  if (at === "constant" || at === "simplex") return values[at === "constant" ? 0 : s];
  const n = support.dimension + 1;
  let sum = 0;
  for (let i = 0; i < n; i++) sum += rule.points[q * n + i] * valueAt(coefficient, support.simplices, n, s, i);
  return sum;
}

export function meanOn(coefficient: Coefficient, support: Support, s: number): number {
  const n = sampleCount(coefficient, support);
  let sum = 0;
  if (coefficient.at === "point") {
    for (let q = 0; q < n; q++) sum += coefficient.rule.weights[q] * coefficient.values[s * n + q];
    return sum;
  }
  for (let i = 0; i < n; i++) sum += valueAt(coefficient, support.simplices, n, s, i);
  return sum / n;
}

/** A coefficient that is known at the same places as `like`, with `value` at place i of simplex s. */
export function tabulate(like: Coefficient, support: Support, value: (s: number, i: number) => number): Coefficient {
  const n = sampleCount(like, support);
  const values = new Float64Array(support.members.length * n);
  for (let s = 0; s * n < values.length; s++) for (let i = 0; i < n; i++) values[s * n + i] = value(s, i);
  return like.at === "point" ? { at: "point", rule: like.rule, values } : { at: "corner", values };
}

/**
 * The coefficient on simplex s as a polynomial of the mesh's own degree, by its values at the nodes. One that is known at
 * quadrature points is fitted to them. The array is reused from call to call.
 */
export function polynomialOf(coefficient: Coefficient, mesh: Mesh, support: Support): (s: number) => Float64Array {
  const element = shapeElement(mesh, support.dimension);
  const nodal = new Float64Array(element.size);
  const n = sampleCount(coefficient, support);
  const fit = coefficient.at === "point" ? fitOf(element, coefficient.rule) : element.nodes;
  return (s) => {
    const base = valueAt(coefficient, support.simplices, n, s, 0);
    for (let i = 0; i < nodal.length; i++) {
      let rise = 0;
      for (let q = 1; q < n; q++) rise += fit[i * n + q] * (valueAt(coefficient, support.simplices, n, s, q) - base);
      nodal[i] = base + rise;
    }
    return nodal;
  };
}
