import type { State } from "../../../fem/time/state.ts";
import type { Stepper } from "../../../fem/time/stepper.ts";
import type { Spectrum } from "../../../gpu/live/spectrum.ts";
import { formatNumber } from "../../../support/words.ts";

/** What the device's corrections may leave: as a share of a step's tolerance, and of how far the rates move a field. */
export const LEFT = { ofTolerance: 0.05, ofMotion: 1e-3 };

/** What f32 does to a field, as a share of its size. */
export const ROUNDING = 2 ** -21;

/** The audit allows this many times what the device allows itself, as both only estimate. */
const MARGIN = 10;

/** An audit needs one digit. */
const ROUGH = 0.1;

/** The device's last step. */
export interface Audited {
  before: Pick<State, "u" | "v">;
  after: State;
  length: number;
  gain: number;
  /** As shares of the scales: the tolerance of a step, and this one's own estimate of its error. */
  tolerance: number;
  error: number;
  scales: number[];
}

/**
 * Checks a step in f64, with the CPU's own integrals: that its end meets the equations, and that its fields have moved
 * as their rates say. Each defect is turned into the change of the fields that would mend it. Gives the fault as a clause.
 */
export async function audit(
  { system, stages }: Stepper,
  spectrum: Spectrum,
  step: Audited,
): Promise<string | undefined> {
  const { before, after, length, gain, tolerance, error, scales } = step;
  const orders = stages.orders.ofComponent;
  const m = orders.length;
  const reach = orders.map((order) => gain ** order);
  const sizeOf = (change: Float64Array) =>
    change.every(Number.isFinite) ? stages.scales.sizeOf(change, scales) : Infinity;
  const moved = (rates: Float64Array) => sizeOf(rates.map((rate, k) => reach[k % m] * rate));
  const fault = (what: string, size: number) => `${what} by ${formatNumber(size, 2)} of a field's range in one step`;

  const miss = moved(spectrum.solve(await system.imbalance(after), gain, ROUGH));
  const motion = moved(after.v.map((v, k) => (orders[k % m] === 2 ? after.a[k] : v)));
  const allowed = Math.max(ROUNDING, Math.min(LEFT.ofTolerance * tolerance, LEFT.ofMotion * motion));
  if (!(miss <= MARGIN * allowed)) return fault("it missed the equations", miss);

  // The trapezoid rule's defect is of the order of a step's error. The solve damps what is too fast for either.
  const gap = after.u.map((u, k) => u - before.u[k] - (length / 2) * (after.v[k] + before.v[k]));
  for (const k of system.held) gap[k] = 0;
  const [v, a] = [1, 2].map((order) => gap.map((value, k) => (orders[k % m] === order ? value : 0)));
  const masses = (await system.masses(after)).map((mass) => mass?.matrix);
  const stored = system.addStorage(new Float64Array(gap.length), { ...after, v, a }, masses);
  const drift = sizeOf(spectrum.solve(stored, gain, ROUGH));
  return drift <= MARGIN * Math.max(tolerance, error, ROUNDING) ? undefined : fault("it left its own rates", drift);
}
