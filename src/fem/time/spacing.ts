import { FREE } from "../../solver/system.ts";
import { blockSizes } from "./orders.ts";
import { combine, type State } from "./state.ts";
import type { Stepper } from "./stepper.ts";

/** The first spacing, in units of the time that a cell takes to respond. */
const CELL_TIMES = 4;

/** Where nothing in the equations sets a time. */
const ARBITRARY = 0.01;

/** The change from frame to frame, as a share of a field's range: at rest, too slow to watch, and too fast. */
const CHANGE = { none: 1e-6, slow: 0.02, fast: 0.08 };

/** The spacing grows to this share of the time since the last disturbance, and no further. */
const SHARE_OF_AGE = 0.1;

/** The time in which a typical free unknown responds to its own equation: M₁/J or √(M₂/J), whichever is longer. */
async function cellTime({ system, state }: Stepper): Promise<number> {
  const { m, layout } = system;
  const stiffness = blockSizes((await system.tangent(state)).matrix);
  const masses = (await system.masses(state)).map((mass) => mass && blockSizes(mass.matrix));
  const rowOf = (sizes: Float64Array | undefined, k: number) => sizes?.[k * m + (k % m)] ?? 0;
  const times = Float64Array.from(layout.fixed, (kind, k) => {
    const [first, second] = masses.map((mass) => rowOf(mass, k) / rowOf(stiffness, k));
    return kind === FREE ? Math.max(first, Math.sqrt(second)) : 0;
  });
  const sorted = times.filter((time) => time > 0 && time < Infinity).sort();
  return sorted.length > 0 ? CELL_TIMES * sorted[sorted.length >> 1] : ARBITRARY;
}

/** The time between the frames of a run with no end. It is a power of two, and follows the pace of the solution. */
export class Spacing {
  length: number;
  private readonly first: number;
  private age = 0;

  private constructor(first: number) {
    this.first = first;
    this.length = first;
  }

  static async of(stepper: Stepper): Promise<Spacing> {
    return new Spacing(2 ** Math.round(Math.log2(await cellTime(stepper))));
  }

  /** Learns from the frame that has led from `before` to the stepper's state. */
  follow({ state, stages: { scales } }: Stepper, before: State): void {
    const change = scales.sizeOf(combine([1, state.u], [-1, before.u]), scales.with(state.u));
    this.age += this.length;
    const hasRoom = 2 * this.length <= SHARE_OF_AGE * this.age;
    if (change > CHANGE.none && change < CHANGE.slow && hasRoom) this.length *= 2;
    // What grows from nothing changes by much of its range at first, however short the frames.
    else if (change > CHANGE.fast && (this.length > this.first || hasRoom))
      this.length = Math.max(this.length / 2, this.first / 64);
  }
}
