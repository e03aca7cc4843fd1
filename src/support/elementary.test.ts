import { describe, expect, it } from "vitest";
import { elementary, withEngineMath } from "./elementary.ts";

const names = Object.keys(elementary);
const SPECIAL = [
  0,
  -0,
  1,
  -1,
  0.5,
  2,
  -2,
  3,
  5e-324,
  1e-310,
  1e300,
  -1e300,
  710,
  -745,
  Infinity,
  -Infinity,
  Number.NaN,
];

/** Pairs of arguments, evenly spread over many sizes, and near the multiples of π/12 that meshes use. */
function* samples() {
  for (let k = 1; k <= 30_000; k++) {
    const [u, v] = [((k * 0.7548776662466927) % 1) * 2 - 1, ((k * 0.5698402909980532) % 1) * 2 - 1];
    yield [u * [1, 3, 10, 700, 1e-3, 1e-9, 1e5][k % 7], v * 6];
  }
  for (let k = -200; k <= 200; k++) yield [(k * Math.PI) / 12, k % 7];
}

const call = (library, name, x, y) =>
  ["atan2", "pow", "hypot"].includes(name) ? library[name](x, y) : library[name](x);
const agree = (ours, theirs) =>
  Object.is(ours, theirs) || (theirs !== 0 && Math.abs(ours - theirs) <= 4 * Number.EPSILON * Math.abs(theirs));

describe("the portable elementary functions", () => {
  it.each(names)("%s agrees with the engine's to rounding, and at the special values", (name) => {
    const pairs = [...samples(), ...SPECIAL.flatMap((x) => SPECIAL.map((y) => [x, y]))];
    const defined = pairs.filter((pair) => name !== "hypot" || !pair.some(Number.isNaN));
    const wrong = defined.filter(([x, y]) => !agree(call(elementary, name, x, y), call(Math, name, x, y)));
    expect(wrong.slice(0, 5)).toEqual([]);
  });

  // Later versions of Node take some of these from other libraries.
  it.runIf(process.version.startsWith("v20.") && process.arch === "x64")("give the very bits of Node 20", () => {
    for (const name of ["sin", "cos", "tan", "atan", "atan2", "exp", "log", "pow", "hypot"]) {
      const wrong = [...samples()].filter(([x, y]) => !Object.is(call(elementary, name, x, y), call(Math, name, x, y)));
      expect(wrong.slice(0, 5), name).toEqual([]);
    }
    expect([...samples()].filter(([x, y]) => elementary.hypot(x, y, 0.3) !== Math.hypot(x, y, 0.3))).toEqual([]);
  });

  it("are exact where a user would check", () => {
    for (let k = 1; k <= 22; k++) {
      expect(elementary.log10(Number(`1e${k}`))).toBe(k);
      expect(elementary.log2(1 << k)).toBe(k);
      expect(elementary.cbrt(-k * k * k)).toBe(-k);
      expect(elementary.pow(k, 3)).toBe(k * k * k);
    }
    expect(elementary.acos(-1)).toBe(Math.PI);
  });

  it("give way to the engine's for a piece of work, even one that fails", async () => {
    expect(await withEngineMath(() => elementary.sin)).toBe(Math.sin);
    await expect(withEngineMath(() => Promise.reject(new Error("failed")))).rejects.toThrow("failed");
    expect(elementary.sin).not.toBe(Math.sin);
  });
});
