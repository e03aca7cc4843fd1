import { bounds } from "../../mesh/mesh.ts";
import { indices } from "../../support/numbers.ts";
import { addScaled, dot, scale } from "../vectors.ts";
import { type Block, products, recombine } from "./blocks.ts";
import { extendBasis } from "./dense.ts";
import type { Pencil } from "./pencil.ts";

/** A mode must have this share of a shape to take its sign from it. Less may be an accident of the mesh. */
const RESEMBLANCE = 0.03;
/** Of the places where modes are nearly at their largest, the first decides. No simple ratio, which symmetry could hit. */
const NEARLY_LARGEST = 0.6180339;

/** The products of modes with simple shapes of unit mass: a constant in each field, then a ramp along each axis. */
function resemblances(pencil: Pencil, modes: Block): Block {
  const { geometry, matrix } = pencil.system;
  const { points, dim } = geometry;
  const { min, max } = bounds(geometry);
  const m = matrix.width;
  return [-1, ...indices(dim)].flatMap((axis) =>
    indices(m).flatMap((a) => {
      const shape = pencil.pool.take().fill(0);
      for (let i = 0; i * m < shape.length; i++) {
        shape[i * m + a] = axis < 0 ? 1 : points[i * dim + axis] - (min[axis] + max[axis]) / 2;
      }
      const images = pencil.timesMass([shape]);
      const [along] = products(modes, images);
      scale(along, 1 / (Math.sqrt(dot(shape, images[0])) || 1));
      pencil.pool.give([shape, ...images]);
      return along;
    }),
  );
}

/** Completes a basis of combinations of the modes: each is the one that is largest at a place where the others are 0. */
function completeByPlaces({ masses, pool }: Pencil, modes: Block, basis: Block): void {
  const left = pool.take().fill(0);
  const combined = pool.take();
  const account = (values: Float64Array, sign: number) => {
    for (let u = 0; u < left.length; u++) if (masses[u] > 0) left[u] += sign * values[u] * values[u];
  };
  for (const mode of modes) account(mode, 1);
  for (let k = 0; k < modes.length - 1 || basis.length < modes.length; k++) {
    if (k === basis.length) {
      let most = 0;
      for (let u = 0; u < left.length; u++) if (left[u] > most) most = left[u];
      let place = 0;
      while (left[place] < NEARLY_LARGEST * most) place++;
      const values = Float64Array.from(modes, (mode) => mode[place]);
      if (!extendBasis(basis, values, 0)) throw new Error("The modes are not independent.");
    }
    combined.fill(0);
    for (const [i, mode] of modes.entries()) addScaled(combined, basis[k][i], mode);
    account(combined, -1);
  }
  pool.give([left, combined]);
}

/**
 * Turns each group of orthonormal modes of one eigenvalue, in place, into the basis that depends on their span alone.
 * For a single mode that fixes the sign. A free body gets its translations first.
 */
export function repeatableBases(pencil: Pencil, groups: Block[]): void {
  const shapes = resemblances(pencil, groups.flat());
  let first = 0;
  for (const modes of groups) {
    const basis: Block = [];
    for (const shape of shapes) extendBasis(basis, shape.slice(first, first + modes.length), RESEMBLANCE);
    if (basis.length < modes.length) completeByPlaces(pencil, modes, basis);
    recombine(modes, basis);
    first += modes.length;
  }
}
