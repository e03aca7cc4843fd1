import { IndexList } from "../../mesh/lists.ts";

/** Its multiples are spread evenly modulo 1, and fall in step with no pattern of a mesh. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Chances in proportion to the sizes, that add up to `count` before they are cut off at 1. */
export function chancesOf(sizes: Float64Array, count: number): Float64Array {
  let sum = 0;
  let positive = 0;
  for (let k = 0; k < sizes.length; k++) {
    if (sizes[k] < Infinity) sum += sizes[k];
    if (sizes[k] > 0) positive++;
  }
  const chances = new Float64Array(sizes.length);
  for (let k = 0; k < sizes.length; k++) {
    if (!(sizes[k] > 0)) continue;
    if (positive <= count) chances[k] = 1;
    else chances[k] = sizes[k] < Infinity ? Math.min(1, (count * sizes[k]) / sum) : count / positive;
  }
  return chances;
}

/** Draws each index with its chance, always in the same way. Weighted by 1 / chance, they stand for all. */
export function draw(chances: Float64Array): Uint32Array {
  const drawn = new IndexList();
  let sum = 0;
  let strata = 0;
  for (let k = 0; k < chances.length; k++) {
    if (chances[k] >= 1) drawn.push(k);
    else {
      // One draw falls in each unit of the running sum.
      sum += chances[k];
      while (strata + (((strata + 1) * GOLDEN) % 1) < sum) {
        drawn.push(k);
        strata++;
      }
    }
  }
  return drawn.toArray();
}

/** `count` ≤ `size` indices below `size`, one from each of so many equal runs. */
export function spread(size: number, count: number): Uint32Array {
  const offset = (k: number) => (count < size ? ((k + 1) * GOLDEN) % 1 : 0);
  return new Uint32Array(count).map((_, k) => Math.floor((k + offset(k)) * (size / count)));
}
