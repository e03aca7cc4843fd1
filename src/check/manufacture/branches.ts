import { sum } from "../../expression/algebra.ts";
import { type Context, compile } from "../../expression/compile.ts";
import { evaluate, type Samples } from "../../expression/evaluate.ts";
import { treeOf } from "../../expression/parse.ts";
import { STEPS } from "../../expression/rounding.ts";
import { type Expression, literal } from "../../expression/tree.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { insideCells } from "./samples.ts";

/** A formula as it reads in the cells of one equation. */
export type Branch = (formula: Expression, equation: number) => Expression;

/**
 * Data are sampled at nodes, and on an interface a condition such as x < 0.5 gives both sides the same branch. So a
 * condition that changes over the mesh, but not within an equation's cells, is replaced by its value there.
 */
export function branches(mesh: Mesh, context: Context, equationOf: Int32Array): Branch {
  const { definitions = {} } = context;
  const known = new Map<number, Map<Expression | string, Expression>>();
  let samples: Samples | undefined;

  const settled = (step: Expression, equation: number) => {
    const program = compile(step, context);
    if (program.constant !== undefined || program.variables.length > 0) return undefined;
    samples ??= insideCells(mesh);
    const values = evaluate(program, samples);
    const own = values[equationOf.indexOf(equation)];
    const uniform = values.every((value, cell) => value === own || equationOf[cell] !== equation);
    return own !== undefined && uniform && values.some((value) => value !== own) ? literal(own) : undefined;
  };

  const rewrite = (node: Expression, equation: number): Expression => {
    if (node.kind === "number") return node;
    if (node.kind === "name") {
      const tree = Object.hasOwn(definitions, node.name) ? treeOf(definitions[node.name]) : undefined;
      return tree && branch(tree, equation) !== tree ? branch(tree, equation) : node;
    }
    const value = STEPS.has(node.name) ? settled(node, equation) : undefined;
    if (value) return value;
    const args = node.args.map((argument) => branch(argument, equation));
    if (args.every((argument, k) => argument === node.args[k])) return node;
    if (node.name === "if" && args[0].kind === "number") return args[args[0].value === 0 ? 2 : 1];
    return sum({ ...node, args });
  };

  const branch: Branch = (node, equation) => {
    const found = known.get(equation) ?? new Map<Expression | string, Expression>();
    known.set(equation, found);
    const key = node.kind === "name" ? node.name : node;
    const result = found.get(key) ?? rewrite(node, equation);
    found.set(key, result);
    // Another node of the same name must come back as itself, so that its parent counts as unchanged.
    return result.kind === "name" && result.name === key ? node : result;
  };
  return branch;
}
