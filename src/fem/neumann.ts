import { assembleLoad } from "../assembly/assemble.ts";
import { sampleCount, valueAt } from "../assembly/coefficient.ts";
import { domainPatches, type Form, slot } from "../assembly/form.ts";
import { SimplexGeometry } from "../mesh/simplex.ts";
import type { Environment } from "../solver/environment.ts";
import { solverFor } from "../solver/floating.ts";
import { leaksOf } from "../solver/saddle/leaks.ts";
import type { Data } from "../solver/solver.ts";
import { diagonalOf } from "../solver/structure.ts";
import { HELD, type LinearSystem, residual } from "../solver/system.ts";
import { addScaled, dot, maxAbs } from "../solver/vectors.ts";
import { ringOf } from "../space/ring.ts";
import { sizeOf } from "../space/support.ts";
import { solveDense } from "../support/dense.ts";
import { VfemError } from "../support/errors.ts";
import { formatNumber } from "../support/words.ts";
import { floatingOf, type Unanchored } from "./anchors.ts";
import type { Discretization } from "./discretize.ts";

/** The most that polygons in place of curved boundaries may excuse, as a fraction of all sources and fluxes. */
const MOST_GEOMETRIC = 0.02;

/** The weights that take the mean of one component over the domain. */
function meanWeights(form: Form, component: number): Float64Array {
  const terms = [{ ...slot("f", component), coefficient: { at: "constant", values: Float64Array.of(1) } as const }];
  const weights = assembleLoad({ ...form, patches: domainPatches(form).map((patch) => ({ ...patch, terms })) });
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

/**
 * The imbalance that discretising compatible data can leave. A datum's interpolant errs by about Σ |T| osc² / range,
 * which is O(h²) where it is smooth and O(h) where it jumps. Curved boundaries add O(h²) of the whole.
 */
function excusable(form: Form, component: number, turnover: number): { slack: number; gross: number } {
  let [slack, gross] = [0, turnover];
  for (const patch of form.patches) {
    const geometry = new SimplexGeometry(form.mesh, patch.dimension);
    const ring = ringOf(form.mesh, patch.dimension);
    const centre = new Float64Array(patch.dimension + 1).fill(1 / (patch.dimension + 1));
    for (const { coefficient } of patch.terms.filter(({ kind, row }) => kind === "f" && row === component)) {
      const n = sampleCount(coefficient, patch);
      let [roughness, least, most] = [0, Infinity, -Infinity];
      for (let s = 0; s < sizeOf(patch); s++) {
        geometry.load(patch.simplices, s);
        const measure = geometry.measure * ring(patch.members[s], centre);
        let [low, high] = [Infinity, -Infinity];
        for (let i = 0; i < n; i++) {
          const value = valueAt(coefficient, patch.simplices, n, s, i);
          low = Math.min(low, value);
          high = Math.max(high, value);
          gross += (measure * Math.abs(value)) / n;
        }
        roughness += measure * (high - low) ** 2;
        least = Math.min(least, low);
        most = Math.max(most, high);
      }
      if (most > least) slack += (0.6 * roughness) / (most - least);
    }
  }
  const domain = domainPatches(form);
  const { dimension } = domain[0];
  const cells = domain.reduce((sum, patch) => sum + sizeOf(patch), 0);
  const geometric = form.mesh.dim === 1 ? 0 : Math.min(MOST_GEOMETRIC, 4 * cells ** (-2 / Math.max(dimension, 1)));
  return { slack: Math.min(slack, gross / 4) + (geometric + 1e-9) * gross, gross };
}

/** The size of what other fields' Dirichlet values feed into a component's equations, as an inflow does into continuity. */
function boundaryTurnover(system: LinearSystem, prescribed: Float64Array, component: number): number {
  const fed = residual(
    { ...system, load: new Float64Array(prescribed.length) },
    prescribed,
    new Float64Array(prescribed.length),
  );
  return fed.reduce((sum, value, u) => (u % system.matrix.width === component ? sum + Math.abs(value) : sum), 0);
}

const zeroMeanNote = (name: string) =>
  `Nothing anchors ${name} (a pure Neumann problem), so it is the solution with zero mean.`;

function judge(form: Form, component: number, name: string, imbalance: number, turnover: number): string {
  const { slack, gross } = excusable(form, component, turnover);
  const amount = `${formatNumber(imbalance)} (${formatNumber((100 * Math.abs(imbalance)) / gross, 2)}% of their size)`;
  if (Math.abs(imbalance) > slack && gross > 0) {
    throw new VfemError(
      "singular",
      `There is no solution: the data of this pure Neumann problem are incompatible. Nothing anchors ${name}, so its ` +
        `sources and boundary fluxes must add up to 0, but the imbalance is ${amount}. ` +
        "Balance them, or add a Dirichlet or Robin condition.",
    );
  }
  const note = zeroMeanNote(name);
  if (gross === 0 || !(Math.abs(imbalance) > 1e-9 * gross)) return note;
  return `${note} The data's imbalance of ${amount} is within the error of the mesh, and was spread evenly over the domain.`;
}

/** The unknown of a component with the largest diagonal: holding it disturbs the conditioning least. */
function stiffestUnknowns(system: LinearSystem, components: number[]): number[] {
  const diagonal = diagonalOf(system);
  const size = (u: number) => (system.fixed[u] ? -1 : Math.abs(diagonal[u]));
  return components.map((a) => {
    let best = a;
    for (let u = a; u < diagonal.length; u += system.matrix.width) if (size(u) > size(best)) best = u;
    return best;
  });
}

/** Gives u, and the load that it solves. The form is that which the data come from. */
export type NeumannSolve = (data: Data, form: Form) => Promise<{ x: Float64Array; load: Float64Array }>;

/**
 * Solves K u + λ w = f with mean(u) = 0, for the weights w of the mean: λ is the data's imbalance. One node is held,
 * which makes K regular. Convection makes a null vector of K or Kᵀ differ from the constant, and costs one more solve.
 */
export function neumannSolver(
  system: LinearSystem,
  { form: first, components: names }: Discretization,
  unanchored: Unanchored,
  environment: Environment,
): NeumannSolve {
  const { shiftable, conserved } = unanchored;
  const components = floatingOf(unanchored);
  const zeros = () => new Float64Array(system.load.length);
  const pins = stiffestUnknowns(system, components);
  const fixed = system.fixed.slice();
  for (const pin of pins) fixed[pin] = HELD;
  const solver = solverFor({ ...system, fixed }, environment);
  const means = components.map((a) => meanWeights(first, a));
  const indicators = components.map((a) => zeros().map((_, u) => Number(u % first.m === a && !system.fixed[u])));

  const totals = (rows: Float64Array) => indicators.map((indicator) => dot(indicator, rows));
  /** No unknown is left in the sum of a component's equations, as in a closed vessel, so no solve is needed. */
  const closed = components.every((a) => conserved.includes(a) || leaksOf(system, a).length === 0);

  /** What the held nodes would have to supply. */
  const reactions = async (load: Float64Array, prescribed: Float64Array) => {
    if (conserved.length === components.length) return totals(load);
    if (closed) return totals(residual({ ...system, load }, prescribed, zeros()));
    const r = residual({ ...system, load }, await solver.solve({ load, prescribed }), zeros());
    return pins.map((pin) => r[pin]);
  };
  const responses: number[][] = [];
  const nulls: Float64Array[] = [];

  const tell = (data: Data, form: Form, a: number, imbalance: number) => {
    const turnover = conserved.includes(a) ? 0 : boundaryTurnover(system, data.prescribed, a);
    const note = judge(form, a, names[a], imbalance, turnover);
    // Of several solves in one run, the last is the answer.
    const { notes } = environment.log;
    const earlier = notes.findIndex((told) => told.startsWith(zeroMeanNote(names[a])));
    notes[earlier < 0 ? notes.length : earlier] = note;
  };

  return async (data, form) => {
    const again = responses.length > 0;
    for (const mean of means.slice(responses.length)) responses.push(await reactions(mean, zeros()));
    const rows = components.map((_, k) => responses.map((response) => response[k]));
    const imbalances = solveDense(rows, await reactions(data.load, data.prescribed));
    const load = data.load.slice();
    for (const [k, a] of components.entries()) {
      if (!again || data.rough === undefined) tell(data, form, a, imbalances[k]);
      addScaled(load, -imbalances[k], means[k]);
    }
    // A source that is all imbalance leaves only rounding.
    if (maxAbs(load) < 1e-14 * maxAbs(data.load)) load.fill(0);

    const prescribed = data.prescribed.slice();
    for (const pin of pins) prescribed[pin] = data.guess?.[pin] ?? 0;
    const x = await solver.solve({ ...data, load, prescribed });
    for (let k = nulls.length; k < components.length; k++) {
      const raised = { load: zeros(), prescribed: zeros().fill(1, pins[k], pins[k] + 1) };
      nulls.push(shiftable.includes(components[k]) ? indicators[k] : await solver.solve(raised));
    }
    const gram = means.map((mean) => nulls.map((vector) => dot(mean, vector)));
    const levels = means.map((mean) => dot(mean, x));
    for (const [k, shift] of solveDense(gram, levels).entries()) addScaled(x, -shift, nulls[k]);
    return { x, load };
  };
}
