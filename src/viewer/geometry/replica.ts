import { axisWidth } from "../../mesh/axisymmetric.ts";
import { boundaryFacets } from "../../mesh/facets.ts";
import { IndexList } from "../../mesh/lists.ts";
import { findPart, type Mesh, range } from "../../mesh/mesh.ts";
import { pairingIfAny } from "../../mesh/periodic/pairing.ts";
import type { Domain } from "./domain.ts";
import { memo } from "./memo.ts";

/** A mesh to draw in place of a domain, made of copies of its nodes. It has one region, and no other label. */
export interface Replica {
  mesh: Mesh;
  /** The domain's node that each node is a copy of, and the drawn cell that each cell takes its value from. */
  nodes: Uint32Array;
  cells: Uint32Array;
  /** Of a revolved body: the angle of each node about the axis, which is drawn as z. */
  angles?: Float64Array;
}

function meshOf(dim: number, d: number, points: Float64Array, cells: Uint32Array): Mesh {
  const simplices = [...Array.from({ length: d }, () => new Uint32Array()), cells];
  const parts = [{ dimension: d, label: 1, members: range(0, cells.length / (d + 1)) }];
  return { dim, d, points, simplices, parts, notes: [] };
}

/** Three quarters of a turn, in steps of 5°. */
const SWEEP = { angle: 1.5 * Math.PI, steps: 54 };

/** The surface of an axisymmetric body with a quarter cut away: the section twice, and what its outlines sweep. */
export const revolved = memo((domain: Domain): Replica => {
  const { nodeCount, points, cells } = domain;
  const { d } = domain.mesh;
  const [nodes, steps, triangles, owners] = Array.from({ length: 4 }, () => new IndexList());
  const copy = (node: number, step: number) => {
    nodes.push(node);
    steps.push(step);
    return nodes.length - 1;
  };
  const add = (owner: number, ...corners: number[]) => {
    for (const corner of corners) triangles.push(corner);
    owners.push(owner);
  };
  for (const step of d === 2 ? [0, SWEEP.steps] : []) {
    const first = nodes.length;
    for (let node = 0; node < nodeCount; node++) copy(node, step);
    for (let c = 0; c < cells.length; c += 3) add(c / 3, first + cells[c], first + cells[c + 1], first + cells[c + 2]);
  }
  const rings = new Map<number, number[]>();
  const width = axisWidth(domain.mesh);
  const ringOf = (node: number) => {
    if (!rings.has(node)) {
      const centre = points[2 * node] <= width ? copy(node, 0) : undefined;
      rings.set(
        node,
        Array.from({ length: SWEEP.steps + 1 }, (_, step) => centre ?? copy(node, step)),
      );
    }
    return rings.get(node) as number[];
  };
  // A section that is a curve is its own outline.
  const { facets, sides } =
    d === 2 ? boundaryFacets({ d, simplices: [cells, cells, cells] }) : { facets: cells, sides: undefined };
  for (let f = 0; 2 * f < facets.length; f++) {
    const ends = [facets[2 * f], facets[2 * f + 1]];
    if (ends.every((node) => points[2 * node] <= width)) continue;
    const [a, b] = ends.map(ringOf);
    const owner = sides ? Math.floor(sides[f] / 3) : f;
    for (let step = 0; step < SWEEP.steps; step++) {
      if (a[step] !== a[step + 1]) add(owner, a[step], b[step], a[step + 1]);
      if (b[step] !== b[step + 1]) add(owner, b[step], b[step + 1], a[step + 1]);
    }
  }
  const copies = nodes.toArray();
  const angles = Float64Array.from(steps.toArray(), (step) => (step * SWEEP.angle) / SWEEP.steps);
  const mesh = meshOf(3, 2, turned(points, 2, copies, angles), triangles.toArray());
  return { mesh, nodes: copies, cells: owners.toArray(), angles };
});

/** Vectors whose first two of `width` numbers are radial and axial, as vectors in space at the copies of their nodes. */
export function turned(vectors: Float64Array, width: number, nodes: Uint32Array, angles: Float64Array): Float64Array {
  const inSpace = new Float64Array(3 * nodes.length);
  for (let k = 0; k < nodes.length; k++) {
    const radial = vectors[nodes[k] * width];
    inSpace[3 * k] = radial * Math.cos(angles[k]);
    inSpace[3 * k + 1] = radial * Math.sin(angles[k]);
    inSpace[3 * k + 2] = vectors[nodes[k] * width + 1];
  }
  return inSpace;
}

/** A share of a shift's length, below which it has no direction of its own. */
const PARALLEL = 1e-3;

/** Shifts that repeat a periodic mesh, each in a new direction. */
function periodsOf(mesh: Mesh): number[][] {
  const periods: number[][] = [];
  const directions: number[][] = [];
  for (const labels of mesh.periodic ?? []) {
    const [first, second] = labels.map((label) => findPart(mesh, mesh.d - 1, label));
    const shift = pairingIfAny(mesh, first, second)?.shift ?? [];
    const across = directions.reduce((rest, direction) => {
      const along = rest.reduce((sum, x, p) => sum + x * direction[p], 0);
      return rest.map((x, p) => x - along * direction[p]);
    }, shift);
    const length = Math.hypot(...across);
    if (length <= PARALLEL * Math.hypot(...shift)) continue;
    periods.push(shift);
    directions.push(across.map((x) => x / length));
  }
  return periods;
}

/** A periodic cell three times in each of its directions, or twice in space. */
export const tiled = memo(({ source, mesh: { dim, d }, nodeCount, points, cells }: Domain): Replica => {
  const times = dim < 3 ? [-1, 0, 1] : [0, 1];
  const offsets = periodsOf(source).reduce(
    (all, shift) => all.flatMap((offset) => times.map((k) => offset.map((x, p) => x + k * shift[p]))),
    [new Array<number>(dim).fill(0)],
  );
  const repeated = (count: number) => range(0, count * offsets.length).map((k) => k % count);
  const places = new Float64Array(points.length * offsets.length).map(
    (_, k) => points[k % points.length] + offsets[Math.floor(k / points.length)][k % dim],
  );
  const corners = repeated(cells.length).map((corner, k) => cells[corner] + nodeCount * Math.floor(k / cells.length));
  return { mesh: meshOf(dim, d, places, corners), nodes: repeated(nodeCount), cells: repeated(cells.length / (d + 1)) };
});
