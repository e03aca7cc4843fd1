import { LIMITS } from "../../support/limits.ts";
import { plural } from "../../support/words.ts";
import { type IndexList, listIn, withRoom } from "../lists.ts";
import { quadraticSize } from "../quadratic/edges.ts";
import { SimplexTable } from "../simplex-table.ts";
import { EDGE_ORDERS, EdgeNodes, type EdgeOrder, QUADRILATERAL_EDGES } from "./edge-nodes.ts";
import type { Scanner } from "./scanner.ts";

/** A kind of element. Its corners come first among its nodes; a quadrilateral has dimension 2 and 4 corners. */
export interface ElementKind {
  dimension: number;
  corners: number;
  nodes: number;
  /** Set for an element of second order. */
  edges?: EdgeOrder;
}

export const simplexKind = (dimension: number, nodes = dimension + 1, orders = EDGE_ORDERS.vtk): ElementKind => ({
  dimension,
  corners: dimension + 1,
  nodes,
  edges: dimension > 0 && nodes === quadraticSize(dimension) ? orders[dimension] : undefined,
});

export const quadrilateralKind = (nodes = 4): ElementKind => ({
  dimension: 2,
  corners: 4,
  nodes,
  edges: nodes === 8 || nodes === 9 ? QUADRILATERAL_EDGES : undefined,
});

/** The most nodes of a second-order element. */
const MOST_KEPT = 10;

/** Node tags below this index an array; a sparser numbering falls back on a map. */
const DENSE_TAGS = 2 ** 24;

const byDimension = <T>(make: (k: number) => T) => [0, 1, 2, 3].map(make);

/** What a reader has found so far, the same for every format. */
export class Draft {
  /** Three coordinates a node. */
  points = new Float64Array(96);
  nodes = 0;
  readonly tables = byDimension((k) => new SimplexTable(k + 1));
  /** By dimension: each label's simplices, each label's name, and each entity's simplices that came with no label. */
  readonly groups = byDimension(() => new Map<number, IndexList>());
  readonly names = byDimension(() => new Map<number, string>());
  readonly ungrouped = byDimension(() => new Map<number, IndexList>());
  readonly notes: string[] = [];
  /** The highest dimension in the geometry that was meshed, if the format tells. */
  modelDimension: number | undefined;
  quadrilaterals = 0;
  /** By dimension, how many elements are of second order, and how many of a higher one. */
  readonly secondOrder = byDimension(() => 0);
  readonly higherOrder = byDimension(() => 0);
  readonly edgeNodes = new EdgeNodes();
  /** 1 for each node that a second-order element has besides its corners. */
  between = new Uint8Array(32);
  private dense = new Uint32Array(32);
  private readonly sparse = new Map<number, number>();
  private readonly corners = new Uint32Array(MOST_KEPT);
  private readonly half = new Uint32Array(3);
  private readonly scanner: Scanner;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  /** Reads the coordinates of the node with this tag. */
  readNode(tag: number, coordinates = 3): void {
    const { scanner } = this;
    if (this.nodes === LIMITS.nodes) throw scanner.error(`The limit is ${plural(LIMITS.nodes, "node")}.`, "limit");
    if (this.indexOf(tag) >= 0) throw scanner.error(`There are two nodes numbered ${tag}.`);
    this.points = withRoom(this.points, 3 * this.nodes + 3);
    for (let k = 0; k < coordinates; k++) {
      const x = scanner.real();
      if (!(Math.abs(x) < 1e100)) throw scanner.error(`Node ${tag} has the coordinate ${x}.`);
      this.points[3 * this.nodes + k] = x;
    }
    this.nodes++;
    if (tag < 0 || tag >= DENSE_TAGS) this.sparse.set(tag, this.nodes);
    else {
      this.dense = withRoom(this.dense, tag + 1);
      this.dense[tag] = this.nodes;
    }
  }

  /** Reads an element's node tags, which `wide` says are sizes. `addElement` then files it. */
  readCorners(kind: ElementKind, wide = false): void {
    for (let i = 0; i < kind.nodes; i++) {
      const tag = wide ? this.scanner.size() : this.scanner.int();
      if (i < kind.corners || kind.edges) this.setCorner(i, tag);
    }
  }

  setCorner(corner: number, tag: number): void {
    const node = this.indexOf(tag);
    if (node < 0) throw this.scanner.error(`An element uses node ${tag}, which the file has not defined.`);
    this.corners[corner] = node;
  }

  addElement(kind: ElementKind, labels: readonly number[], entity = 0): void {
    const { corners, half } = this;
    if (kind.edges) this.addEdgeNodes(kind, kind.edges);
    let distinct = 0;
    for (let i = 0; i < kind.corners; i++)
      if (corners.indexOf(corners[i]) >= distinct) corners[distinct++] = corners[i];
    if (distinct <= kind.dimension) throw this.scanner.error("An element uses the same node twice, so it has no size.");
    const known = this.tables[kind.dimension].count;
    const split = distinct > kind.dimension + 1;
    if (split) {
      const first = this.diagonal();
      if (kind.edges) this.edgeNodes.add(corners[first], corners[first + 2], this.centre(kind));
      for (let start = first; start < 4; start += 2) {
        for (let i = 0; i < 3; i++) half[i] = corners[(start + i) % 4];
        this.addSimplex(2, half, labels, entity);
      }
    } else this.addSimplex(kind.dimension, corners, labels, entity);
    if (this.tables[kind.dimension].count === known) return;
    if (split) this.quadrilaterals++;
    if (kind.nodes > kind.corners) (kind.edges ? this.secondOrder : this.higherOrder)[kind.dimension]++;
  }

  private addEdgeNodes(kind: ElementKind, edges: EdgeOrder): void {
    const { corners, points } = this;
    this.between = withRoom(this.between, this.nodes);
    for (let i = kind.corners; i < kind.nodes; i++) this.between[corners[i]] = 1;
    for (let e = 0; e < edges.length; e++) {
      this.edgeNodes.add(corners[edges[e][0]], corners[edges[e][1]], points, 3 * corners[kind.corners + e]);
    }
  }

  /** The middle of a second-order quadrilateral: its ninth node, or what the eight others imply. */
  private centre({ nodes }: ElementKind): number[] {
    const weights = nodes === 9 ? [0, 0, 0, 0, 0, 0, 0, 0, 1] : [-0.25, -0.25, -0.25, -0.25, 0.5, 0.5, 0.5, 0.5];
    return [0, 1, 2].map((k) =>
      weights.reduce((sum, weight, i) => sum + weight * this.points[3 * this.corners[i] + k], 0),
    );
  }

  private addSimplex(dimension: number, nodes: Uint32Array, labels: readonly number[], entity: number): void {
    const index = this.tables[dimension].add(nodes);
    if (index === LIMITS.cells) throw this.scanner.error(`The limit is ${plural(LIMITS.cells, "cell")}.`, "limit");
    for (const label of labels) listIn(this.groups[dimension], label).push(index);
    if (labels.length === 0) listIn(this.ungrouped[dimension], entity).push(index);
  }

  /** The corner, 0 or 1, from which to cut the quadrilateral: the shorter way, unless that leaves a concave one. */
  private diagonal(): number {
    const { points, corners } = this;
    const [first, second] = [0, 1].map((start) => {
      const [u, v, w] = [1, 2, 3].map((i) =>
        [0, 1, 2].map((k) => points[3 * corners[(start + i) % 4] + k] - points[3 * corners[start] + k]),
      );
      const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
      // (u × v) · (v × w) is positive when the two halves face the same way.
      return dot(u, v) * dot(v, w) - dot(u, w) * dot(v, v) > 1e-12 * dot(v, v) ** 2 ? dot(v, v) : Infinity;
    });
    return second < first * (1 - 1e-9) ? 1 : 0;
  }

  private indexOf(tag: number): number {
    if (tag < 0 || tag >= DENSE_TAGS) return (this.sparse.get(tag) ?? 0) - 1;
    return tag < this.dense.length ? this.dense[tag] - 1 : -1;
  }
}
