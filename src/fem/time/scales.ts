import type { BlockMatrix } from "../../solver/sparse.ts";
import { ABSENT, FREE } from "../../solver/system.ts";
import { blockSizes, type Orders } from "./orders.ts";

/** A field that varies by less than this share of its size is measured against that, since rounding blurs the rest. */
const FLAT = 1e-7;

/** A field with less than this share of another's range, weighed by their masses, may be 0 but for that one's errors. */
const FAINT = 1e-4;

/** The least and the greatest value of each component. */
interface Extents {
  low: number[];
  high: number[];
}

/** What errors are measured against: the range that each field has had, in space and in time. */
export class Scales {
  private seen: Extents;
  private readonly fixed: Uint8Array;
  private readonly orders: Orders;
  /** The square root of each component's mass, which makes fields of different units comparable. */
  private readonly weights: number[];

  constructor(fixed: Uint8Array, orders: Orders, masses: (BlockMatrix | undefined)[]) {
    const m = orders.ofComponent.length;
    const sizes = masses.map((matrix) => matrix && blockSizes(matrix));
    this.fixed = fixed;
    this.orders = orders;
    this.seen = { low: new Array(m).fill(Infinity), high: new Array(m).fill(-Infinity) };
    this.weights = orders.ofComponent.map((order, a) => {
      const own = sizes[order - 1] ?? [];
      let sum = 0;
      for (let k = a * m + a; k < own.length; k += m * m) sum += own[k];
      return Math.sqrt(sum);
    });
  }

  /** Those seen so far, widened by a state. */
  private extentsWith(u: Float64Array): Extents {
    const { fixed } = this;
    const [low, high] = [[...this.seen.low], [...this.seen.high]];
    for (let a = 0, m = low.length; a < m; a++) {
      let [least, most] = [low[a], high[a]];
      for (let k = a; k < u.length; k += m) {
        if (fixed[k] === ABSENT) continue;
        if (u[k] < least) least = u[k];
        if (u[k] > most) most = u[k];
      }
      [low[a], high[a]] = [least, most];
    }
    return { low, high };
  }

  see(u: Float64Array): void {
    this.seen = this.extentsWith(u);
  }

  /** Takes over what another has seen. */
  adopt({ seen: { low, high } }: Scales): void {
    const { seen } = this;
    this.seen = {
      low: low.map((x, a) => Math.min(x, seen.low[a])),
      high: high.map((x, a) => Math.max(x, seen.high[a])),
    };
  }

  /** The scale of each component, with this state among those seen. None is below its floor. */
  with(u?: Float64Array, floors: number[] = []): number[] {
    const { weights, orders } = this;
    const { low, high } = u ? this.extentsWith(u) : this.seen;
    const ranges = low.map((least, a) => Math.max(high[a] - least, FLAT * Math.max(high[a], -least), floors[a] ?? 0));
    return ranges.map((range, a) => {
      const peers = ranges.map((other, b) =>
        orders.ofComponent[b] === orders.ofComponent[a] ? other * weights[b] : 0,
      );
      return Math.max(range, weights[a] && (FAINT * Math.max(...peers)) / weights[a]);
    });
  }

  /** The largest entry of a change over its component's scale, among the free unknowns of at least some order. */
  sizeOf(change: Float64Array, scales: number[], leastOrder = 0): number {
    const { fixed } = this;
    const { ofUnknown } = this.orders;
    let size = 0;
    for (let a = 0, m = scales.length; a < m; a++) {
      let most = 0;
      for (let k = a; k < change.length; k += m) {
        const entry = Math.abs(change[k]);
        if (entry > most && fixed[k] === FREE && ofUnknown[k] >= leastOrder) most = entry;
      }
      if (most > 0) size = Math.max(size, most / scales[a]);
    }
    return size;
  }
}
