import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { onBox, solveOn } from "../../test/problems.ts";
import { parseProblem, validateProblem } from "./validate.ts";

const outputsOf = async (problem, backend = "cpu") => (await solveOn(backend, validateProblem(problem))).outputs;

test.each(["cpu", "gpu"])("the stored bar warms by PL/kA and stretches by FL/EA on the %s", async (backend) => {
  const stored = parseProblem(readFileSync("test/fixtures/version-1/subject.json"));
  expect(await outputsOf(stored, backend)).toEqual({ hot: expect.closeTo(22, 7), stretch: expect.closeTo(0.04, 9) });
});

const disk = (center, radius, more) => ({ shape: "disk", center, radius, ...more });
const RING = {
  type: "shapes",
  size: 0.4,
  shapes: [disk([3, 0], 2, { label: 1 }), disk([3, 0], 1, { role: "hole", label: 2 })],
};
const WEDGE = {
  type: "shapes",
  size: 0.5,
  shapes: [
    {
      shape: "polygon",
      points: [
        [1, 0],
        [3, 0],
        [1, 2],
      ],
      sides: [1, 2, 3],
    },
  ],
};

test.each([
  ["a circle's chords", RING, 1, 2],
  ["a circle", RING, 2, 2],
  ["a slope", WEDGE, 1, 2],
  ["a cylinder", { ...RING, size: 0.8, extrude: { to: 0.5, layers: 1 } }, 2, 3],
  ["a torus", RING, 2, 2, true],
  ["a cone", WEDGE, 1, 2, true],
])("the support bears a total force on %s", async (_, mesh, degree, dim, axisymmetric) => {
  const solve = ["u", "v", "w"].slice(0, dim);
  const boundary = [
    { labels: [1], dirichlet: 0 },
    { labels: [2], robin: { g: solve.map((field) => (field === "v" ? "2 + 3" : 0)) }, total: true },
  ];
  const steps = [{ solve, degree, equations: [{ operator: { elasticity: { E: 9, nu: 0.3 } } }], boundary }];
  const outputs = { borne: { flux: "v", labels: [1] } };
  expect((await outputsOf({ version: 1, axisymmetric, mesh, steps, outputs })).borne).toBeCloseTo(-5, 7);
});

const heated = (condition, more, mesh = [2, 2]) =>
  onBox(
    mesh,
    {
      equations: [{ operator: { A: 1 } }],
      boundary: [
        { labels: [2], dirichlet: 0 },
        { total: true, ...condition },
      ],
    },
    { outputs: { lost: { flux: "u", labels: [2] } }, ...more },
  );

test("each label takes the whole total, and so does a region", async () => {
  const box = { cells: [2, 2], max: [3, 2] };
  expect((await outputsOf(heated({ labels: [1, 3], robin: { g: 7 } }, {}, box))).lost).toBeCloseTo(-14, 8);
  expect((await outputsOf(heated({ labels: [1], dimension: 2, robin: { g: 7 } }, {}, box))).lost).toBeCloseTo(-7, 8);
});

test("a total is refused on the axis, and beside anything but g", async () => {
  await expect(outputsOf(heated({ labels: [1], robin: { g: 1 } }, { axisymmetric: true }))).rejects.toThrow(
    /on the axis/,
  );
  for (const condition of [{ dirichlet: 1 }, { robin: { a: 1, g: 1 } }])
    expect(() => validateProblem(heated({ labels: [1], ...condition }))).toThrow('"total" goes with');
});
