import { assemble } from "../../assembly/assemble.ts";
import type { Form } from "../../assembly/form.ts";
import { type BlockMatrix, diagonalEntries } from "../../solver/sparse.ts";
import { multiplyDifferences, toOrdinaryForm } from "../../solver/system.ts";
import { addScaled } from "../../solver/vectors.ts";
import { discretize } from "../discretize.ts";
import { hasMass, massStatement } from "../mass.ts";
import { RATES, type Rate, type Statement } from "../statement.ts";
import { streamlineTerms } from "../supg.ts";

/** The mass of one derivative in time. SUPG tests the whole equation, so it tests this part too. */
export function massForm(statement: Statement, rate: Rate): Form {
  const { form } = discretize(massStatement(statement, rate));
  if (!statement.stabilization) return form;
  const carriers = discretize({ ...statement, stabilization: undefined }).form.patches;
  const patches = form.patches.map((patch, k) => {
    const upwind = patch.dimension > 0 ? streamlineTerms(form.spaces, patch, carriers[k].terms, patch.terms) : [];
    return { ...patch, terms: [...patch.terms, ...upwind] };
  });
  return { ...form, patches };
}

/**
 * The mass gathered into one m×m block a node. Linear elements take the sums of the rows. For quadratic ones those are 0
 * or less at the corners, so they take the diagonal, scaled to keep the whole mass (Hinton, Rock and Zienkiewicz).
 */
export function lumped(matrix: BlockMatrix, { spaces, m }: Form): BlockMatrix {
  const own = diagonalEntries(matrix);
  const [sums, entries] = [matrix.values, toOrdinaryForm(matrix).values];
  const values = new Float64Array(sums.length);
  for (let k = 0; k < m * m; k++) {
    const source = spaces[Math.floor(k / m)].degree === 2 ? entries : sums;
    const total = (of: Float64Array) => own.reduce((sum, e) => sum + of[e * m * m + k], 0);
    const factor = total(sums) / total(source) || 1;
    for (const e of own) values[e * m * m + k] = factor * source[e * m * m + k];
  }
  return { ...matrix, values };
}

/** M₁ ∂u/∂t + M₂ ∂²u/∂t² by unknown, for the statement's own instant and fields. */
export function storageOf(statement: Statement, rates: Record<Rate, Float64Array>, lumps: boolean): Float64Array {
  const [storage, part] = [0, 1].map(() => new Float64Array(rates.dt.length));
  for (const rate of RATES.filter((rate) => hasMass(statement, rate))) {
    const form = massForm(statement, rate);
    const { matrix } = assemble(form);
    multiplyDifferences(lumps ? lumped(matrix, form) : matrix, rates[rate], part);
    addScaled(storage, 1, part);
  }
  return storage;
}
