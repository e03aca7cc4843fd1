import { VfemError } from "../../support/errors.ts";
import type { Pace } from "../../support/pacer.ts";
import { type CsrMatrix, rowCount } from "../sparse.ts";
import { SingularMatrixError } from "./factors.ts";
import { pivotRoots } from "./magnitudes.ts";

/** The entries that tie other equations to fixed unknowns, as they were given. */
export interface Lifting {
  rows: Uint32Array;
  columns: Uint32Array;
  values: Float64Array;
}

/** diag(rowScale) (A - lifting) diag(columnScale), in which the largest entry of each row and column is near 1. */
export interface Equilibrated {
  matrix: CsrMatrix;
  rowScale: Float64Array;
  columnScale: Float64Array;
  /** Its values are divided by the fixed unknown's diagonal entry, so that they multiply the right-hand side. */
  lifting: Lifting;
  /** To within rounding. */
  symmetric: boolean;
  /** The 1-norm. */
  norm: number;
}

const MOST_SWEEPS = 30;
/** Rows and columns count as equilibrated when their largest entries are within this factor of 1. */
const SLACK = 8;
const ASYMMETRY = 32 * Number.EPSILON;

const real = new Float64Array(1);
const words = new Uint32Array(real.buffer);

/** The power of two within a factor √2 of x. Scaling by it rounds nothing. */
function powerOfTwo(x: number): number {
  real[0] = x * Math.SQRT2;
  words[0] = 0;
  words[1] &= 0x7ff00000;
  return real[0];
}

/**
 * A row with only its diagonal entry fixes its unknown. Moving that column to the right-hand side restores the symmetry
 * that a Dirichlet condition took, and keeps the row's arbitrary scale out of the others.
 */
function liftFixedUnknowns(matrix: CsrMatrix, mirror: Uint32Array, diagonal: Float64Array): Lifting {
  const { start, columns, values } = matrix;
  const fixed: number[] = [];
  for (let i = 0; i < diagonal.length; i++) {
    let others = 0;
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      if (columns[k] === i) diagonal[i] = values[k];
      else others += Math.abs(values[k]);
    }
    if (!Number.isFinite(others + diagonal[i])) {
      throw new VfemError("input", `The equation of unknown ${i} has a coefficient that is not a finite number.`);
    }
    if (others > 0) continue;
    if (diagonal[i] === 0) throw new SingularMatrixError(i);
    fixed.push(i);
  }
  const moved: number[] = [];
  for (const i of fixed) {
    for (let k = start[i]; k < start[i + 1]; k++)
      if (columns[k] !== i && values[mirror[k]] !== 0) moved.push(mirror[k]);
  }
  const entries = new Uint32Array(moved);
  const lifting = {
    rows: entries.map((k) => columns[mirror[k]]),
    columns: entries.map((k) => columns[k]),
    values: Float64Array.from(entries, (k) => values[k] / diagonal[columns[k]]),
  };
  for (const k of moved) values[k] = 0;
  return lifting;
}

interface Scaling {
  matrix: CsrMatrix;
  mirror: Uint32Array;
  rowScale: Float64Array;
  columnScale: Float64Array;
}

/**
 * Osborne's balancing between whole components, whose equations may be in any units: trades row scale against column
 * scale, which leaves the diagonal alone, until no coupling is large in one direction only.
 */
function balanceComponents({ matrix, rowScale, columnScale }: Scaling, m: number): void {
  const { start, columns, values } = matrix;
  const largest = new Float64Array(m * m);
  for (let i = 0; i < rowScale.length; i++) {
    for (let k = start[i], end = start[i + 1], row = (i % m) * m; k < end; k++) {
      const size = Math.abs(values[k]) * rowScale[i] * columnScale[columns[k]];
      const block = row + (columns[k] % m);
      if (size > largest[block]) largest[block] = size;
    }
  }
  const trade = new Float64Array(m).fill(1);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    for (let p = 0; p < m; p++) {
      let inRow = 1;
      let inColumn = 1;
      for (let q = 0; q < m; q++) {
        if (q === p) continue;
        inRow = Math.max(inRow, (largest[p * m + q] * trade[q]) / trade[p]);
        inColumn = Math.max(inColumn, (largest[q * m + p] * trade[p]) / trade[q]);
      }
      trade[p] *= powerOfTwo(Math.sqrt(inRow / inColumn));
    }
  }
  for (let i = 0; i < rowScale.length; i++) {
    rowScale[i] /= trade[i % m];
    columnScale[i] *= trade[i % m];
  }
}

type Outcome = "in scale" | "balanced" | "changed";

/**
 * One sweep over the unknowns whose row or column is out of scale. Balancing trades as above; otherwise each is divided
 * by the root of its largest entry, after Ruiz.
 */
function sweepUnknowns({ matrix, mirror, rowScale, columnScale }: Scaling, balancing: boolean): Outcome {
  const { start, columns, values } = matrix;
  let outcome: Outcome = "in scale";
  for (let i = 0; i < rowScale.length; i++) {
    let inRow = 0;
    let inColumn = 0;
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const across = Math.abs(values[k]) * columnScale[columns[k]];
      const down = Math.abs(values[mirror[k]]) * rowScale[columns[k]];
      if (across > inRow) inRow = across;
      if (down > inColumn) inColumn = down;
    }
    if (inRow === 0 || inColumn === 0) throw new SingularMatrixError(i);
    inRow *= rowScale[i];
    inColumn *= columnScale[i];
    if (inRow < SLACK && inColumn < SLACK && inRow * SLACK > 1 && inColumn * SLACK > 1) continue;
    if (balancing) {
      if (outcome === "in scale") outcome = "balanced";
      if (inRow < SLACK * inColumn && inColumn < SLACK * inRow) continue;
      const trade = powerOfTwo(Math.sqrt(inRow / inColumn));
      rowScale[i] /= trade;
      columnScale[i] *= trade;
    } else {
      rowScale[i] *= powerOfTwo(1 / Math.sqrt(inRow));
      columnScale[i] *= powerOfTwo(1 / Math.sqrt(inColumn));
    }
    outcome = "changed";
  }
  return outcome;
}

/** Scales the values in place. */
function applyScaling({ matrix, mirror, rowScale, columnScale }: Scaling): { symmetric: boolean; norm: number } {
  const { start, columns, values } = matrix;
  const sums = new Float64Array(rowScale.length);
  let symmetric = true;
  for (let i = 0; i < rowScale.length; i++) {
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const j = columns[k];
      const value = values[k] * rowScale[i] * columnScale[j];
      values[k] = value;
      sums[j] += Math.abs(value);
      if (symmetric && j < i && Math.abs(value - values[mirror[k]]) > ASYMMETRY) symmetric = false;
    }
  }
  let norm = 0;
  for (let j = 0; j < sums.length; j++) if (sums[j] > norm) norm = sums[j];
  return { symmetric, norm };
}

/** Overwrites the values. */
export async function equilibrate(
  matrix: CsrMatrix,
  mirror: Uint32Array,
  m: number,
  pace: Pace,
): Promise<Equilibrated> {
  const diagonal = new Float64Array(rowCount(matrix));
  const lifting = liftFixedUnknowns(matrix, mirror, diagonal);
  await pace();
  const rowScale = pivotRoots(matrix, mirror, diagonal, m);
  for (let i = 0; i < rowScale.length; i++) rowScale[i] = rowScale[i] > 0 ? powerOfTwo(1 / rowScale[i]) : 1;
  const scaling = { matrix, mirror, rowScale, columnScale: rowScale.slice() };
  if (m > 1) balanceComponents(scaling, m);
  let outcome: Outcome = "changed";
  for (const balancing of [true, false]) {
    for (let sweep = 0; sweep < MOST_SWEEPS && outcome !== "in scale"; sweep++) {
      await pace();
      outcome = sweepUnknowns(scaling, balancing);
      if (outcome === "balanced") break;
    }
  }
  return { matrix, rowScale, columnScale: scaling.columnScale, lifting, ...applyScaling(scaling) };
}
