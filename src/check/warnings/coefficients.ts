import { product, quotient } from "../../expression/algebra.ts";
import { type Expression, literal } from "../../expression/tree.ts";
import { jetsOf } from "../../pde/jets.ts";
import { isAffine, mentions } from "../../pde/trees.ts";
import { addendsOf, factorsOf, sumOfAddends } from "../../problem/equation-laws.ts";

export interface Coefficient {
  formula: Expression;
  /** Whether it is a factor of an unknown's derivative, as a conductivity is. */
  ofGradient: boolean;
}

/**
 * The largest parts of an expression that hold no field, inside those that hold one: the k(x) of k(x)·(1 + u²). The
 * addends of a sum count together, and so do the factors of a product. `own` are the unknowns among `fields`. Where the
 * expression is linear in those, with coefficients that need no field, the step's terms have them already: it gives none.
 */
export function coefficientsIn(tree: Expression, fields: string[], own: string[], dim: number): Coefficient[] {
  const [variables, unknowns] = [fields, own].map((list) => jetsOf(list, dim).map(({ name }) => name));
  const others = variables.filter((name) => !unknowns.includes(name));
  if (isAffine(tree, unknowns) && !mentions(tree, others)) return [];
  const slopes = unknowns.filter((name) => !own.includes(name));
  const isFree = (part: { tree: Expression }) => !mentions(part.tree, variables);
  const found: Coefficient[] = [];
  const seen = new Set<Expression>();
  const visit = (node: Expression, outermost: boolean) => {
    if (node.kind !== "call" || seen.has(node)) return;
    seen.add(node);
    const [addends, factors] = [addendsOf(node), factorsOf(node)];
    if (isFree({ tree: node })) found.push({ formula: node, ofGradient: false });
    else if (addends.length > 1) {
      found.push({ formula: sumOfAddends(addends.filter(isFree)), ofGradient: false });
      for (const addend of addends) if (!isFree(addend)) visit(addend.tree, outermost);
    } else if (factors.length > 1) {
      const formula = factors
        .filter(isFree)
        .reduce((total, factor) => (factor.divides ? quotient : product)(total, factor.tree), literal(1));
      found.push({ formula, ofGradient: outermost && mentions(node, slopes) });
      for (const factor of factors) if (!isFree(factor)) visit(factor.tree, false);
    } else for (const argument of node.args) visit(argument, outermost && node.name === "neg");
  };
  visit(tree, true);
  return found;
}
