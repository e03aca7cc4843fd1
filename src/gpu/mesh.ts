import { dataRule } from "../assembly/passes.ts";
import { patternOf } from "../assembly/pattern.ts";
import type { Ties } from "../assembly/ties.ts";
import { bounds, type Mesh, nodeCount, simplexCount } from "../mesh/mesh.ts";
import { takeBuffer } from "../solver/spare.ts";
import { sameValues } from "../solver/vectors.ts";
import { isCurved } from "../space/cell-map.ts";
import { type Support, shapeElement, sizeOf } from "../space/support.ts";
import { type DeviceMatrix, deviceMatrix, slicedPattern } from "./sliced.ts";
import type { Workspace } from "./workspace.ts";

/** Simplices go to the device in runs whose shapes, or whose values of one datum, are at most this many numbers. */
const RUN_NUMBERS = 4_000_000;
/** The bits of a coordinate's whole part. A difference of two still fits an i32. */
const WHOLE_BITS = 29;
const CELLS_SAMPLED = 2048;

/** Some consecutive simplices of a support. */
export interface Run {
  first: number;
  count: number;
  /** The span of nodes that they use. */
  nodes: { first: number; count: number };
  /** The most simplices at one node. */
  valence: number;
  /** As in shaders/gather.wgsl. */
  buffers: Record<"simplices" | "starts" | "corners", GPUBuffer>;
}

/** A support on the device. */
export interface Piece {
  support: Support;
  curved: boolean;
  runs: Run[];
}

/**
 * Midway, by ratio, between the shortest and the longest of some edges: in SI units a cell's measure could underflow.
 * It is a power of two, so that it adds no rounding to the edges.
 */
function typicalEdge(mesh: Mesh): number {
  const { points, dim, d } = mesh;
  const cells = mesh.simplices[d];
  const stride = Math.ceil(simplexCount(mesh) / CELLS_SAMPLED) * (d + 1);
  let [least, most] = [Infinity, 0];
  for (let c = 0; c < cells.length; c += stride) {
    for (let i = 1; i <= d; i++) {
      let length = 0;
      for (let p = 0; p < dim; p++) length += Math.abs(points[cells[c + i] * dim + p] - points[cells[c] * dim + p]);
      least = Math.min(least, length);
      most = Math.max(most, length);
    }
  }
  return most > 0 ? 2 ** Math.round((Math.log2(least) + Math.log2(most)) / 2) : 1;
}

/**
 * Each coordinate as a whole number of quanta and a part of one, which together have the digits of an f64: in f32, map
 * coordinates would lose the cells. Before the nodes come each axis's quantum in typical edges, and the quantum itself.
 */
function fixedPoint(mesh: Mesh, unit: number): Float32Array {
  const { points, dim } = mesh;
  const { min, max } = bounds(mesh);
  const length = 2 * (2 * dim + points.length);
  const parts = new Float32Array(takeBuffer(4 * length), 0, length);
  const wholes = new Int32Array(parts.buffer);
  for (let p = 0; p < dim; p++) {
    const quantum = 2 ** (Math.ceil(Math.log2(Math.max(max[p], -min[p]) || 1)) - WHOLE_BITS);
    parts[2 * p + 1] = quantum / unit;
    parts[2 * (dim + p) + 1] = quantum;
    for (let k = p, to = 2 * (2 * dim + p), gain = 1 / quantum; k < points.length; k += dim, to += 2 * dim) {
      const quanta = points[k] * gain;
      const whole = Math.floor(quanta + 0.5);
      wholes[to] = whole;
      parts[to + 1] = quanta - whole;
    }
  }
  return parts;
}

/** Sorts the corners by node, over the span of nodes that the simplices use alone. */
function uploadRun(workspace: Workspace, simplices: Uint32Array, first: number, count: number): Run {
  let low = simplices[0];
  let high = low;
  for (let c = 0; c < simplices.length; c++) {
    const node = simplices[c];
    if (node < low) low = node;
    if (node > high) high = node;
  }
  // Each node's count goes two places on, so that filling in its corners moves its end to where the shader reads it.
  const starts = new Uint32Array(high - low + 4);
  for (let c = 0; c < simplices.length; c++) starts[simplices[c] - low + 3]++;
  let valence = 0;
  for (let k = 3; k < starts.length; k++) {
    if (starts[k] > valence) valence = starts[k];
    starts[k] += starts[k - 1];
  }
  const corners = new Uint32Array(takeBuffer(simplices.byteLength), 0, simplices.length);
  for (let c = 0; c < simplices.length; c++) corners[starts[simplices[c] - low + 2]++] = c;
  starts[0] = low;
  const buffers = {
    starts: workspace.upload(starts.subarray(0, -1)),
    corners: workspace.hand(corners),
    simplices: workspace.upload(simplices),
  };
  return { first, count, nodes: { first: low, count: high - low + 1 }, valence, buffers };
}

/** What the device keeps of a mesh: its nodes, its sparsity pattern, and the simplices of the supports in use. */
export class DeviceMesh {
  readonly mesh: Mesh;
  readonly ties: Ties | undefined;
  readonly workspace: Workspace;
  /** The length that the shaders take as 1. */
  readonly unit: number;
  readonly points: GPUBuffer;
  readonly longestRow: number;
  private readonly pattern: GPUBuffer;
  private readonly slots: number;
  private pieces: Piece[] = [];
  private shapes: GPUBuffer | undefined;

  /** Its buffers are the workspace's. */
  constructor(workspace: Workspace, mesh: Mesh, ties?: Ties) {
    const { words, slots, longest } = slicedPattern(ties?.pattern ?? patternOf(mesh), true);
    this.ties = ties;
    this.mesh = mesh;
    this.workspace = workspace;
    this.unit = typicalEdge(mesh);
    this.pattern = workspace.hand(words);
    this.points = workspace.hand(fixedPoint(mesh, this.unit));
    this.slots = slots;
    this.longestRow = longest;
  }

  /** A matrix of zeros for m components. */
  matrix(m: number): DeviceMatrix {
    const { workspace, pattern, slots } = this;
    const shape = { rows: nodeCount(this.mesh), longest: this.longestRow };
    return deviceMatrix(workspace, shape, { height: m, width: m }, { pattern, values: workspace.zeros(slots * m * m) });
  }

  /** Room for the shapes of one run at a time. Finding them again costs less than keeping them all. */
  roomForShapes(length: number): GPUBuffer {
    if (this.shapes && this.shapes.size >= 4 * length) return this.shapes;
    if (this.shapes) this.workspace.free(this.shapes);
    this.shapes = this.workspace.zeros(length);
    return this.shapes;
  }

  /** A piece for each support. Those that are there already stay, and all others are freed. */
  piecesFor(supports: Support[]): Piece[] {
    const known = this.pieces;
    const pieces = supports.map((support) => {
      const same = ({ support: { dimension, members } }: Piece) =>
        dimension === support.dimension && sameValues(members, support.members);
      return known.find(same) ?? known[known.push(this.upload(support)) - 1];
    });
    for (const { runs } of known.filter((piece) => !pieces.includes(piece)))
      this.workspace.free(...runs.flatMap(({ buffers }) => Object.values(buffers)));
    this.pieces = [...new Set(pieces)];
    return pieces;
  }

  private upload({ dimension, members, simplices, nodes }: Support): Piece {
    const { mesh, workspace } = this;
    const support = { dimension, members, simplices, nodes };
    const curved = isCurved(mesh, nodes);
    const { size } = shapeElement(mesh, dimension);
    const points = dataRule(mesh, dimension).count;
    const most = Math.ceil(RUN_NUMBERS / Math.max(size * (mesh.dim + 1) * (curved ? points : 1), points));
    const runs: Run[] = [];
    for (let first = 0; first < sizeOf(support); first += most) {
      const count = Math.min(most, sizeOf(support) - first);
      runs.push(uploadRun(workspace, nodes.subarray(first * size, (first + count) * size), first, count));
    }
    return { support, curved, runs };
  }
}
