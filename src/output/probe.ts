import { dot, ZERO } from "../expression/algebra.ts";
import { type Context, compile, type Program } from "../expression/compile.ts";
import { differentiator } from "../expression/differentiate.ts";
import { evaluate } from "../expression/evaluate.ts";
import { treeOf } from "../expression/parse.ts";
import { call, type Expression, literal, named } from "../expression/tree.ts";
import { RATES } from "../fem/statement.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { meshOfDegree, onNodesOf } from "../mesh/quadratic/quadratic.ts";
import { zonesOf } from "../mesh/zones.ts";
import { fieldDegrees, stepDegree, stepDegrees } from "../problem/degrees.ts";
import { operatorOn, type Physics, stepOf } from "../problem/physics.ts";
import type { OperatorSpec, SolveStep } from "../problem/schema.ts";
import { scopeAt } from "../problem/scope.ts";
import type { Solved } from "../problem/step.ts";
import { ownFields } from "../problem/step-parts.ts";
import { Field, placesOf } from "../space/field.ts";
import type { Spots } from "../space/support.ts";
import { VfemError } from "../support/errors.ts";
import { indices } from "../support/numbers.ts";
import type { Speaker } from "./vocabulary.ts";

export type Variable = (spots: Spots) => Float64Array;

/** How the cells that share some spots agree on a value: given what each says at spots of its own, the mean. */
export type Settler = (inCells: Variable, spots: Spots) => Float64Array;

/** A spot on a cell's side is moved this share of the way to its centre, to tell which side of a jump the cell is on. */
const NUDGE = 1e-10;

export const nudged = (spots: Spots): Spots => ({
  ...spots,
  lambda: spots.lambda.map((weight) => weight + NUDGE * (1 / (spots.dimension + 1) - weight)),
});

/** Evaluates expressions of a solution anywhere: the formulas themselves, and the true derivatives of the fields. */
export class Probe implements Speaker {
  readonly mesh: Mesh;
  readonly solved: Solved;
  /** Set where spots may lie on several cells at once. */
  settler: Settler | undefined;
  private readonly physics: Physics;
  private readonly dimension: number;
  /** Names that start with #, which no user can write, are our own. */
  private readonly variables = new Map<string, Variable>();
  /** For each field and each derivative of one, the variable that is its derivative along an axis. */
  private readonly slopes = new Map<string, (axis: number) => Expression>();

  /** Derivatives are taken within simplices of `dimension`. */
  constructor(physics: Physics, solved: Solved, dimension = solved.mesh.d, mesh = solved.mesh) {
    this.mesh = mesh;
    this.solved = solved;
    this.physics = physics;
    this.dimension = dimension;
    const degrees = fieldDegrees(physics);
    for (const [name, values] of Object.entries(ownFields(physics, solved))) {
      this.defineField(name, () => new Field(mesh, values), degrees.get(name)?.own ?? 1);
    }
  }

  get context(): Context {
    return { ...scopeAt(this.physics, this.solved.time), dim: this.mesh.dim, variables: [...this.variables.keys()] };
  }

  define(name: string, variable: Variable): Expression {
    this.variables.set(name, variable);
    return named(name);
  }

  /** `dt(u)` and `dtt(u)`, which are fields like u itself. */
  own(node: Expression): Expression[] | undefined {
    if (node.kind !== "call" || !RATES.some((rate) => rate === node.name)) return undefined;
    const field = node.args.length === 1 && node.args[0].kind === "name" ? node.args[0].name : "";
    const step = stepOf(this.physics, field);
    if (!step?.time)
      throw new VfemError("expression", `${node.name} takes the name of a field that a step with "time" solves for.`);
    const name = `${node.name}(${field})`;
    const rate = () => {
      const values = this.solved.rates?.[name];
      if (!values)
        throw new VfemError(
          "input",
          `There is no ${name} in this solution: ${field} has no dtt, or is not solved yet.`,
        );
      return new Field(this.mesh, onNodesOf(meshOfDegree(this.mesh, stepDegree(step)), values));
    };
    return [this.defineField(`#${name}`, rate, stepDegrees(step)[step.solve.indexOf(field)])];
  }

  /** Along the simplices, if those do not fill the space. */
  gradient(expression: Expression): Expression[] {
    const axes = indices(this.mesh.dim);
    const gradient = axes.map((p) =>
      differentiator(this.context, p, (name) => this.slopes.get(name)?.(p) ?? ZERO)(expression),
    );
    if (this.dimension === this.mesh.dim) return gradient;
    return axes.map((p) => dot(this.projector(p), gradient));
  }

  coefficient(step: SolveStep, datum: (operator: OperatorSpec) => string | number | undefined): Expression {
    const { mesh } = this;
    const { zones, zoneOf } = zonesOf(mesh, mesh.d);
    const byZone = zones.map((regions) => {
      const operator = operatorOn(step, mesh, regions);
      return operator && datum(operator);
    });
    const sources = [...new Set(byZone)];
    const choice = this.fresh(({ dimension, members, each }) => {
      const chosen = (spot: number) => sources.indexOf(byZone[zoneOf[members[Math.floor(spot / each)]]]);
      return new Float64Array(members.length * each).map((_, spot) => (dimension === mesh.d ? chosen(spot) : -1));
    });
    return sources.reduce<Expression>(
      (others, source, k) =>
        source === undefined ? others : call("if", call("==", choice, literal(k)), treeOf(source), others),
      literal(Number.NaN),
    );
  }

  settle(jumping: Expression): Expression {
    const { settler } = this;
    if (!settler) return jumping;
    const program = this.compile(jumping);
    return this.fresh((spots) => settler((inCells) => this.evaluate([program], inCells, nudged(inCells))[0], spots));
  }

  compile(expression: Expression): Program {
    return compile(expression, this.context);
  }

  /** Coordinates are those of `places`. */
  evaluate(programs: Program[], spots: Spots, places = spots): Float64Array[] {
    const columns = new Map<string, Float64Array>();
    const variable = (name: string) => {
      if (!columns.has(name)) columns.set(name, (this.variables.get(name) as Variable)(spots));
      return columns.get(name) as Float64Array;
    };
    const placed = programs.some(({ instructions }) => instructions.some(({ kind }) => kind === "coordinate"));
    const points = placed ? placesOf(this.mesh, places) : new Float64Array();
    const samples = { count: spots.members.length * spots.each, dim: this.mesh.dim, points, variable };
    return programs.map((program) => evaluate(program, samples));
  }

  private fresh(variable: Variable): Expression {
    return this.define(`#${this.variables.size}`, variable);
  }

  private defineField(name: string, field: () => Field, degree: number, axes: number[] = []): Expression {
    this.slopes.set(name, (axis) => {
      if (axes.length < (this.dimension === this.mesh.dim ? degree : 1)) {
        return this.defineField(`#${name}/${axis}`, field, degree, [...axes, axis]);
      }
      const what = axes.length < degree ? "A field on a surface or a curve" : `A P${degree} field`;
      throw new VfemError("expression", `${what} has no ${axes.length === 1 ? "second" : "third"} derivatives.`);
    });
    return this.define(name, (spots) => field().at(spots, axes));
  }

  /** Row p of the projection onto each simplex: the tangential gradient of the coordinate x_p. */
  private projector(p: number): Expression[] {
    const { mesh } = this;
    let coordinate: Field | undefined;
    const field = () => {
      coordinate ??= new Field(
        mesh,
        mesh.points.filter((_, k) => k % mesh.dim === p),
      );
      return coordinate;
    };
    return indices(mesh.dim).map((q) => this.defineField(`#@${p}/${q}`, field, 2, [q]));
  }
}
