import type { Mesh } from "../../mesh/mesh.ts";
import type { MeshSpec } from "../../problem/mesh-schema.ts";

export const BLANK_CANVAS: MeshSpec = { type: "shapes", shapes: [] };

/** Stands in for the survey of a blank canvas. What is set on its one boundary goes to every side of the first shape. */
export const BLANK_SURVEY: Mesh = {
  d: 2,
  dim: 2,
  points: Float64Array.of(0, 0, 1, 1),
  simplices: [],
  parts: [2, 1].map((dimension) => ({ dimension, label: 1, members: new Uint32Array() })),
  notes: [],
};

/** Numbered as the sides of a box are. */
export const RECTANGLE_SIDES = ["left", "right", "bottom", "top"].map((name, k) => ({ label: k + 1, name }));

/** What a new problem may start on. Shapes have no cell size, so that it follows whatever is made of them. */
export const DOMAINS = {
  Square: { type: "box", cells: [40, 40] },
  Disk: { type: "shapes", shapes: [{ shape: "disk", center: [0, 0], radius: 1, label: 1, name: "rim" }] },
  "Plate with a hole": {
    type: "shapes",
    shapes: [
      {
        shape: "rectangle",
        min: [0, 0],
        max: [2, 1],
        sides: RECTANGLE_SIDES,
      },
      { shape: "disk", role: "hole", center: [0.7, 0.5], radius: 0.2, label: 5, name: "hole" },
    ],
  },
  Interval: { type: "box", cells: [60] },
  Cube: { type: "box", cells: [14, 14, 14] },
  "Surface of a sphere": { type: "sphere", size: 0.08 },
} satisfies Record<string, MeshSpec>;
