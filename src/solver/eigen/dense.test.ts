import { expect, test } from "vitest";
import { randomNumbers } from "../../../test/matrices.ts";
import { products, recombine, subtractCombinations } from "./blocks.ts";
import { symmetricEigen } from "./dense.ts";

test.each([1e-200, 1, 1e200])("a ring has its exact eigenvalues, most of them double, in units of %s", (unit) => {
  const n = 30;
  const entry = (i, j) => unit * (i === j ? 2 : [1, n - 1].includes(Math.abs(i - j)) ? -1 : 0);
  const { values, vectors } = symmetricEigen(n, entry);
  for (const [k, vector] of vectors.entries()) {
    const exact = 2 - 2 * Math.cos((2 * Math.PI * Math.ceil(k / 2)) / n);
    expect(values[k] / unit).toBeCloseTo(exact, 13);
    expect(2 * vector[1] - vector[0] - vector[2]).toBeCloseTo(exact * vector[1], 13);
  }
  expect(
    products(vectors, vectors).flatMap((column, j) => [...column].filter((x, i) => Math.abs(x - +(i === j)) > 1e-13)),
  ).toEqual([]);
});

test("blocks of sizes that fill no tile and no strip are multiplied as the sums say", () => {
  const random = randomNumbers(2);
  const block = (count, length) => Array.from({ length: count }, () => Float64Array.from({ length }, random));
  const [basis, vectors, coefficients] = [block(7, 1500), block(3, 1500), block(3, 7)];
  const sum = (j, row) => basis.reduce((total, vector, i) => total + coefficients[j][i] * vector[row], 0);
  const expected = [sum(2, 1499), vectors[2][1499] - sum(2, 1499)];
  expect(products(basis, vectors)[2][6]).toBeCloseTo(
    basis[6].reduce((total, x, i) => total + x * vectors[2][i], 0),
    10,
  );
  subtractCombinations(vectors, basis, coefficients);
  expect([recombine(basis, coefficients)[2][1499], vectors[2][1499]]).toEqual(
    expected.map((x) => expect.closeTo(x, 13)),
  );
});
