import { VfemError } from "../support/errors.ts";
import { refuseUnknownChoice, refuseUnknownKeys } from "../support/options.ts";

export const BACKENDS = ["auto", "gpu", "cpu"] as const;
export const METHODS = ["auto", "cg", "minres", "bicgstab", "gmres", "direct"] as const;
export const PRECONDITIONERS = ["auto", "none", "jacobi", "multigrid", "block"] as const;

export type Backend = Exclude<(typeof BACKENDS)[number], "auto">;
export type Method = Exclude<(typeof METHODS)[number], "auto">;
export type Preconditioner = Exclude<(typeof PRECONDITIONERS)[number], "auto">;

export interface Progress {
  phase: "assemble" | "precondition" | "iterate";
  /** Krylov iterations so far. */
  iterations: number;
  /** The iteration's own estimate of the relative residual. */
  residual: number;
}

export interface SolverOptions {
  backend?: Backend | "auto";
  method?: Method | "auto";
  preconditioner?: Preconditioner | "auto";
  /** For the relative residual and the estimated relative error. */
  tolerance?: number;
  maxIterations?: number;
  /** Asks only for an answer good enough to draw, within a thousandth of each field's range. It is not verified. */
  preview?: boolean;
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

/** Seconds spent in each phase. */
export interface Timings {
  assemble: number;
  precondition: number;
  iterate: number;
}

export interface Adapter {
  name: string;
  software: boolean;
}

/** What was asked of a WebGPU device. */
export interface DeviceWork {
  dispatches: number;
  readBacks: number;
  /** How often the CPU had to stop until the device had caught up. Each read-back is one. */
  waits: number;
  /** Spent waiting for the device. The rest of a solve is the CPU's. */
  waitSeconds: number;
}

/** How a system was really solved. */
export interface SolveReport {
  backend: Backend;
  /** The WebGPU adapter, if one was used. */
  adapter?: Adapter;
  deviceWork?: DeviceWork;
  /** Why this backend was taken. */
  backendReason: string;
  /** Chebyshev's iteration is that of a live run on the device, and cannot be asked for. */
  method: Method | "chebyshev";
  preconditioner: Preconditioner;
  unknowns: number;
  /** Krylov iterations in all. */
  iterations: number;
  /** Rounds of the f64 outer loop. */
  rounds: number;
  /** Relative, recomputed in f64. For a preview on the device, the iteration's own estimate. */
  residual: number;
  /** Whether the f64 loop has confirmed the answer to the tolerance. False for a preview. */
  verified: boolean;
  /** For a nonlinear step, the norm of its residual at the first guess and after each of Newton's iterations. */
  newton?: number[];
  seconds: number;
  timings: Timings;
  /** Fallbacks, and anything else that the user should know. */
  notes: string[];
}

export function checkOptions(options: SolverOptions): void {
  refuseUnknownKeys(options, [
    "backend",
    "method",
    "preconditioner",
    "tolerance",
    "maxIterations",
    "preview",
    "onProgress",
    "signal",
  ]);
  const { backend, method, preconditioner, tolerance, maxIterations } = options;
  const refuse = (reason: string) => {
    throw new VfemError("input", reason);
  };
  refuseUnknownChoice("backend", backend, BACKENDS);
  refuseUnknownChoice("method", method, METHODS);
  refuseUnknownChoice("preconditioner", preconditioner, PRECONDITIONERS);
  if (tolerance !== undefined && !(tolerance > 0 && tolerance < 1)) refuse("The tolerance must lie between 0 and 1.");
  if (maxIterations !== undefined && !(Number.isInteger(maxIterations) && maxIterations > 0)) {
    refuse("The most iterations must be a whole number above 0.");
  }
  if (![undefined, true, false].includes(options.preview)) refuse('The option "preview" is true or false.');
  if (method === "minres" && preconditioner === "multigrid")
    refuse('MINRES takes the preconditioner "jacobi" or "none": multigrid is not definite where the system is not.');
  if (preconditioner === "block" && !["auto", "gmres", "direct"].includes(method ?? "auto"))
    refuse('The block preconditioner is not symmetric, and works under the method "gmres" alone.');
  if (method !== "direct") return;
  if (backend === "gpu") refuse("The direct solver runs on the CPU only. Choose another method or another backend.");
  if (!["auto", "none"].includes(preconditioner ?? "auto")) refuse("The direct solver takes no preconditioner.");
}
