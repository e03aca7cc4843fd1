import { diagonalEntries } from "../../solver/sparse.ts";
import { FREE, multiplyDifferences } from "../../solver/system.ts";
import { dot, fillNoise, norm, scale } from "../../solver/vectors.ts";
import { invert } from "../../support/dense.ts";
import { VfemError } from "../../support/errors.ts";
import type { Pace } from "../../support/pacer.ts";
import { lastOf } from "./forces.ts";
import type { Orders } from "./orders.ts";
import type { Scheme, Step, Taken } from "./scheme.ts";
import type { Masses, Semidiscrete } from "./semidiscrete.ts";
import { asSetback } from "./stages.ts";
import { combine, copyOf, type State } from "./state.ts";
import { lumped } from "./storage.ts";

/** Enough for the largest eigenvalue to within about a thousandth. */
const POWER_ITERATIONS = 300;

/** Above the first, the largest eigenvalue counts as real, and below the second as imaginary. */
const COSINES = { real: 0.95, undamped: 0.01 };

/** The step to the first rate of Dirichlet values, as a share of a real one. */
const PROBE = 1e-6;

/** u₁ = u₀ + h ∂u/∂t with lumped masses, so that no system is solved. */
export class ForwardEuler implements Scheme {
  readonly name = "forward-euler";
  readonly power = 2;
  readonly share = 1;
  readonly growth = 2;
  private readonly system: Semidiscrete;
  private readonly orders: Orders;
  private readonly lastLumps = lastOf<Masses, ReturnType<ForwardEuler["lump"]>>();

  constructor(system: Semidiscrete, orders: Orders) {
    this.system = system;
    this.orders = orders;
    if (!orders.constrained) return;
    const reason =
      "Forward Euler needs a derivative in time in every equation, and of every field. A constraint, such as continuity, needs another scheme.";
    throw new VfemError("input", reason);
  }

  async start(given: State, stepLength: number): Promise<State> {
    const state = copyOf(given);
    const now = this.system.prescribed(state.time);
    const soon = this.system.prescribed(state.time + PROBE * stepLength);
    for (const k of this.system.held) [state.u[k], state.v[k]] = [now[k], (soon[k] - now[k]) / (PROBE * stepLength)];
    return this.withRates(state);
  }

  async take(_: unknown, { from, length: h }: Step): Promise<Taken> {
    try {
      const time = from.time + h;
      const [u, v] = [combine([1, from.u], [h, from.v]), combine([1, from.v], [h, from.a])];
      const values = this.system.prescribed(time);
      for (const k of this.system.held) [u[k], v[k]] = [values[k], (values[k] - from.u[k]) / h];
      const state = await this.withRates({ time, u, v, a: from.a.slice() });
      return { state, error: () => combine([h / 2, state.v], [-h / 2, from.v]) };
    } catch (error) {
      throw asSetback(error);
    }
  }

  /** The left side of the equations in every row, with the lumped masses. */
  async imbalance(state: State): Promise<Float64Array> {
    return this.system.addStorage(await this.system.force(state), state, (await this.lumps(state)).matrices);
  }

  /** 2 Re λ / |λ|², for the largest eigenvalue λ of the lumped M⁻¹ J. Diffusion, whose λ is real, is stable up to 2 / λ. */
  async limit(state: State, pace: Pace): Promise<number> {
    const { matrix } = await this.system.tangent(state);
    const { solve } = await this.lumps(state);
    let x = solve(fillNoise(new Float64Array(state.u.length)));
    const product = new Float64Array(x.length);
    const growth: number[] = [];
    // A complex pair of eigenvalues turns the vector in each iteration, by their argument.
    const cosines: number[] = [];
    for (let k = 0; k < POWER_ITERATIONS && norm(x) > 0; k++) {
      scale(x, 1 / norm(x));
      multiplyDifferences(matrix, x, product);
      const next = solve(product);
      growth.push(norm(next));
      cosines.push(dot(x, next) / (norm(next) || 1));
      x = next;
      await pace();
    }
    // Among many close eigenvalues the growth nears the largest as 1/k does 0, so the last half shows what is left.
    const [half = 0, last = 0] = [growth[growth.length >> 1], growth.at(-1)];
    const size = last + Math.max(0, last - half);
    const late = cosines.slice(cosines.length >> 1);
    const cosine = Math.abs(late.reduce((sum, value) => sum + value, 0)) / late.length;
    if (size === 0 || cosine > COSINES.real) return 2 / size;
    return cosine < COSINES.undamped ? 0 : (2 * cosine) / size;
  }

  /** Gives the free unknowns their highest derivative, from the equations. */
  private async withRates(state: State): Promise<State> {
    const { ofUnknown } = this.orders;
    const { fixed } = this.system.layout;
    const highest = (k: number) => (ofUnknown[k] === 2 ? state.a : state.v);
    for (let k = 0; k < fixed.length; k++) if (fixed[k] === FREE) highest(k)[k] = 0;
    const rates = (await this.lumps(state)).solve(await this.imbalance(state));
    for (let k = 0; k < fixed.length; k++) if (fixed[k] === FREE) highest(k)[k] = -rates[k];
    return state;
  }

  private async lumps(state: State) {
    const masses = await this.system.masses(state);
    return this.lastLumps(masses, () => this.lump(masses));
  }

  /** The lumped masses, and the means to solve with those of each unknown's highest derivative. */
  private lump(masses: Masses) {
    const { m, layout } = this.system;
    const { ofUnknown } = this.orders;
    const matrices = masses.map((mass) => mass && lumped(mass.matrix, mass.form));
    const inverses = new Float64Array(ofUnknown.length * m);
    const swaps = new Uint32Array(m);
    for (let k = 0; k < inverses.length; k++) {
      const [row, b] = [Math.floor(k / m), k % m];
      const node = Math.floor(row / m);
      const matrix = matrices[ofUnknown[node * m + b] - 1];
      if (!matrix || layout.fixed[row] !== FREE || layout.fixed[node * m + b] !== FREE)
        inverses[k] = Number(row % m === b);
      else inverses[k] = matrix.values[(diagonalEntries(matrix)[node] * m + (row % m)) * m + b];
    }
    for (let block = 0; block < inverses.length; block += m * m) invert(inverses, block, m, swaps);
    const solve = (load: Float64Array) => {
      const x = new Float64Array(load.length);
      for (let k = 0; k < x.length; k++) {
        if (layout.fixed[k] !== FREE) continue;
        for (let b = 0, first = k - (k % m); b < m; b++) x[k] += inverses[k * m + b] * load[first + b];
      }
      return x;
    };
    return { matrices, solve };
  }
}
