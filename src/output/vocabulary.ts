import { type Context, compile } from "../expression/compile.ts";
import { parse, treeOf } from "../expression/parse.ts";
import { axisOf, axisOfDerivative, call, type Expression, literal, named } from "../expression/tree.ts";
import { fieldsByPart } from "../problem/complex/parts.ts";
import { type Flow, flowOf } from "../problem/flow.ts";
import { exactOf, type Physics, solveSteps, stepOf } from "../problem/physics.ts";
import { isElastic, type SolveStep } from "../problem/schema.ts";
import { scopeOf } from "../problem/scope.ts";
import { isSymbolic, needsCalculus } from "../problem/symbolic.ts";
import { VfemError } from "../support/errors.ts";
import { plural } from "../support/words.ts";
import { fluxOf, norm, overRadius, readLaw, stressOf, sum, type Terms, times, velocityOf, vonMisesOf } from "./laws.ts";

type Call = Extract<Expression, { kind: "call" }>;

/** A scalar is one expression, a vector several. */
export type Components = Expression[];

/** Who evaluates the expressions. */
export interface Speaker extends Terms {
  /** Where cells meet, the mean of what each says of something that jumps between them. */
  settle(jumping: Expression): Expression;
  /** A name or a call that it gives a meaning of its own. */
  own?(node: Expression): Components | undefined;
}

/** Each may cost a pass over the mesh, and expressions arrive in links. */
const MOST_DERIVATIVES = 64;

const fail = (reason: string) => new VfemError("expression", reason);

/** Whether a name is one of the stresses that an elastic step brings. A complex one brings imaginary parts too. */
export const isStress = (name: string): boolean => /^(sigma_[xyz]{2}(_im_*)?|vonMises)$/.test(name);

/** The words that a flow brings, in terms of its fields. The speed of a complex flow is its amplitude. */
const FLOW_WORDS = new Map<string, (flow: Flow, imaginary?: Flow) => string>([
  ["velocity", ({ velocity }) => `vector(${velocity})`],
  ["speed", ({ velocity }, imaginary) => `norm(${[...velocity, ...(imaginary?.velocity ?? [])]})`],
  ["vorticity", ({ velocity }) => `curl(vector(${velocity}))`],
  ["pressure", ({ pressure }) => pressure],
]);

/** The imaginary parts of a flow's fields, if it is complex. */
function imaginaryFlow(physics: Physics, { velocity, pressure }: Flow): Flow | undefined {
  const [re, im] = fieldsByPart(stepOf(physics, pressure) as SolveStep);
  const other = (field: string) => im[re.indexOf(field)];
  return im && { velocity: velocity.map(other), pressure: other(pressure) };
}

/**
 * What can be said of a solution, in a picture or an output: the problem's expressions, with derivatives, vectors,
 * fluxes and stresses added. It writes those out as plain expressions of the speaker's variables.
 */
export class Vocabulary {
  /** The last step that solves for a displacement. */
  readonly elastic: SolveStep | undefined;
  private readonly physics: Physics;
  private readonly fields: string[];
  private readonly dim: number;
  private readonly context: Context;
  private readonly speaker: Speaker;
  private derivatives = 0;
  /** How many derivatives the node in hand stands inside. */
  private depth = 0;
  /** Definitions that hold derivatives, each written out once for inside a derivative and once for outside. */
  private readonly written = new Map<string, Components>();

  /** `others` are further variables, such as the normal. */
  constructor(physics: Physics, fields: string[], dim: number, speaker: Speaker, others: string[] = []) {
    this.physics = physics;
    this.fields = fields;
    this.dim = dim;
    this.speaker = speaker;
    this.context = { ...scopeOf(physics), dim, variables: [...fields, ...others] };
    this.elastic = solveSteps(physics).findLast(
      (step) => isElastic(step) && dim <= 3 && step.solve.every((field) => fields.includes(field)),
    );
  }

  /** That of the last step that solves for a flow. */
  flow(): Flow | undefined {
    const solved = solveSteps(this.physics).filter((step) => step.solve.every((field) => this.fields.includes(field)));
    return solved.map((step) => flowOf(this.physics, step, this.dim)).findLast(Boolean);
  }

  /** Throws a VfemError for an expression that does not fit the problem. */
  components(tree: Expression): Components {
    this.derivatives = 0;
    this.depth = 0;
    this.written.clear();
    return this.expand(tree);
  }

  /** Of a vector, the norm. */
  scalar(tree: Expression): Expression {
    const components = this.components(tree);
    return components.length > 1 ? norm(components) : components[0];
  }

  vector(tree: Expression): Components {
    return this.spatial(this.components(tree), "This");
  }

  /** Whether the user has given this name a meaning, which hides ours. */
  isTaken(name: string): boolean {
    const { parameters = {}, definitions = {} } = this.context;
    return this.fields.includes(name) || Object.hasOwn(parameters, name) || Object.hasOwn(definitions, name);
  }

  private expand(node: Expression): Components {
    if (node.kind === "number") return [node];
    const own = this.speaker.own?.(node);
    if (own) return own;
    if (node.kind === "name") return this.definition(node.name) ?? this.flowWord(node.name) ?? [this.name(node.name)];
    return this.ofField(node) ?? this.calculus(node) ?? this.vectors(node) ?? this.arithmetic(node);
  }

  /** Only what stands outside all derivatives is settled. */
  private settled(make: () => Components): Components {
    this.depth++;
    const components = make();
    return --this.depth > 0 ? components : components.map((component) => this.speaker.settle(component));
  }

  private definition(name: string): Components | undefined {
    const { definitions = {} } = this.context;
    if (!Object.hasOwn(definitions, name) || !needsCalculus(name, [], definitions)) return undefined;
    const key = `${name} ${this.depth > 0}`;
    if (this.written.get(key)?.length === 0) throw fail(`The definition of "${name}" uses itself.`);
    if (!this.written.has(key)) {
      this.written.set(key, []);
      this.written.set(key, this.expand(treeOf(definitions[name])));
    }
    return this.written.get(key);
  }

  private flowWord(name: string): Components | undefined {
    const word = name.replace(/_im_*$/, "");
    const meaning = this.isTaken(name) ? undefined : FLOW_WORDS.get(word);
    const flow = meaning && this.flow();
    if (!flow) return undefined;
    const imaginary = imaginaryFlow(this.physics, flow);
    if (word === name) return this.expand(parse(meaning(flow, imaginary)));
    return imaginary && this.expand(parse(meaning(imaginary)));
  }

  private name(name: string): Expression {
    const { elastic, speaker, dim } = this;
    const parts = elastic ? fieldsByPart(elastic) : [];
    const [, first, second, imaginary] = /^sigma_(.)(.)(_im)?/.exec(name) ?? [];
    const part = imaginary ? 1 : 0;
    if (!elastic || this.isTaken(name) || !isStress(name) || part >= parts.length) {
      compile(named(name), this.context);
      return named(name);
    }
    if (name === "vonMises") {
      const [re, im] = parts.map((_, k) => stressOf(speaker, elastic, dim, k).map((row) => this.settled(() => row)));
      return vonMisesOf(re, im);
    }
    const stress = stressOf(speaker, elastic, dim, part);
    return this.settled(() => [stress[axisOf(first)][axisOf(second)]])[0];
  }

  /** The functions that read the problem's statement about a field. */
  private ofField({ name, args }: Call): Components | undefined {
    if (!["exact", "error", "flux", "velocity"].includes(name)) return undefined;
    const field = args.length === 1 && args[0].kind === "name" ? args[0].name : "";
    const step = this.fields.includes(field) ? stepOf(this.physics, field) : undefined;
    if (!step) throw fail(`${name} takes the name of a field that a step solves for.`);
    if ((name === "flux" || name === "velocity") && isSymbolic(step, this.physics))
      return this.settled(() => readLaw(this.speaker, this.physics, step, field, name));
    if (name === "flux") return this.settled(() => fluxOf(this.speaker, step, field, this.dim));
    if (name === "velocity") return this.settled(() => velocityOf(this.speaker, step, field, this.dim));
    const given = exactOf(step, field);
    if (given === undefined) throw fail(`The problem gives no exact solution for ${field}.`);
    const exact = treeOf(given);
    return [name === "exact" ? exact : call("-", named(field), exact)];
  }

  private gradient(scalar: Expression): Components {
    if (++this.derivatives > MOST_DERIVATIVES)
      throw fail(`An expression may take ${MOST_DERIVATIVES} derivatives at most.`);
    return this.speaker.gradient(scalar);
  }

  private calculus(node: Call): Components | undefined {
    const { name } = node;
    const axis = axisOfDerivative(name);
    if (axis >= this.dim) throw fail(`There is no coordinate "${name.slice(1)}" in ${this.dim}D.`);
    if (axis >= 0) return this.settled(() => this.only(node).map((component) => this.gradient(component)[axis]));
    if (name === "grad") return this.settled(() => this.gradient(this.single(this.only(node), name)));
    if (name === "curl") return this.settled(() => this.curl(this.spatial(this.only(node), "Its argument")));
    if (name !== "div") return undefined;
    return this.settled(() => [this.divergence(this.spatial(this.only(node), "Its argument"))]);
  }

  private divergence(vector: Components): Expression {
    const slopes = vector.map((component, k) => this.gradient(component)[k]);
    const { speaker } = this;
    return sum(speaker.solved.mesh.axisymmetric ? [...slopes, overRadius(speaker, vector[0], slopes[0])] : slopes);
  }

  /** In the plane it is a number: the component out of the plane. */
  private curl(vector: Components): Components {
    if (this.dim !== 2 && this.dim !== 3) throw fail("curl is for 2D and 3D.");
    const slopes = vector.map((component) => this.gradient(component));
    const about = (i: number, j: number) => call("-", slopes[j][i], slopes[i][j]);
    return this.dim === 2 ? [about(0, 1)] : [about(1, 2), about(2, 0), about(0, 1)];
  }

  private vectors(node: Call): Components | undefined {
    const { name } = node;
    if (name === "raw") return this.only(node);
    if (name === "norm") return [norm(node.args.flatMap((argument) => this.expand(argument)))];
    if (name === "vector") return node.args.map((argument) => this.single(this.expand(argument), name));
    if (name !== "dot") return undefined;
    const [a, b] = node.args.map((argument) => this.expand(argument));
    if (node.args.length !== 2 || a.length !== b.length) throw fail("dot takes two vectors of the same length.");
    return [sum(a.map((component, k) => times(component, b[k])))];
  }

  private arithmetic({ name, args }: Call): Components {
    const parts = args.map((argument) => this.expand(argument));
    const length = Math.max(...parts.map((part) => part.length));
    const shape = parts.map((part) => (part.length === 1 ? "s" : part.length === length ? "v" : "?")).join("");
    if (length > 1 && !["+ vv", "- vv", "neg v", "* sv", "* vs", "/ vs"].includes(`${name} ${shape}`)) {
      throw fail(`"${name}" cannot take these vectors. Use norm(…), dot(…, …) or components such as dx(u).`);
    }
    compile(call(name, ...args.map(() => literal(1))), this.context);
    return Array.from({ length }, (_, k) => call(name, ...parts.map((part) => part[k] ?? part[0])));
  }

  private only({ name, args }: Call): Components {
    if (args.length !== 1) throw fail(`${name} takes 1 argument, not ${args.length}.`);
    return this.expand(args[0]);
  }

  private single(components: Components, taker: string): Expression {
    if (components.length > 1) throw fail(`${taker} takes a scalar, not a vector.`);
    return components[0];
  }

  private spatial(components: Components, subject: string): Components {
    if (components.length === this.dim) return components;
    throw fail(`${subject} must be a vector of ${plural(this.dim, "component")}, such as grad(…) or vector(…).`);
  }
}
