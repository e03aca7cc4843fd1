import { expect, test } from "vitest";
import { RECENT, Reel } from "./reel.ts";

/** 800 bytes each. */
const frame = (number, outputs = { q: number }) => ({
  number,
  time: number / 10,
  fields: { u: new Float64Array(100) },
  rates: {},
  outputs,
});
const numbers = (reel) => reel.frames.map(({ number }) => number);

function filled(reel, count) {
  for (let k = 0; k < count; k++) reel.add([frame(k)]);
  return reel;
}

test("a run with an end is thinned evenly to its budget, and keeps its whole history", () => {
  const reel = filled(new Reel(8000, true), 30);
  expect(numbers(reel)).toEqual([0, 4, 8, 12, 16, 20, 24, 28, 29]);
  expect(reel.frames[reel.indexAt(11.9)].number).toBe(8);
  expect(reel.history.get("q")).toHaveLength(30);
});

test("a run with no end forgets its oldest frames and readings", () => {
  expect(numbers(filled(new Reel(2400, false), 10))).toEqual([7, 8, 9]);
  const long = filled(new Reel(1e9, false), RECENT.readings + 5);
  expect([long.frames.length, long.times.length, long.history.get("q")[0]]).toEqual([
    RECENT.frames,
    RECENT.readings,
    5,
  ]);
});

test("going back drops what came after, and a new output has no past", () => {
  const reel = filled(new Reel(1e9, false), 6);
  reel.replace(frame(2, { q: 20, r: 1 }));
  expect(numbers(reel)).toEqual([0, 1, 2]);
  expect(Object.fromEntries(reel.history)).toEqual({ q: [0, 1, 20], r: [Number.NaN, Number.NaN, 1] });
});
