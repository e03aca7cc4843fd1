import { invert } from "../support/dense.ts";
import type { Lagrange } from "./lagrange.ts";
import type { Rule } from "./quadrature.ts";

/**
 * The polynomial nearest to values at the points of a rule, in the rule's own mean square: its value at node i is
 * Σ fit[i · count + q] · value_q. The rule must be exact to twice the element's degree.
 */
export function fitOf(element: Lagrange, { count, points, weights }: Rule): Float64Array {
  const { size, dimension } = element;
  const shape = (i: number, q: number) => element.value(i, points, q * (dimension + 1));
  const mass = new Float64Array(size * size).map((_, e) =>
    weights.reduce((sum, weight, q) => sum + weight * shape(Math.floor(e / size), q) * shape(e % size, q), 0),
  );
  invert(mass, 0, size, new Uint32Array(size));
  return new Float64Array(size * count).map((_, e) => {
    const [i, q] = [Math.floor(e / count), e % count];
    return weights[q] * mass.subarray(i * size, (i + 1) * size).reduce((sum, entry, j) => sum + entry * shape(j, q), 0);
  });
}
