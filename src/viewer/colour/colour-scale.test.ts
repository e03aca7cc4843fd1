import { describe, expect, it } from "vitest";
import { colourScale, coloursOf, encode, fractionOf, levelsOf, rangeToLock, ticksOf } from "./colour-scale.ts";
import { PALETTE_COLOURS } from "./palettes.ts";
import { numberText, valueText } from "./ticks.ts";

const scaleOf = (values, colouring = {}) => colourScale(new Float64Array(values), colouring);
const texts = (scale, count = 5) => ticksOf(scale, count).map(({ text }) => text);

describe("the colour bar", () => {
  it("has round ticks with as many digits as tell them apart", () => {
    expect(texts(scaleOf([-0.33, 0.71]))).toEqual(["−0.2", "0", "0.2", "0.4", "0.6"]);
    expect(texts(scaleOf([310, 310.0001]), 2)).toEqual(["310", "310.00005", "310.0001"]);
    expect(texts(scaleOf([0, 3e-9]), 3)).toEqual(["0", "10⁻⁹", "2×10⁻⁹", "3×10⁻⁹"]);
    expect(texts(scaleOf([5_400_000, 5_400_020]), 2)).toEqual(["5400000", "5400010", "5400020"]);
    expect(texts(scaleOf([0, 2.1e8]), 2)).toEqual(["0", "10⁸", "2×10⁸"]);
  });

  it("takes a field that varies only by rounding as constant", () => {
    const scale = scaleOf([293.15, 293.15 + 1e-11]);
    expect(texts(scale)).toEqual(["293.15"]);
    expect(new Set(coloursOf(scale, 9)).size).toBe(1);
    expect(levelsOf(scale, 10)).toEqual([]);
    expect(texts(scaleOf([0, 0]))).toEqual(["0"]);
  });

  it("diverges for signed data, with its middle colour at zero", () => {
    const scale = scaleOf([-1, 3]);
    expect(coloursOf(scale, 5)[1]).toBe(PALETTE_COLOURS.diverging(0.5));
    expect([scale, scaleOf([-0.01, 3]), scaleOf([-3, -1])].map(({ palette }) => palette)).toEqual([
      "diverging",
      "viridis",
      "viridis",
    ]);
  });

  it("ignores values that are not finite", () => {
    expect(scaleOf([Number.NaN, 1, Infinity, 2])).toMatchObject({ min: 1, max: 2 });
    expect(scaleOf([Number.NaN])).toMatchObject({ min: 0, max: 0 });
  });

  it("can be locked, in either order", () => {
    expect(scaleOf([0, 1], { range: [5, -5] })).toMatchObject({ min: -5, max: 5, data: [0, 1] });
    expect(scaleOf([0, 1], { range: [2, 2] })).toMatchObject({ min: 0, max: 1 });
  });

  it("is logarithmic over the positive values, where there are any", () => {
    const scale = scaleOf([0, 1e-3, 10], { log: true });
    expect(texts(scale)).toEqual(["0.001", "0.01", "0.1", "1", "10"]);
    expect(fractionOf(scale, 0.1)).toBeCloseTo(0.5, 12);
    expect(scaleOf([-2, -1], { log: true }).log).toBe(false);
  });

  it("keeps in single precision the digits of values near 310 and near 1e-42", () => {
    for (const values of [
      [310, 310.000025, 310.0001],
      [0, 1e-42, 4e-42],
    ]) {
      const encoded = encode(scaleOf(values), new Float64Array([...values, Number.NaN]));
      expect([...encoded]).toEqual([0, 0, expect.closeTo(0.25, 6), 0, 1, 0, 0, 1]);
    }
  });
});

it("writes a probed value with the digits that its range needs", () => {
  expect(valueText(310.00004321, [310, 310.0001], 4)).toBe("310.0000432");
  expect(valueText(-1.23456789e-7, [-1, 1], 4)).toBe("−1.235×10⁻⁷");
  expect(numberText(Number.NaN)).toBe("no value");
});

it("a bar that could not be made logarithmic locks to its own ends", () => {
  expect(rangeToLock(colourScale(Float64Array.of(-2.34567, -1.0001), { log: true }))).toEqual([-2.346, -1]);
});
