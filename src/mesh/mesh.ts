import type { Scope } from "../expression/compile.ts";
import { VfemError } from "../support/errors.ts";
import { didYouMean, formatNumber, listOf, plural } from "../support/words.ts";

/** A part's number, or its name. */
export type Label = number | string;

/** A labelled set of simplices of one dimension. Parts of a dimension may overlap. */
export interface Part {
  dimension: number;
  /** Unique within the dimension. */
  label: number;
  name?: string;
  /** Ascending indices of its simplices in `mesh.simplices[dimension]`. */
  members: Uint32Array;
}

/**
 * A labelled mesh of d-simplices in a space of `dim` ≥ d dimensions. It is plain data, so it can cross to a worker,
 * and it is never changed once built, so caches may be keyed on it.
 */
export interface Mesh {
  dim: number;
  d: number;
  /** `dim` coordinates a node. Every node belongs to a simplex. */
  points: Float64Array;
  /**
   * For k = 0…d, the k-simplices that some part holds, each once, as k + 1 nodes in either orientation.
   * `simplices[d]` is the cells.
   */
  simplices: Uint32Array[];
  parts: Part[];
  /** What the user should know about how the mesh was read or built. */
  notes: string[];
  /** Where the mesh is not the body that it seems to be. Each has its warning among the `notes`. */
  defects?: Defect[];
  /** The true shape, where it is known and curved. Refinement puts its new nodes on it. */
  geometry?: Geometry;
  /** The curved edges of an imported second-order mesh. Only quadratic elements follow them. */
  bulges?: Bulges;
  /** Set where the mesh has a node on each edge too. `points` then holds those as well, and `simplices` the corners. */
  quadratic?: Quadratic;
  /** Set where the mesh is the section of a body of revolution about the y axis. Every integral then has the weight 2πx. */
  axisymmetric?: true;
  /** Pairs of boundaries, by number, whose nodes local refinement keeps matched. */
  periodic?: [number, number][];
}

export interface Defect {
  kind: "overlap" | "fold" | "seam" | "point" | "edge";
  note: string;
  /** Some points of it, well apart. They are not nodes, so they hold for every refinement. */
  places: number[][];
}

export interface Bulges {
  /** Two nodes an edge. */
  edges: Uint32Array;
  /** From the middle of each edge to the point that it passes through: `dim` numbers an edge. */
  offsets: Float64Array;
}

export interface Quadratic {
  /** The mesh of the corners alone. It numbers its simplices and its parts in the same way. */
  linear: Mesh;
  /** By dimension, each simplex's corners and then the nodes on its edges 01, 02, 12, 03, 13, 23, … */
  nodes: Uint32Array[];
  /** Which node each node of `linear` has become. */
  vertices: Uint32Array;
  /** For each node the ends of its edge in `linear`, or its own number there twice. */
  parents: Uint32Array;
  /** 1 for each node that is off the middle of its edge. Absent if all cells are straight. */
  curved?: Uint8Array;
}

/** The points center + R(rotation) (radii[0] cos t, radii[1] sin t); in space, the wall that they sweep along z. */
export interface Ellipse {
  center: [number, number];
  radii: [number, number];
  /** Radians, counter-clockwise. */
  rotation: number;
}

/** The nodes of a joined box that lie at several points of the box at once. */
export interface Seam {
  /** All those points, for each such node. */
  sources: Map<number, number[][]>;
  /** The width of the box's first cells along each axis. */
  steps: number[];
}

export interface MapGeometry {
  kind: "map";
  map: (number | string)[];
  scope: Scope;
  /** Each node's d coordinates in the box, before the map. */
  reference: Float64Array;
  seam?: Seam;
}

export type Geometry =
  | { kind: "sphere"; center: number[]; radius: number }
  | MapGeometry
  /** `members` are the simplices of dimension d − 1 that lie on the ellipse. */
  | { kind: "ellipses"; curves: { ellipse: Ellipse; members: Uint32Array }[] };

export const nodeCount = (mesh: Mesh): number => mesh.points.length / mesh.dim;

export const simplexCount = (mesh: Mesh, dimension = mesh.d): number =>
  mesh.simplices[dimension].length / (dimension + 1);

export const pointOf = ({ points, dim }: Pick<Mesh, "points" | "dim">, node: number): number[] => [
  ...points.subarray(node * dim, (node + 1) * dim),
];

export const partsOf = (mesh: Mesh, dimension: number): Part[] =>
  mesh.parts.filter((part) => part.dimension === dimension);

/** `98`, or `98 ("anode")`. */
export const describePart = ({ label, name }: Part): string => (name ? `${label} ("${name}")` : String(label));

/** `(0.5, 1)`, with digits enough for map coordinates. */
export const describePoint = (point: ArrayLike<number>, digits = 10): string =>
  `(${Array.from(point, (x) => formatNumber(x, digits)).join(", ")})`;

export const describeNode = ({ points, dim }: Pick<Mesh, "points" | "dim">, node: number): string =>
  describePoint(points.subarray(node * dim, (node + 1) * dim));

const SIMPLICES = [["point"], ["segment"], ["triangle"], ["tetrahedron", "tetrahedra"]];

/** `1 triangle`, `1,200 tetrahedra`. */
export function describeSimplices(count: number, dimension: number): string {
  const [one, many] = SIMPLICES[dimension] ?? [`${dimension}-simplex`, `${dimension}-simplices`];
  return plural(count, one, many);
}

/** The part with this number or name. The error lists the labels that exist. */
export function findPart(mesh: Mesh, dimension: number, label: Label): Part {
  const parts = partsOf(mesh, dimension);
  const matches = (part: Part) => part.name === String(label) || String(part.label) === String(label);
  const found =
    parts.find((part) => part.name === label) ??
    parts.find((part) => String(part.label) === String(label)) ??
    parts.find(matches);
  if (found) return found;
  const kind = dimension === mesh.d ? "region" : dimension === mesh.d - 1 ? "boundary" : `${dimension}-dimensional`;
  const known = parts.length ? `Its ${kind} labels are ${listOf(parts.map(describePart))}.` : "It has none at all.";
  const elsewhere = mesh.parts.find(matches);
  const names = parts.flatMap((part) => part.name ?? []);
  const hint = elsewhere ? ` That label exists in dimension ${elsewhere.dimension}.` : didYouMean(String(label), names);
  throw new VfemError("input", `The mesh has no ${kind} label ${JSON.stringify(label)}. ${known}${hint}`);
}

export function bounds({ points, dim }: Pick<Mesh, "points" | "dim">): { min: number[]; max: number[] } {
  const min = new Array<number>(dim).fill(Infinity);
  const max = new Array<number>(dim).fill(-Infinity);
  for (let i = 0; i < points.length; i += dim) {
    for (let k = 0; k < dim; k++) {
      if (points[i + k] < min[k]) min[k] = points[i + k];
      if (points[i + k] > max[k]) max[k] = points[i + k];
    }
  }
  return { min, max };
}

/** The integers from `start` up to, but without, `end`. */
export function range(start: number, end: number): Uint32Array {
  const members = new Uint32Array(end - start);
  for (let i = 0; i < members.length; i++) members[i] = start + i;
  return members;
}
