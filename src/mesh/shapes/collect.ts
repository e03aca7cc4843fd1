import { next, type Triangulation, VOID } from "../delaunay/triangulation.ts";
import { groupBy, IndexList } from "../lists.ts";
import { bounds, type Mesh } from "../mesh.ts";
import { openSlits } from "./open-slits.ts";
import type { Pieces } from "./pieces.ts";
import type { Border, ShapeLabels } from "./regions.ts";

/** A sort key holds 14 bits of each coordinate above 24 bits of the vertex's number: 52 in all, which f64 keeps exactly. */
const GRID = 2 ** 14;
const INDICES = 2 ** 24;

/** Puts a 0 between each two bits, so that two numbers can be interleaved. */
function spreadBits(value: number): number {
  let bits = (value | (value << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/** The vertices of the domain's triangles along a Z-order curve, so that neighbours are near in memory too. */
function orderVertices({ xy, corners, regions, triangles, vertices }: Triangulation): Uint32Array {
  const used = new Uint8Array(vertices);
  for (let t = 0; t < triangles; t++) if (regions[t] !== VOID) for (let i = 0; i < 3; i++) used[corners[3 * t + i]] = 1;
  const { min, max } = bounds({ points: xy.subarray(0, 2 * vertices), dim: 2 });
  const scale = (GRID - 1) / Math.max(max[0] - min[0], max[1] - min[1]);
  const keys = new Float64Array(vertices);
  let count = 0;
  for (let v = 0; v < vertices; v++) {
    if (!used[v]) continue;
    const code = spreadBits(scale * (xy[2 * v] - min[0])) + 2 * spreadBits(scale * (xy[2 * v + 1] - min[1]));
    keys[count++] = code * INDICES + v;
  }
  const sorted = keys.subarray(0, count).sort();
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) order[i] = sorted[i] - INDICES * Math.floor(sorted[i] / INDICES);
  return order;
}

/** The domain's part of a triangulation, as a labelled mesh. */
export function collectMesh(triangulation: Triangulation, outline: Pieces<Border>, labels: ShapeLabels): Mesh {
  const { xy, corners, regions, leaving } = triangulation;
  const order = orderVertices(triangulation);
  const nodeOf = new Uint32Array(triangulation.vertices);
  const points = new Float64Array(2 * order.length);
  for (let node = 0; node < order.length; node++) {
    nodeOf[order[node]] = node;
    points[2 * node] = xy[2 * order[node]];
    points[2 * node + 1] = xy[2 * order[node] + 1];
  }

  // Each cell comes with its lowest node.
  const [cells, regionOf] = [new IndexList(), new IndexList()];
  for (let node = 0; node < order.length; node++) {
    const first = leaving[order[node]];
    let edge = first;
    do {
      const second = nodeOf[corners[next(edge)]];
      const third = nodeOf[corners[next(next(edge))]];
      const region = regions[Math.floor(edge / 3)];
      if (region !== VOID && second > node && third > node) {
        cells.push(node);
        cells.push(second);
        cells.push(third);
        regionOf.push(region);
      }
      edge = triangulation.turn(edge);
    } while (edge !== first);
  }

  const pieces = outline.pieces.toSorted((p, q) => p.edge - q.edge || p.t0 - q.t0);
  const facets = Uint32Array.from(pieces.flatMap(({ a, b }) => [nodeOf[a], nodeOf[b]]));
  const borders = pieces.map(({ edge }) => outline.edges[edge]);
  const slits = [...borders.keys()].filter((facet) => borders[facet].backLabel !== undefined);
  const opened = openSlits({ points, cells: cells.toArray(), facets }, slits);
  const labelOf = [...borders.map(({ label }) => label), ...slits.map((facet) => borders[facet].backLabel as number)];
  const edgeOf = [...pieces, ...slits.map((facet) => pieces[facet])].map(({ edge }) => edge);
  const parts = [
    ...groupBy(regionOf.toArray()).map(([region, members]) => labels.regions.part(2, region, members)),
    ...groupBy(labelOf).map(([label, members]) => labels.boundaries.part(1, label, members)),
  ];
  const curves = groupBy(edgeOf).flatMap(([edge, members]) => {
    const { arc } = outline.edges[edge].curve;
    return arc ? [{ ellipse: arc.ellipse, members }] : [];
  });
  const mesh: Mesh = {
    dim: 2,
    d: 2,
    points: opened.points,
    simplices: [new Uint32Array(0), opened.facets, opened.cells],
    parts,
    notes: [],
  };
  return curves.length > 0 ? { ...mesh, geometry: { kind: "ellipses", curves } } : mesh;
}
