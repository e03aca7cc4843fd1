import { scaledTerm } from "../../assembly/form.ts";
import type { SolveReport, SolverOptions } from "../../solver/report.ts";
import { DEFAULT_TOLERANCE } from "../../solver/solver.ts";
import type { BlockMatrix } from "../../solver/sparse.ts";
import { HELD, type LinearSystem, reactionsOf } from "../../solver/system.ts";
import { addScaled, maxAbs } from "../../solver/vectors.ts";
import { floatingOf, type Unanchored } from "../anchors.ts";
import { PreparedSolver } from "../prepared.ts";
import type { Tangent } from "./forces.ts";
import type { Masses } from "./semidiscrete.ts";

/** An iteration finds the change from a good guess, so this leaves far less of the field itself. */
const CHANGE_TOLERANCE = 1e-7;

/** What a correction of the chord method need gain, since the next one mends the rest. */
const ROUGH = 1e-4;

/** A residual so small that scaling it up would overflow. It is the far tail of a pulse, and counts as 0. */
const UNDERFLOW = 1e-250;

/** With one matrix, where the steps are chosen and so their number is not known. */
const USUAL_SOLVES = 100;

function reverse(x: Float64Array): Float64Array {
  for (let k = 0; k < x.length; k++) x[k] = Math.abs(x[k]) < UNDERFLOW ? 0 : -x[k];
  return x;
}

function addColumns(sum: Float64Array, { values, width: m }: BlockMatrix, factors: number[]): void {
  for (let b = 0; b < m; b++) for (let k = b, factor = factors[b]; k < sum.length; k += m) sum[k] += factor * values[k];
}

/** J + M₁/g + M₂/g², with the gain g of each column's component: as a matrix, and as the form that a device assembles. */
function combined({ discretization, matrix, load }: Tangent, masses: Masses, gains: number[]): Tangent {
  const values = matrix.values.slice();
  const patches = discretization.form.patches.map((patch) => ({ ...patch, terms: [...patch.terms] }));
  for (const [k, mass] of masses.entries()) {
    if (!mass) continue;
    const factors = gains.map((gain) => gain ** -(k + 1));
    addColumns(values, mass.matrix, factors);
    // Both forms list the patches of the equations first, and in the same order.
    for (const [j, { terms }] of mass.form.patches.entries())
      patches[j].terms.push(...terms.map((term) => scaledTerm(term, factors[term.column])));
  }
  const form = { ...discretization.form, patches };
  return { discretization: { ...discretization, form }, matrix: { ...matrix, values }, load };
}

interface Made {
  /** The Jacobian and the masses that it is made of. */
  parts: unknown[];
  system: LinearSystem;
  zeros: Float64Array;
  /** Whether the f64 loop has solved with it, and whether one pass through its factors was then as good. */
  checked: boolean;
  trusted: boolean;
}

/** The matrix of the stages of one length, prepared for solving. It may have been made at an earlier state. */
export class StageMatrix {
  readonly gains: number[];
  readonly factored: boolean;
  /** Solves so far, with this Jacobian or earlier ones. */
  uses = 0;
  /** Iterations that a new Jacobian might have spared. */
  wasted = 0;
  unanchored: Unanchored = { shiftable: [], conserved: [] };
  private readonly solver = new PreparedSolver();
  private readonly options: SolverOptions;
  private readonly expected: number;
  private made: Made | undefined;

  constructor(gains: number[], options: SolverOptions, factored: boolean, expected: number) {
    this.expected = Math.max(expected, USUAL_SOLVES);
    this.gains = gains;
    this.factored = factored;
    this.options = factored
      ? { ...options, method: "direct", preview: false }
      : { ...options, tolerance: options.tolerance ?? CHANGE_TOLERANCE };
  }

  get ready(): boolean {
    return this.made !== undefined;
  }

  /** Whether it has been solved with, and so has something to report. */
  get used(): boolean {
    return this.uses > 0 && this.solver.busy && this.ready;
  }

  isMadeOf({ matrix }: Tangent, masses: Masses): boolean {
    return [matrix, ...masses.map((mass) => mass?.matrix)].every((part, k) => part === this.made?.parts[k]);
  }

  async make(tangent: Tangent, masses: Masses): Promise<void> {
    this.made = undefined;
    if (!this.solver.busy) await this.solver.begin(this.options);
    this.solver.expect(this.expected);
    const { discretization, ...assembled } = combined(tangent, masses, this.gains);
    const { system, unanchored } = await this.solver.update(discretization, assembled);
    const parts = [tangent.matrix, ...masses.map((mass) => mass?.matrix)];
    this.made = { parts, system, zeros: new Float64Array(system.load.length), checked: false, trusted: false };
    this.unanchored = unanchored;
    this.wasted = 0;
  }

  /** The change of u that cancels an imbalance, which is overwritten. Unless it is `final`, another correction follows if need be. */
  async correction(
    imbalance: Float64Array,
    u: Float64Array,
    final: boolean,
    boundaryMoves: boolean,
  ): Promise<Float64Array> {
    const { solver, made } = this;
    if (!made) throw new Error("The stage has no matrix yet.");
    const { matrix, fixed } = made.system;
    const { zeros } = made;
    // Only the Dirichlet values themselves tell whether as much flows out of a closed vessel as flows in.
    const whole = floatingOf(this.unanchored).length > 0 && (boundaryMoves || !made.checked);
    const data = whole
      ? {
          load: reactionsOf({ matrix, load: imbalance }, u),
          prescribed: u.map((x, k) => (fixed[k] === HELD ? x : 0)),
          guess: u,
        }
      : { load: reverse(imbalance), prescribed: zeros, guess: zeros };
    const rough = !whole && (made.trusted || !final) ? ROUGH : undefined;
    let x: Float64Array;
    try {
      x = made.checked ? await solver.improve({ ...data, rough }) : (await solver.solve(data)).x;
    } catch (error) {
      // A solver that has failed has used up its methods.
      this.made = undefined;
      throw error;
    }
    if (!made.checked && maxAbs(data.load) > 0) {
      made.checked = true;
      made.trusted = await this.isExact(data.load);
    }
    this.uses++;
    if (whole) addScaled(x, -1, u);
    return x;
  }

  report(): SolveReport {
    return this.solver.report();
  }

  dispose(): void {
    this.solver.dispose();
    this.made = undefined;
  }

  /** Whether one pass through the factors is as good as the f64 loop, which would take two at least. */
  private async isExact(load: Float64Array): Promise<boolean> {
    const { solver } = this;
    if (solver.report().method !== "direct" || floatingOf(this.unanchored).length > 0) return false;
    const zeros = new Float64Array(load.length);
    await solver.solve({ load, prescribed: zeros, guess: zeros, rough: ROUGH });
    return solver.report().residual <= (this.options.tolerance ?? DEFAULT_TOLERANCE);
  }
}
