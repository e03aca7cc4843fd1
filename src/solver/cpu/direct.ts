import { VfemError } from "../../support/errors.ts";
import type { Pace } from "../../support/pacer.ts";
import { factorize } from "../direct/factorize.ts";
import { freeMatrix } from "../direct/free-matrix.ts";
import type { Environment } from "../environment.ts";
import type { InnerSolver } from "../inner.ts";
import { refine } from "../refine.ts";
import { analyse, type Structure } from "../structure.ts";
import type { LinearSystem } from "../system.ts";
import { fillNoise } from "../vectors.ts";

/** Above this condition number, a factorization has to prove that its matrix is not singular. */
const SUSPECT = 1e12;

/** A singular system can be consistent with the user's data, and then looks solved. With noise for data it cannot. */
async function solvesNoise(system: LinearSystem, structure: Structure, inner: InnerSolver, pace: Pace) {
  const load = fillNoise(new Float64Array(system.load.length)).map(
    (f, u) => f * Math.sqrt(Math.abs(structure.pivots[u])),
  );
  const x = new Float64Array(load.length);
  const trial = {
    tolerance: 1e-6,
    attainable: 1e-5,
    maxIterations: 60,
    probe: 1,
    accelerate: false,
    onIteration: () => {},
    pace,
  };
  return !(await refine({ ...system, load, prescribed: x.slice() }, structure, inner, x, trial)).failure;
}

/** A sparse factorization as the inner solver: the outer loop is then iterative refinement. */
export async function directSolver(system: LinearSystem, structure: Structure, pace: Pace): Promise<InnerSolver> {
  const options = { blockSize: system.matrix.width, coordinates: system.geometry, overwrite: true, pace };
  const factors = await factorize(freeMatrix(system), options);
  const inner: InnerSolver = {
    finest: 0,
    async solve(r, d) {
      factors.solve(r, d);
      return { iterations: 1 };
    },
  };
  const condition = factors.conditionEstimate();
  if (condition < SUSPECT || (await solvesNoise(system, structure, inner, pace))) return inner;
  throw new VfemError(
    "singular",
    `The problem is singular, or too nearly so for double precision: its condition number is about ${condition.toExponential(0)}. ` +
      "Look for a missing boundary condition, a body that can turn about a single node, a resonance, or coefficients over 1e12 apart.",
  );
}

/** An iteration would settle on one of a mechanism's many solutions without a word. A factorization notices. */
export async function refuseMechanism(system: LinearSystem, { pace, log }: Environment): Promise<void> {
  await directSolver(system, analyse(system), pace).catch((error) => {
    if (!(error instanceof VfemError && error.code === "limit")) throw error;
    log.notes.push(
      "Parts of the body meet only at a node or an edge, and it is too large to check whether they can fold there.",
    );
  });
}
