import { describe, expect, it } from "vitest";
import {
  defectsOf,
  labelsOf,
  least,
  measureOf,
  pointOf,
  pointsOf,
  simplexOf,
  totalMeasure,
} from "../../../test/mesh-checks.ts";
import { solveProblem } from "../../index.ts";
import { buildMesh } from "../../problem/build-mesh.ts";
import { labelledSides } from "../facets.ts";
import { findPart, nodeCount, simplexCount } from "../mesh.ts";
import { cellAngles } from "../quality.ts";
import { shapesMesh } from "./mesher.ts";

const square = { shape: "rectangle", min: [0, 0], max: [1, 1], sides: [1, 2, 3, 4] };
const pairs = (...numbers) => numbers.flatMap((x, k) => (k % 2 ? [] : [[x, numbers[k + 1]]]));
const polygon = (numbers, more = {}) => ({ shape: "polygon", points: pairs(...numbers), ...more });
const cracked = (sides) => polygon([0, 0, 0.5, 0, 0.5, 0.6, 0.5, 0, 1, 0, 1, 1, 0, 1], { sides });
const keyhole = (more = {}) =>
  polygon([0, 0, 1, 0, 1, 1, 0, 1, 0, 0, 0.3, 0.3, 0.3, 0.7, 0.7, 0.7, 0.7, 0.3, 0.3, 0.3], more);
const notesOf = async (...shapes) => (await shapesMesh({ shapes, size: 0.2 })).notes;

/** Nodes − edges + cells: 1 for a disk, less one for each hole, plus one for each further piece. */
function eulerNumber(mesh) {
  const edges = new Set();
  for (let cell = 0; cell < simplexCount(mesh); cell++) {
    const nodes = simplexOf(mesh, 2, cell);
    for (let i = 0; i < 3; i++) edges.add(String(nodes.toSpliced(i, 1).sort((a, b) => a - b)));
  }
  return nodeCount(mesh) - edges.size + simplexCount(mesh);
}

/** The x of the far node of each cell along a label. */
const besides = (mesh, label) =>
  [...findPart(mesh, 1, label).members].map((f) => pointOf(mesh, mesh.simplices[2][labelledSides(mesh)[2 * f]])[0]);

describe("a slit", () => {
  it("insulates: the flux past it is FreeFEM's 0.614", async () => {
    const flux = async (mesh, degree) => {
      const boundary = [
        { labels: [1], dirichlet: 0 },
        { labels: [2], dirichlet: 1 },
      ];
      const steps = [{ solve: ["u"], degree, equations: [{ operator: { A: 1 } }], boundary }];
      const outputs = { flux: { flux: "u", labels: [2] } };
      const spec = { type: "shapes", shapes: [cracked([3, 5, 5, 3, 2, 4, 1])], ...mesh };
      return Math.abs(
        (await solveProblem({ version: 1, mesh: spec, steps, outputs }, { backend: "cpu" })).outputs.flux,
      );
    };
    expect((await flux({ size: 0.05 }, 1)) / 0.614).toBeCloseTo(1.02, 1);
    expect(await flux({ size: "0.002 + 0.2*hypot(x-0.5, y-0.6)" }, 2)).toBeCloseTo(0.614, 2);
  });

  it("gives each face the label of its side, whichever way the outline runs", async () => {
    const forward = cracked([3, 5, 6, 3, 2, 4, 1]);
    const backward = { ...forward, points: forward.points.toReversed(), sides: [4, 2, 3, 6, 5, 3, 1] };
    for (const shape of [forward, backward]) {
      const mesh = await shapesMesh({ shapes: [shape], size: 0.1 });
      expect([defectsOf(mesh), mesh.notes, eulerNumber(mesh)]).toEqual([[], [], 1]);
      expect(measureOf(mesh, 1, 5)).toBeCloseTo(0.6, 12);
      expect(besides(mesh, 5).filter((x) => x > 0.5)).toEqual([]);
      expect(besides(mesh, 6).filter((x) => x < 0.5)).toEqual([]);
    }
  });

  it("lies inside the domain when a hole has no width, however short it is", async () => {
    for (const end of [0.8, 0.401]) {
      const slit = {
        shape: "path",
        role: "hole",
        label: 9,
        start: [0.4, 0.5],
        segments: [{ to: [end, 0.5] }, { to: [0.4, 0.5] }],
      };
      const mesh = await shapesMesh({ shapes: [square, slit], size: 0.1 });
      expect([defectsOf(mesh), mesh.notes, eulerNumber(mesh)]).toEqual([[], [], 0]);
      expect(measureOf(mesh, 1, 9)).toBeCloseTo(2 * (end - 0.4), 12);
    }
  });

  it("stays open and on its arc through refinement, and through extrusion", async () => {
    const segments = [
      { to: [0.8, 0.5], arc: 180 },
      { to: [0.2, 0.5], arc: -180 },
    ];
    const shapes = [square, { shape: "path", role: "hole", label: 9, start: [0.2, 0.5], segments }];
    const mesh = await buildMesh({ type: "shapes", shapes, size: 0.2, refine: 2 });
    expect([defectsOf(mesh), mesh.notes, eulerNumber(mesh)]).toEqual([[], [], 0]);
    for (const [x, y] of pointsOf(mesh, 1, 9)) expect(Math.hypot(x - 0.5, y - 0.5)).toBeCloseTo(0.3, 12);
    const solid = await buildMesh({
      type: "shapes",
      shapes: [cracked([3, 5, 5, 3, 2, 4, 1])],
      size: 0.2,
      extrude: { to: 2 },
    });
    expect([defectsOf(solid), solid.notes]).toEqual([[], []]);
    expect(measureOf(solid, 2, 5)).toBeCloseTo(2 * 0.6 * 2, 12);
  });

  it("may bend, branch, and cross other slits and inclusions", async () => {
    let seed = 1;
    const random = () => {
      seed = (seed * 48271) % 2147483647;
      return 0.1 + (0.8 * seed) / 2147483647;
    };
    for (let trial = 0; trial < 60; trial++) {
      const [a, b, c, d, e] = Array.from({ length: 5 }, () => [random(), random()]);
      const length = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);
      const shapes = [
        square,
        { shape: "polygon", role: "hole", label: 8, points: [a, b, c, b] },
        { shape: "polygon", role: "hole", label: 9, points: [d, e, d] },
        { shape: "disk", role: "inclusion", center: [0.5, 0.5], radius: 0.25 },
      ];
      const mesh = await shapesMesh({ shapes, size: 0.1 });
      expect([defectsOf(mesh), mesh.notes]).toEqual([[], []]);
      expect(totalMeasure(mesh)).toBeCloseTo(1, 12);
      expect(measureOf(mesh, 1, 8)).toBeCloseTo(2 * (length(a, b) + length(b, c)), 10);
      expect(measureOf(mesh, 1, 9)).toBeCloseTo(2 * length(d, e), 10);
      expect(least(cellAngles(mesh).least)).toBeGreaterThan(0);
    }
  });

  it("is closed where it only leads to a hole, unless it has a label of its own", async () => {
    const ring = await shapesMesh({ shapes: [keyhole()], size: 0.1 });
    expect([eulerNumber(ring), ring.notes]).toEqual([0, [expect.stringMatching(/at \(0.15, 0.15\).* joined there/)]]);
    const cut = await shapesMesh({ shapes: [keyhole({ sides: [1, 1, 1, 1, 7, 1, 1, 1, 1, 7] })], size: 0.1 });
    expect([eulerNumber(cut), cut.notes, labelsOf(cut, 1)]).toEqual([1, [], [1, 7]]);
  });
});

describe("what the mesher joins or drops", () => {
  const disk = (x, more = {}) => ({ shape: "disk", center: [x, 0.5], radius: 0.2, ...more });
  const strip = (from, to, more = {}) => ({ shape: "rectangle", min: [from, 0], max: [to, 1], ...more });

  it.each([
    ["a film", [square, strip(0.5, 0.5000005, { role: "inclusion" })], /^Rectangle 2 .* only 5e-7 wide.*A ÷ width/],
    ["a line", [square, polygon([0.2, 0.2, 0.4, 0.4, 0.6, 0.6], { role: "inclusion" })], /encloses no area/],
    ["a hole that comes first", [disk(0.5, { role: "hole" }), square], /no material.*listed before it/],
    ["a hole outside", [square, disk(3, { role: "hole" })], /no material where it lies/],
    [
      "a covered hole",
      [square, disk(0.5, { role: "hole" }), strip(0.1, 0.9, { sides: [null, null, 3, 4] })],
      /^Disk 2 .*after it cover it/,
    ],
    ["a region in itself", [square, disk(0.5)], /material of its own region/],
    ["a shape by its label", [square, disk(0.5, { label: 7 })], /^Disk 7 has no effect/],
    ["a shape by its name", [square, disk(0.5, { name: "pin" })], /^The disk "pin" has no effect/],
    ["a narrow gap", [strip(0, 0.5), strip(0.5000005, 1)], /5e-7 apart near \(0.5, [01]\)/],
    ["a spike into the void", [polygon([0, 0, 1, 0, 2, 0, 1, 0, 1, 1])], /at \(1.5, 0\), where that makes no crack/],
    ["an inner side", [square, strip(1, 2, { sides: [2] })], /labelled 2: those sides have the same region/],
    [
      "a side outside",
      [square, strip(0.9, 2, { role: "hole", sides: [2, "far"] })],
      /labelled "far": those sides lie outside/,
    ],
    [
      "a relabelled side",
      [square, strip(0, 0.5, { region: 2, label: 8 })],
      /labelled 1: those sides lie along rectangle 8/,
    ],
  ])("is told with its cause: %s", async (_, shapes, cause) => {
    expect(await notesOf(...shapes)).toContainEqual(expect.stringMatching(cause));
  });

  it("is not told where only rounding parts two outlines", async () => {
    expect(await notesOf(strip(0, "0.1+0.2"), strip(0.3, 1))).toEqual([]);
  });
});
