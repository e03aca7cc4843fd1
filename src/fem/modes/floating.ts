import { assemble } from "../../assembly/assemble.ts";
import type { Form } from "../../assembly/form.ts";
import type { Block } from "../../solver/eigen/blocks.ts";
import type { Pencil } from "../../solver/eigen/pencil.ts";
import { diagonalEntries } from "../../solver/sparse.ts";
import { DisjointSets } from "../../support/disjoint-sets.ts";
import { plainMass } from "./forms.ts";

/** Sums that cancel to this share of their entries are 0 but for rounding: in a field's own rows, and in the others'. */
const CANCELLED = { own: 1e-13, other: 1e-10 };

/** The unknowns without mass, in connected pieces of one field each. */
function masslessPieces({ massless, masses, free, system }: Pencil): number[][] {
  const { start, columns } = free.stiffness;
  const m = system.matrix.width;
  const sets = new DisjointSets(masses.length);
  for (const u of massless) {
    for (let k = start[u]; k < start[u + 1]; k++) {
      if (columns[k] % m === u % m && masses[columns[k]] === 0) sets.join(u, columns[k]);
    }
  }
  const pieces = new Map<number, number[]>();
  for (const u of massless) {
    if (sets.find(u) === u) pieces.set(u, []);
    pieces.get(sets.find(u))?.push(u);
  }
  return [...pieces.values()];
}

/** The pieces to which a constant can be added at no cost, as to the pressure in a closed vessel. */
export function floatingPieces(pencil: Pencil): number[][] {
  if (pencil.massless.length === 0) return [];
  const { start, columns, values } = pencil.free.stiffness;
  const m = pencil.system.matrix.width;
  const [sums, sizes] = [pencil.pool.take().fill(0), pencil.pool.take().fill(0)];
  return masslessPieces(pencil).filter((piece) => {
    // The matrix is symmetric, so the piece's rows add up to what a constant there does to each equation.
    const touched: number[] = [];
    let largest = 0;
    for (const u of piece) {
      for (let k = start[u]; k < start[u + 1]; k++) {
        if (values[k] === 0) continue;
        if (sizes[columns[k]] === 0) touched.push(columns[k]);
        sums[columns[k]] += values[k];
        sizes[columns[k]] += Math.abs(values[k]);
        if (columns[k] % m !== u % m) largest = Math.max(largest, Math.abs(values[k]));
      }
    }
    const cancels = (v: number) =>
      Math.abs(sums[v]) <= (v % m === piece[0] % m ? CANCELLED.own * sizes[v] : CANCELLED.other * largest);
    const floats = touched.length > 0 && touched.every(cancels);
    for (const v of touched) sums[v] = sizes[v] = 0;
    return floats;
  });
}

/** Gives each mode zero mean on each piece. */
export function removeMeans(modes: Block, pieces: number[][], form: Form): void {
  if (pieces.length === 0) return;
  const { m } = form;
  const { matrix } = assemble(plainMass(form));
  const own = diagonalEntries(matrix);
  // In difference form the diagonal holds the row sum, which is the integral of the basis function.
  const weight = (u: number) => matrix.values[(own[Math.floor(u / m)] * m + (u % m)) * m + (u % m)];
  for (const piece of pieces) {
    const measure = piece.reduce((sum, u) => sum + weight(u), 0) || 1;
    for (const mode of modes) {
      const mean = piece.reduce((sum, u) => sum + weight(u) * mode[u], 0) / measure;
      for (const u of piece) mode[u] -= mean;
    }
  }
}
