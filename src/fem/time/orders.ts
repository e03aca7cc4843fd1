import type { BlockMatrix } from "../../solver/sparse.ts";
import { ABSENT, FREE } from "../../solver/system.ts";

/** How a system takes its unknowns in time. */
export interface Orders {
  /** The highest derivative in time of each unknown: 0, 1 or 2. */
  ofUnknown: Uint8Array;
  /** The highest among the unknowns of each component. */
  ofComponent: number[];
  /** Whether some equation has no derivative in time, or some unknown has none. */
  constrained: boolean;
}

/** The size of each node's block of a matrix: the sum of the magnitudes in its row of blocks. */
export function blockSizes({ start, values, width: m }: BlockMatrix): Float64Array {
  const sizes = new Float64Array((start.length - 1) * m * m);
  for (let i = 0, v = 0; i + 1 < start.length; i++) {
    for (let e = start[i]; e < start[i + 1]; e++)
      for (let k = 0; k < m * m; k++) sizes[i * m * m + k] += Math.abs(values[v++]);
  }
  return sizes;
}

/** Reads the orders from the masses of the first and the second derivative. */
export function ordersOf(masses: (BlockMatrix | undefined)[], fixed: Uint8Array, m: number): Orders {
  const ofUnknown = new Uint8Array(fixed.length);
  const stated = new Uint8Array(fixed.length);
  for (const [below, matrix] of masses.entries()) {
    const sizes = matrix ? blockSizes(matrix) : [];
    for (let k = 0; k < sizes.length; k++) {
      if (sizes[k] === 0) continue;
      const row = Math.floor(k / m);
      stated[row] = 1;
      ofUnknown[row - (row % m) + (k % m)] = below + 1;
    }
  }
  const ofComponent = new Array<number>(m).fill(0);
  let constrained = false;
  for (let u = 0; u < fixed.length; u++) {
    if (fixed[u] !== ABSENT) ofComponent[u % m] = Math.max(ofComponent[u % m], ofUnknown[u]);
    if (fixed[u] === FREE && !(stated[u] && ofUnknown[u])) constrained = true;
  }
  return { ofUnknown, ofComponent, constrained };
}
