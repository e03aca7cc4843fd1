import type { Scope } from "../expression/compile.ts";
import { evaluateConstant } from "../expression/evaluate.ts";
import { at, VfemError } from "../support/errors.ts";
import { sweptDefects } from "./defects/warnings.ts";
import { LabelBook, type Tag } from "./label-book.ts";
import { type IndexList, listIn } from "./lists.ts";
import {
  type Bulges,
  findPart,
  type Geometry,
  type Mesh,
  nodeCount,
  type Part,
  partsOf,
  type Seam,
  simplexCount,
} from "./mesh.ts";
import { edgeLengths } from "./quality.ts";
import { checkSize } from "./size-limits.ts";
import { type Scalar, wholeNumberOf } from "./values.ts";

/** One label for the whole cap, or a label for each region, keyed by the region's number or name. */
export type Cap = number | string | Readonly<Record<string, Tag>>;

export interface Extrusion {
  /** The heights of the bottom, 0 by default, and of the top. */
  from?: Scalar;
  to: Scalar;
  /** By default, as many as make the cells about as high as they are wide. */
  layers?: Scalar;
  /** By default, region r has the labels 1000 + r and 2000 + r. */
  bottom?: Cap;
  top?: Cap;
}

const CAPS = ["bottom", "top"] as const;

/** Added to a region's number once for its default label on the bottom, and twice for that on the top. */
const CAP_OFFSET = 1000;

/** For caps that are given no name. "Bottom" and "top" would be taken for the walls over a rectangle's sides. */
export const CAP_NAMES = { bottom: "z-min cap", top: "z-max cap" };

/** The evaluated heights and layers, for a section with edges of about this `size`. */
export function extrusionLayout(
  extrusion: Extrusion,
  scope: Scope,
  size: number,
): { from: number; to: number; layers: number } {
  const from = at(["from"], () => evaluateConstant(extrusion.from ?? 0, scope));
  const to = at(["to"], () => evaluateConstant(extrusion.to, scope));
  if (!(to > from)) throw new VfemError("input", `"to" must be above "from", which is ${from}.`, { path: ["to"] });
  const layers = at(["layers"], () => wholeNumberOf(extrusion.layers ?? Math.max(1, (to - from) / size), scope, 1));
  return { from, to, layers };
}

/** The column of nodes over node i is numbered from i × heights. */
function stack(points: Float64Array, heights: number[]): Float64Array {
  const stacked = new Float64Array((points.length / 2) * heights.length * 3);
  for (let i = 0, next = 0; i < points.length; i += 2) {
    for (const z of heights) {
      stacked[next++] = points[i];
      stacked[next++] = points[i + 1];
      stacked[next++] = z;
    }
  }
  return stacked;
}

/**
 * Cuts each layer of the prism over each simplex into `size` simplices, lifting its nodes one at a time in ascending
 * order. Neighbours lift the nodes that they share in the same order, so their cuts agree.
 */
function sweep(simplices: Uint32Array, size: number, layers: number, out: Uint32Array): void {
  const sorted = new Uint32Array(size);
  for (let first = 0, next = 0; first < simplices.length; first += size) {
    for (let i = 0; i < size; i++) sorted[i] = simplices[first + i] * (layers + 1);
    sorted.sort();
    for (let layer = 0; layer < layers; layer++) {
      for (let pivot = 0; pivot < size; pivot++) {
        for (let i = 0; i <= pivot; i++) out[next++] = sorted[i] + layer;
        for (let i = pivot; i < size; i++) out[next++] = sorted[i] + layer + 1;
      }
    }
  }
}

function sweptMembers(members: Uint32Array, each: number): Uint32Array {
  const swept = new Uint32Array(members.length * each);
  for (let m = 0; m < members.length; m++) for (let i = 0; i < each; i++) swept[m * each + i] = members[m] * each + i;
  return swept;
}

/** The name of a label that lies on one cap: all of it, or one region's piece. */
function capName(pieces: { cap: (typeof CAPS)[number]; region: Part }[], regions: number): string | undefined {
  const [{ cap, region }] = pieces;
  if (pieces.some((piece) => piece.cap !== cap)) return undefined;
  if (pieces.length === regions) return CAP_NAMES[cap];
  return pieces.length === 1 ? `${CAP_NAMES[cap]} of ${region.name ?? `region ${region.label}`}` : undefined;
}

/** The parts of dimension 2: the walls, and the caps, whose triangles are numbered from `first` on. */
function surfaceParts(section: Mesh, extrusion: Extrusion, walls: Part[], first: number): Part[] {
  const book = new LabelBook();
  const lists = new Map<number, IndexList>();
  const add = (label: number, members: Uint32Array, offset: number) => {
    for (const member of members) listIn(lists, label).push(member + offset);
  };
  for (const { label, name, members } of walls) {
    // A file may have given two of its groups one name.
    book.enter({ label, name: walls.find((wall) => wall.name === name)?.label === label ? name : undefined });
    add(label, members, 0);
  }
  const regions = partsOf(section, 2);
  const tags = CAPS.map((key) => {
    const cap = extrusion[key] ?? {};
    const entries: [Part, Tag][] =
      typeof cap === "object"
        ? Object.entries(cap).map(([region, tag]) => [at([key, region], () => findPart(section, 2, region)), tag])
        : regions.map((region) => [region, cap]);
    for (const [, tag] of entries) at([key], () => book.enter(tag));
    return new Map(entries);
  });
  const pieces = tags.flatMap((tagOf, cap) =>
    regions.map((region) => {
      const label = book.resolve(tagOf.get(region) ?? {}, CAP_OFFSET * (cap + 1) + region.label);
      add(label, region.members, first + cap * simplexCount(section));
      return { label, cap: CAPS[cap], region };
    }),
  );
  const parts = [...lists].sort(([a], [b]) => a - b).map(([label, list]) => book.part(2, label, list.toSet()));
  return parts.map((part) => {
    if (part.name || walls.some(({ label }) => label === part.label)) return part;
    const name = capName(
      pieces.filter(({ label }) => label === part.label),
      regions.length,
    );
    return name && !parts.some((other) => other.name === name) ? { ...part, name } : part;
  });
}

function sweptSeam({ sources, steps }: Seam, heights: number[]): Seam {
  const swept: Seam = { sources: new Map(), steps: [...steps, heights[1] - heights[0]] };
  for (const [node, points] of sources) {
    for (const [level, z] of heights.entries()) {
      const lifted = points.map((point) => [...point, z]);
      swept.sources.set(node * heights.length + level, lifted);
    }
  }
  return swept;
}

function sweptGeometry(geometry: Geometry | undefined, heights: number[]): Geometry | undefined {
  if (geometry?.kind === "map") {
    const { map, reference, seam } = geometry;
    const swept = { ...geometry, map: [...map, "x3"], reference: stack(reference, heights) };
    return seam ? { ...swept, seam: sweptSeam(seam, heights) } : swept;
  }
  if (geometry?.kind !== "ellipses") return undefined;
  const each = 2 * (heights.length - 1);
  return {
    ...geometry,
    curves: geometry.curves.map((curve) => ({ ...curve, members: sweptMembers(curve.members, each) })),
  };
}

/** Each edge over a curved one, level or slanting either way, bulges as that does. */
function sweptBulges({ edges, offsets }: Bulges, layers: number): Bulges {
  const swept: { edges: number[]; offsets: number[] } = { edges: [], offsets: [] };
  for (let e = 0; e < edges.length; e += 2) {
    for (let from = 0; from <= layers; from++) {
      for (let to = Math.max(0, from - 1); to <= Math.min(layers, from + 1); to++) {
        swept.edges.push(edges[e] * (layers + 1) + from, edges[e + 1] * (layers + 1) + to);
        swept.offsets.push(offsets[e], offsets[e + 1], 0);
      }
    }
  }
  return { edges: Uint32Array.from(swept.edges), offsets: Float64Array.from(swept.offsets) };
}

/** Sweeps a plane mesh along z into tetrahedra. Each part keeps its label, one dimension up. */
export function extrude(section: Mesh, extrusion: Extrusion, scope: Scope = {}): Mesh {
  if (section.d !== 2 || section.dim !== 2) {
    throw new VfemError(
      "input",
      `Only a plane mesh of triangles can be extruded, not ${section.d}D cells in ${section.dim}D space.`,
    );
  }
  const { from, to, layers } = extrusionLayout(extrusion, scope, edgeLengths(section).typical);
  at(["layers"], () => checkSize(nodeCount(section) * (layers + 1), 3 * simplexCount(section) * layers));
  const heights = Array.from({ length: layers + 1 }, (_, k) => (k === layers ? to : from + ((to - from) * k) / layers));

  const triangles = section.simplices[2];
  const swept = section.simplices.map((simplices, k) => {
    const out = new Uint32Array(simplices.length * layers * (k + 2) + (k === 1 ? 2 * triangles.length : 0));
    sweep(simplices, k + 1, layers, out);
    return out;
  });
  const capsAt = swept[1].length - 2 * triangles.length;
  triangles.forEach((node, i) => {
    swept[1][capsAt + i] = node * (layers + 1);
    swept[1][capsAt + triangles.length + i] = node * (layers + 1) + layers;
  });
  const [lines, walls, regions] = [0, 1, 2].map((k) =>
    partsOf(section, k).map((part) => ({
      ...part,
      dimension: k + 1,
      members: sweptMembers(part.members, (k + 1) * layers),
    })),
  );
  const geometry = sweptGeometry(section.geometry, heights);
  return {
    dim: 3,
    d: 3,
    points: stack(section.points, heights),
    simplices: [new Uint32Array(0), ...swept],
    parts: [...regions, ...surfaceParts(section, extrusion, walls, capsAt / 3), ...lines],
    ...sweptDefects(section, to),
    ...(geometry && { geometry }),
    ...(section.bulges && { bulges: sweptBulges(section.bulges, layers) }),
  };
}
