import { Assembler, assemble } from "../../assembly/assemble.ts";
import type { Form } from "../../assembly/form.ts";
import { range } from "../../mesh/mesh.ts";
import type { BlockMatrix } from "../../solver/sparse.ts";
import { HELD, multiplyDifferences } from "../../solver/system.ts";
import { addScaled } from "../../solver/vectors.ts";
import { clamp } from "../../support/numbers.ts";
import type { Pace } from "../../support/pacer.ts";
import type { Source, SourceTerm } from "../datum.ts";
import { type Discretization, discretize, fieldsFrom } from "../discretize.ts";
import { hasMass, massStatement } from "../mass.ts";
import { statementAt } from "../nonlinear/equations.ts";
import { RATES, type Statement } from "../statement.ts";
import { atTime, dirichletSources, massSources, timeTest, withDirichletRates, withTerms } from "./clock.ts";
import { type Forces, forcesOf, lastOf, type Point, type Tangent } from "./forces.ts";
import type { State } from "./state.ts";
import { massForm } from "./storage.ts";

export interface Mass {
  form: Form;
  matrix: BlockMatrix;
}

/** M₁ and M₂, where there are such. */
export type Masses = (Mass | undefined)[];

type Instant = Pick<State, "time" | "u">;

/** A statement that is discrete in space alone: M₂ u_tt + M₁ u_t + F(t, u) = 0, with some unknowns prescribed. */
export class Semidiscrete {
  readonly statement: Statement;
  /** Which unknowns there are, and which are held. It has no terms. */
  readonly layout: Discretization;
  readonly held: Uint32Array;
  readonly nonlinear: boolean;
  readonly massChanges: boolean;
  readonly boundaryMoves: boolean;
  /** Data are taken at the nearest instant within these, so that a step that ends at a jump sees one side of it. */
  window = { from: -Infinity, to: Infinity };
  /** A vector for whoever needs one between two pauses. New ones of this size keep the garbage collector busy. */
  readonly scratch: Float64Array;
  private readonly forces: Forces;
  private readonly pace: Pace;
  private readonly assemblers = RATES.map(() => new Assembler());
  private readonly lastMasses = lastOf<unknown, Promise<Masses>>();
  /** The statements whose Dirichlet values are those of u, of its rate, and of that one's rate, with their last values. */
  private readonly boundaries: { statement: Statement; last: ReturnType<typeof lastOf<number, Float64Array>> }[];

  constructor(statement: Statement, pace: Pace) {
    const moves = timeTest(statement);
    const bare = withTerms(statement, () => false);
    this.statement = statement;
    this.pace = pace;
    this.layout = discretize(bare);
    this.held = range(0, this.layout.fixed.length).filter((u) => this.layout.fixed[u] === HELD);
    this.scratch = new Float64Array(this.layout.fixed.length);
    this.forces = forcesOf(statement, moves, pace);
    this.nonlinear = Boolean(statement.nonlinear || statement.nonlinearMass);
    const upwindChanges = statement.stabilization && this.forces.changing;
    this.massChanges = Boolean(statement.nonlinearMass || upwindChanges) || massSources(statement).some(moves);
    this.boundaryMoves = dirichletSources(statement).some(moves);
    this.boundaries = [{ statement: bare, last: lastOf() }];
  }

  get m(): number {
    return this.layout.form.m;
  }

  fieldsOf(unknowns: Float64Array): Float64Array[] {
    return fieldsFrom(this.layout, unknowns);
  }

  /** The Dirichlet values, or a derivative of them in time, by unknown. */
  prescribed(time: number, derivative = 0): Float64Array {
    const { boundaries } = this;
    while (boundaries.length <= derivative)
      boundaries.push({ statement: withDirichletRates(boundaries[boundaries.length - 1].statement), last: lastOf() });
    const { statement, last } = boundaries[derivative];
    const t = this.dataTime(time);
    return last(this.boundaryMoves ? t : 0, () => discretize(atTime(statement, t)).prescribed);
  }

  force(instant: Instant): Promise<Float64Array> {
    return this.forces.at(this.pointOf(instant));
  }

  tangent(instant: Instant): Promise<Tangent> {
    return this.forces.tangent(this.pointOf(instant));
  }

  /** Each matrix is the same object for as long as it has not changed. */
  masses(instant: Instant): Promise<Masses> {
    const point = this.pointOf(instant);
    const key = this.massChanges && (this.nonlinear ? point : point.time);
    return this.lastMasses(key, async () => {
      const masses: Masses = [];
      for (const [k, rate] of RATES.entries()) {
        const form = hasMass(this.statement, rate) ? massForm(point.bind(this.statement), rate) : undefined;
        masses.push(form && { form, matrix: (await this.assemblers[k].assemble(form, this.pace)).matrix });
      }
      return masses;
    });
  }

  /** The masses, to tell where there are any. A coefficient that changes may be 0 for now, and counts as 1. */
  async patternsOfMass(instant: Instant): Promise<(BlockMatrix | undefined)[]> {
    const { statement } = this;
    if (!this.massChanges && !statement.stabilization) return (await this.masses(instant)).map((mass) => mass?.matrix);
    const moves = timeTest(statement);
    const changes = (source: Source) => moves(source) || (statement.nonlinearMass && "compute" in source);
    const steady = (term: SourceTerm) => (changes(term.source) ? { ...term, source: { datum: 1, path: [] } } : term);
    return RATES.map((rate) => {
      const own = massStatement(atTime(statement, instant.time), rate);
      const equations = own.equations.map((equation) => ({ ...equation, terms: equation.terms.map(steady) }));
      return hasMass(statement, rate) ? assemble(discretize({ ...own, equations }).form).matrix : undefined;
    });
  }

  /** The left side, in every row. In a held one it is what the boundary must supply. */
  async imbalance(state: State): Promise<Float64Array> {
    const sum = await this.force(state);
    return this.addStorage(
      sum,
      state,
      (await this.masses(state)).map((mass) => mass?.matrix),
    );
  }

  /** Adds M₁ u_t + M₂ u_tt to `sum`, and gives it back. */
  addStorage(sum: Float64Array, { v, a }: State, masses: (BlockMatrix | undefined)[]): Float64Array {
    for (const [k, matrix] of masses.entries()) {
      if (!matrix) continue;
      multiplyDifferences(matrix, k === 0 ? v : a, this.scratch);
      addScaled(sum, 1, this.scratch);
    }
    return sum;
  }

  private dataTime(time: number): number {
    return clamp(time, this.window.from, this.window.to);
  }

  private pointOf({ time: given, u }: Instant): Point {
    const time = this.dataTime(given);
    const fields = () => this.fieldsOf(u);
    const bind = (statement: Statement) => atTime(this.nonlinear ? statementAt(statement, fields()) : statement, time);
    return { time, u, fields, bind };
  }
}
