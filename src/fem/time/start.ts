import { FREE } from "../../solver/system.ts";
import { BACKWARD_EULER } from "./multistep.ts";
import type { Effort, Stages } from "./stages.ts";
import { copyOf, type State } from "./state.ts";

/** The length of a probing step, as a share of a real one. A constraint's force is a second difference, and needs more. */
const PROBE = { free: 1e-6, constrained: 1e-4 };

/** A field with no derivative in time may start far from its equation. */
const FIRST_EFFORT: Effort = {
  goal: () => 1e-10,
  iterations: 200,
  leastDamping: 1e-10,
  expected: 0,
  trustsGuess: true,
};

/**
 * The state with the Dirichlet values of its instant, and the rates that the equations give it, from a very short step
 * of backward Euler. Under constraints the first such step jumps onto them. One more for each order finds their
 * forces, and a last one the rates of those.
 */
export async function consistent(stages: Stages, given: State, stepLength: number): Promise<State> {
  const { system, orders } = stages;
  const { ofUnknown, ofComponent, constrained } = orders;
  const start = copyOf(given);
  const values = system.prescribed(start.time);
  for (const k of system.held) start.u[k] = values[k];
  start.a.fill(0);
  for (let k = 0; k < start.v.length; k++) if (ofUnknown[k] < 2) start.v[k] = 0;

  const wanted = Math.max(PROBE[constrained ? "constrained" : "free"] * stepLength, 1e-13 * Math.abs(start.time));
  const length = 2 ** Math.round(Math.log2(wanted));
  const count = constrained ? 2 + Math.max(1, ...ofComponent) : 1;
  let probe = start;
  for (let step = 0; step < count; step++) {
    const from = copyOf(probe);
    from.a.fill(0);
    for (let k = 0; k < from.v.length; k++) if (ofUnknown[k] < 2) from.v[k] = 0;
    // The force of the jump is no guess for the force after it.
    if (step === 1) for (let k = 0; k < from.u.length; k++) if (ofUnknown[k] === 0) from.u[k] = start.u[k];
    probe = (await BACKWARD_EULER.take(stages, { from, length, effort: FIRST_EFFORT })).state;
  }

  const back = start.time - probe.time;
  for (let k = 0; k < start.u.length; k++) {
    const isFree = system.layout.fixed[k] === FREE;
    const order = ofUnknown[k];
    start.a[k] = order === 2 ? probe.a[k] : 0;
    if (order < 2 || constrained || !isFree) start.v[k] = probe.v[k] + back * start.a[k];
    if (constrained && isFree) start.u[k] = probe.u[k] + back * start.v[k];
  }
  return start;
}
