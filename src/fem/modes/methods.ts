import { blockSearch, blockSizeFor } from "../../solver/eigen/block-search.ts";
import type { Block } from "../../solver/eigen/blocks.ts";
import { Inertia } from "../../solver/eigen/inertia.ts";
import type { ModeRequest, Subspace } from "../../solver/eigen/request.ts";
import { shiftInvert } from "../../solver/eigen/shift-invert.ts";
import type { SolveReport, SolverOptions } from "../../solver/report.ts";
import { analyse } from "../../solver/structure.ts";
import { VfemError } from "../../support/errors.ts";
import { clamp } from "../../support/numbers.ts";
import type { PreparedSolver } from "../prepared.ts";
import type { Eigenproblem } from "./eigenproblem.ts";
import { shiftedForm } from "./forms.ts";

export type Eigensolver = "Lanczos" | "LOBPCG";

export interface Found extends Subspace {
  /** What the method can say of the linear solves within it. */
  linear: Pick<SolveReport, "backend" | "backendReason" | "method" | "preconditioner" | "notes"> & Partial<SolveReport>;
  /** Seconds spent on factorizations or on multigrid's set-up. */
  setUp: number;
}

type Method = (
  problem: Eigenproblem,
  request: ModeRequest,
  options: SolverOptions,
  solver: PreparedSolver,
) => Promise<Found>;

/** Unknowns up to which factoring beats the block method, for cells of 1, 2 and more dimensions. */
const FACTORING_IS_QUICKER = { scalar: [Infinity, 1_500_000, 40_000], system: [Infinity, 1_000_000, 100_000] };
/** How far each correction reduces its residual. The device goes further, which spares the CPU iterations. */
const REDUCTION = { cpu: 0.2, gpu: 0.01 };

/** Of the block method. Each sends one block of residuals to the device. */
const USUAL_ITERATIONS = 15;

const lanczos: Method = async ({ pencil }, request, { backend }) => {
  const inertia = new Inertia(pencil, request.pace);
  const subspace = await shiftInvert(pencil, inertia, request);
  const backendReason =
    backend === "cpu" ? "The CPU was asked for." : "The direct solver suits these modes best, and it runs on the CPU.";
  const linear: Found["linear"] = {
    backend: "cpu",
    backendReason,
    method: "direct",
    preconditioner: "none",
    notes: [],
  };
  return { ...subspace, linear: { ...linear, rounds: inertia.factorizations }, setUp: inertia.seconds };
};

const lobpcg: Method = async ({ stiffness, mass, pencil }, request, options, solver) => {
  const { system, massless, massive } = pencil;
  const structure = analyse(system);
  const constrained = structure.saddle && massless.some((u) => !(structure.pivots[u] > 0));
  if (constrained) throw new VfemError("convergence", "it cannot keep to a constraint, such as incompressibility");
  if (3 * blockSizeFor(request.count) > massive)
    throw new VfemError("convergence", "so many modes of so few unknowns do not suit it");
  const { backend, signal, preconditioner = "auto" } = options;
  const correct = (residuals: Block) => solver.improveAll(residuals, REDUCTION[backend === "gpu" ? "gpu" : "cpu"]);
  const correctorAt = async (shift: number) => {
    await solver.update({ ...stiffness, form: shiftedForm(stiffness.form, mass, shift) });
    return correct;
  };
  try {
    await solver.begin({
      backend,
      signal,
      method: "cg",
      preconditioner: preconditioner === "auto" ? "multigrid" : preconditioner,
    });
    solver.expect(USUAL_ITERATIONS);
    const subspace = await blockSearch(pencil, { nonnegative: structure.definite, correctorAt }, request);
    const linear = solver.report();
    return { ...subspace, linear, setUp: linear.timings.precondition };
  } finally {
    solver.dispose();
  }
};

export const METHODS: Record<Eigensolver, Method> = { Lanczos: lanczos, LOBPCG: lobpcg };

/** What to try, in order. Each method stands behind the other, unless the direct solver was asked for. */
export function planFor(
  { pencil: { system, massive, massless } }: Eigenproblem,
  near: number | undefined,
  options: SolverOptions,
): Eigensolver[] {
  const { backend, method = "auto", preconditioner = "auto" } = options;
  if (method === "direct") return ["Lanczos"];
  const limits = FACTORING_IS_QUICKER[system.matrix.width === 1 ? "scalar" : "system"];
  const large = massive + massless.length > limits[clamp(system.geometry.d, 1, 3) - 1];
  const asked = backend === "gpu" || method !== "auto" || preconditioner !== "auto";
  return asked || (large && near === undefined) ? ["LOBPCG", "Lanczos"] : ["Lanczos", "LOBPCG"];
}
