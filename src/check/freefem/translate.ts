import { ALIASES, CONSTANTS } from "../../expression/builtins.ts";
import { type Context, compile } from "../../expression/compile.ts";
import { treeOf } from "../../expression/parse.ts";
import { axisOf, type Expression } from "../../expression/tree.ts";
import { VfemError } from "../../support/errors.ts";

/** A real literal: in FreeFEM 2/3 is 0. */
function real(value: number): string {
  const text = /[.e]/.test(String(value)) ? String(value) : `${value}.`;
  return value < 0 ? `(${text})` : text;
}

const truth = (a: string) => `(${a} != 0.)`;

/** What FreeFEM spells differently, or lacks. Arguments come with their brackets. */
const SPECIAL: Record<string, (a: string, b: string, c: string) => string> = {
  neg: (a) => `(-${a})`,
  "^": (a, b) => `pow(${a}, ${b})`,
  "!": (a) => `(${truth(a)} ? 0. : 1.)`,
  "&&": (a, b) => `(${truth(a)} && ${truth(b)} ? 1. : 0.)`,
  "||": (a, b) => `(${truth(a)} || ${truth(b)} ? 1. : 0.)`,
  if: (a, b, c) => `(${truth(a)} ? ${b} : ${c})`,
  log2: (a) => `(log(${a})/log(2.))`,
  sign: (a) => `signOf(${a})`,
  cbrt: (a) => `cubeRoot(${a})`,
  round: (a) => `rounded(${a})`,
  mod: (a, b) => `modulo(${a}, ${b})`,
  heaviside: (a) => `unitStep(${a})`,
};

/** FreeFEM forgives no rounding out of a domain. vfem has refused whatever lies further out, so clamping hides nothing. */
const CLAMPS: Record<string, (a: string) => string> = {
  sqrt: (a) => `max(${a}, 0.)`,
  "^": (a) => `max(${a}, 0.)`,
  asin: (a) => `min(max(${a}, -1.), 1.)`,
  acos: (a) => `min(max(${a}, -1.), 1.)`,
  acosh: (a) => `max(${a}, 1.)`,
};

/** FreeFEM's Bessel functions, which take whole orders only. */
const BESSEL: Record<string, string> = { besselj: "jn", bessely: "yn" };

const HELPERS: Record<string, string> = {
  sign: "func real signOf(real t) { return t > 0. ? 1. : (t < 0. ? -1. : 0.); }",
  cbrt: "func real cubeRoot(real t) { return (t < 0. ? -1. : 1.)*pow(abs(t), 1./3.); }",
  round: "func real rounded(real t) { return (t < 0. ? -1. : 1.)*floor(abs(t) + 0.5); }",
  mod: "func real modulo(real s, real t) { return s - t*floor(s/t); }",
  heaviside: "func real unitStep(real t) { return t > 0. ? 1. : (t < 0. ? 0. : 0.5); }",
};

/**
 * Writes checked expressions in FreeFEM's language, and collects the declarations that they need. Only numbers, names
 * of its own making and entries of the table of functions reach the script, never a user's text.
 */
export class Translator {
  readonly declarations: string[] = [];
  private readonly context: Context;
  private readonly identifiers = new Map<string, string>();
  private readonly declared = new Set<string>();

  constructor(context: Context) {
    this.context = context;
  }

  /** The prefix keeps a user's name off FreeFEM's many reserved words. */
  identifier(name: string): string {
    const stem = `my${name.replace(/[^A-Za-z0-9]/g, "")}`;
    let found = this.identifiers.get(name) ?? stem;
    const taken = new Set(this.identifiers.values());
    for (let k = 2; !this.identifiers.has(name) && taken.has(found); k++) found = `${stem}${k}`;
    this.identifiers.set(name, found);
    return found;
  }

  text(node: Expression): string {
    if (node.kind === "number") return real(node.value);
    if (node.kind === "name") return this.name(node.name);
    const name = ALIASES.get(node.name) ?? node.name;
    if (name.startsWith("bessel")) return this.bessel(name, node.args);
    if (name === "random") throw new VfemError("input", "FreeFEM cannot repeat the numbers of random().");
    const args = node.args.map((argument) => this.text(argument));
    if (this.isConfined(name, node.args)) args[0] = CLAMPS[name](bare(args[0]));
    const [a, b, c] = args;
    if (Object.hasOwn(HELPERS, name)) this.declare(`${name}()`, () => HELPERS[name]);
    if (Object.hasOwn(SPECIAL, name)) return SPECIAL[name](a, b, c);
    if ("+-*/".includes(name)) return name === "+" || name === "-" ? `(${a} ${name} ${b})` : `(${a}${name}${b})`;
    if (/^[<>=!]/.test(name)) return `(${a} ${name} ${b} ? 1. : 0.)`;
    return args.length === 1 ? `${name}(${bare(a)})` : args.reduce((left, right) => `${name}(${left}, ${right})`);
  }

  /** Whether the first argument must be kept in a domain. That of a power must if the exponent is a fixed fraction. */
  private isConfined(name: string, [, exponent]: Expression[]): boolean {
    if (name !== "^") return Object.hasOwn(CLAMPS, name);
    return !Number.isInteger(this.constantOf(exponent) ?? 0);
  }

  private constantOf(node: Expression): number | undefined {
    return node.kind === "number" ? node.value : compile(node, this.context).constant;
  }

  private bessel(name: string, [order, argument]: Expression[]): string {
    if (!Object.hasOwn(BESSEL, name)) throw new VfemError("input", `FreeFEM has no function like ${name}.`);
    const value = this.constantOf(order);
    if (!Number.isInteger(value)) throw new VfemError("input", `FreeFEM has ${name} only for a fixed, whole order.`);
    return `${BESSEL[name]}(${value}, ${bare(this.text(argument))})`;
  }

  private declare(name: string, line: () => string): void {
    if (this.declared.has(name)) return;
    this.declared.add(name);
    const text = line();
    this.declarations.push(text);
  }

  private name(name: string): string {
    const { parameters = {}, definitions = {}, variables = [], dim = 0 } = this.context;
    if (Object.hasOwn(parameters, name)) {
      this.declare(name, () => `real ${this.identifier(name)} = ${bare(real(parameters[name]))};`);
    } else if (Object.hasOwn(definitions, name)) {
      this.declare(name, () => `func ${this.identifier(name)} = ${bare(this.text(treeOf(definitions[name])))};`);
    } else if (!variables.includes(name)) {
      if (axisOf(name) >= 0 && axisOf(name) < dim) return "xyz"[axisOf(name)];
      return name === "pi" ? name : real(CONSTANTS.get(name) ?? 0);
    }
    return this.identifier(name);
  }
}

/** Without the brackets that `text` puts round the whole. */
export const bare = (text: string): string => (text.startsWith("(") ? text.slice(1, -1) : text);
