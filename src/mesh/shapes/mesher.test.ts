import { describe, expect, it } from "vitest";
import {
  defectsOf,
  greatest,
  labelsOf,
  least,
  measureOf,
  pointOf,
  pointsOf,
  refusalOf,
  simplexOf,
  totalMeasure,
} from "../../../test/mesh-checks.ts";
import { findPart, nodeCount, partsOf, simplexCount } from "../mesh.ts";
import { cellAngles, cellQuality, edgeLengths } from "../quality.ts";
import { shapesEstimate, shapesMesh } from "./mesher.ts";
import { shapeOutline } from "./outline.ts";

const { PI, hypot } = Math;
const disk = (x, y, radius, more = {}) => ({ shape: "disk", center: [x, y], radius, ...more });
const rectangle = (x0, y0, x1, y1, more = {}) => ({ shape: "rectangle", min: [x0, y0], max: [x1, y1], ...more });
const hole = { role: "hole" };
const inclusion = { role: "inclusion" };

/** A sound mesh, whose triangles under 25° all have a node within `reach` of one of `tips`. */
async function soundMesh(spec, tips = [], reach = 0) {
  const mesh = await shapesMesh(spec);
  expect([defectsOf(mesh), mesh.notes]).toEqual([[], []]);
  const angles = cellAngles(mesh);
  const nearTip = (node) =>
    tips.some(([x, y]) => hypot(pointOf(mesh, node)[0] - x, pointOf(mesh, node)[1] - y) <= reach);
  expect(
    [...angles.least.keys()].filter((cell) => angles.least[cell] < 25 && !simplexOf(mesh, 2, cell).some(nearTip)),
  ).toEqual([]);
  expect(greatest(angles.greatest)).toBeLessThan(140);
  return mesh;
}

describe("meshing shapes", () => {
  it("gives nearly equilateral triangles of the size asked for, the same on every run", async () => {
    const spec = { shapes: [disk(0, 0, 5), rectangle(-2, -3, -1, 3, hole)], size: 0.25 };
    const mesh = await soundMesh(spec);
    expect(edgeLengths(mesh).typical).toBeCloseTo(0.25, 1);
    expect(edgeLengths(mesh).longest).toBeLessThan(1.6 * 0.25);
    expect(cellQuality(mesh).reduce((a, b) => a + b) / simplexCount(mesh)).toBeGreaterThan(0.98);
    expect(shapesEstimate(spec).nodes / nodeCount(mesh)).toBeCloseTo(1, 1);
    expect(await shapesMesh(spec)).toEqual(mesh);
  });

  it("puts boundary nodes on a turned ellipse, more closely at its tips", async () => {
    const mesh = await soundMesh({
      shapes: [{ shape: "ellipse", center: [1, 2], radii: [2, 0.2], rotation: 30 }],
      size: 0.2,
    });
    const own = pointsOf(mesh, 1, 1).map(([x, y]) => [
      (x - 1) * Math.cos(PI / 6) + (y - 2) / 2,
      (y - 2) * Math.cos(PI / 6) - (x - 1) / 2,
    ]);
    for (const [u, v] of own) expect(hypot(u / 2, v / 0.2)).toBeCloseTo(1, 12);
    expect(own.filter(([u]) => Math.abs(u) > 1.9).length).toBeGreaterThan(
      5 * own.filter(([u]) => Math.abs(u) < 0.1).length,
    );
  });

  it("approaches the area of a union of disks, with a label for each one's arc", async () => {
    const mesh = await soundMesh({ shapes: [disk(0, 0, 1), disk(1, 0, 1)], size: 0.03 });
    expect(labelsOf(mesh, 2)).toEqual([1]);
    expect(totalMeasure(mesh)).toBeCloseTo((4 * PI) / 3 + Math.sqrt(3) / 2, 2);
    for (const label of [1, 2]) expect(measureOf(mesh, 1, label)).toBeCloseTo((4 * PI) / 3, 3);
  });

  it("draws arcs by their turn or through a point, and closes a path", async () => {
    const segments = [{ to: [2, 0] }, { to: [2, 2], arc: 180 }, { to: [0, 2], through: [1, 1] }];
    const mesh = await shapesMesh({
      shapes: [{ shape: "path", start: [0, 0], segments, sides: [1, 2, 3, 4] }],
      size: 0.04,
    });
    expect(totalMeasure(mesh)).toBeCloseTo(4, 2);
    expect([1, 2, 3, 4].map((label) => measureOf(mesh, 1, label).toFixed(2))).toEqual(["2.00", "3.14", "3.14", "2.00"]);
    for (const [x, y] of pointsOf(mesh, 1, 3)) expect(hypot(x - 1, y - 2)).toBeCloseTo(1, 12);
  });

  it("labels sides by number or name, and keeps default labels clear of explicit ones", async () => {
    const sides = ["inlet", { label: 2, name: "outlet" }, null];
    const mesh = await soundMesh({
      shapes: [rectangle(0, 0, 4, 1, { sides, label: 1, name: "wall" }), disk(1, 0.5, 0.2, hole)],
    });
    expect(partsOf(mesh, 1).map(({ label, name }) => [label, name])).toEqual([
      [1, "wall"],
      [2, "outlet"],
      [3, "inlet"],
      [4, undefined],
    ]);
    expect(measureOf(mesh, 1, "wall")).toBeCloseTo(8, 12);
    expect(pointsOf(mesh, 1, "inlet").every(([x]) => x === 0)).toBe(true);
    expect(pointsOf(mesh, 1, "outlet").every(([x]) => x === 4)).toBe(true);
  });

  it("clips an inclusion to the material, whose boundary keeps its label", async () => {
    const mesh = await soundMesh({
      shapes: [rectangle(0, 0, 2, 1), rectangle(1, 0, 3, 0.5, { ...inclusion, regionName: "core" })],
    });
    expect(measureOf(mesh, 2, "core")).toBeCloseTo(0.5, 12);
    expect(measureOf(mesh, 1, 1)).toBeCloseTo(6, 12);
    expect(measureOf(mesh, 1, 2)).toBeCloseTo(1.5, 12);
  });

  it("joins regions that share part of a side, to within rounding", async () => {
    const mesh = await soundMesh({
      shapes: [rectangle(0, 0, 0.3, 1), rectangle("0.1+0.2", 0.25, 1, 0.75, { region: 2 })],
    });
    expect(measureOf(mesh, 1, 1) + measureOf(mesh, 1, 2)).toBeCloseTo(2.6 + 2.4 - 0.5, 7);
  });

  it("joins regions across a gap within the tolerance, and says so", async () => {
    const mesh = await shapesMesh({
      shapes: [rectangle(0, 0, 0.3, 1), rectangle("0.1+0.2+1e-9", 0.25, 1, 0.75, { region: 2 })],
    });
    expect([defectsOf(mesh), mesh.notes]).toEqual([[], [expect.stringContaining("1e-9 apart")]]);
    expect(least(cellAngles(mesh).least)).toBeGreaterThanOrEqual(25);
    expect(greatest(cellAngles(mesh).greatest)).toBeLessThan(140);
    expect(measureOf(mesh, 1, 1) + measureOf(mesh, 1, 2)).toBeCloseTo(2.6 + 2.4 - 0.5, 7);
  });

  it("says when a shape has no effect, and lets it leave no nodes behind", async () => {
    const mesh = await shapesMesh({ shapes: [disk(1, 0.1, 0.33, hole), rectangle(0, 0, 1, 1)], size: 0.25 });
    expect(mesh.notes).toEqual([expect.stringContaining("Disk 1 has no effect")]);
    expect(findPart(mesh, 1, 2).members).toHaveLength(16);
  });

  it("follows a size that depends on position and on parameters", async () => {
    const spec = { shapes: [rectangle(0, 0, "w", 1)], size: "h*(1+3*x)" };
    const mesh = await shapesMesh(spec, { parameters: { w: 2, h: 0.02 } });
    // ∫∫ 1 / (size² √3/4) over the rectangle.
    const expected = (1 - 1 / 7) / 3 / 0.02 ** 2 / (Math.sqrt(3) / 4);
    expect(Math.abs(simplexCount(mesh) / expected - 1)).toBeLessThan(0.15);
  });

  it("finds a dip in the size that is far narrower than the cells round it", async () => {
    const mesh = await soundMesh({
      shapes: [rectangle(0, 0, 1, 1)],
      size: "hypot(x-0.37, y-0.6) < 0.01 ? 0.002 : 0.3",
    });
    const inside = pointsOf(mesh, 2, 1).filter(([x, y]) => hypot(x - 0.37, y - 0.6) < 0.01);
    expect(inside.length / ((PI * 5 ** 2) / (Math.sqrt(3) / 2))).toBeCloseTo(1, 0);
  });

  it("grades down to a hole a millionth of the domain, and to a size that vanishes at a corner", async () => {
    const tiny = await soundMesh({ shapes: [rectangle(0, 0, 1, 1), disk(0.3, 0.4, 1e-6, hole)], size: 0.2 });
    expect(findPart(tiny, 1, 2).members).toHaveLength(24);
    const corner = await soundMesh({
      shapes: [rectangle(-1, -1, 1, 1), rectangle(0, -1, 1, 0, hole)],
      size: "0.3*hypot(x,y)",
    });
    expect(edgeLengths(corner).shortest).toBeLessThan(1e-4);
    expect(Math.max(nodeCount(tiny), nodeCount(corner))).toBeLessThan(4000);
  });

  it.each([0.1, 1, 10, 24, 30, 50])("has thin triangles only at the tip of a %d° corner", async (degrees) => {
    const points = [
      [0, 0],
      [1, 0],
      [Math.cos((degrees * PI) / 180), Math.sin((degrees * PI) / 180)],
    ];
    const tips = degrees < 25 ? [[0, 0]] : [];
    const alone = await soundMesh({ shapes: [{ shape: "polygon", points }], size: 0.1 }, tips, 0.1);
    expect(totalMeasure(alone)).toBeCloseTo(points[2][1] / 2, 12);
    await soundMesh(
      { shapes: [rectangle(-1, -1, 2, 2), { shape: "polygon", points, ...inclusion }], size: 0.1 },
      tips,
      0.1,
    );
  });

  it("meshes the cusps between tangent circles and lines", async () => {
    const shapes = [
      rectangle(-1, -1, 1, 1),
      disk(0, 0, 1, inclusion),
      disk(0.5, 0, 0.5, hole),
      disk(-0.25, 0, 0.25, inclusion),
    ];
    const mesh = await soundMesh(
      { shapes, size: 0.05 },
      [
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1],
        [0, 0],
      ],
      0.05,
    );
    expect(measureOf(mesh, 2, 1)).toBeCloseTo(4 - PI, 2);
    expect(measureOf(mesh, 2, 2)).toBeCloseTo(PI * (1 - 1 / 4 - 1 / 16), 2);
  });

  it("keeps its angles in a narrow gap, however coarse the size", async () => {
    await soundMesh({ shapes: [disk(0, 0, 1), disk(0.3, 0.4, 0.4999, hole)], size: 10 });
    const ring = await soundMesh({ shapes: [disk(0, 0, 1), disk(0, 0, 0.998, hole)], size: 10 });
    expect(totalMeasure(ring) / (PI * (1 - 0.998 ** 2))).toBeCloseTo(1, 2);
  });

  it("gives up its angles, and says so, rather than fill a hairline gap with millions of cells", async () => {
    const mesh = await shapesMesh({ shapes: [disk(0, 0, 1), disk(0, 0, 1 - 5e-6, hole)], size: 0.2 });
    expect(mesh.notes).toEqual([expect.stringMatching(/triangles kept an angle under 25°/)]);
    expect(nodeCount(mesh)).toBeLessThan(100_000);
    expect(least(cellAngles(mesh).least)).toBeGreaterThan(0);
  });

  it.each([
    [1e-9, 0],
    [1e9, 0],
    [100, 5_400_000],
  ])("works at a scale of %d and an offset of %d", async (scale, offset) => {
    const at = (x) => offset + scale * x;
    const mesh = await soundMesh({
      shapes: [rectangle(at(0), at(0), at(2), at(1)), disk(at(2), at(1), scale / 2, hole)],
      size: scale / 20,
    });
    expect(totalMeasure(mesh) / scale ** 2).toBeCloseTo(2 - PI / 16, 3);
  });

  it("stops when it is aborted", async () => {
    const controller = new AbortController();
    const meshing = shapesMesh({ shapes: [disk(0, 0, 1)], size: 0.001 }, {}, controller.signal);
    setTimeout(() => controller.abort(new Error("stopped")));
    await expect(meshing).rejects.toThrow("stopped");
  });

  it.each([
    [{ shapes: [disk(0, 0, "1-2")] }, /^mesh\.shapes\[0\]\.radius: .*above 0/],
    [{ shapes: [disk(0, "x", 1)] }, /^mesh\.shapes\[0\]\.center\[1\]: .*position/],
    [{ shapes: [disk(0, 0, 1), rectangle(0, 1, 1, 1)] }, /^mesh\.shapes\[1\]\.max\[1\]: /],
    [{ shapes: [rectangle(0, 0, 1, 1, { sides: [1, 2, 3, 4, 5] })] }, /^mesh\.shapes\[0\]\.sides: .*4 sides/],
    [
      { shapes: [disk(0, 0, 1, { label: 1, name: "a" }), disk(1, 0, 1, { label: 2, name: "a" })] },
      /^mesh\.shapes\[1\]\.name: /,
    ],
    [
      { shapes: [{ shape: "path", start: [0, 0], segments: [{ to: [1, 0], through: [2, 0] }] }] },
      /segments\[0\]\.through: /,
    ],
    [{ shapes: [disk(0, 0, 1, hole)] }, /nothing to mesh/],
    [{ shapes: [disk(0, 0, 1), disk(0, 0, 1, hole)] }, /nothing to mesh/],
    [
      {
        shapes: [
          {
            shape: "polygon",
            points: [
              [0, 0],
              [1, 1],
              [2, 2],
            ],
          },
        ],
      },
      /nothing to mesh/,
    ],
    [{ shapes: [disk(1e12, 0, 1)] }, /Change the units or the origin/],
    [{ shapes: [disk(0, 0, 1)], size: 1e-5 }, /^mesh\.size: .*the limit is/],
    [{ shapes: [disk(0, 0, 1)], size: "0.1+x/5" }, /^mesh\.size: /],
    [
      { shapes: [disk(0, 0, 1)], size: "x < 0 ? -1 : 0.1" },
      /^mesh\.size: The size must be above 0, but it is -1 at \(-/,
    ],
  ])("refuses %j", async (spec, message) => {
    expect((await refusalOf({ type: "shapes", ...spec })).message).toMatch(message);
  });
});

describe("a shape's outline", () => {
  it("runs from side to side and closes", () => {
    const sides = shapeOutline(rectangle(0, 0, "w", 1), { parameters: { w: 2 } });
    expect(sides.map(String)).toEqual(["0,0,2,0", "2,0,2,1", "2,1,0,1", "0,1,0,0"]);
  });
});
