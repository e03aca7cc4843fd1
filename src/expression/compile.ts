import { at } from "../support/errors.ts";
import { LIMITS } from "../support/limits.ts";
import { listOf, plural } from "../support/words.ts";
import { ALIASES, type Builtin, CONSTANTS, FUNCTIONS, OPERATORS, STIR, TIME, VARIADIC } from "./builtins.ts";
import { EXTRA_ARGUMENT } from "./hints/foreign.ts";
import { calledValueHint, functionHint, valueHint } from "./hints/names.ts";
import { parse } from "./parse.ts";
import { applyBounded, type Bounded, rounded } from "./rounding.ts";
import { mistake } from "./tokens.ts";
import { axisOf, coordinateNames, type Expression, literal } from "./tree.ts";

/** The user's own names. They hide built-in constants. */
export interface Scope {
  parameters?: Readonly<Record<string, number>>;
  definitions?: Readonly<Record<string, string | number>>;
  /** @internal Gives `random()` other values, as for each field of an initial state. */
  seed?: number;
}

export interface Context extends Scope {
  /** How many coordinates there are. None by default. */
  dim?: number;
  /** Further names whose values come at evaluation: fields, normals. */
  variables?: readonly string[];
}

/** Operands `a`, `b` and `c` are indices of earlier instructions. */
export type Instruction =
  | ({ kind: "constant" } & Bounded)
  | { kind: "coordinate"; axis: number }
  | { kind: "variable"; name: string }
  | ({ kind: "call"; name: string; a: number; b: number; c: number } & Builtin);

/** Straight-line code with constants folded and repeated subexpressions shared. */
export interface Program {
  instructions: Instruction[];
  result: number;
  /** The value, if it depends on no coordinate or variable. */
  constant: number | undefined;
  /** The variables of the context that it reads. */
  variables: string[];
}

type Named = Extract<Expression, { name: string }>;

class Compiler {
  readonly instructions: Instruction[] = [];
  private readonly known = new Map<string, number>();
  private readonly visited = new Map<Expression, number>();
  private readonly defined = new Map<string, number>();
  private readonly defining: string[] = [];
  private readonly context: Context;
  private readonly folds: boolean;
  private height = 0;

  constructor(context: Context, folds: boolean) {
    this.folds = folds;
    this.context = context;
  }

  source(source: string | number | Expression): number {
    if (typeof source === "string") return this.visit(parse(source), source);
    return this.visit(typeof source === "number" ? literal(source) : source, "");
  }

  private emit(key: string, instruction: Instruction): number {
    if (!this.known.has(key)) this.known.set(key, this.instructions.push(instruction) - 1);
    return this.known.get(key) as number;
  }

  /** Equal constants share an instruction, which has the largest of their errors. */
  private constant({ value, error }: Bounded): number {
    const index = this.emit(Object.is(value, -0) ? "-0" : String(value), { kind: "constant", value, error });
    const shared = this.instructions[index] as Bounded;
    if (error > shared.error) shared.error = error;
    return index;
  }

  private visit(node: Expression, text: string): number {
    if (node.kind === "number") return this.constant(rounded(node.value));
    let index = this.visited.get(node);
    if (index !== undefined) return index;
    // A definition costs more stack than an operation does.
    const height = node.kind === "name" ? 4 : 1;
    this.height += height;
    if (this.height > LIMITS.expressionHeight + 4) {
      throw mistake(text, node.position, "The expression and its definitions are nested too deeply.", {
        code: "limit",
      });
    }
    if (node.kind === "name") index = this.name(node, text);
    else {
      const { name, builtin } = this.resolve(node, text);
      const args: number[] = [];
      for (const argument of node.args) args.push(this.visit(argument, text));
      index = name === "random" ? this.random(args[0]) : this.call(name, builtin, args);
    }
    this.height -= height;
    this.visited.set(node, index);
    return index;
  }

  private call(name: string, builtin: Builtin, args: number[]): number {
    if (args.length > builtin.arity) return args.reduce((a, b) => this.call(name, builtin, [a, b]));
    const [a, b = a, c = a] = args;
    const [p, q, r] = [a, b, c].map((index) => this.instructions[index]);
    if (this.folds && p.kind === "constant" && q.kind === "constant" && r.kind === "constant") {
      return this.constant(applyBounded(name, builtin, p, q, r));
    }
    if (name === "^" && q.kind === "constant" && q.value === 2)
      return this.call("*", OPERATORS.get("*") as Builtin, [a, a]);
    return this.emit(`${name}(${args})`, { kind: "call", name, ...builtin, a, b, c });
  }

  /** A function of the stream and the place. A definition is the same wherever it is used, so it ignores the seed. */
  private random(stream: number): number {
    const { dim = 0, seed = 0 } = this.context;
    const own = this.constant({ value: this.defining.length > 0 ? 0 : seed, error: 0 });
    let index = this.call("stir", STIR, [stream, own]);
    for (let axis = 0; axis < dim; axis++)
      index = this.call("stir", STIR, [index, this.emit(`#${axis}`, { kind: "coordinate", axis })]);
    return index;
  }

  private resolve(node: Extract<Expression, { kind: "call" }>, text: string): { name: string; builtin: Builtin } {
    const name = ALIASES.get(node.name) ?? node.name;
    const builtin = OPERATORS.get(name) ?? FUNCTIONS.get(name);
    if (!builtin) {
      const reason = this.valueNames().includes(name)
        ? `"${name}" is a value, not a function.${calledValueHint(node)}`
        : `Unknown function "${name}".${functionHint(name, text)}`;
      throw mistake(text, node.position, reason);
    }
    const count = node.args.length;
    if (count !== builtin.arity && !(VARIADIC.has(name) && count > builtin.arity)) {
      const decimal = /\d,\d/.test(text) ? ' Decimals take a point, as in "0.5".' : "";
      const extra = EXTRA_ARGUMENT.has(name) ? ` ${EXTRA_ARGUMENT.get(name)}` : "";
      const hint = count > builtin.arity ? extra + decimal : "";
      throw mistake(
        text,
        node.position,
        `${node.name} takes ${plural(builtin.arity, "argument")}, not ${count}.${hint}`,
      );
    }
    return { name, builtin };
  }

  private name(node: Named, text: string): number {
    const { name } = node;
    const { parameters = {}, definitions = {}, variables = [], dim = 0 } = this.context;
    if (Object.hasOwn(parameters, name)) return this.constant(rounded(parameters[name]));
    if (Object.hasOwn(definitions, name)) return this.defined.get(name) ?? this.define(node, text, definitions[name]);
    if (variables.includes(name)) return this.emit(`$${name}`, { kind: "variable", name });
    const axis = axisOf(name);
    if (axis >= 0 && axis < dim) return this.emit(`#${axis}`, { kind: "coordinate", axis });
    const constant = name === TIME ? 0 : CONSTANTS.get(name);
    if (constant !== undefined) return this.constant(rounded(constant));
    throw this.unknown(node, text);
  }

  private define({ name, position }: Named, text: string, definition: string | number): number {
    if (this.defining.includes(name)) {
      const cycle = [...this.defining.slice(this.defining.indexOf(name)), name].join(" → ");
      throw mistake(text, position, `The definitions form a cycle: ${cycle}.`);
    }
    this.defining.push(name);
    const index = at(["definitions", name], () => this.source(definition));
    this.defining.pop();
    this.defined.set(name, index);
    return index;
  }

  private valueNames(): string[] {
    const { parameters = {}, definitions = {}, variables = [], dim = 0 } = this.context;
    const own = [...Object.keys(parameters), ...Object.keys(definitions), ...variables];
    return [...own, ...coordinateNames(dim), ...CONSTANTS.keys()];
  }

  private unknown({ name, position }: Named, text: string): Error {
    const dim = this.context.dim ?? 0;
    const fail = (reason: string) => mistake(text, position, reason);
    if (FUNCTIONS.has(name)) return fail(`"${name}" is a function. Did you mean "${name}(…)"?`);
    if (axisOf(name) >= 0) {
      if (dim === 0) return fail(`This value cannot depend on position, but it uses "${name}".`);
      return fail(`There is no coordinate "${name}" in ${dim}D, only ${listOf(coordinateNames(dim))}.`);
    }
    if (dim > 0 && /^n[xyz]$/.test(name))
      return fail(`The normal "${name}" is known only in Robin data and in outputs over a boundary, on its own axes.`);
    const reason = `Unknown name "${name}".${valueHint(name, this.valueNames())}`;
    return mistake(text, position, reason, { code: "unknown-name", unknownName: name });
  }
}

/**
 * Checks every name and call. The text only ever selects entries of fixed tables; it is never run as code. Without
 * `folds`, arithmetic on constants stays in the program, so that the 1e-9 of `1 - 1e-9` can still be seen.
 */
export function compile(source: string | number | Expression, context: Context = {}, { folds = true } = {}): Program {
  const compiler = new Compiler(context, folds);
  const result = compiler.source(source);
  const { instructions } = compiler;
  const last = instructions[result];
  return {
    instructions,
    result,
    constant: last.kind === "constant" ? last.value : undefined,
    variables: instructions.flatMap((instruction) => (instruction.kind === "variable" ? [instruction.name] : [])),
  };
}
