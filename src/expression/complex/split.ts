import { at, VfemError } from "../../support/errors.ts";
import { plural } from "../../support/words.ts";
import { isZero, ONE, ZERO } from "../algebra.ts";
import { ALIASES, TIME } from "../builtins.ts";
import { compile, type Scope } from "../compile.ts";
import { treeOf } from "../parse.ts";
import { call, type Expression, named } from "../tree.ts";
import { type Complex, isReal, neg, OPERATIONS, PARTS, real } from "./arithmetic.ts";

type Call = Extract<Expression, { kind: "call" }>;

/** Derivatives, vectors and the words of a picture, which act on the real and the imaginary part apart. */
const LINEAR = /^(d[xyz]+|dx\d+|dt|dtt|grad|div|lap|curl|vector|raw|flux|exact|error)$/;

const fail = (reason: string) => new VfemError("expression", reason);

/**
 * Writes complex expressions as pairs of real ones. In those, the name of a complex field or definition stands for its
 * real part, and `imaginaryName` for the other.
 */
export class Splitter {
  private readonly parameters: NonNullable<Scope["parameters"]>;
  private readonly definitions: NonNullable<Scope["definitions"]>;
  private readonly fields: readonly string[];
  private readonly taken: Set<string>;
  private readonly defined = new Map<string, Complex>();
  private readonly imaginaryNames = new Map<string, string>();

  /** `fields` are the complex ones, and `taken` all the names that the user has given a meaning. */
  constructor({ parameters = {}, definitions = {} }: Scope, fields: readonly string[], taken: Iterable<string>) {
    this.parameters = parameters;
    this.definitions = definitions;
    this.fields = fields;
    this.taken = new Set(taken);
    for (const name of [...fields, ...Object.keys(this.definitions)]) {
      let other = `${name}_im`;
      while (this.taken.has(other)) other += "_";
      this.imaginaryNames.set(name, other);
      this.taken.add(other);
    }
  }

  /** `u_im`, unless that is taken. */
  imaginaryName(name: string): string {
    return this.imaginaryNames.get(name) as string;
  }

  /** An expression with nothing complex in it is its own real part, as the very same object. */
  split(node: Expression): Complex {
    if (node.kind === "number") return real(node);
    if (node.kind === "call") return this.call(node);
    const { name } = node;
    if (name === "i" && !this.taken.has(name)) return { re: ZERO, im: ONE };
    const complex =
      this.fields.includes(name) || (Object.hasOwn(this.definitions, name) && !isReal(this.definition(name)));
    return complex ? { re: node, im: named(this.imaginaryName(name)) } : real(node);
  }

  definition(name: string): Complex {
    if (!this.defined.has(name)) {
      // Until it is known it stands for itself, so a cycle ends, and the compiler names it.
      this.defined.set(name, real(named(name)));
      this.defined.set(
        name,
        at(["definitions", name], () => this.split(treeOf(this.definitions[name]))),
      );
    }
    return this.defined.get(name) as Complex;
  }

  /** The value of a real expression that uses only numbers and parameters. */
  private constantOf(tree: Expression): number | undefined {
    const { parameters, definitions } = this;
    const variables = this.taken.has(TIME) ? [] : [TIME];
    try {
      // With no coordinates, random() would pass for a constant.
      const { constant } = compile(tree, { parameters, definitions, variables, dim: 1 });
      // The definitions are the stated ones, so one that is the root of a negative number gives NaN.
      return Number.isNaN(constant) ? undefined : constant;
    } catch (error) {
      if (error instanceof VfemError) return undefined;
      throw error;
    }
  }

  private call(node: Call): Complex {
    const name = ALIASES.get(node.name) ?? node.name;
    const args = node.args.map((argument) => this.split(argument));
    const [res, ims] = [args.map(({ re }) => re), args.map(({ im }) => im)];
    const isRoot = name === "sqrt" && args.length === 1 && isReal(args[0]);
    if (isRoot && (this.constantOf(res[0]) ?? 0) < 0) return { re: ZERO, im: call("sqrt", neg(res[0])) };
    if (!PARTS.has(name) && args.every(isReal))
      return real(res.every((re, k) => re === node.args[k]) ? node : { ...node, args: res });
    const operation = PARTS.get(name) ?? OPERATIONS.get(name);
    if (operation) {
      if (operation.length === args.length) return operation(...args);
      throw fail(`${name} takes ${plural(operation.length, "argument")}, not ${args.length}.`);
    }
    const applied = (parts: Expression[], ...first: Expression[]) =>
      parts.every(isZero) ? ZERO : call(name, ...first, ...parts);
    if (LINEAR.test(name)) return { re: applied(res), im: applied(ims) };
    if (name === "norm") return real(applied([...res, ...ims].filter((part) => !isZero(part))));
    if (name === "if" && isReal(args[0])) {
      // So q > 0 ? sqrt(q) : 0 is real, whatever the parameter q.
      const condition = args.length === 3 ? this.constantOf(res[0]) : undefined;
      if (condition !== undefined && isReal(args[condition ? 1 : 2])) return args[condition ? 1 : 2];
      return { re: applied(res.slice(1), res[0]), im: applied(ims.slice(1), res[0]) };
    }
    throw fail(
      `${name === "if" ? "A condition" : `"${name}"`} cannot take a complex value. Use real(…), imag(…) or abs(…).`,
    );
  }
}
