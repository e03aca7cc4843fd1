import { ALIASES, TIME } from "../../expression/builtins.ts";
import { compile, type Scope } from "../../expression/compile.ts";
import { treeOf } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import { axisOf, call, type Expression, literal, named, namesIn } from "../../expression/tree.ts";
import { normalAxis, normalNames } from "../../space/holders.ts";
import { at, VfemError } from "../../support/errors.ts";
import { LIMITS } from "../../support/limits.ts";
import type { Names } from "./names.ts";
import { cannotState } from "./refuse.ts";

/** How tightly Python binds, from the loosest. */
export const [SUM, PRODUCT, SIGN, POWER, ATOM] = [0, 1, 2, 3, 4];

type Code = { text: string; level: number };

/** What a value changes with: nothing, the time or a ramp, or the place too. */
export const [FIXED, UNIFORM, VARYING] = [0, 1, 2];

const table = (pairs: string) => new Map(pairs.split(/\s+/).map((pair) => pair.split(":") as [string, string]));

const COMPARISONS = table("<:lt <=:le >:gt >=:ge ==:eq !=:ne");
const LOGIC = table("&&:And ||:Or !:Not");
const RENAMED = table("log:ln min:min_value max:max_value besselj:bessel_J bessely:bessel_Y");
const SAME = "sin cos tan asin acos atan atan2 sinh cosh tanh exp sqrt abs sign erf".split(" ");

/** Functions that UFL lacks, in terms of others. Those with `floor` serve fixed numbers only. */
const REWRITTEN = new Map(
  Object.entries({
    sqr: "a^2",
    hypot: "sqrt(a^2 + b^2)",
    log2: "log(a)/log(2)",
    log10: "log(a)/log(10)",
    cbrt: "sign(a)*abs(a)^(1/3)",
    asinh: "sign(a)*log(abs(a) + sqrt(a^2 + 1))",
    acosh: "log(a + sqrt(a^2 - 1))",
    atanh: "log((1 + a)/(1 - a))/2",
    erfc: "1 - erf(a)",
    heaviside: "(1 + sign(a))/2",
    ceil: "-floor(-a)",
    round: "sign(a)*floor(abs(a) + 0.5)",
    mod: "a - b*floor(a/b)",
  }),
);

const STEPPED = ["floor", "ceil", "round", "mod"];

/** A number as Python's float. Large ones get an exponent. */
export function real(value: number): string {
  const text = Math.abs(value) >= 1e6 ? value.toExponential().replace("e+", "e") : String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

function filledIn(node: Expression, args: Expression[]): Expression {
  if (node.kind === "call") return call(node.name, ...node.args.map((argument) => filledIn(argument, args)));
  return node.kind === "name" ? args["ab".indexOf(node.name)] : node;
}

/**
 * Writes checked expressions in UFL, and collects the lines that define what they use. Only numbers, variables from
 * `Names` and entries of the tables above reach the script, never a user's text.
 */
export class Translator {
  private readonly scope: Required<Pick<Scope, "parameters" | "definitions">>;
  private readonly dim: number;
  private readonly names: Names;
  private readonly ramped: string[];
  private readonly variables = new Map<string, string>();
  private readonly changes = new Map<string, number>();
  private readonly declared = new Set<string>();
  private lines: string[] = [];
  /** Definitions by the printed form that a typed equation has written them out to, so that they get their names back. */
  writtenOut = new Map<string, string>();

  constructor({ parameters = {}, definitions = {} }: Scope, dim: number, names: Names, ramped: string[]) {
    this.scope = { parameters, definitions };
    this.dim = dim;
    this.names = names;
    this.ramped = ramped;
  }

  /** The assignments that the expressions since the last call need before them. */
  take(): string[] {
    const { lines } = this;
    this.lines = [];
    return lines;
  }

  /** From now on this name of an expression stands for some Python that binds tightly. */
  bind(name: string, code: string, change = VARYING): Expression {
    this.variables.set(name, code);
    this.changes.set(name, change);
    return named(name);
  }

  /** An expression for such Python. */
  opaque(code: string, change = VARYING): Expression {
    return this.bind(`#${code}`, code, change);
  }

  declare(...lines: string[]): void {
    this.lines.push(...lines);
  }

  /** Gives some Python a variable of its own. */
  assign(wanted: string, code: string, change = VARYING): Expression {
    const variable = this.names.fresh(wanted);
    this.lines.push(`${variable} = ${code}`);
    return this.bind(variable, variable, change);
  }

  changeOf(tree: Expression): number {
    return Math.max(FIXED, ...[...namesIn(tree)].map((name) => this.changeOfName(name)));
  }

  /** With brackets if it binds less tightly than `least`. */
  text(tree: Expression, least = SUM): string {
    const { text, level } = this.code(tree);
    if (text.length > LIMITS.expressionLength) throw new VfemError("limit", "A formula is too long for the script.");
    return level < least ? `(${text})` : text;
  }

  private changeOfName(name: string): number {
    const { parameters, definitions } = this.scope;
    if (Object.hasOwn(parameters, name)) return this.ramped.includes(name) ? UNIFORM : FIXED;
    if (Object.hasOwn(definitions, name) && !this.changes.has(name))
      this.changes.set(name, this.changeOf(treeOf(definitions[name])));
    return this.changes.get(name) ?? (name === TIME ? UNIFORM : ["pi", "e"].includes(name) ? FIXED : VARYING);
  }

  private code(node: Expression): Code {
    if (node.kind === "name") return { text: this.name(node.name), level: ATOM };
    if (node.kind === "call") {
      const definition = this.writtenOut.size > 0 ? this.writtenOut.get(print(node)) : undefined;
      const code = () => this.call(ALIASES.get(node.name) ?? node.name, node.args);
      return definition ? { text: this.define(definition, () => code().text), level: ATOM } : code();
    }
    const { value } = node;
    if (!Number.isFinite(value))
      return { text: Number.isNaN(value) ? "np.nan" : `(${value < 0 ? "-" : ""}np.inf)`, level: ATOM };
    return { text: Math.abs(value) < 1e6 ? String(value) : real(value), level: value < 0 ? SIGN : ATOM };
  }

  /** Whole numbers would make the C compiler divide whole numbers, and Python raise them to any size. */
  private floating(node: Expression, least = SUM): string {
    return node.kind === "number" && node.value >= 0 && node.value < 1e6 ? real(node.value) : this.text(node, least);
  }

  private call(name: string, args: Expression[]): Code {
    const [a, b, c] = args;
    const atom = (text: string) => ({ text, level: ATOM });
    const rewritten = REWRITTEN.get(name);
    if (args.length > 2 && name !== "if")
      return this.call(name, [call(name, ...args.slice(0, -1)), args[args.length - 1]]);
    if (name === "+" || name === "-") return { text: `${this.text(a)} ${name} ${this.right(b, PRODUCT)}`, level: SUM };
    if (name === "*" || name === "/")
      return { text: `${this.text(a, PRODUCT)}${name}${this.text(b, POWER)}`, level: PRODUCT };
    if (name === "neg") return { text: `-${this.right(a, PRODUCT)}`, level: PRODUCT };
    if (name === "^") return { text: `${this.floating(a, ATOM)}**${this.text(b, ATOM)}`, level: POWER };
    if (name === "if") return atom(`conditional(${this.condition(a)}, ${this.floating(b)}, ${this.floating(c)})`);
    if (COMPARISONS.has(name) || LOGIC.has(name)) return this.call("if", [call(name, ...args), literal(1), literal(0)]);
    if (STEPPED.includes(name) && args.some((argument) => this.changeOf(argument) !== FIXED))
      throw cannotState(`${name}(…) of something that varies`, "UFL has no such function.");
    if (name === "floor") return atom(`np.floor(tools.number(${this.text(a)})).item()`);
    if (rewritten) return this.code(filledIn(treeOf(rewritten), args));
    if (!RENAMED.has(name) && !SAME.includes(name)) throw cannotState(`${name}(…)`, "DOLFINx has no such function.");
    const texts = args.map((argument) => this.text(argument));
    if (name.startsWith("bessel")) texts[0] = this.wholeOrder(name, a);
    return atom(`${RENAMED.get(name) ?? name}(${texts.join(", ")})`);
  }

  private right(node: Expression, least: number): string {
    const text = this.text(node, least);
    return text.startsWith("-") ? `(${text})` : text;
  }

  private wholeOrder(name: string, order: Expression): string {
    const value = this.changeOf(order) === FIXED ? compile(order, this.scope).constant : undefined;
    if (Number.isInteger(value)) return String(value);
    throw cannotState(`${name}(…) of this order`, "DOLFINx has it only for a fixed, whole order.");
  }

  private condition(node: Expression): string {
    const { name = "", args = [] } = node.kind === "call" ? node : {};
    if (COMPARISONS.has(name)) return `${COMPARISONS.get(name)}(${args.map((side) => this.text(side)).join(", ")})`;
    if (LOGIC.has(name)) return `${LOGIC.get(name)}(${args.map((part) => this.condition(part)).join(", ")})`;
    return `ne(${this.text(node)}, 0)`;
  }

  private name(name: string): string {
    const { names, dim } = this;
    const { parameters, definitions } = this.scope;
    if (Object.hasOwn(parameters, name)) return names.of(name);
    if (Object.hasOwn(definitions, name)) return this.define(name, () => this.text(treeOf(definitions[name])));
    const variable = this.variables.get(name);
    if (variable) return variable;
    if (axisOf(name) >= 0 && axisOf(name) < dim) return names.the("xyz"[axisOf(name)]);
    if (normalNames(dim).includes(name)) return `${names.the("n")}[${normalAxis(name)}]`;
    if (name === TIME) return names.the(TIME);
    if (name === "pi" || name === "e") return name === "e" ? "np.e" : name;
    throw new VfemError("unknown-name", `Unknown name "${name}".`);
  }

  private define(name: string, write: () => string): string {
    const variable = this.names.of(name);
    if (this.declared.has(name)) return variable;
    const text = at(["definitions", name], write);
    this.declared.add(name);
    this.lines.push(`${variable} = ${text}`);
    return variable;
  }
}
