import { isZero, ONE, ZERO } from "../../expression/algebra.ts";
import { type Context, compile } from "../../expression/compile.ts";
import { evaluate } from "../../expression/evaluate.ts";
import { treeOf } from "../../expression/parse.ts";
import type { Expression } from "../../expression/tree.ts";
import { nodeCount } from "../../mesh/mesh.ts";
import type { Solved } from "../../problem/step.ts";
import { normalNames } from "../../space/holders.ts";
import { VfemError } from "../../support/errors.ts";
import { moveTo, numberingOf } from "./numbering.ts";
import { bare, type Translator } from "./translate.ts";

/** A datum in the script: a constant, the name of its P1 interpolant, or that of its formula. */
export interface Interpolant {
  text: string;
  constant: boolean;
  isFormula?: boolean;
}

/** Declares one step's data: as P1 interpolants, or for quadrature as formulas. */
export class Data {
  readonly lines: string[] = [];
  readonly interpolates: boolean;
  private readonly solved: Solved;
  private readonly context: Context;
  private readonly translator: Translator;
  private readonly known = new Map<string, string>();
  private readonly counts = new Map<string, number>();

  /** `solved` has the corners alone. */
  constructor(solved: Solved, context: Context, translator: Translator, interpolates: boolean) {
    this.interpolates = interpolates;
    this.solved = solved;
    this.context = context;
    this.translator = translator;
  }

  /** `stem`, then `stem2`, `stem3` … */
  fresh(stem: string): string {
    const count = (this.counts.get(stem) ?? 0) + 1;
    this.counts.set(stem, count);
    return count === 1 ? stem : `${stem}${count}`;
  }

  /** `nodes` lists the corners at which the datum is needed. It is asked only if the datum is undefined at others. */
  datum(stem: string, formula: Expression, nodes: () => number[]): Interpolant {
    return this.interpolates ? this.interpolant(stem, formula, nodes) : this.formula(stem, formula);
  }

  formula(stem: string, formula: Expression): Interpolant {
    if (compile(formula, this.context).constant !== undefined) return this.interpolant(stem, formula, () => []);
    const name = this.fresh(stem);
    this.lines.push(`func ${name} = ${bare(this.translator.text(formula))};`);
    return { text: name, constant: false, isFormula: true };
  }

  interpolant(stem: string, formula: Expression, nodes: () => number[]): Interpolant {
    const { mesh, fields } = this.solved;
    const program = compile(formula, this.context);
    const text = this.translator.text(formula);
    const constant = program.constant !== undefined;
    if (constant && formula.kind !== "call") return { text, constant };
    const samples = {
      count: nodeCount(mesh),
      dim: mesh.dim,
      points: mesh.points,
      variable: (name: string) => fields[name],
    };
    // FreeFEM stops at a division by zero, even in the branch of a conditional that is not taken.
    const divisors = program.instructions.flatMap((step) =>
      step.kind === "call" && step.name === "/" ? [step.b] : [],
    );
    const everywhere =
      evaluate(program, samples).every(Number.isFinite) &&
      divisors.every((result) => !evaluate({ ...program, result }, samples).includes(0));
    const name = (everywhere && this.known.get(text)) || this.fresh(stem);
    if (constant && !this.known.has(text)) this.lines.push(`real ${name} = ${bare(text)};`);
    else if (everywhere && !this.known.has(text)) this.lines.push(`Vh ${name} = ${bare(text)};`);
    else if (!everywhere) this.lines.push(...this.atNodes(name, text, nodes()));
    if (everywhere) this.known.set(text, name);
    return { text: name, constant };
  }

  /** Node by node, since FreeFEM's own interpolation visits them all, and both branches of a conditional. */
  private atNodes(name: string, text: string, nodes: number[]): string[] {
    const numbering = numberingOf(this.solved.mesh, [1]);
    return [
      `Vh ${name} = 0.; // Its formula is undefined at some of the other nodes.`,
      ...forNodes(nodes, (node) => `${moveTo(numbering, node)} ${name}[][${node}] = ${bare(text)};`),
    ];
  }

  /** Robin data g0 + ⟨g, n⟩, with each of g0 and g a datum: the normal is constant on a facet. */
  robin(stem: string, formula: Expression, nodes: () => number[]): string | undefined {
    const { dim } = this.solved.mesh;
    const parts = splitByNormal(formula, this.context, dim).flatMap((part, k) => {
      if (isZero(part)) return [];
      const { text } = this.datum(stem, part, nodes);
      return k === 0 ? text : `${text}*N.${"xyz"[k - 1]}`;
    });
    return parts.length > 1 ? `(${parts.join(" + ")})` : parts[0];
  }
}

/** FreeFEM's lists hold at most 1,024 entries. */
export const LONGEST_LIST = 500;

export function forNodes(nodes: number[], statement: (node: string) => string): string[] {
  return Array.from({ length: Math.ceil(nodes.length / LONGEST_LIST) }, (_, k) => {
    const some = nodes.slice(LONGEST_LIST * k, LONGEST_LIST * (k + 1));
    if (some.length === 1) return statement(String(some[0]));
    return `{ int[int] at = [${some.join(", ")}]; for (int k = 0; k < at.n; k++) { ${statement("at[k]")} } }`;
  });
}

/** [g0, gx, gy, …] with g = g0 + gx nx + gy ny + … */
function splitByNormal(formula: Expression, context: Context, dim: number): Expression[] {
  const { parameters = {}, definitions = {}, variables = [] } = context;
  const normals = normalNames(dim).filter((name) => !Object.hasOwn(parameters, name) && !variables.includes(name));
  const split = (node: Expression): Expression[] | undefined => {
    if (node.kind === "number") return undefined;
    if (node.kind === "name") {
      if (Object.hasOwn(definitions, node.name)) return split(treeOf(definitions[node.name]));
      const axis = normals.includes(node.name) ? normalNames(dim).indexOf(node.name) % dim : -1;
      return axis < 0 ? undefined : Array.from({ length: dim + 1 }, (_, k) => (k === axis + 1 ? ONE : ZERO));
    }
    const splits = node.args.map(split);
    if (splits.every((found) => !found)) return undefined;
    return linear(node, splits, dim);
  };
  return split(formula) ?? [formula];
}

function linear(
  node: Extract<Expression, { kind: "call" }>,
  splits: (Expression[] | undefined)[],
  dim: number,
): Expression[] {
  const { name, args } = node;
  const scaled = (name === "*" && !(splits[0] && splits[1])) || (name === "/" && !splits[1]);
  const added = ["+", "-", "neg"].includes(name) || (name === "if" && !splits[0]);
  if (!scaled && !added) {
    throw new VfemError("input", "Robin data go to FreeFEM only if they are linear in the normal, as in x*nx + y*ny.");
  }
  return Array.from({ length: dim + 1 }, (_, k) => {
    const kept = (j: number) => k === 0 || scaled || (name === "if" && j === 0);
    const parts = args.map((argument, j) => splits[j]?.[k] ?? (kept(j) ? argument : ZERO));
    const vanishes = scaled ? parts.some(isZero) : parts.slice(name === "if" ? 1 : 0).every(isZero);
    if (vanishes) return ZERO;
    if ((name === "+" || name === "*") && parts.includes(name === "+" ? ZERO : ONE))
      return parts[parts[0] === (name === "+" ? ZERO : ONE) ? 1 : 0];
    return { ...node, args: parts };
  });
}
