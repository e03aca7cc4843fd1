import { type Assembled, Assembler } from "../../assembly/assemble.ts";
import { FREE, HELD, reactionsOf } from "../../solver/system.ts";
import { addScaled, norm } from "../../solver/vectors.ts";
import { VfemError } from "../../support/errors.ts";
import type { Pace } from "../../support/pacer.ts";
import { type Discretization, fieldsFrom, unknownsFrom } from "../discretize.ts";
import type { PreparedSolver } from "../prepared.ts";
import type { Equilibrium } from "../steady.ts";
import { stepSizes } from "./step-size.ts";

/** The linear problem that touches the nonlinear one at these fields. */
export type Tangent = (fields: Float64Array[]) => Discretization;

/** How long to go on. A stage of a ramp gives up early, since a shorter stage is the cheaper cure. */
export interface Patience {
  iterations: number;
  leastDamping: number;
}

/** The last correction, as a share of each field's size. It is added too, which leaves far less. */
const TOLERANCE = 1e-9;

/** A correction under this share of the largest field that does not shrink any more is the solver's rounding. */
const ROUNDING = 1e-9;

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
  /** The nonlinear residual, in every row. */
  imbalance: Float64Array;
}

const minus = (a: Float64Array, b: Float64Array) => a.map((value, u) => value - b[u]);

/** Of the equations, with the Dirichlet values that the iterate does not have yet moved to their side. */
function residualOf({ x, discretization: { fixed, prescribed }, assembled }: Iterate): number {
  const lifted = x.map((value, u) => (fixed[u] === HELD ? prescribed[u] : value));
  return norm(reactionsOf(assembled, lifted).map((value, u) => (fixed[u] === FREE ? value : 0)));
}

/** What another iterate may escape: a datum outside its domain, or a Jacobian that cannot be solved with. */
const isSetback = (error: unknown): error is VfemError =>
  error instanceof VfemError && ["input", "singular", "convergence"].includes(error.code);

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
  async solve(tangent: Tangent, guess: Float64Array[], patience: Patience): Promise<Converged> {
    const residuals: number[] = [];
    try {
      let iterate = await this.iterateAt(tangent, guess);
      residuals.push(residualOf(iterate));
      for (let damping = 1; residuals.length <= patience.iterations; damping = Math.min(1, 4 * damping)) {
        const step = await this.step(tangent, iterate, damping, patience);
        if (!step) break;
        ({ iterate, damping } = step);
        residuals.push(residualOf(iterate));
        if (!step.last) continue;
        const { discretization } = iterate;
        const { x, ...equilibrium } = step.last;
        return { discretization, fields: fieldsFrom(discretization, x), equilibrium, residuals };
      }
    } catch (error) {
      throw isSetback(error) ? new Stalled(residuals, error) : error;
    }
    throw new Stalled(residuals);
  }

  private async iterateAt(tangent: Tangent, fields: Float64Array[]): Promise<Iterate> {
    const discretization = tangent(fields);
    const assembled = await this.assembler.assemble(discretization.form, this.pace);
    const x = unknownsFrom(discretization, fields);
    return { x, discretization, assembled, imbalance: reactionsOf(assembled, x) };
  }

  private async step(tangent: Tangent, from: Iterate, first: number, { leastDamping }: Patience) {
    const { solver } = this;
    const { discretization } = from;
    const { system, unanchored } = await solver.update(discretization, from.assembled);
    const { x: target } = await solver.solve(system);
    const correction = minus(target, from.x);
    const sizeOf = stepSizes(discretization.form.m, [from.x, target]);
    const size = sizeOf(correction);
    let refusal: VfemError | undefined;
    for (let damping = first; damping >= leastDamping; ) {
      const x = from.x.slice();
      addScaled(x, damping, correction);
      try {
        const iterate = await this.iterateAt(tangent, fieldsFrom(discretization, x));
        // J x̄ = J x − F(x), with the Jacobian of `from`.
        const load = reactionsOf({ matrix: system.matrix, load: iterate.imbalance }, x);
        const next = await solver.solve({ load, prescribed: system.prescribed });
        const left = sizeOf(minus(next.x, x));
        const shrinks = left.mean <= (1 - damping / 4) * size.mean;
        const done = left.worst <= TOLERANCE || (!shrinks && left.overall <= ROUNDING);
        if (done || shrinks) return { iterate, damping, last: done ? { ...next, unanchored } : undefined };
        refusal = undefined;
        // The damping at which a quadratic model of the two corrections is least, within reason.
        const best = (damping * damping * size.mean) / (2 * left.mean);
        damping = Math.max(damping / 10, Math.min(damping / 2, best));
      } catch (error) {
        if (!isSetback(error)) throw error;
        refusal = error;
        damping /= 2;
      }
    }
    if (refusal) throw refusal;
    return undefined;
  }
}
