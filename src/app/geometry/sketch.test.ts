import { expect, test } from "vitest";
import { isComplete, likelyRole, shapeOf, withText } from "./sketch.ts";
import { snapped, snappedShift } from "./snap.ts";

const scope = { parameters: { L: 4 } };

function typed(tool, ...lines) {
  const sketch = lines.reduce((sofar, line) => withText(sofar, line, scope), { tool, points: [] });
  expect(isComplete(sketch)).toBe(true);
  return shapeOf(sketch, scope);
}

test.each([
  "0,0 48,44 -1.5e1,60",
  "0 0 48 44 -15 60",
  "0, 0, 48, 44, −15, 60",
  "(0, 0), (48, 44), (-15, 60)",
  "(0,0)(48,44)(-15,60)",
  "(0 0) (48 44) (-15 60)",
  "[[0, 0], [48, 44], [-15, 60]]",
  "x\ty\r\n0\t0\r\n48\t44\r\n-15\t60\r\n0\t0\r\n",
])("%j is a triangle, with any tool", (text) => {
  for (const tool of ["polygon", "rectangle", "disk"]) {
    expect(typed(tool, text)).toEqual({
      shape: "polygon",
      points: [
        [0, 0],
        [48, 44],
        [-15, 60],
      ],
    });
  }
});

test("points may be expressions or steps, and come one at a time", () => {
  expect(typed("polygon", "0, 0", "L - 1, 1/3", "@1, 0", "max(L, 1), (L + 1)*2", "0 0").points).toEqual([
    [0, 0],
    ["L-1", "1/3"],
    ["(L-1) + 1", "(1/3)"],
    ["max(L, 1)", "(L+1)*2"],
  ]);
});

test("rectangles, disks and ellipses are typed", () => {
  for (const size of ["0.6 x 1", "0.6x1", "0.6×1"])
    expect(typed("polygon", size)).toEqual({ shape: "rectangle", min: [0, 0], max: [0.6, 1] });
  expect(typed("rectangle", "1,1", "L x 2e-9")).toMatchObject({ min: [1, 1], max: ["L + 1", 1.000000002] });
  expect(typed("rectangle", "2,0 0,1")).toMatchObject({ min: [0, 0], max: [2, 1] });
  for (const lines of [["1, 2, 3"], ["1,2", "3"], ["(1, 2) 3"]])
    expect(typed("disk", ...lines)).toEqual({ shape: "disk", center: [1, 2], radius: 3 });
  expect(typed("ellipse", "0,0 2,1").radii).toEqual([2, 1]);
});

test.each([
  ["polygon", "0,0 1", /3 numbers/],
  ["polygon", "0,0,0 1,0,0 1,1,0 0,1,0", /"0, 0, 0" is 3 numbers/],
  ["polygon", "0,5\t1,5\n2,5\t3,5", /Decimals take a point/],
  ["polygon", "0,0 W,1", /Unknown name/],
  ["rectangle", "0,0 0,1", /a width and a height/],
  ["disk", "0, 0, -1", /above 0/],
])("a %s of %j is refused", (tool, text, reason) => expect(() => typed(tool, text)).toThrow(reason));

test("a point goes to a corner, into line with one, or to the grid", () => {
  const at = (point, fine) => snapped(point, 100, [[0.333, 0.777]], fine);
  expect([at([0.38, 0.8]), at([0.35, 0.21]), at([0.61, 0.29]), at([0.381, 0.8], true)]).toEqual([
    [0.333, 0.777],
    [0.333, 0.2],
    [0.6, 0.3],
    [0.38, 0.8],
  ]);
  expect(snappedShift([0.3, 0.01], 100, [[0, 0]], [[0.333, 0]])).toEqual([0.333, 0]);
});

test("a shape in the material or on its corner is a hole, and one beside it is more material", () => {
  const shapes = [{ shape: "rectangle", min: [0, 0], max: [1, 1] }];
  const roleAt = (centre) => likelyRole({ tool: "disk", points: [centre] }, shapes, {});
  expect(
    [
      [0.5, 0.5],
      [1, 1],
      [1.2, 0.5],
    ].map(roleAt),
  ).toEqual(["hole", "hole", "region"]);
});
