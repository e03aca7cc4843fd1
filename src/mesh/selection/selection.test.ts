import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hasFreeFem, run, scratchFolder } from "../../../test/external.ts";
import { measureOf, pointOf, simplexOf } from "../../../test/mesh-checks.ts";
import { compile } from "../../expression/compile.ts";
import { pointFunction } from "../../expression/evaluate.ts";
import { buildMesh } from "../../problem/build-mesh.ts";
import { readMesh } from "../formats/read.ts";
import { findPart, simplexCount } from "../mesh.ts";
import { refineUniformly } from "../refine/uniform.ts";
import { applyLabelRule } from "../relabel.ts";

const path = scratchFolder();

const shapes = (list, more = {}) => buildMesh({ type: "shapes", shapes: list, ...more });
const corner = (size, at = 0) => ({
  shape: "polygon",
  points: [
    [at, at],
    [at + size, at],
    [at, at + size],
  ],
  sides: [1, 2, 3],
});
const annulus = (role) => [
  { shape: "disk", radius: 1, label: 1 },
  { shape: "disk", radius: 0.3, role, label: 2, ...(role === "inclusion" && { region: 2 }) },
];

const apply = (mesh, where, more = {}) => applyLabelRule(mesh, { label: 77, where, ...more });
const membersOf = (mesh, label, k = mesh.d - 1) => [...findPart(mesh, k, label).members];

/** The rule selects just the simplices of these labels, and has nothing to remark. */
function expectSelects(mesh, where, labels, more = {}) {
  const ruled = apply(mesh, where, more);
  expect(membersOf(ruled, 77)).toEqual(labels.flatMap((label) => membersOf(mesh, label)).sort((a, b) => a - b));
  expect(ruled.notes).toEqual(mesh.notes);
}

/** As if read from a file, which knows nothing of the true shape. */
const stored = ({ geometry: _, ...mesh }, store) => ({ ...mesh, points: mesh.points.map(store) });

describe.each([
  ["all digits", (x) => x],
  ["12 digits", (x) => Number(x.toPrecision(12))],
  ["6 digits", (x) => Number(x.toPrecision(6))],
  ["4 decimals", (x) => Number(x.toFixed(4))],
  ["f32", Math.fround],
])("with %s", async (_, store) => {
  const triangle = stored(await shapes([corner(1)]), store);
  const ring = stored(await shapes(annulus("hole")), store);
  const pipe = stored(await shapes(annulus("hole"), { size: 0.2, extrude: { to: 1, layers: 3 } }), store);

  test.each(["y == 1-x", "x + y >= 1", "!(y < 1-x)", "abs(x+y-1) < 1e-9", "y > 1-x-1e-14", "x+y > 0.999999999999"])(
    "%s is the whole slanted side",
    (where) => {
      expectSelects(triangle, where, [2]);
      expect(measureOf(apply(triangle, where), 1, 77)).toBeCloseTo(Math.SQRT2, 4);
    },
  );

  test.each([
    ["y < 1-x", [1, 3]],
    ["y != 1-x", [1, 3]],
    ["x + y <= 1 - 1e-13", [1, 3]],
    ["x < 1e-20", [3]],
    ["x > 0", [1, 2]],
  ])("%s leaves it or takes it whole", (where, labels) => expectSelects(triangle, where, labels));

  test.each([
    ["abs(x^2+y^2-0.09) < 1e-6", [2]],
    ["x^2 + y^2 == 0.09", [2]],
    ["hypot(x, y) == 1", [1]],
    ["x^2 + y^2 >= 1", [1]],
    ["x^2 + y^2 > 0.9999999", [1]],
    ["x^2 + y^2 < (0.3 + 1e-9)^2", [2]],
    ["x^2 + y^2 < 0.09", [2]],
    ["abs(y) == sqrt(max(0, 0.09 - x^2)) && abs(x) < 0.31", [2]],
  ])("%s is a whole circle", (where, labels) => expectSelects(ring, where, labels));

  test("a half circle reaches its ends", () => {
    expect(measureOf(apply(ring, "x^2 + y^2 == 1 && y > 0"), 1, 77)).toBeCloseTo(measureOf(ring, 1, 1) / 2, 4);
  });

  test("a cylinder's wall and its rim are found, without its caps", () => {
    expectSelects(pipe, "x^2 + y^2 == 0.09", [2]);
    expectSelects(pipe, "abs(hypot(x, y) - 1) < 1e-8", [1]);
    const rim = apply(pipe, "x^2 + y^2 == 1 && z == 1/3", { dimension: 1 });
    expect(measureOf(rim, 1, 77)).toBeCloseTo(measureOf(pipe, 2, 1), 4);
  });

  test("refinement does not hide the rounding", () => {
    const ruled = applyLabelRule(refineUniformly(triangle).mesh, { label: 77, where: "y == 1-x" }, {}, triangle);
    expect(measureOf(ruled, 1, 77)).toBeCloseTo(Math.SQRT2, 4);
  });
});

test.each([
  [1e-9, 0],
  [3e7, 0],
  [1, 5e6],
])("a slanted side of size %d at %d is found, and a line beside it is not", async (size, at) => {
  const mesh = await shapes([corner(size, at)]);
  expectSelects(mesh, `y - ${at} == ${size} - (x - ${at})`, [2]);
  expect(() => apply(mesh, `y - ${at} == ${size}*1.000001 - (x - ${at})`)).toThrow(/no boundary facet\. For nodes/);
});

test.each([2, 3])("a curved interface in %dD is found with interior, which is then the advice", async (d) => {
  const mesh = await shapes(annulus("inclusion"), { size: 0.25, ...(d === 3 && { extrude: { to: 1, layers: 2 } }) });
  expectSelects(mesh, "x^2 + y^2 == 0.09", [2], { interior: true });
  expect(() => apply(mesh, "x^2 + y^2 == 0.09")).toThrow(/"interior": true/);
  expect(() => apply(mesh, "x > 2")).toThrow(/no boundary facet\.$/);
});

test("a wavy side, and an imported sphere, are found whole", async () => {
  const wave = await buildMesh({ type: "box", cells: [24, 3], map: ["x", "y + 0.1*sin(2*pi*x)"] });
  expectSelects(wave, "y == 0.1*sin(2*pi*x)", [3]);
  const sphere = readMesh(readFileSync("test/meshes/sphere-surface.msh"));
  const radius = Math.hypot(...pointOf(sphere, 0));
  const ruled = apply(sphere, `hypot(x, y, z) == ${radius}`, { dimension: 2 });
  expect(membersOf(ruled, 77, 2)).toHaveLength(simplexCount(sphere));
});

test.skipIf(!hasFreeFem())("an ellipse is found whole in FreeFEM's mesh, whose last digits are noise", () => {
  const script = `border a(t=0,2*pi){x=2*cos(t);y=sin(t);label=1;} mesh T=buildmesh(a(50)); savemesh(T,"${path("e.msh")}");`;
  writeFileSync(path("e.edp"), script);
  run("FreeFem++", "-nw", path("e.edp"));
  expectSelects(readMesh(readFileSync(path("e.msh")), "e.msh"), "x^2/4 + y^2 == 1", [1]);
});

test("a straight side is not taken because its two ends are", async () => {
  const strip = await buildMesh({ type: "box", cells: [1, 4], min: [-1, -1] });
  expectSelects(strip, "abs(x) == 1", [1, 2]);
  expectSelects(strip, "x == -1 || x == 1", [1, 2]);
  expect(() => apply(strip, "x^2 + y^2 == 2")).toThrow(/no boundary facet/);
});

test("a film thinner than the allowance keeps its two faces apart", async () => {
  expectSelects(await buildMesh({ type: "box", cells: [4, 1], max: [1, 1e-12] }), "y == 0", [3]);
});

describe("a rule that cuts across sides selects by centres, as they are computed", () => {
  const building = Promise.all([
    buildMesh({ type: "box", cells: [7, 5] }),
    shapes(annulus("hole"), { size: 0.2 }),
    shapes(annulus("hole"), { size: 0.2, extrude: { to: 1, layers: 4 } }),
  ]);

  test.each(["x < 0.5", "x >= 0.5", "abs(x - 0.45) < 0.3", "hypot(x - 0.2, y) > 0.9", "x > 0 && y > 0"])(
    "%s",
    async (where) => {
      for (const mesh of await building) {
        const { dim } = mesh;
        const holds = pointFunction(compile(where, { dim }));
        const expected = Array.from({ length: simplexCount(mesh, dim - 1) }, (_, s) => s).filter((s) => {
          const [first, ...rest] = simplexOf(mesh, dim - 1, s).map((node) => pointOf(mesh, node));
          return holds(first.map((x, k) => x + rest.reduce((sum, point) => sum + (point[k] - x), 0) / dim));
        });
        const ruled = apply(mesh, where);
        expect([membersOf(ruled, 77), ruled.notes]).toEqual([expected, []]);
      }
    },
  );
});

describe("a note", () => {
  test("tells of a patchy side, with its counts and a place", async () => {
    const mesh = await buildMesh({ type: "box", cells: [12, 2] });
    expect(apply(mesh, "y == 0 && sin(12*pi*x) > 0").notes).toEqual([
      expect.stringMatching(/patchy part of a smooth side: 6 of its 12 segments, with 6 gaps, as at \(0\.9583, 0\)/),
    ]);
    expect(apply(mesh, "abs(x - 0.5) > 0.4").notes).toEqual([]);
  });

  test.each([2, 3])("tells of a margin too tight for a rough side in %dD", async (d) => {
    const mesh = await shapes([corner(1)], d === 3 ? { size: 0.05, extrude: { to: 0.2 } } : {});
    const rough = stored(mesh, (x, k) => x + 1e-4 * Math.sin(k * k));
    expect(apply(rough, "abs(x + y - 1) < 4e-5").notes).toEqual([expect.stringContaining("patchy")]);
  });

  test("tells of a side that is cut short by a hair", async () => {
    const mesh = await buildMesh({ type: "box", cells: [8, 2], map: ["x", "y + 1e-6*(x > 0.5)"] });
    expect(apply(mesh, "y == 0").notes).toEqual([expect.stringContaining("4 of its 8 segments, with 1 gap")]);
  });

  test("tells of a circle that a strict comparison leaves out", async () => {
    const mesh = await shapes(annulus("hole"));
    const ruled = apply(mesh, "x^2 + y^2 < 1");
    expect(membersOf(ruled, 77)).toEqual(membersOf(mesh, 2));
    expect(ruled.notes).toEqual([expect.stringContaining("leaves out the curved side")]);
  });
});
