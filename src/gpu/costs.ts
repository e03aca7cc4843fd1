import type { Form } from "../assembly/form.ts";
import { patternOf } from "../assembly/pattern.ts";
import { nodeCount } from "../mesh/mesh.ts";
import { jacobiRate } from "../solver/rates.ts";
import type { Gpu, Profile } from "./device.ts";

/* A model of what a solve costs on either backend. It only has to tell which way is clearly the quicker. */

/** Until a device has been measured, it is taken for a modest integrated one. */
const ASSUMED: Profile = { wait: 0.004, compile: 0.02, dispatch: 2e-5, bandwidth: 20e9, product: 1.5e-9 };
/** SwiftShader on two cores. Software is never measured, so that it makes the same choices on every run. */
const SOFTWARE: Profile = { wait: 0.001, compile: 0, dispatch: 5e-5, bandwidth: 1e9, product: 1.5e-9 };

export const profileOf = ({ profile, adapter }: Gpu): Profile => profile ?? (adapter.software ? SOFTWARE : ASSUMED);

/** The CPU's work, in sparse products with the system's matrix. These are rounded from profiles of Poisson's equation. */
const PRODUCTS = {
  /** Data, assembly and the checks of the matrix. */
  assemble: 22,
  hierarchy: { scalar: 45, system: 70 },
  cycle: 3,
  /** Mesh and pattern for the device, and the check of its matrix. */
  sendMesh: 30,
  sendHierarchy: 25,
  /** One round of the f64 loop around the device. */
  round: 7,
  /** All that the CPU does in a preview on the device. */
  preview: 4,
};

/** The device's work, in passes over the matrix. */
const PASSES = { assemble: 40, cycle: { scalar: 8, system: 11 } };
const DISPATCHES = { jacobi: 5, level: 8 };
/** The bytes of vectors that a Jacobi-CG iteration moves for each unknown. */
const VECTOR_BYTES = 52;
/** Multigrid's iterations for a factor of ten. */
const MULTIGRID_RATE = { scalar: 2, system: 6 };
/** The digits that are gained, and the rounds of the f64 loop that it takes on the device. */
export const GAINS = { verified: { decades: 12, rounds: 4 }, preview: { decades: 3, rounds: 1 } };

export interface Workload {
  kind: "scalar" | "system";
  unknowns: number;
  /** In the matrix: its blocks, and its numbers. */
  blocks: number;
  numbers: number;
  /** Jacobi's iterations for a factor of ten. */
  jacobiRate: number;
}

export function workloadOf({ mesh, m }: Pick<Form, "mesh" | "m">): Workload {
  const blocks = patternOf(mesh).columns.length;
  const kind = m === 1 ? "scalar" : "system";
  return { kind, unknowns: nodeCount(mesh) * m, blocks, numbers: blocks * m * m, jacobiRate: jacobiRate(mesh, m) };
}

/** Seconds on the device for a factor of ten under each preconditioner, and on the CPU for setting multigrid up. */
export function iterationCosts({ kind, unknowns, blocks, numbers, jacobiRate }: Workload, profile: Profile) {
  const pass = (4 * (blocks + numbers) + VECTOR_BYTES * unknowns) / profile.bandwidth;
  // Each level has about a seventh of the unknowns of the one before, down to a hundred.
  const levels = Math.max(1, Math.ceil(Math.log(unknowns / 100) / Math.log(7)));
  const jacobiIteration = pass + DISPATCHES.jacobi * profile.dispatch;
  const cycle = PASSES.cycle[kind] * pass + levels * DISPATCHES.level * profile.dispatch;
  return {
    pass,
    jacobiIteration,
    jacobi: jacobiRate * jacobiIteration,
    multigrid: MULTIGRID_RATE[kind] * (jacobiIteration + cycle),
    setUp: (PRODUCTS.hierarchy[kind] + PRODUCTS.sendHierarchy) * numbers * profile.product,
  };
}

/** What a run is expected to do. */
export interface Outlook {
  preview?: boolean;
  /** How many times a system will be solved. 1 by default. */
  solves?: number;
  /** Whether the problem is on the device already. */
  resident?: boolean;
}

/** Seconds on each backend, without compiling, and the waits among them. */
export function solveCosts(workload: Workload, profile: Profile, { preview, solves = 1, resident }: Outlook) {
  const { kind, numbers } = workload;
  const { decades, rounds } = preview ? GAINS.preview : GAINS.verified;
  const product = numbers * profile.product;
  const { pass, jacobi, multigrid, setUp } = iterationCosts(workload, profile);
  const cycles = solves * decades * MULTIGRID_RATE[kind] * PRODUCTS.cycle * product;
  const waits = solves * rounds;
  const onDevice = PASSES.assemble * pass + waits * profile.wait;
  const assemble = PRODUCTS.assemble * product;
  // One preview is followed by many, so what they share is not counted.
  if (preview) {
    const gpu = PRODUCTS.preview * product + onDevice + solves * decades * Math.min(jacobi, multigrid);
    return { cpu: assemble + cycles, gpu, waits };
  }
  const iterate = Math.min(solves * decades * jacobi, (resident ? 0 : setUp) + solves * decades * multigrid);
  const around = ((resident ? 0 : PRODUCTS.sendMesh) + waits * PRODUCTS.round) * product;
  const cpu = assemble + (resident ? 0 : PRODUCTS.hierarchy[kind] * product) + cycles;
  return { cpu, gpu: assemble + around + onDevice + iterate, waits };
}
