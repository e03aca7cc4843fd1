import type { Scope } from "../../expression/compile.ts";
import { elementary } from "../../support/elementary.ts";
import { at, VfemError } from "../../support/errors.ts";
import { type Pace, pacer } from "../../support/pacer.ts";
import { formatNumber, plural } from "../../support/words.ts";
import { floodFaces, Tangle } from "../delaunay/constrained.ts";
import { fillFrontally } from "../delaunay/frontal.ts";
import { refineToQuality } from "../delaunay/ruppert.ts";
import { smooth } from "../delaunay/smooth.ts";
import { GROWTH, leastSineSquared } from "../delaunay/triangle.ts";
import { type Triangulation, VOID } from "../delaunay/triangulation.ts";
import type { Point } from "../ellipse.ts";
import { describePoint, type Mesh } from "../mesh.ts";
import { checkSize } from "../size-limits.ts";
import { type Arrangement, arrange } from "./arrangement.ts";
import { collectMesh } from "./collect.ts";
import { boundsOf, type Curve, extentOf } from "./curve.ts";
import { estimateShapes } from "./estimate.ts";
import { layOut } from "./layout.ts";
import { drawingNotes } from "./notes.ts";
import { materialOutlines, outlinesOf } from "./outline.ts";
import { Pieces } from "./pieces.ts";
import { type Border, labelShapes, rejoin } from "./regions.ts";
import type { Shape, Shapes } from "./shape.ts";
import { type Sizing, sizingOf } from "./sizing.ts";
import { spaceNodes } from "./spacing.ts";
import { evenOutTips } from "./tips.ts";

/** Outlines closer than this are joined: a millionth of the domain, or less beside a tiny shape. */
function toleranceOf(shapes: readonly Shape[], outlines: Curve[][]): number {
  const extent = extentOf(boundsOf(materialOutlines(shapes, outlines)));
  const { min, max } = boundsOf(outlines.flat());
  const farthest = Math.max(...[...min, ...max].map(Math.abs));
  if (!(extent > 1e-30 && farthest < 1e30 && extent > 1e-9 * farthest)) {
    const reason = `The domain is ${formatNumber(extent)} across, with coordinates up to ${formatNumber(farthest)}: too little or too much to compute with. Change the units or the origin.`;
    throw new VfemError("input", reason, { path: ["shapes"] });
  }
  const smallest = outlines.reduce((least, sides) => Math.min(least, extentOf(boundsOf(sides)) || least), extent);
  return Math.max(Math.min(1e-6 * extent, 1e-3 * smallest), 1e-10 * extent, 1e-13 * farthest);
}

function prepare(spec: Shapes, scope: Scope) {
  const outlines = outlinesOf(spec.shapes, scope);
  const tolerance = toleranceOf(spec.shapes, outlines);
  const sizing = sizingOf(spec, outlines, scope, tolerance);
  return { outlines, tolerance, sizing, estimate: estimateShapes(spec.shapes, outlines, sizing) };
}

/** Roughly the area of the domain and the nodes of its mesh, without meshing it. */
export const shapesEstimate = (spec: Shapes, scope: Scope = {}) => prepare(spec, scope).estimate;

/** Gives each vertex of the outline the mean length of its pieces as its size. */
function setSizes(mesh: Triangulation, { pieces }: Pieces, { sizeAt }: Sizing): void {
  const { xy, sizes } = mesh;
  const [sum, count] = [new Float64Array(mesh.vertices), new Uint32Array(mesh.vertices)];
  for (const { a, b } of pieces) {
    for (const end of [a, b]) {
      sum[end] += elementary.hypot(xy[2 * a] - xy[2 * b], xy[2 * a + 1] - xy[2 * b + 1]);
      count[end]++;
    }
  }
  for (let v = 0; v < mesh.vertices; v++) if (count[v] > 0) sizes[v] = sum[v] / count[v];
  for (let v = 0; v < mesh.vertices; v++) {
    if (count[v] > 0 || mesh.regions[Math.floor(mesh.leaving[v] / 3)] === VOID) continue;
    // A pinned vertex inside the domain.
    sizes[v] = sizeAt(xy[2 * v], xy[2 * v + 1]);
    for (const { a } of pieces) {
      sizes[v] = Math.min(
        sizes[v],
        sizes[a] + GROWTH * elementary.hypot(xy[2 * a] - xy[2 * v], xy[2 * a + 1] - xy[2 * v + 1]),
      );
    }
  }
}

/** A warning of the triangles with an angle under 25° that are not in the tip of a sharp corner. */
function thinNote({ xy, corners, regions, triangles }: Triangulation, outline: Pieces): string[] {
  const least = elementary.sin((25 * Math.PI) / 180) ** 2;
  let [count, example] = [0, 0];
  for (let t = 0; t < triangles; t++) {
    if (regions[t] === VOID) continue;
    const a = 2 * corners[3 * t];
    const b = 2 * corners[3 * t + 1];
    const c = 2 * corners[3 * t + 2];
    const thin = leastSineSquared(xy[b] - xy[a], xy[b + 1] - xy[a + 1], xy[c] - xy[a], xy[c + 1] - xy[a + 1]) < least;
    if (thin && !outline.inSharpCorner(a / 2, b / 2, c / 2) && count++ === 0) example = a;
  }
  if (count === 0) return [];
  const place = describePoint(xy.subarray(example, example + 2), 7);
  return [
    `Outlines come so close near ${place} that ${plural(count, "triangle")} kept an angle under 25°. Make them meet, or move them apart.`,
  ];
}

async function triangulate(domain: Arrangement<Border>, sizing: Sizing, pace: Pace) {
  const stops = spaceNodes(domain, sizing);
  const outline = new Pieces(domain, stops, evenOutTips(domain, stops));
  await pace();
  const mesh = outline.triangulate();
  const regions = floodFaces(mesh, VOID, (region, edge) => {
    const piece = outline.pieces[mesh.pieces[edge]];
    const { left, right } = outline.edges[piece.edge];
    const forward = piece.a === mesh.corners[edge];
    if (region !== (forward ? left : right)) throw new Tangle();
    return forward ? right : left;
  });
  mesh.regions.set(regions);
  setSizes(mesh, outline, sizing);

  const given = mesh.vertices;
  await fillFrontally(mesh, sizing.sizeAt, pace);
  await refineToQuality(mesh, outline, sizing.sizeAt, pace);
  const fixed = new Uint8Array(mesh.vertices).fill(1, 0, given);
  for (const { a } of outline.pieces) fixed[a] = 1;
  await smooth(mesh, fixed, pace);
  return { mesh, outline };
}

/** A quality triangulation of a plane domain made of shapes. The same input always gives the same mesh. */
export async function shapesMesh(spec: Shapes, scope: Scope = {}, signal?: AbortSignal): Promise<Mesh> {
  const { shapes, nodesAt = [] } = spec;
  const pace = pacer(signal);
  const { outlines, tolerance, sizing, estimate } = prepare(spec, scope);
  at(["size"], () => checkSize(estimate.nodes, 2 * estimate.nodes));
  const labels = labelShapes(shapes, outlines);
  const { min, max } = boundsOf(outlines.flat(), tolerance);
  const pins = nodesAt.map(([x, y]): Point => [x, y]).filter((pin) => pin.every((x, k) => x >= min[k] && x <= max[k]));

  // Features at the very scale of the tolerance can be joined inconsistently; a wider one swallows them.
  for (const widening of [1, 5, 25, 125]) {
    try {
      const arrangement = await arrange(outlines, pins, widening * tolerance, pace);
      const layout = layOut(arrangement, shapes, outlines, labels);
      const borders = rejoin(
        arrangement,
        layout.borders.filter((border) => border !== undefined),
      );
      if (borders.length === 0) {
        throw new VfemError("input", "There is nothing to mesh: the shapes leave no area.", { path: ["shapes"] });
      }
      const { mesh, outline } = await triangulate({ ...arrangement, edges: borders }, sizing, pace);
      const notes = [...drawingNotes({ ...layout, shapes, outlines, labels, arrangement }), ...thinNote(mesh, outline)];
      return { ...collectMesh(mesh, outline, labels), notes };
    } catch (error) {
      if (!(error instanceof Tangle)) throw error;
    }
  }
  const reason = "Some outlines nearly coincide, and cannot be told apart. Make them meet exactly, or move them apart.";
  throw new VfemError("mesh", reason, { path: ["shapes"] });
}
