import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { buildMesh } from "../../problem/build-mesh.ts";
import { scopeOf } from "../../problem/scope.ts";
import { parseProblem } from "../../problem/validate.ts";
import { ProblemRunner } from "../../run/runner.ts";
import { withBend, withCorner, withoutCorner } from "./corners.ts";
import { withoutLostLabels } from "./lost-labels.ts";
import { pinned, sideLabels } from "./pinned.ts";
import { curvesOf } from "./ring.ts";
import { joined, singledOut } from "./single-side.ts";
import { withShape } from "./with-shape.ts";

const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const solve = (problem) => new ProblemRunner().solve(parseProblem(JSON.stringify(problem)), { backend: "cpu" });
const meshOf = (problem) => buildMesh(problem.mesh, { scope: scopeOf(problem) });
const drawn = (mesh, boundary, rest = {}, step = {}) => ({
  version: 1,
  mesh: { type: "shapes", size: 0.25, ...mesh },
  steps: [{ solve: ["u"], equations: [{ operator: { A: 1, a0: 1 }, f: 1 }], boundary, ...step }],
  ...rest,
});

async function expectSame(before, after, digits = 9) {
  const [one, other] = [await solve(before), await solve(after)];
  expect(other.mesh.points).toEqual(one.mesh.points);
  expect([...other.fields.u]).toEqual([...one.fields.u].map((u) => expect.closeTo(u, digits)));
  for (const [name, value] of Object.entries(one.outputs)) expect(other.outputs[name]).toBeCloseTo(value, digits);
}

describe("a side that is singled out changes no result", () => {
  const wall = { shape: "polygon", points: SQUARE, name: "wall" };
  const total = [{ labels: ["wall"], robin: { g: 3 }, total: true }];
  const bent = {
    shape: "path",
    name: "wall",
    start: [0, 0],
    segments: [{ to: [1, 0] }, { to: [1, 1], arc: 120 }, { to: [0, 1] }],
  };
  const hole = { shape: "disk", role: "hole", center: [0.5, 0.5], radius: 0.2 };
  const outputs = { out: { flux: "u", labels: ["wall"] }, mean: { mean: "u", labels: [1], dimension: 1 } };
  test.each([
    [
      "with outputs",
      drawn(
        { shapes: [wall, hole] },
        [
          { labels: ["wall"], robin: { a: 2, g: "x" } },
          { labels: [2], dirichlet: 1 },
        ],
        { outputs },
      ),
    ],
    [
      "where two fixed values meet",
      drawn({ shapes: [{ ...wall, sides: ["a", null, "b"] }] }, [
        { labels: ["a"], dirichlet: 1 },
        { labels: ["wall"], dirichlet: 2 },
        { labels: [3], dirichlet: 3 },
      ]),
    ],
    ["under a total", drawn({ shapes: [wall] }, total)],
    ["under a total, revolved", drawn({ shapes: [wall] }, total, { axisymmetric: true })],
    ["under a total, extruded", drawn({ shapes: [wall], size: 0.5, extrude: { to: 0.5 } }, total)],
    ["under a total, on an arc of quadratic cells", drawn({ shapes: [bent] }, total, {}, { degree: 2 }), 4],
    [
      "under a rule with an automatic number",
      drawn({ shapes: [wall], labels: [{ name: "upper", of: ["wall"], where: "y > 0.75" }] }, [
        { labels: [2], dirichlet: 5 },
        { labels: [1], robin: { g: 1 } },
      ]),
    ],
  ])("%s", async (_, before, digits) => {
    const { problem, label } = singledOut(before, await meshOf(before), { shape: 0, side: 1 });
    const labels = sideLabels(problem.mesh.shapes, {}).flat();
    expect(labels.flatMap((one, k) => (one === label ? k : []))).toEqual([1]);
    await expectSame(before, problem, digits);
  });
});

test("a side that is all there is of its boundary keeps its label, and one that bounds nothing has none", async () => {
  const cutter = { shape: "rectangle", role: "hole", min: [-2, -2], max: [0, 2], name: "mirror" };
  const before = drawn({ shapes: [{ shape: "disk", radius: 1 }, cutter] }, []);
  const mesh = await meshOf(before);
  expect(singledOut(before, mesh, { shape: 1, side: 1 })).toMatchObject({ problem: before, label: 2 });
  expect(singledOut(before, mesh, { shape: 1, side: 3 })).toBeUndefined();
});

test("a region's side on the boundary picks the side that it lies along, and a periodic boundary stays whole", async () => {
  const region = { shape: "rectangle", role: "inclusion", min: [0, 0], max: [0.5, 1] };
  const before = drawn({ shapes: [{ shape: "polygon", points: SQUARE }, region] }, []);
  const mesh = await meshOf(before);
  expect(singledOut(before, mesh, { shape: 1, side: 3 }).side).toEqual({ shape: 0, side: 3 });
  const periodic = drawn(before.mesh, [{ labels: [1, 2], periodic: true }]);
  expect(singledOut(periodic, mesh, { shape: 0, side: 0 }).problem).toBe(periodic);
});

describe("corners and bends", () => {
  const named = { shape: "rectangle", min: [0, 0], max: ["w", 1], sides: ["left", "right", "bottom"] };
  const scope = { parameters: { w: 2 } };
  const [rectangle, hole] = pinned({ type: "shapes", shapes: [named, { shape: "disk", radius: 0.1 }] }, scope).shapes;
  const labelsOf = (shape) => sideLabels([shape, hole], scope).flat();

  test("leave every side its automatic label", () => {
    expect(labelsOf(rectangle)).toEqual([3, 2, 4, 1, 5]);
    expect(labelsOf(withBend(rectangle, scope, 1, 90))).toEqual([3, 2, 4, 1, 5]);
    const five = withCorner(rectangle, scope, 0, { point: [0.52, 0.01], step: 0.1 });
    expect(five.points).toEqual([
      [0, 0],
      ["0.25*w", 0],
      ["w", 0],
      ["w", 1],
      [0, 1],
    ]);
    expect(labelsOf(five)).toEqual([3, 3, 2, 4, 1, 5]);
    expect(labelsOf(withoutCorner(five, scope, 1))).toEqual([3, 2, 4, 1, 5]);
    expect(labelsOf(withoutCorner(five, scope, 0))).toEqual([3, 2, 4, 1, 5]);
  });

  test("cut a circle on itself, whatever its radius becomes, and mend it again", () => {
    const cut = withCorner({ shape: "disk", center: [1, 2], radius: "w" }, scope, 0, {
      point: [2, 2 - Math.sqrt(3)],
      step: 1,
    });
    expect(cut.segments.map(({ arc }) => arc)).toEqual([180, 120, 60]);
    for (const { arc } of curvesOf(cut, { parameters: { w: 5 } })) {
      expect([...arc.ellipse.center, arc.ellipse.radii[0]]).toEqual([1, 2, 5].map((x) => expect.closeTo(x, 10)));
    }
    expect(withoutCorner(cut, scope, 2).segments.map(({ arc }) => arc)).toEqual([180, 180]);
    expect(withoutCorner({ shape: "polygon", points: SQUARE.slice(1) }, scope, 0)).toBeUndefined();
  });

  test.each([30, "15*w"])("leave a rectangle that is turned by %s where it is", (rotation) => {
    const turned = { ...named, rotation };
    const corners = (shape) => curvesOf(shape, scope).flatMap(({ from }) => from);
    expect(corners(withBend(turned, scope, 0, 10))).toEqual(corners(turned).map((x) => expect.closeTo(x, 10)));
  });

  test("make a true arc, which quadratic cells follow", async () => {
    const shapes = [withBend({ shape: "polygon", points: SQUARE }, {}, 1, 180)];
    const { outputs } = await solve(drawn({ shapes }, [], { outputs: { area: { integral: 1 } } }, { degree: 2 }));
    expect(outputs.area).toBeCloseTo(1 + Math.PI / 8, 4);
  });
});

test("the first shape's sides all get what was set on the blank canvas, and a side can join another", async () => {
  const blank = parseProblem(readFileSync("test/fixtures/version-1/blank-canvas.json"));
  await expect(solve(blank)).rejects.toThrow("no shape has been drawn yet");
  const problem = withShape(blank, { shape: "rectangle", min: [0, 0], max: [1, 1] }, "region");
  expect(problem.steps[0].boundary[0].labels).toEqual([1, 2, 3, 4]);
  const { parts } = await meshOf(joined(problem, { shape: 0, side: 2 }, 2));
  expect(parts.flatMap(({ name }) => name ?? [])).toEqual(["left", "right and top", "bottom"]);
});

test("a shape that dwarfs the domain takes its cell size away", () => {
  const before = drawn({ shapes: [{ shape: "polygon", points: SQUARE }] }, []);
  const sizeWith = (radius) => withShape(before, { shape: "disk", center: [0, 0], radius }, "region").mesh.size;
  expect([1, 48].map(sizeWith)).toEqual([0.25, undefined]);
});

test("the rules of a label go with its last side", async () => {
  const shape = { shape: "polygon", points: SQUARE, sides: [1, 2, 3, 4] };
  const labels = [
    { label: 2, name: "wall" },
    { label: 7, of: ["wall"], where: "y > 0.5" },
    { label: 8, of: [7, 3] },
  ];
  const before = drawn({ shapes: [shape], labels }, [], { outputs: { q: { flux: "u", labels: [2, 4] } } });
  const { mesh, outputs } = withoutLostLabels(before.mesh, joined(before, { shape: 0, side: 1 }, 1));
  expect(outputs.q.labels).toEqual([4]);
  expect(mesh.labels).toEqual([{ label: 8, of: [3] }]);
  expect((await buildMesh(mesh)).parts.map(({ label }) => label)).toEqual([1, 1, 4, 8]);
});
