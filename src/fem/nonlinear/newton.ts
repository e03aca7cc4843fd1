import { Assembler } from "../../assembly/assemble.ts";
import type { Assembled } from "../../assembly/form.ts";
import { FREE, HELD, reactionsOf } from "../../solver/system.ts";
import { addScaled, maxAbs, norm } from "../../solver/vectors.ts";
import type { VfemError } from "../../support/errors.ts";
import { clamp } from "../../support/numbers.ts";
import type { Pace } from "../../support/pacer.ts";
import { type Discretization, fieldsFrom, unknownsFrom } from "../discretize.ts";
import type { PreparedSolver } from "../prepared.ts";
import type { Statement } from "../statement.ts";
import type { Equilibrium } from "../steady.ts";
import { imbalanceAt, isRefusal, tangentAt } from "./equations.ts";
import { stepSizes } from "./step-size.ts";

/** How long to go on. A stage of a ramp gives up early, since a shorter stage is the cheaper cure. */
export interface Patience {
  iterations: number;
  leastDamping: number;
  /** The last correction, as a share of each field's size. It is added too, which leaves far less. */
  tolerance?: number;
}

const TOLERANCE = 1e-9;

/** What an iterative solver is to gain. Quadratic convergence needs it to shrink with the error, down to `finest`. */
const REDUCTION = { coarsest: 1e-3, finest: 1e-6 };

/** A correction under this share of the largest field that does not shrink any more is the solver's rounding. */
const ROUNDING = 1e-9;

/** Where the solution is 0, that share is of nothing. Then this share of the first guess is rounding. */
const VANISHED = 1e-13;

export interface Converged {
  discretization: Discretization;
  fields: Float64Array[];
  equilibrium: Equilibrium;
  /** The norm of the residual at the start, and after each iteration. */
  residuals: number[];
}

/** Newton's method got no further. Its last iterate is no answer, and is not kept. */
export class Stalled extends Error {
  readonly residuals: number[];
  /** The refusal that stopped it, if one did. */
  readonly refusal: VfemError | undefined;

  constructor(residuals: number[], refusal?: VfemError) {
    super("Newton's method did not converge.");
    this.residuals = residuals;
    this.refusal = refusal;
  }
}

interface Iterate {
  x: Float64Array;
  discretization: Discretization;
  assembled: Assembled;
}

/** What the steps so far tell the next: the last damping, the error that is left, and the size that counts as 0. */
interface Before {
  damping: number;
  error: number;
  noise: number;
}

const minus = (a: Float64Array, b: Float64Array) => a.map((value, u) => value - b[u]);

const withDirichletValues = (x: Float64Array, { fixed, prescribed }: Discretization) =>
  x.map((value, u) => (fixed[u] === HELD ? prescribed[u] : value));

const normOfFree = (rows: Float64Array, { fixed }: Discretization) =>
  norm(rows.map((value, u) => (fixed[u] === FREE ? value : 0)));

/** Of the equations, with the Dirichlet values that the iterate does not have yet moved to their side. */
const residualOf = ({ x, discretization, assembled }: Iterate): number =>
  normOfFree(reactionsOf(assembled, withDirichletValues(x, discretization)), discretization);

/**
 * Newton's method, damped by Deuflhard's natural monotonicity test: a step is good if the next correction, made with the
 * same Jacobian, is shorter. Unlike the residual, that falls along a good step of a bending beam too.
 */
export class Newton {
  private readonly assembler = new Assembler();
  private readonly solver: PreparedSolver;
  private readonly pace: Pace;

  /** The solver must have begun its run. */
  constructor(solver: PreparedSolver, pace: Pace) {
    this.solver = solver;
    this.pace = pace;
  }

  /** Throws `Stalled` unless it converges. */
  async solve(statement: Statement, guess: Float64Array[], patience: Patience): Promise<Converged> {
    const residuals: number[] = [];
    try {
      let fields = guess;
      let error = 1;
      let noise: number | undefined;
      for (let damping = 1; residuals.length < patience.iterations; damping = Math.min(1, 4 * damping)) {
        const iterate = await this.iterateAt(statement, fields);
        residuals.push(residualOf(iterate));
        noise ??= VANISHED * maxAbs(iterate.x);
        const step = await this.step(statement, iterate, { damping, error, noise }, patience);
        if (!step) break;
        const { discretization } = iterate;
        ({ damping, error } = step);
        fields = fieldsFrom(discretization, step.x);
        if (!step.last) continue;
        const { residual, equilibrium } = step.last;
        return { discretization, fields, equilibrium, residuals: [...residuals, residual] };
      }
    } catch (error) {
      throw isRefusal(error) ? new Stalled(residuals, error) : error;
    }
    throw new Stalled(residuals);
  }

  private async iterateAt(statement: Statement, fields: Float64Array[]): Promise<Iterate> {
    const discretization = tangentAt(statement, fields);
    const assembled = await this.assembler.assemble(discretization.form, this.pace);
    return { x: unknownsFrom(discretization, fields), discretization, assembled };
  }

  private async step(statement: Statement, from: Iterate, before: Before, patience: Patience) {
    const { solver } = this;
    const { leastDamping, tolerance = TOLERANCE } = patience;
    const { discretization } = from;
    const { system, unanchored } = await solver.update(discretization, from.assembled);
    const startingAt = (x: Float64Array, load: Float64Array) => ({
      load,
      prescribed: system.prescribed,
      guess: withDirichletValues(x, discretization),
    });
    const rough = clamp(before.error, REDUCTION.finest, REDUCTION.coarsest);
    const target = await solver.improve({ ...startingAt(from.x, system.load), rough });
    const correction = minus(target, from.x);
    const sizeOf = stepSizes(discretization.form.m, [from.x, target]);
    const size = sizeOf(correction);
    let refusal: VfemError | undefined;
    for (let damping = before.damping; damping >= leastDamping; ) {
      const x = from.x.slice();
      addScaled(x, damping, correction);
      const judge = (next: Float64Array) => {
        const change = minus(next, x);
        const left = sizeOf(change);
        const shrinks = left.mean <= (1 - damping / 4) * size.mean;
        const vanished = Math.max(maxAbs(next), maxAbs(change)) <= before.noise;
        const done = vanished || (shrinks ? left.worst <= tolerance : left.overall <= ROUNDING);
        return { left, shrinks, done };
      };
      try {
        const imbalance = imbalanceAt(statement, fieldsFrom(discretization, x));
        // J x̄ = J x − F(x), with the Jacobian of `from`.
        const load = reactionsOf({ matrix: system.matrix, load: imbalance }, x);
        const next = await solver.improve({ ...startingAt(x, load), rough: REDUCTION.coarsest });
        const { left, shrinks, done } = judge(next);
        // Only the f64 loop may have the last word.
        const sure = done ? await solver.solve(startingAt(next, load)) : undefined;
        if (sure && judge(sure.x).done) {
          const equilibrium = { reactions: sure.reactions, unanchored };
          return {
            x: sure.x,
            damping,
            error: 0,
            last: { equilibrium, residual: normOfFree(imbalance, discretization) },
          };
        }
        if (shrinks) return { x, damping, error: left.mean };
        refusal = undefined;
        // The damping at which a quadratic model of the two corrections is least, within reason.
        const best = (damping * damping * size.mean) / (2 * left.mean);
        damping = Math.max(damping / 10, Math.min(damping / 2, best));
      } catch (error) {
        if (!isRefusal(error)) throw error;
        refusal = error;
        damping /= 2;
      }
    }
    if (refusal) throw refusal;
    return undefined;
  }
}
