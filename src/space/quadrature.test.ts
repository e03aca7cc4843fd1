import { expect, it } from "vitest";
import { factorial } from "../mesh/simplex.ts";
import { compositions } from "../support/numbers.ts";
import { ruleOf } from "./quadrature.ts";

const cases = [0, 1, 2, 3, 4].flatMap((k) => [0, 1, 2, 3, 4, 5, 7].map((degree) => [k, degree]));

it.each(cases)("the rule on a %i-simplex for degree %i is exact, positive and inside", (k, degree) => {
  const { points, weights } = ruleOf(k, degree);
  expect(Math.min(...weights)).toBeGreaterThan(0);
  expect(Math.min(...points)).toBeGreaterThan(0);
  // The coordinates add up to 1, so these monomials span all of lower degree too.
  for (const powers of compositions(degree, k + 1)) {
    const at = (q) => powers.reduce((value, power, a) => value * points[q * (k + 1) + a] ** power, 1);
    const exact = powers.reduce((value, power) => value * factorial(power), factorial(k) / factorial(k + degree));
    expect(weights.reduce((sum, weight, q) => sum + weight * at(q), 0) / exact).toBeCloseTo(1, 13);
  }
});
