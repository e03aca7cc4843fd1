import { dot, sum, ZERO } from "../expression/algebra.ts";
import { type Context, compile, type Scope } from "../expression/compile.ts";
import { differentiator } from "../expression/differentiate.ts";
import { treeOf } from "../expression/parse.ts";
import { mistake } from "../expression/tokens.ts";
import { axisOf, axisOfDerivative, call, type Expression, literal, named } from "../expression/tree.ts";
import { at, VfemError } from "../support/errors.ts";
import { indices } from "../support/numbers.ts";
import { plural } from "../support/words.ts";
import { jetsOf, slopeName } from "./jets.ts";
import { blaming } from "./spelling.ts";
import { holds, jumpsWith, mentions } from "./trees.ts";

type Call = Extract<Expression, { kind: "call" }>;

/** A scalar is one expression. A vector has one for each axis, even in 1D. */
type Value = Expression | Expression[];

export interface Setting extends Scope {
  dim: number;
  /** If set, x is a radius, and a divergence is that of the revolved vector. */
  axisymmetric?: boolean;
  /** The step's own fields, and those of the steps before it. */
  own: readonly string[];
  earlier: readonly string[];
  /** Further variables, such as the normal. */
  others?: readonly string[];
}

/** The shapes of arguments, s for a scalar and v for a vector, that act on each component. */
const COMPONENTWISE = new Set(["+ vv", "- vv", "neg v", "* sv", "* vs", "/ vs"]);

/** What other programs call our words. */
const FOREIGN = new Map(
  Object.entries({
    lap: "laplace laplacian Laplacian del2 Delta",
    grad: "gradient nabla Grad nabla_grad",
    div: "divergence Div nabla_div",
    dot: "inner Dot",
    vector: "as_vector vec",
    dx: "diff D Dx",
  }).flatMap(([ours, theirs]) => theirs.split(" ").map((name) => [name, ours] as const)),
);

const THIRD_ORDER =
  "This takes a third derivative. Split the equation in two: give a second derivative a field of its own, as in w = -lap(u).";
const EDGE =
  "This differentiates a conditional across its edge, where it jumps. Move it inside, as in div(k*grad(u)), or give each region its own equation.";

const fail = ({ position }: Call, reason: string) => mistake("", position, reason);

/** The axes of `dx`, `dxy` or `dx4`; none for another name. */
function axesOf(name: string): number[] {
  if (/^d[xyz]{2,}$/.test(name)) return Array.from(name.slice(1), axisOf);
  return axisOfDerivative(name) < 0 ? [] : [axisOfDerivative(name)];
}

const WORDS = ["grad", "div", "lap", "dot", "norm", "vector", "dt", "dtt"];

/** Whether the node is a word of vector calculus, which plain expressions do not know. */
export const isCalculus = (node: Expression): boolean =>
  node.kind === "call" && (WORDS.includes(node.name) || axesOf(node.name).length > 0);

/**
 * Writes vector calculus out as plain expressions of the fields and their first derivatives. What needs more stands as a
 * variable: each divergence, whose vector is kept in `divergences`, and each derivative in time, listed in `rates`.
 */
export class Calculus {
  readonly divergences = new Map<string, Expression[]>();
  readonly rates = new Set<string>();
  /** In which the results compile, once they are rid of those. */
  readonly context: Context;
  private readonly setting: Setting;
  private readonly fields: string[];
  private readonly slopes: string[];
  private readonly defined = new Map<string, Value>();

  constructor(setting: Setting) {
    const { dim, own, earlier, others = [], parameters, definitions } = setting;
    this.setting = setting;
    this.fields = [...earlier, ...own];
    const jets = jetsOf(this.fields, dim);
    this.slopes = jets.flatMap(({ name, axis }) => (axis === undefined ? [] : name));
    this.context = { parameters, definitions, dim, variables: [...jets.map(({ name }) => name), ...others] };
  }

  scalar(node: Expression): Expression {
    const value = this.expand(node);
    if (!Array.isArray(value)) return value;
    if (value.length === 1) return value[0];
    throw fail(node as Call, "This is a vector, where a number is needed. Use div(…), norm(…) or dot(…, …).");
  }

  /** ∂/∂x_axis of something without derivatives, by the chain rule. */
  slope(tree: Expression, axis: number, blamed: Expression): Expression {
    if (jumpsWith(tree, (part) => this.varies(part))) throw fail(blamed as Call, EDGE);
    return differentiator(this.context, axis, (field) => named(slopeName(field, axis, this.setting.dim)))(tree);
  }

  hasSlopes(tree: Expression): boolean {
    return mentions(tree, this.slopes);
  }

  private varies(tree: Expression): boolean {
    const { variables = [], dim = 0 } = this.context;
    const isCoordinate = (name: string) => axisOf(name) >= 0 && axisOf(name) < dim;
    return holds(tree, (node) => node.kind === "name" && (variables.includes(node.name) || isCoordinate(node.name)));
  }

  expand(node: Expression): Value {
    if (node.kind === "number") return node;
    if (node.kind === "name") return this.name(node);
    const axes = axesOf(node.name);
    if (axes.length > 0) return axes.reduce((tree, axis) => this.derivative(tree, axis, node), this.scalar(only(node)));
    switch (node.name) {
      case "grad":
        return this.gradient(node);
      case "lap":
        return this.divergence(this.gradient(node), node);
      case "div":
        return this.divergence(this.vector(only(node), node), node);
      case "vector":
        return this.sized(
          node.args.map((argument) => this.scalar(argument)),
          node,
        );
      case "norm":
        return call("sqrt", sum(...node.args.flatMap((argument) => this.expand(argument)).map((c) => call("*", c, c))));
      case "dot":
        if (node.args.length !== 2) throw fail(node, "dot takes two vectors.");
        return dot(this.vector(node.args[0], node), this.vector(node.args[1], node));
      case "dt":
      case "dtt":
        return this.rate(node);
      default:
        return this.arithmetic(node);
    }
  }

  /** A definition is written out, unless it is constant and so cannot hide a field or a jump. */
  private name(node: Extract<Expression, { kind: "name" }>): Value {
    const { name } = node;
    const { parameters = {}, definitions = {} } = this.setting;
    if (Object.hasOwn(parameters, name)) return node;
    if (!Object.hasOwn(definitions, name)) return this.known(node);
    // Until it is known it stands for itself, so a cycle ends, and `compile` names it.
    if (this.defined.has(name)) return this.defined.get(name) as Value;
    this.defined.set(name, node);
    const text = definitions[name];
    const value = at(["definitions", name], () => blaming(String(text), () => this.expand(treeOf(text))));
    const constant = !Array.isArray(value) && !this.varies(value) && !mentions(value, this.symbols());
    if (!constant || holds(treeOf(text), isCalculus)) this.defined.set(name, value);
    return this.defined.get(name) as Value;
  }

  private known(node: Extract<Expression, { kind: "name" }>): Expression {
    try {
      compile(node, { ...this.context, variables: [...this.fields, ...(this.setting.others ?? [])] });
      return node;
    } catch (error) {
      const [, field = "", by] = /^(.+?)_?(xx|xy|yy|zz|tt|[xyzt])$/.exec(node.name) ?? [];
      if (!(error instanceof VfemError) || !this.fields.includes(field)) throw error;
      throw mistake("", node.position, `Unknown name "${node.name}". For a derivative, write d${by}(${field}).`);
    }
  }

  private symbols(): string[] {
    return [...this.divergences.keys(), ...this.rates];
  }

  private gradient(node: Call): Expression[] {
    const scalar = this.scalar(only(node));
    return indices(this.setting.dim).map((axis) => this.derivative(scalar, axis, node));
  }

  private derivative(tree: Expression, axis: number, node: Call): Expression {
    const { dim } = this.setting;
    if (axis >= dim) throw fail(node, `${node.name} needs a coordinate that a ${dim}D mesh does not have.`);
    if (!this.hasSlopes(tree) && !mentions(tree, this.symbols())) return this.slope(tree, axis, node);
    const divergence = this.divergence(
      indices(dim).map((p) => (p === axis ? tree : ZERO)),
      node,
    );
    // div (g, 0) = ∂g/∂r + g/r
    return this.setting.axisymmetric && axis === 0 ? call("-", divergence, call("/", tree, named("x"))) : divergence;
  }

  private divergence(vector: Expression[], node: Call): Expression {
    if (vector.some((part) => mentions(part, [...this.divergences.keys()]))) throw fail(node, THIRD_ORDER);
    if (vector.some((part) => mentions(part, [...this.rates]))) {
      throw fail(node, "A derivative in time cannot stand inside one in space.");
    }
    const name = `div ${this.divergences.size}`;
    this.divergences.set(name, vector);
    return { kind: "name", name, position: node.position };
  }

  private rate(node: Call): Expression {
    const field = only(node);
    if (field.kind !== "name" || !this.setting.own.includes(field.name)) {
      throw fail(node, `${node.name} takes the name of one of the step's own fields.`);
    }
    const name = `${node.name}(${field.name})`;
    this.rates.add(name);
    return named(name);
  }

  private vector(argument: Expression, taker: Call): Expression[] {
    return this.sized([this.expand(argument)].flat(), taker);
  }

  private sized(components: Expression[], taker: Call): Expression[] {
    const { dim } = this.setting;
    if (components.length === dim) return components;
    throw fail(
      taker,
      `${taker.name} needs ${plural(dim, "component")} in ${dim}D, as grad(…) has, not ${components.length}.`,
    );
  }

  private arithmetic(node: Call): Value {
    const ours = FOREIGN.get(node.name);
    if (ours) throw fail(node, `Unknown function "${node.name}". Here it is written ${ours}(…).`);
    compile({ ...node, args: node.args.map(() => literal(1)) }, this.context);
    const args = node.args.map((argument) => this.expand(argument));
    const part = (axis: number) => ({
      ...node,
      args: args.map((value) => (Array.isArray(value) ? value[axis] : value)),
    });
    const shape = args.map((value) => (Array.isArray(value) ? "v" : "s")).join("");
    if (!shape.includes("v") || this.setting.dim === 1) return part(0);
    if (COMPONENTWISE.has(`${node.name} ${shape}`)) return indices(this.setting.dim).map(part);
    throw fail(node, `"${node.name}" cannot take these vectors. Use norm(…), dot(…, …) or components such as dx(u).`);
  }
}

function only(node: Call): Expression {
  if (node.args.length === 1) return node.args[0];
  throw fail(node, `${node.name} takes 1 argument, not ${node.args.length}.`);
}
