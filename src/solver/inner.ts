import type { Hierarchy } from "./multigrid/hierarchy.ts";
import type { Adapter, DeviceWork, Method, Preconditioner } from "./report.ts";
import type { Structure } from "./structure.ts";
import type { LinearSystem } from "./system.ts";

/** How one inner solve ended. */
export interface Outcome {
  iterations: number;
  /** Its own residual over the first, by its own recurrence. A factorization has none. */
  reduction?: number;
  /** Why it cannot go on, if another round would not help. */
  failure?: string;
}

export interface Request {
  reduction: number;
  maxIterations: number;
  /** Hears of every iteration, in order. */
  record(reduction: number): void;
  pace(): Promise<void>;
}

/** Solves K d = r roughly, for the f64 outer loop. `r` and `d` are 0 at the fixed unknowns. */
export interface InnerSolver {
  /** The smallest reduction that its arithmetic is good for. */
  finest: number;
  solve(r: Float64Array, d: Float64Array, request: Request): Promise<Outcome>;
  /** At most so many iterations for each of several residuals, where that saves waiting for each in turn. */
  solveMany?(rs: Float64Array[], ds: Float64Array[], iterations: number): Promise<void>;
}

/** All that a Krylov method is built from, on either backend. */
export interface Setup {
  method: Method;
  preconditioner: Preconditioner;
  system: LinearSystem;
  structure: Structure;
  hierarchy?: Hierarchy;
}

/** A device that can run inner solves. Its faults are `backend` errors whose reason is a clause. */
export interface Accelerator {
  adapter: Adapter;
  work: DeviceWork;
  /** For CG on the form in hand, by what each would cost on this device. The answer may change after any solve. */
  cheaperPreconditioner(structure: Structure): "jacobi" | "multigrid";
  /** It takes the place of the one before. */
  innerSolver(setup: Setup): Promise<InnerSolver>;
  /** Frees all that it holds on the device. */
  release(): void;
}

export const NOT_DEFINITE = "the matrix or the preconditioner is not positive definite";
export const DIVERGED = "the residual grew without bound";
