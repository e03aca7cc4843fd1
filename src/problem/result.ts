import type { Spectrum } from "../fem/modes/solve.ts";
import type { Equilibrium } from "../fem/steady.ts";
import type { TimeReport } from "../fem/time/course.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Progress, SolveReport } from "../solver/report.ts";

/** One instant of a step with `time`. */
export interface Frame {
  time: number;
  /** The step's own, and those of the steps before it. */
  fields: Record<string, Float64Array>;
  /** As in a result. */
  rates: Record<string, Float64Array>;
  /** NaN for one that has no value at this instant, or that reads a later step. */
  outputs: Record<string, number>;
}

export interface StepReport extends SolveReport {
  fields: string[];
  /** Set if `fields` names the real parts of complex fields, and then their imaginary parts. */
  complex?: true;
  /** Of a step with `modes`, in rising order and with their multiplicity. */
  eigenvalues?: number[];
  /** How the modes were found. */
  spectrum?: Spectrum;
  time?: TimeReport;
}

export interface ProblemProgress extends Omit<Progress, "phase"> {
  phase: Progress["phase"] | "mesh";
  /** Index of the step in hand. */
  step: number;
  /** In a step with `time`, the instant of its last frame. */
  time?: number;
}

export interface Kept extends Equilibrium {
  /** Tells whether it still belongs to the problem and the fields that a check is given. */
  fingerprint: string;
}

/** A solved problem, as plain data. */
export interface Result {
  /** With a node on each edge too, if any field has degree 2. */
  mesh: Mesh;
  /** One value a node of the mesh; NaN at nodes that no equation touches. */
  fields: Record<string, Float64Array>;
  /** Of complex fields. `fields` holds the real parts, and these once more under names such as `u_im`. */
  imaginary?: Record<string, Float64Array>;
  steps: StepReport[];
  /** Time spent building or reading the mesh; 0 where it was reused. */
  meshSeconds: number;
  /** The problem's `outputs`, by name. */
  outputs: Record<string, number>;
  /** Doubts about those, such as an integral that may diverge. */
  outputNotes: string[];
  /** The instant that the last step with `time` has reached, and the value of t in outputs. */
  time?: number;
  /** The derivatives in time of the fields of steps with `time`, by names such as `dt(u)` and `dtt(u)`. */
  rates?: Record<string, Float64Array>;
  /** The instants of the frames that the last step with `time` kept. */
  times?: number[];
  /** Each output at each of `times`. */
  history?: Record<string, number[]>;
  /** With the option `keepFrames`, as many of those frames as fit its budget. */
  frames?: Frame[];
  /** For each eigenvalue of the last step with `modes`, that step's fields. */
  modes?: Record<string, Float64Array>[];
  /** By solve step, what spares the checks another assembly. */
  kept?: (Kept | undefined)[];
}

/** All that the user should know of how the mesh was built and the steps were solved. */
export const notesOf = ({ mesh, steps, outputNotes }: Result): string[] => [
  ...mesh.notes,
  ...steps.flatMap(({ notes }) => notes),
  ...outputNotes,
];
