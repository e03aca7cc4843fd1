import { SingularMatrixError } from "../../solver/direct/factorize.ts";
import type { Block } from "../../solver/eigen/blocks.ts";
import { eigenpairsIn } from "../../solver/eigen/eigenpairs.ts";
import type { ModeRequest, Subspace } from "../../solver/eigen/request.ts";
import { noteRefusal } from "../../solver/kernels/program.ts";
import { checkOptions, type SolveReport, type SolverOptions } from "../../solver/report.ts";
import { DEFAULT_TOLERANCE } from "../../solver/solver.ts";
import { unknownCount } from "../../solver/system.ts";
import { VfemError } from "../../support/errors.ts";
import { pacer } from "../../support/pacer.ts";
import { plural } from "../../support/words.ts";
import { fieldsFrom, unknownsFrom } from "../discretize.ts";
import { describeUnknown } from "../pieces.ts";
import { PreparedSolver } from "../prepared.ts";
import type { Statement } from "../statement.ts";
import type { Solution } from "../steady.ts";
import { type Eigenproblem, eigenproblemOf } from "./eigenproblem.ts";
import { removeMeans } from "./floating.ts";
import type { MassOrigin } from "./forms.ts";
import { type Eigensolver, type Found, METHODS, planFor } from "./methods.ts";
import { onePerPair, timesI } from "./pairs.ts";

/** How the modes were found. */
export interface Spectrum {
  method: Eigensolver;
  mass: MassOrigin;
  /** What shows that no eigenvalue was missed. A note says so if nothing does. */
  confirmedBy?: Subspace["confirmedBy"];
}

export interface ModesSolution extends Solution {
  report: SolveReport & { eigenvalues: number[]; spectrum: Spectrum };
  /** The fields of each mode. `fields` are those of the first. */
  modes: Float64Array[][];
}

export interface ModesTask {
  statement: Statement;
  count: number;
  near?: number;
  /** Set if the components are the real parts of complex fields, and then their imaginary parts. */
  complex?: boolean;
  /** The modes of a like problem on the same mesh, to start from. */
  start?: Float64Array[][];
}

const MOST_MODES = 500;
/** Numbers in all the modes together. The search holds several times as many. */
const MOST_NUMBERS = 1e8;
const PREVIEW_RESIDUAL = 1e-4;
/** A factorization that misplaces eigenvalues by these shares is worth a note, and is of no use. */
const DISCREPANCY = { noted: 1e-4, refused: 0.05 };

const NAMES: Record<Eigensolver, string> = { Lanczos: "the direct solver", LOBPCG: "the block method" };

/** An eigenvalue's error is the square of its mode's, so the modes' residual need not reach the tolerance itself. */
export const residualFor = ({ preview, tolerance = DEFAULT_TOLERANCE }: SolverOptions) =>
  preview ? PREVIEW_RESIDUAL : Math.max(1e-12, Math.sqrt(tolerance) / 100);

/** `copies` is how many vectors the search needs for one mode. */
function checkCount(count: number, unknowns: number, copies: number): void {
  const most = Math.floor(Math.min(MOST_MODES, MOST_NUMBERS / unknowns) / copies);
  if (count <= most) return;
  const reason = `At most ${plural(most, "mode")} of ${plural(unknowns, "unknown")} can be found at once.`;
  throw new VfemError("limit", `${reason} Ask for fewer, and reach higher ones with "near".`);
}

function explained(error: unknown, { stiffness }: Eigenproblem): unknown {
  if (!(error instanceof SingularMatrixError)) return error;
  const place = describeUnknown(stiffness, error.unknown);
  const advice = "Look for a missing condition or term, or a pressure of the same degree as its velocity.";
  return new VfemError(
    "singular",
    `The problem is singular: neither a mass nor the equations determine ${place}. ${advice}`,
  );
}

/** Tries the methods in turn, and notes each that gives way. */
async function search(problem: Eigenproblem, request: ModeRequest, options: SolverOptions, solver: PreparedSolver) {
  const [first, second] = planFor(problem, request.near, options);
  const run = async (method: Eigensolver): Promise<Found & { method: Eigensolver }> => ({
    ...(await METHODS[method](problem, request, options, solver)),
    method,
  });
  const clause = (method: Eigensolver, error: unknown) => {
    const givesWay = second && error instanceof VfemError && ["limit", "convergence"].includes(error.code);
    if (!givesWay) throw explained(error, problem);
    return `${NAMES[method]} could not find these modes (${error.reason.replace(/\.$/, "")})`;
  };
  try {
    return await run(first);
  } catch (error) {
    const cause = clause(first, error);
    const found = await run(second).catch((other) => {
      throw new VfemError((error as VfemError).code, `No modes: ${cause}, and ${clause(second, other)}.`);
    });
    const where = found.linear.backend === "gpu" ? "WebGPU" : "the CPU";
    found.linear.notes.unshift(`T${cause.slice(1)}, so ${NAMES[second]} on ${where} took over.`);
    if (options.backend === "gpu") found.linear.backendReason = "The CPU found what WebGPU could not.";
    return found;
  }
}

function doubtsOf(found: Found, discrepancy: number, asked: number, count: number): string[] {
  if (discrepancy > DISCREPANCY.refused) {
    const reason =
      "The modes cannot be found in double precision: the coefficients or the cells differ too much in size.";
    throw new VfemError("convergence", reason);
  }
  const doubts: [boolean, string][] = [
    [
      count < asked,
      `This mesh has only ${plural(count, "mode")}, not ${asked}. The higher ones belong to the mesh more than to the equation.`,
    ],
    [!found.confirmedBy, "The number of eigenvalues could not be confirmed, so some may be missing."],
    [
      discrepancy > DISCREPANCY.noted,
      `The problem is so ill-conditioned that double precision leaves an error of about ${discrepancy.toExponential(0)} in the modes.`,
    ],
  ];
  return doubts.flatMap(([holds, note]) => (holds ? note : []));
}

/** The driver for K u = λ M u. `kept` holds what the last search left of its preconditioner. */
export async function solveModes(
  task: ModesTask,
  options: SolverOptions,
  kept?: PreparedSolver,
): Promise<ModesSolution> {
  checkOptions(options);
  const { signal, onProgress, maxIterations, preview } = options;
  const began = performance.now();
  const seconds = () => (performance.now() - began) / 1000;
  const pace = pacer(signal);
  await pace();
  onProgress?.({ phase: "assemble", iterations: 0, residual: 1 });
  const problem = await eigenproblemOf(task.statement, pace, task.complex);
  const { stiffness, pencil } = problem;
  const { fixed } = stiffness;
  const copies = task.complex ? 2 : 1;
  const count = Math.min(copies * task.count, pencil.massive);
  checkCount(count / copies, fixed.length, copies);
  const assemble = seconds();

  let iterations = 0;
  const record = (residual: number) => {
    iterations++;
    onProgress?.({ phase: "iterate", iterations, residual: Math.min(1, residual) });
  };
  const start: Block = (task.start ?? []).map((fields) =>
    unknownsFrom(stiffness, fields).map((value, u) => (fixed[u] ? 0 : value || 0)),
  );
  if (task.complex) start.push(...start.map((vector) => timesI(vector, stiffness.form.m)));
  const request = { count, near: task.near, tolerance: residualFor(options), maxIterations, start, record, pace };
  onProgress?.({ phase: "precondition", iterations: 0, residual: 1 });
  const found = await search(problem, request, options, kept && !kept.busy ? kept : new PreparedSolver());
  const { residual, discrepancy, ...pairs } = eigenpairsIn(pencil, found, request);
  const { values, vectors } = task.complex ? onePerPair(pencil, pairs.values, pairs.vectors) : pairs;
  removeMeans(vectors, problem.floating, stiffness.form);
  const modes = vectors.map((vector) => fieldsFrom(stiffness, vector));

  const { linear, setUp, method, confirmedBy } = found;
  noteRefusal(linear.notes);
  const report = {
    rounds: 0,
    ...linear,
    unknowns: unknownCount(fixed),
    iterations,
    residual,
    verified: !preview,
    seconds: seconds(),
    timings: { assemble, precondition: setUp, iterate: seconds() - assemble - setUp },
    notes: [...problem.notes, ...linear.notes, ...doubtsOf(found, discrepancy, task.count, values.length)],
    eigenvalues: values,
    spectrum: { method, mass: problem.origin, confirmedBy },
  };
  return { mesh: stiffness.form.mesh, fields: modes[0], modes, report };
}
