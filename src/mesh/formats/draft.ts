import { type ErrorCode, VfemError } from "../../support/errors.ts";
import { LIMITS } from "../../support/limits.ts";
import { plural } from "../../support/words.ts";
import { type IndexList, listIn, withRoom } from "../lists.ts";
import type { Mesh } from "../mesh.ts";
import { SimplexTable } from "../simplex-table.ts";
import { EdgeNodes, type EdgeOrder } from "./edge-nodes.ts";
import { type ElementKind, keptNodes, MOST_KEPT } from "./element-kinds.ts";
import { type Grouping, HeldElements } from "./held-elements.ts";

/** Node tags below this index an array; a sparser numbering falls back on a map. */
const DENSE_TAGS = 2 ** 24;

/** Beyond this, products of three coordinates overflow. */
export const LARGEST_COORDINATE = 1e100;

const byDimension = <T>(make: (k: number) => T) => [0, 1, 2, 3].map(make);

/** Makes errors that say where in the file the reader is. */
interface Source {
  error(reason: string, code?: ErrorCode): VfemError;
}

const NO_PLACE: Source = { error: (reason, code = "mesh") => new VfemError(code, reason) };

/** What a reader has found so far, the same for every format. A reader ends with `splitElements`. */
export class Draft {
  /** Three coordinates a node. */
  points = new Float64Array(96);
  nodes = 0;
  readonly tables = byDimension((k) => new SimplexTable(k + 1));
  /** By dimension: each label's simplices, each label's name, and each entity's simplices that came with no label. */
  readonly groups = byDimension(() => new Map<number, IndexList>());
  readonly names = byDimension(() => new Map<number, string>());
  readonly ungrouped = byDimension(() => new Map<number, IndexList>());
  /** By dimension, the coordinates of the corners of each entity's first element, by which to find it again. */
  readonly samples = byDimension(() => new Map<number, number[][]>());
  /** Solids, and faces from the first quadrilateral on: how to cut them depends on what else the file holds. */
  readonly heldSolids = new HeldElements();
  readonly heldFaces = new HeldElements();
  readonly notes: string[] = [];
  /** The reader's notes that need the finished mesh. */
  review: (mesh: Mesh) => string[] = () => [];
  /** The highest dimension in the geometry that was meshed, if the format tells. */
  modelDimension: number | undefined;
  quadrilaterals = 0;
  /** Faces with more than four corners. */
  polygons = 0;
  /** By dimension, how many elements are of second order, and how many of a higher one. */
  readonly secondOrder = byDimension(() => 0);
  readonly higherOrder = byDimension(() => 0);
  edgeNodes = new EdgeNodes();
  /** 1 for each node that a second-order element has besides its corners. */
  between = new Uint8Array(32);
  private dense = new Uint32Array(32);
  private readonly sparse = new Map<number, number>();
  private readonly corners = new Uint32Array(MOST_KEPT);
  private readonly source: Source;

  constructor(source = NO_PLACE) {
    this.source = source;
  }

  /** Adds a node that the file's elements cannot name, and gives its index. */
  addPoint(x: number, y: number, z: number): number {
    if (this.nodes === LIMITS.nodes) throw this.source.error(`The limit is ${plural(LIMITS.nodes, "node")}.`, "limit");
    const first = 3 * this.nodes;
    this.points = withRoom(this.points, first + 3);
    this.points[first] = x;
    this.points[first + 1] = y;
    this.points[first + 2] = z;
    return this.nodes++;
  }

  addNode(tag: number, x: number, y: number, z: number): void {
    if (this.indexOf(tag) >= 0) throw this.source.error(`There are two nodes numbered ${tag}.`);
    if (!(Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) < LARGEST_COORDINATE)) {
      const wrong = [x, y, z].find((value) => !(Math.abs(value) < LARGEST_COORDINATE));
      throw this.source.error(`Node ${tag} has the coordinate ${wrong}.`);
    }
    this.addPoint(x, y, z);
    if (tag < 0 || tag >= DENSE_TAGS) this.sparse.set(tag, this.nodes);
    else {
      this.dense = withRoom(this.dense, tag + 1);
      this.dense[tag] = this.nodes;
    }
  }

  pointOf(node: number): number[] {
    return [this.points[3 * node], this.points[3 * node + 1], this.points[3 * node + 2]];
  }

  /** Sets a node of the element that `addElement` will file. */
  setCorner(corner: number, tag: number): void {
    const node = this.indexOf(tag);
    if (node < 0) throw this.source.error(`An element uses node ${tag}, which the file has not defined.`);
    this.corners[corner] = node;
  }

  addElement(kind: ElementKind, labels: readonly number[], entity = 0): void {
    const { corners } = this;
    const { dimension } = kind;
    if (kind.edges) this.addEdgeNodes(kind, kind.edges);
    let distinct = 0;
    for (let i = 0; i < kind.corners; i++) {
      if (corners.indexOf(corners[i]) < (kind.solid ? i : distinct)) continue;
      // The faces of a collapsed solid still go by the places of its corners.
      if (!kind.solid) corners[distinct] = corners[i];
      distinct++;
    }
    if (distinct <= dimension) throw this.source.error("An element uses the same node twice, so it has no size.");
    if (!this.samples[dimension].has(entity)) {
      const sample = Array.from(corners.subarray(0, distinct), (node) => this.pointOf(node));
      this.samples[dimension].set(entity, sample);
    }
    if (kind.solid) this.heldSolids.add(kind, corners, keptNodes(kind), { labels, entity });
    else if (dimension === 2 && (distinct === 4 || this.heldFaces.count > 0)) {
      this.heldFaces.add(kind, corners, distinct === 4 ? keptNodes(kind) : distinct, { labels, entity });
    } else if (this.addSimplex(dimension, corners, { labels, entity })) this.countOrder(kind);
  }

  /** Says whether the simplex is new. Gmsh 2.2 repeats an element for each of its groups. */
  addSimplex(dimension: number, nodes: Uint32Array, { labels, entity }: Grouping): boolean {
    const known = this.tables[dimension].count;
    const index = this.tables[dimension].add(nodes);
    if (index === LIMITS.cells) throw this.source.error(`The limit is ${plural(LIMITS.cells, "cell")}.`, "limit");
    for (const label of labels) listIn(this.groups[dimension], label).push(index);
    if (labels.length === 0) listIn(this.ungrouped[dimension], entity).push(index);
    return index === known;
  }

  countOrder(kind: ElementKind): void {
    if (kind.nodes > kind.corners) (kind.edges ? this.secondOrder : this.higherOrder)[kind.dimension]++;
  }

  /** The highest dimension of any simplex, or −1. */
  get dimension(): number {
    return this.tables.findLastIndex((table) => table.count > 0);
  }

  private addEdgeNodes(kind: ElementKind, edges: EdgeOrder): void {
    const { corners, points } = this;
    this.between = withRoom(this.between, this.nodes);
    for (let i = kind.corners; i < kind.nodes; i++) this.between[corners[i]] = 1;
    for (let e = 0; e < edges.length; e++) {
      this.edgeNodes.add(corners[edges[e][0]], corners[edges[e][1]], points, 3 * corners[kind.corners + e]);
    }
  }

  private indexOf(tag: number): number {
    if (tag < 0 || tag >= DENSE_TAGS) return (this.sparse.get(tag) ?? 0) - 1;
    return tag < this.dense.length ? this.dense[tag] - 1 : -1;
  }
}
