import { VfemError } from "../../support/errors.ts";
import { plural } from "../../support/words.ts";
import { type Block, copyOf } from "./blocks.ts";
import { isDefinite } from "./definite.ts";
import { blurOf } from "./inertia.ts";
import { type Corrector, Lobpcg } from "./lobpcg.ts";
import type { Pencil } from "./pencil.ts";
import { CLUSTER, firstNearest, MOST_EXTRA, type ModeRequest, type Subspace, wholeCluster } from "./request.ts";

/** What the block method needs of a backend. */
export interface Preconditioning {
  /** Whether K has no negative energy, by the signs of its terms. */
  nonnegative: boolean;
  correctorAt(shift: number): Promise<Corrector>;
}

const MOST_ITERATIONS = 300;
const MOST_SHIFTS = 8;
/** The first shift lies this share of the longest mode's eigenvalue below 0. */
const BELOW_ZERO = 1e-2;
/** The shift moves up if it is this many times farther from the modes than they are from one another. */
const REMOTE = 3;
/** The first spare mode must reach this residual. It starts from noise, so a missed mode would draw it down. */
const SPARE_TOLERANCE = 1e-3;
/** The block grows, by at most so many, while its last eigenvalue is within this share of the spread above the wanted. */
const MOST_SPARE = 8;
const CROWDED = 0.08;
/** A residual this small that no longer falls is rounding error, as in a very slender body. */
const STALLED = { below: 1e-5, iterations: 12 };
/** All modes below `near` are found on the way, if they are no more than this. */
const MOST_BELOW = 64;

/** Spare modes speed up the last of the wanted ones. */
export const blockSizeFor = (wanted: number): number => wanted + Math.max(3, Math.ceil(wanted / 5));

/** Its reason is a clause. */
const failure = (reason: string) => new VfemError("convergence", reason);

async function definiteShift(pencil: Pencil, { nonnegative }: Preconditioning, { pace }: ModeRequest): Promise<number> {
  const { low, beyond } = pencil.scales;
  let depth = Math.max(BELOW_ZERO * low, 10 * blurOf(pencil));
  while (!nonnegative && !(await isDefinite(pencil.shifted(-depth), pace))) {
    if (depth > beyond) throw failure("no shift makes the matrix positive definite");
    depth = 4 * Math.max(depth, low);
  }
  // Twice as deep is safely away from the eigenvalue that the test may only just have cleared.
  return nonnegative ? -depth : -2 * depth;
}

/** How many of the lowest modes must converge. Throws if `near` lies too far up. */
function wantedOf(values: number[], shift: number, pencil: Pencil, { count, near }: ModeRequest): number {
  const end = Math.min(values.length, firstNearest(values, count, near) + count);
  // By Weyl's law the number of eigenvalues below λ grows as λ^(d/2).
  const ratio = ((near ?? shift) - values[0]) / (values[values.length - 1] - values[0]);
  const expected = end < values.length ? end : values.length * ratio ** (pencil.system.geometry.d / 2);
  if (Math.max(end, expected) > count + MOST_BELOW) throw failure(`over ${MOST_BELOW} modes lie below "near"`);
  const gap = CLUSTER * (values[end - 1] - shift) + blurOf(pencil);
  return Math.min(end + MOST_EXTRA, wholeCluster(values, end, gap));
}

/** Finds modes from below with a preconditioner and no factorization. Its failures have a clause as their reason. */
export async function blockSearch(pencil: Pencil, backend: Preconditioning, request: ModeRequest): Promise<Subspace> {
  const { count, tolerance, maxIterations = MOST_ITERATIONS, record, pace } = request;
  let shift = await definiteShift(pencil, backend, request);
  const begin = async (size: number, vectors: Block) => {
    const fresh = new Lobpcg(pencil, shift, await backend.correctorAt(shift));
    await fresh.widen(size, vectors);
    return fresh;
  };
  let block = await begin(blockSizeFor(count), copyOf(request.start.slice(0, count)));
  const history: number[] = [];
  for (let iterations = 0, shifts = 1; iterations < maxIterations; iterations++) {
    await pace();
    const values = block.thetas.map((theta) => shift + 1 / theta);
    const wanted = wantedOf(values, shift, pencil, request);
    const crowded = values[values.length - 1] - values[wanted - 1] < CROWDED * (values[wanted - 1] - values[0]);
    const room = Math.min(blockSizeFor(wanted) + MOST_SPARE, pencil.massive / 3) - values.length;
    const size = crowded && room >= 2 && iterations % 3 === 2 ? values.length + 2 : blockSizeFor(wanted);
    if (size > values.length) {
      if (3 * size > pencil.massive) throw failure("so many modes of so few unknowns do not suit it");
      await block.widen(size);
      continue;
    }
    const tolerances = values.map((_, j) => (j < wanted ? tolerance : Math.max(tolerance, SPARE_TOLERANCE)));
    const residuals = await block.step(tolerances);
    const worst = Math.max(...residuals.slice(0, wanted));
    history.push(worst);
    record(worst);
    const stalled = worst < STALLED.below && worst > history[history.length - STALLED.iterations] / 2;

    const spread = values[values.length - 1] - values[0];
    const distance = values[0] - shift;
    const remote = distance > REMOTE * spread && spread > 1e-12 * distance + blurOf(pencil);
    if (remote && iterations > 0 && shifts < MOST_SHIFTS) {
      const trial = values[0] - spread * 2 ** Math.max(0, shifts - MOST_SHIFTS / 2);
      shifts++;
      if (trial > shift && (await isDefinite(pencil.shifted(trial + spread / 2), pace))) {
        shift = trial;
        block = await begin(values.length, block.vectors);
      }
    } else if (residuals.every((residual, j) => j > wanted || residual <= tolerances[j] || (stalled && j < wanted))) {
      const estimates = values.slice(0, wanted);
      return { vectors: block.vectors.slice(0, wanted), shift, estimates, confirmedBy: "spare modes" };
    }
  }
  throw failure(`it used up its ${plural(maxIterations, "iteration")}`);
}
