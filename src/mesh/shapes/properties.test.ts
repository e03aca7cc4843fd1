import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  contentOf,
  defectsOf,
  least,
  measureOf,
  pointOf,
  pointsOf,
  simplexOf,
  totalMeasure,
} from "../../../test/mesh-checks.ts";
import { delaunay, delaunayByInsertion } from "../delaunay/constrained.ts";
import { readMesh } from "../formats/read.ts";
import { writeGmsh } from "../formats/write-gmsh.ts";
import { partsOf } from "../mesh.ts";
import { determinants } from "../orientation.ts";
import { cellAngles } from "../quality.ts";
import { shapesMesh } from "./mesher.ts";

/** On a coarse grid, shapes often touch, coincide or are tangent; `noise` then makes them nearly do so. */
const onGrid = (low, high, noise = [0]) =>
  fc.tuple(fc.integer({ min: 4 * low, max: 4 * high }), fc.constantFrom(...noise)).map(([k, error]) => k / 4 + error);

const role = fc.constantFrom("region", "hole", "inclusion");

function shapesOf(noise, curved) {
  const point = fc.tuple(onGrid(-1, 1, noise), onGrid(-1, 1, noise));
  const length = onGrid(0.25, 1, noise);
  const rectangle = fc
    .tuple(role, point, length, length)
    .map(([role, min, w, h]) => ({ shape: "rectangle", role, min, max: [min[0] + w, min[1] + h] }));
  const others = [
    fc.record({ shape: fc.constant("disk"), role, center: point, radius: length }),
    fc.record({
      shape: fc.constant("ellipse"),
      role,
      center: point,
      radii: fc.tuple(length, length),
      rotation: fc.constantFrom(0, 45),
    }),
    fc.record({ shape: fc.constant("polygon"), role, points: fc.array(point, { minLength: 3, maxLength: 5 }) }),
  ];
  // The first shape reaches beyond all others, so that something is left.
  const base = { shape: "rectangle", role: "region", min: [-1, -1], max: [3, 1] };
  return fc
    .array(curved ? fc.oneof(rectangle, ...others) : rectangle, { minLength: 1, maxLength: 5 })
    .map((shapes) =>
      [base, ...shapes].map((shape, k) => ({ ...shape, label: 10 + k, name: `côté ${k}`, region: 20 + k })),
    );
}

/** A measure of the distance from a shape's outline, negative inside. */
function level(shape, [x, y]) {
  if (shape.shape === "rectangle")
    return Math.max(shape.min[0] - x, x - shape.max[0], shape.min[1] - y, y - shape.max[1]);
  if (shape.shape === "polygon") {
    let [inside, gap] = [false, Infinity];
    shape.points.forEach(([ax, ay], k) => {
      const [bx, by] = shape.points.at(k - 1);
      if (ay > y !== by > y && x < ax + ((bx - ax) * (y - ay)) / (by - ay)) inside = !inside;
      const t = Math.max(
        0,
        Math.min(1, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0),
      );
      gap = Math.min(gap, Math.hypot(x - ax - t * (bx - ax), y - ay - t * (by - ay)));
    });
    return inside ? -gap : gap;
  }
  const [a, b] = shape.radii ?? [shape.radius, shape.radius];
  const [dx, dy, angle] = [x - shape.center[0], y - shape.center[1], ((shape.rotation ?? 0) * Math.PI) / 180];
  const [u, v] = [dx * Math.cos(angle) + dy * Math.sin(angle), dy * Math.cos(angle) - dx * Math.sin(angle)];
  return (Math.hypot(u / a, v / b) - 1) * Math.min(a, b);
}

const regionAt = (shapes, point) =>
  shapes.reduce((region, shape) => {
    if (level(shape, point) > 0 || (shape.role === "inclusion" && !region)) return region;
    return shape.role === "hole" ? 0 : shape.region;
  }, 0);

/** Each region's area, by counting the centres of squares. */
function countedAreas(shapes, perUnit) {
  const areas = new Map();
  for (let i = -2.25 * perUnit; i < 3.25 * perUnit; i++) {
    for (let j = -2.25 * perUnit; j < 2.25 * perUnit; j++) {
      const region = regionAt(shapes, [(i + 0.43) / perUnit, (j + 0.61) / perUnit]);
      if (region) areas.set(region, (areas.get(region) ?? 0) + perUnit ** -2);
    }
  }
  return areas;
}

describe("for random shapes", () => {
  it("rectangles give exact areas and no angle under 25°", async () => {
    const property = fc.asyncProperty(shapesOf([0], false), fc.constantFrom(0.2, 0.5, 9), async (shapes, size) => {
      const mesh = await shapesMesh({ shapes, size });
      const areas = countedAreas(shapes, 4);
      expect(defectsOf(mesh)).toEqual([]);
      expect(least(cellAngles(mesh).least)).toBeGreaterThanOrEqual(25);
      expect(partsOf(mesh, 2)).toHaveLength(areas.size);
      for (const [region, area] of areas) expect(measureOf(mesh, 2, region)).toBeCloseTo(area, 10);
    });
    await fc.assert(property, { seed: 3, numRuns: 80 });
  });

  it("areas add up, facets have one or two cells, labels stay on their shapes, and a file keeps it all", async () => {
    const property = fc.asyncProperty(shapesOf([0, 0, 0, 0, 1e-12, -3e-8, 0.037, -0.11], true), async (shapes) => {
      const mesh = await shapesMesh({ shapes, size: 0.2, circleSegments: 40 });
      expect(defectsOf(mesh)).toEqual([]);
      expect(mesh.notes.join()).not.toContain("25°");
      const areas = countedAreas(shapes, 32);
      const total = [...areas.values()].reduce((a, b) => a + b);
      // The count is off by up to a row of squares along the outline.
      expect(Math.abs(totalMeasure(mesh) - total)).toBeLessThan(0.1);

      const determinant = determinants(mesh.points, 2, mesh.simplices[2]);
      for (const { label, members } of partsOf(mesh, 2)) {
        const misplaced = members.filter((cell) => {
          const centre = [0, 1].map((k) =>
            simplexOf(mesh, 2, cell).reduce((sum, node) => sum + pointOf(mesh, node)[k] / 3, 0),
          );
          const clear = shapes.every((shape) => Math.abs(level(shape, centre)) > 0.004);
          return determinant(cell) <= 0 || (clear && regionAt(shapes, centre) !== label);
        });
        expect(misplaced).toHaveLength(0);
      }
      for (const { label, name } of partsOf(mesh, 1)) {
        expect(name).toBe(shapes[label - 10].name);
        expect(pointsOf(mesh, 1, label).filter((point) => Math.abs(level(shapes[label - 10], point)) > 1e-5)).toEqual(
          [],
        );
      }
      const back = readMesh(writeGmsh(mesh));
      // Random shapes can touch at a point, which a file's reader rightly warns of.
      const notes = back.notes.filter((note) => !note.includes("joined only at a point"));
      expect([contentOf(back), notes]).toEqual([contentOf(mesh), []]);
    });
    await fc.assert(property, { seed: 3, numRuns: 60 });
  });

  it("insertion with exact predicates gives the library's Delaunay triangulation", () => {
    const points = Float64Array.from({ length: 400 }, (_, k) => Math.sin(k * k));
    const trianglesOf = ({ corners, triangles }) =>
      Array.from({ length: triangles }, (_, t) => [...corners.subarray(3 * t, 3 * t + 3)].sort().join()).sort();
    expect(trianglesOf(delaunayByInsertion(points))).toEqual(trianglesOf(delaunay(points)));
  });
});
