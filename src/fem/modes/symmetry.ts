import type { Form } from "../../assembly/form.ts";
import { freeMatrix } from "../../solver/direct/free-matrix.ts";
import { mirrorEntries } from "../../solver/direct/graph.ts";
import { symmetricEigen } from "../../solver/eigen/dense.ts";
import type { Pencil } from "../../solver/eigen/pencil.ts";
import { diagonalEntries, entryOf } from "../../solver/sparse.ts";
import type { LinearSystem } from "../../solver/system.ts";
import { VfemError } from "../../support/errors.ts";
import { indices } from "../../support/numbers.ts";
import type { Discretization } from "../discretize.ts";

/** An entry and its mirror image agree, but for rounding, to this share of the entries around them. */
const ROUNDING = 1e-11;

/** Field `row`'s equation holds field `column` otherwise than the other way round. */
export interface Asymmetry {
  row: number;
  column: number;
  /** The mirror image of the largest entry between the two, over that entry. */
  ratio: number;
}

/** For each pair of fields, in both orders, between which the matrix is not symmetric on the free unknowns. */
export function asymmetriesOf(system: LinearSystem): Asymmetry[] {
  if (system.traits.symmetric) return [];
  const m = system.matrix.width;
  const matrix = freeMatrix(system);
  const { start, columns, values } = matrix;
  const mirror = mirrorEntries(matrix);
  const own = diagonalEntries(matrix);
  const [largest, ratios, gaps] = indices(3).map(() => new Float64Array(m * m));
  for (let u = 0; u < own.length; u++) {
    for (let k = start[u]; k < start[u + 1]; k++) {
      const pair = (u % m) * m + (columns[k] % m);
      const gap = Math.abs(values[k] - values[mirror[k]]);
      const diagonal = Math.sqrt(Math.abs(values[own[u]])) * Math.sqrt(Math.abs(values[own[columns[k]]]));
      if (gap > ROUNDING * diagonal) gaps[pair] = Math.max(gaps[pair], gap);
      if (u === columns[k] || Math.abs(values[k]) <= largest[pair]) continue;
      largest[pair] = Math.abs(values[k]);
      ratios[pair] = values[mirror[k]] / values[k];
    }
  }
  return indices(m * m)
    .map((pair) => ({ row: Math.floor(pair / m), column: pair % m, ratio: ratios[pair] }))
    .filter(({ row, column }) => {
      // Within a field the diagonal gives the scale. A constraint has none, so there the largest entry does.
      const pair = row * m + column;
      return gaps[pair] > (row === column ? 0 : ROUNDING * largest[pair]);
    });
}

/**
 * Factors for the equations without mass that would make the matrix symmetric, if any can. Such an equation may be
 * written with either sign and in any units, as continuity is.
 */
export function constraintFactors(asymmetries: Asymmetry[], mass: Form): number[] {
  const weighty = new Set(mass.patches.flatMap(({ terms }) => terms.map(({ row }) => row)));
  return indices(mass.m).map(
    (a) => (!weighty.has(a) && asymmetries.find(({ row, column }) => row === a && weighty.has(column))?.ratio) || 1,
  );
}

function causeOf({ row, column }: Asymmetry, { form, components }: Discretization): string {
  const [own, other] = [components[row], components[column]];
  if (row !== column) return `${other} enters the equation for ${own} otherwise than ${own} enters that for ${other}`;
  const terms = form.patches.flatMap((patch) => patch.terms).filter((term) => term.row === row && term.column === row);
  return terms.some(({ kind }) => kind === "b" || kind === "c")
    ? `the equation for ${own} has a first derivative of ${own}, as convection does (the terms b and c)`
    : `the matrix A in the equation for ${own} is not symmetric`;
}

export function notSymmetric(
  asymmetries: Asymmetry[],
  discretization: Discretization,
  advice: string[] = [],
): VfemError {
  const cause = causeOf(asymmetries.find(({ row, column }) => row === column) ?? asymmetries[0], discretization);
  const reason = `Modes need a symmetric problem, or their eigenvalues may be complex. Here ${cause}.`;
  return new VfemError("input", [reason, ...advice].join(" "));
}

export function notHermitian(): VfemError {
  const reason =
    'A step with "complex" and "modes" must be Hermitian, and this one is not, so its eigenvalues may be complex. ' +
    "Losses have that effect: an absorbing boundary, a matched layer, or an imaginary part in A, a0 or a modulus.";
  return new VfemError("input", `${reason} To find a damped resonance, solve at several frequencies.`);
}

export function massNotHermitian(origin: string): VfemError {
  const reason = `A step with "complex" and "modes" must be Hermitian, and the coefficient of ${origin} is not.`;
  const advice = "For the energies of Schrödinger's equation i dt(u) = H u, leave out the term with dt.";
  return new VfemError("input", origin === "dt" ? `${reason} ${advice}` : reason);
}

/** Refuses a mass that couples the fields so strongly that some combination of them has a negative one. */
export function refuseIndefiniteMass({ free, masses, system }: Pencil, mass: Form): void {
  if (mass.patches.every(({ terms }) => terms.every(({ row, column }) => row === column))) return;
  const { m } = mass;
  for (let first = 0; first < masses.length; first += m) {
    const unknowns = indices(m).flatMap((a) => (system.fixed[first + a] ? [] : first + a));
    const roots = unknowns.map((u) => Math.sqrt(masses[u]) || 1e-150);
    const entry = (i: number, j: number) =>
      free.mass.values[entryOf(free.mass, unknowns[i], unknowns[j])] / roots[i] / roots[j];
    if (symmetricEigen(unknowns.length, entry).values[0] < -1e-9) {
      const reason = "Modes need a mass that is never negative, but this one is for some combination of the fields.";
      throw new VfemError("input", `${reason} Its entries off the diagonal are too large.`);
    }
  }
}
