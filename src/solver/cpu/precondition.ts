import { Arena } from "../kernels/arena.ts";

/** z = M⁻¹ r */
export type Precondition = (r: Float64Array, z: Float64Array) => void;

export const identity: Precondition = (r, z) => z.set(r);

/** M⁻¹ is the diagonal `inverse`, which must be in one arena with the vectors. */
export function jacobi(inverse: Float64Array): Precondition {
  return (r, z) => {
    Arena.of(inverse, r, z).kernels.multiplyEntries(z.byteOffset, inverse.byteOffset, r.byteOffset, z.length);
  };
}
