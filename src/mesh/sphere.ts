import type { Scope } from "../expression/compile.ts";
import { elementary } from "../support/elementary.ts";
import { at, within } from "../support/errors.ts";
import { type Mesh, range } from "./mesh.ts";
import { checkSize } from "./size-limits.ts";
import { positiveOf, type Scalar, vectorOf } from "./values.ts";

export interface Sphere {
  center?: readonly Scalar[];
  radius?: Scalar;
  /** The mean length of an edge; a tenth of the radius by default. */
  size?: Scalar;
}

/** The angle that an icosahedron's edge subtends. */
const EDGE_ANGLE = elementary.atan(2);

/** The poles, and two rings of five between them. */
const icosahedron = () => [
  [0, 0, 1],
  ...Array.from({ length: 10 }, (_, k) => [
    elementary.sin(EDGE_ANGLE) * elementary.cos((k * Math.PI) / 5),
    elementary.sin(EDGE_ANGLE) * elementary.sin((k * Math.PI) / 5),
    elementary.cos(EDGE_ANGLE) * (k % 2 ? -1 : 1),
  ]),
  [0, 0, -1],
];

const FACES = [0, 2, 4, 6, 8].flatMap((k) => {
  const [a, b, c, d] = [0, 1, 2, 3].map((i) => 1 + ((k + i) % 10));
  return [
    [0, a, c],
    [a, b, c],
    [b, d, c],
    [b, 11, d],
  ];
});

/** Into how many pieces each edge of the icosahedron is cut: 20 n² equilateral triangles of this size cover the sphere. */
export function sphereDivisions({ radius = 1, size }: Sphere, scope: Scope = {}): number {
  const r = at(["radius"], () => positiveOf(radius, scope));
  const edge = at(["size"], () => positiveOf(size ?? r / 10, scope));
  return Math.max(1, Math.round((Math.sqrt((4 * Math.PI) / (5 * Math.sqrt(3))) * r) / edge));
}

/** A sphere's surface as a subdivided icosahedron, with its triangles facing outwards. Its region is 1. */
export function sphereMesh(sphere: Sphere, scope: Scope = {}): Mesh {
  const n = sphereDivisions(sphere, scope);
  at(["size"], () => checkSize(10 * n * n + 2, 20 * n * n));
  const radius = positiveOf(sphere.radius ?? 1, scope);
  const center = within(["center"], () => vectorOf(sphere.center ?? [0, 0, 0], scope, 3));
  const points = new Float64Array(3 * (10 * n * n + 2));
  const cells = new Uint32Array(60 * n * n);
  const corners = icosahedron();
  const shared = new Map<string, number>();
  let [nodes, next] = [0, 0];

  const nodeAt = (face: number[], weights: number[]) => {
    const onEdge = weights.includes(0);
    const key = onEdge ? String(face.flatMap((corner, i) => (weights[i] ? `${corner}:${weights[i]}` : [])).sort()) : "";
    const known = shared.get(key);
    if (known !== undefined) return known;
    if (onEdge) shared.set(key, nodes);
    // Sines as weights space the nodes evenly along each great circle.
    const sines = weights.map((weight) => elementary.sin((weight * EDGE_ANGLE) / n));
    const direction = [0, 1, 2].map((k) => face.reduce((sum, corner, i) => sum + sines[i] * corners[corner][k], 0));
    const scale = radius / elementary.hypot(direction[0], direction[1], direction[2]);
    for (let k = 0; k < 3; k++) points[3 * nodes + k] = center[k] + scale * direction[k];
    return nodes++;
  };
  for (const face of FACES) {
    let above = [nodeAt(face, [n, 0, 0])];
    for (let row = 1; row <= n; row++) {
      const below = Array.from({ length: row + 1 }, (_, i) => nodeAt(face, [n - row, row - i, i]));
      for (let i = 0; i < row; i++) {
        cells.set([above[i], below[i], below[i + 1]], 3 * next++);
        if (i > 0) cells.set([above[i - 1], below[i], above[i]], 3 * next++);
      }
      above = below;
    }
  }
  return {
    dim: 3,
    d: 2,
    points,
    simplices: [new Uint32Array(0), new Uint32Array(0), cells],
    parts: [{ dimension: 2, label: 1, members: range(0, next) }],
    notes: [],
    geometry: { kind: "sphere", center, radius },
  };
}
