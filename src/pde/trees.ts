import { difference, negative, ONE, product, quotient, sum, ZERO } from "../expression/algebra.ts";
import { differentiator } from "../expression/differentiate.ts";
import { STEPS } from "../expression/rounding.ts";
import type { Expression } from "../expression/tree.ts";

/** Whether some node passes the test. Each is visited once, since expanded definitions share their subtrees. */
export function holds(tree: Expression, test: (node: Expression) => boolean): boolean {
  const nodes = new Set([tree]);
  for (const node of nodes) {
    if (test(node)) return true;
    if (node.kind === "call") for (const argument of node.args) nodes.add(argument);
  }
  return false;
}

export const mentions = (tree: Expression, names: readonly string[]): boolean =>
  holds(tree, (node) => node.kind === "name" && names.includes(node.name));

/** The operations that jump as their first arguments change, which their symbolic derivatives do not show. */
const JUMPS = new Set([...STEPS, "mod"]);

/** Whether the tree jumps with something that passes the test. */
export const jumpsWith = (tree: Expression, varies: (tree: Expression) => boolean): boolean =>
  holds(tree, (node) => {
    if (node.kind !== "call") return false;
    return node.name === "if" ? varies(node.args[0]) : JUMPS.has(node.name) && varies(node);
  });

/** ∂/∂name, with every other name held still. Definitions that use it must have been written out. */
export const partial = (tree: Expression, name: string): Expression =>
  differentiator({ variables: [name] }, -1, () => ONE)(tree);

/** Whether the tree is a + Σ bⱼ nameⱼ, with a and the bⱼ free of the names. */
export const isAffine = (tree: Expression, names: readonly string[]): boolean =>
  !jumpsWith(tree, (part) => mentions(part, names)) && names.every((name) => !mentions(partial(tree, name), names));

const SIMPLIFIED = new Map<string, (a: Expression, b: Expression) => Expression>([
  ["+", sum],
  ["-", difference],
  ["*", product],
  ["/", quotient],
  ["neg", negative],
]);

/** The tree with these names set to 0, and without the terms that this removes. */
export function zeroed(tree: Expression, names: readonly string[]): Expression {
  const known = new Map<Expression, Expression>();
  const visit = (node: Expression): Expression => {
    if (node.kind !== "call") return node.kind === "name" && names.includes(node.name) ? ZERO : node;
    if (!known.has(node)) {
      const args = node.args.map(visit) as [Expression, Expression];
      const same = args.every((argument, k) => argument === node.args[k]);
      known.set(node, same ? node : (SIMPLIFIED.get(node.name)?.(...args) ?? { ...node, args }));
    }
    return known.get(node) as Expression;
  };
  return visit(tree);
}
