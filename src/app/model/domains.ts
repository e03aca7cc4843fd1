import type { MeshSpec } from "../../problem/mesh-schema.ts";

/** What a new problem may start on. */
export const DOMAINS = {
  Square: { type: "box", cells: [40, 40] },
  Disk: { type: "shapes", shapes: [{ shape: "disk", center: [0, 0], radius: 1, label: 1, name: "rim" }], size: 0.05 },
  "Plate with a hole": {
    type: "shapes",
    shapes: [
      {
        shape: "rectangle",
        min: [0, 0],
        max: [2, 1],
        sides: ["left", "right", "bottom", "top"].map((name, k) => ({ label: k + 1, name })),
      },
      { shape: "disk", role: "hole", center: [0.7, 0.5], radius: 0.2, label: 5, name: "hole" },
    ],
    size: 0.035,
  },
  Interval: { type: "box", cells: [60] },
  Cube: { type: "box", cells: [14, 14, 14] },
  "Surface of a sphere": { type: "sphere", size: 0.08 },
} satisfies Record<string, MeshSpec>;
