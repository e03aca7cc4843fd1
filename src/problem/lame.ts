import { difference, ONE, product, quotient, sum } from "../expression/algebra.ts";
import { treeOf } from "../expression/parse.ts";
import { print } from "../expression/print.ts";
import { literal } from "../expression/tree.ts";
import type { MaterialSpec, OperatorSpec } from "./schema.ts";

/** A material's Lamé coefficients, as data. */
export function lameFormulas(material: MaterialSpec): Record<"lambda" | "mu", string | number> {
  if ("mu" in material) return material;
  const [E, nu] = [treeOf(material.E), treeOf(material.nu)];
  const last = difference(ONE, material.plane === "stress" ? nu : product(literal(2), nu));
  const lambda = quotient(product(E, nu), product(sum(ONE, nu), last));
  return { lambda: print(lambda), mu: print(quotient(E, product(literal(2), sum(ONE, nu)))) };
}

export const withLame = (spec: OperatorSpec): OperatorSpec =>
  "elasticity" in spec ? { elasticity: lameFormulas(spec.elasticity) } : spec;
