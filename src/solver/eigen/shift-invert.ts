import { VfemError } from "../../support/errors.ts";
import { clamp } from "../../support/numbers.ts";
import { plural } from "../../support/words.ts";
import { type Block, copyOf, recombine } from "./blocks.ts";
import { blurOf, type Inertia, type Shifted } from "./inertia.ts";
import { Lanczos, type RitzPair } from "./lanczos.ts";
import type { Pencil } from "./pencil.ts";
import { CLUSTER, MOST_EXTRA, type ModeRequest, type Subspace, wholeCluster } from "./request.ts";

/** An eigenvalue's estimate, and how far it is from the value that the modes are wanted near. */
type Estimate = RitzPair & { value: number; distance: number };

/** All within `radius` of the centre. The inertia counts `holds` eigenvalues there, and `sought` are to be found. */
interface Window {
  radius: number;
  holds?: number;
  sought: number;
}

const MOST_STEPS = 500;
const MOST_SHIFTS = 12;
/** A mode this many times nearer to the shift than another swamps that one with its rounding errors. */
const SWAMPING = 1e6;
/** Convergence is slow where the shift is this many times farther from the modes than they are from one another. */
const REMOTE = 3;
/** The shift keeps this relative distance from `near`, which may well be an eigenvalue. */
const ASIDE = 1e-5 * Math.SQRT1_2;

/** Wider blocks share passes over the factors and find multiple eigenvalues at once, but need more vectors in all. */
const widthFor = (count: number, { system }: Pencil) =>
  2 * clamp(Math.ceil(count / 24), system.traits.displacement.length > 2 ? 2 : 1, 4);

/** The search for the modes nearest to a centre, which for the lowest ones lies below them all. */
class Search {
  private readonly pencil: Pencil;
  private readonly inertia: Inertia;
  private readonly request: ModeRequest;
  private readonly centre: number;
  private shifted: Shifted;
  private lanczos: Lanczos;
  private shifts = 1;
  private window: Window | undefined;

  constructor(pencil: Pencil, inertia: Inertia, request: ModeRequest, shifted: Shifted) {
    this.pencil = pencil;
    this.inertia = inertia;
    this.request = request;
    this.centre = request.near ?? shifted.shift;
    this.shifted = shifted;
    this.lanczos = this.begin(copyOf(request.start));
  }

  async run(): Promise<Subspace> {
    const { count, tolerance, maxIterations = MOST_STEPS + count, record, pace } = this.request;
    for (let steps = 0, lastLook = 0, residual = 1; steps < maxIterations; steps++) {
      const { lanczos, window } = this;
      const wanted = Math.max(count, window?.sought ?? 0);
      await pace();
      lanczos.step();
      record(residual);
      const crowded = lanczos.expanded >= 3 * wanted + 8 * lanczos.width + 12;
      // The Ritz values cost the cube of their number, so where they are many they are found less often.
      const due = lanczos.expanded > wanted && steps >= lastLook + lanczos.expanded ** 2 / (500 * lanczos.width) - 1;
      if (!(due || crowded || lanczos.width === 0)) continue;
      lastLook = steps;

      const all = this.estimates();
      const chosen = all.slice(
        0,
        wholeCluster(
          all.map(({ distance }) => distance),
          wanted,
          this.gapAt(all[Math.min(wanted, all.length) - 1]),
        ),
      );
      const floor = Math.max(...all.map(({ theta }) => Math.abs(theta))) * 1e-14;
      residual = Math.max(...chosen.map((pair) => Math.max(0, pair.residual - floor) / Math.abs(pair.theta)));
      const complete = !window || window.sought === 0 || all[window.sought - 1]?.distance < window.radius;
      const settled = lanczos.width === 0 || (residual <= tolerance && complete);
      const better = (settled || crowded) && (await this.betterShift(all, chosen.length, settled));
      if (better) {
        this.shifted = better;
        this.lanczos = this.begin(lanczos.restart(chosen));
      } else if (settled) {
        const missing = await this.countMissing(all, chosen);
        if (!(missing > 0) || lanczos.width === 0) return this.subspace(chosen, missing === 0);
        lanczos.widen(this.pencil.noise(missing));
      } else if (crowded) {
        lanczos.restart(all.slice(0, Math.ceil((chosen.length + all.length) / 2) - lanczos.width));
      }
    }
    const reason = `No convergence. The Lanczos method had not found the modes after ${plural(maxIterations, "step")}.`;
    throw new VfemError("convergence", reason);
  }

  /** Starts from mixtures of the given vectors, or else from noise. */
  private begin(vectors: Block): Lanczos {
    const lanczos = new Lanczos(this.pencil, this.shifted.factors);
    const width = Math.min(widthFor(this.request.count, this.pencil), this.pencil.massive);
    const mixtures = Array.from({ length: Math.min(width, vectors.length) }, (_, j) =>
      Float64Array.from(vectors, (_, i) => Math.cos((i + 0.6) * (j + 0.7) * 2.4)),
    );
    lanczos.widen([...recombine(vectors, mixtures), ...this.pencil.noise(width - mixtures.length)]);
    if (lanczos.width < width) lanczos.widen(this.pencil.noise(width - lanczos.width));
    this.window = undefined;
    return lanczos;
  }

  /** By rising distance. A constraint's eigenvalues are infinite, and are left out. */
  private estimates(): Estimate[] {
    return this.lanczos
      .ritzPairs()
      .map((pair) => {
        const value = this.shifted.shift + 1 / pair.theta;
        return { ...pair, value, distance: Math.abs(value - this.centre) };
      })
      .filter(({ theta }) => Math.abs(theta) * 4 * this.pencil.scales.beyond > 1)
      .sort((a, b) => a.distance - b.distance);
  }

  /** Within this of an estimate, the inertia could not be trusted to tell another from it. */
  private gapAt({ theta, value }: Estimate): number {
    return CLUSTER / Math.abs(theta) + 1e-13 * Math.abs(value) + blurOf(this.pencil);
  }

  private async betterShift(all: Estimate[], chosen: number, settled: boolean): Promise<Shifted | undefined> {
    if (this.shifts >= MOST_SHIFTS) return undefined;
    const nearest = all.reduce((best, next) => (Math.abs(next.theta) > Math.abs(best.theta) ? next : best));
    const side = Math.sign(nearest.theta);
    const closest = 1 / Math.abs(nearest.theta);
    const farthest = Math.max(...all.slice(0, chosen).map(({ theta }) => 1 / Math.abs(theta)));
    const at = (distance: number) => {
      this.shifts++;
      return this.inertia.factor(nearest.value - side * distance, (-side * distance) / 7);
    };
    if (farthest > SWAMPING * closest) return at(farthest / Math.sqrt(SWAMPING));
    const group = all.slice(0, chosen + 2);
    const spread = Math.max(...group.map(({ value }) => Math.abs(value - nearest.value)));
    const oneSided = group.every(({ theta }) => Math.sign(theta) === side);
    // Modes that have settled from afar may have done so only because they all look alike from there.
    if (!oneSided || group.length === chosen || closest < (settled ? 1e3 : REMOTE) * spread) return undefined;
    const doubt = Math.max(nearest.residual * closest ** 2, 10 * blurOf(this.pencil));
    for (let distance = Math.max(spread / 2, doubt); distance < closest / 2; distance *= 4) {
      const trial = await at(distance);
      if (trial.negatives === this.shifted.negatives) return trial;
    }
    return undefined;
  }

  /** How many more modes to look for, by the inertia. NaN if it cannot tell, and negative if it contradicts them. */
  private async countMissing(all: Estimate[], chosen: Estimate[]): Promise<number> {
    const found = (radius: number) => chosen.filter(({ distance }) => distance < radius).length;
    const { window } = this;
    if (window && window.sought === window.holds) return window.holds - found(window.radius);
    const last = chosen[chosen.length - 1];
    const gap = this.gapAt(last);
    const margin = Math.min(1e3 * gap, ((all[chosen.length]?.distance ?? Infinity) - last.distance) / 4);
    let radius = last.distance + margin;
    let holds = await this.countWithin(radius, margin / 4);
    if (holds - chosen.length > MOST_EXTRA) {
      // The last eigenvalue may have thousands of modes. Any of them will do, if none is missing before them.
      radius = last.distance - 2 * gap;
      holds = await this.countWithin(radius, -gap / 4);
    }
    const whole = holds - found(radius) <= MOST_EXTRA;
    const sought = whole ? holds : Math.min(holds, Math.max(this.request.count, found(radius) + 1));
    this.window = { radius, holds, sought };
    return sought - found(radius);
  }

  private async countWithin(radius: number, nudge: number): Promise<number> {
    const { inertia, centre } = this;
    if (radius <= 0) return 0;
    const upper = await inertia.belowValue(centre + radius, nudge);
    const lower = this.request.near === undefined ? 0 : await inertia.belowValue(centre - radius, -nudge);
    return (upper ?? Number.NaN) - (lower ?? Number.NaN);
  }

  /** One more solve gives the unknowns without mass their values, and clears what violates a constraint. */
  private subspace(chosen: Estimate[], confirmed: boolean): Subspace {
    const { shift, factors } = this.shifted;
    const ritz = this.lanczos.restart(chosen);
    const vectors = this.pencil.timesMass(ritz);
    this.pencil.pool.give(ritz);
    factors.solveAll(vectors);
    const estimates = chosen.map(({ value }) => value).sort((a, b) => a - b);
    return { vectors, shift, estimates, confirmedBy: confirmed ? "inertia" : undefined };
  }
}

/** Finds modes by the Lanczos method on a factorization, and confirms their number by the inertia of another. */
export async function shiftInvert(pencil: Pencil, inertia: Inertia, request: ModeRequest): Promise<Subspace> {
  const { low, beyond } = pencil.scales;
  let { count, near } = request;
  // Each constraint takes a mode away, which matters only where nearly all are asked for.
  if (pencil.massive < 20 * count + 100) count = Math.min(count, (await inertia.belowValue(beyond, beyond)) ?? count);
  if (count < 1)
    throw new VfemError("input", "There are no modes: the constraints leave nothing free. Use a finer mesh.");
  if (near === undefined)
    return new Search(pencil, inertia, { ...request, count }, await inertia.belowSpectrum()).run();
  near = clamp(near, -beyond, beyond);
  const aside = Math.max(ASIDE * (Math.abs(near) + low), 10 * blurOf(pencil));
  const shifted = await inertia.factor(near - aside, -aside);
  // This refuses a singular problem before the search.
  await inertia.below(shifted);
  return new Search(pencil, inertia, { ...request, count, near }, shifted).run();
}
