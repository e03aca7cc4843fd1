import { VfemError } from "../../support/errors.ts";
import { incidence } from "../incidence.ts";
import { selectSimplices, withRoom } from "../lists.ts";
import { describeNode, type Mesh, nodeCount, range, simplexCount } from "../mesh.ts";
import { type Mirror, mirrorsOf } from "../periodic/mirrors.ts";
import { linearMesh } from "../quadratic/quadratic.ts";
import { SimplexTable } from "../simplex-table.ts";
import { checkSize } from "../size-limits.ts";
import { type Refinement, subdivide } from "./subdivision.ts";

/** The simplices of one dimension as they are being cut, each with the original that it is part of. */
interface Family {
  size: number;
  count: number;
  nodes: Uint32Array;
  origins: Uint32Array;
}

/** Between twins on periodic boundaries, squared lengths differ by rounding: less than this share. */
const SAME_LENGTH = 1e-7;

class Bisection {
  readonly halved = new SimplexTable(2);
  readonly families: Family[];
  private readonly dim: number;
  private readonly oldNodes: number;
  private points: Float64Array;
  /** By node: the last pass in which an edge there was halved. */
  private halvedIn: Uint32Array;
  private pass = 2;
  private readonly mirrors: Map<number, Mirror[]>;
  private readonly pair = new Uint32Array(2);

  constructor(mesh: Mesh) {
    this.dim = mesh.dim;
    this.mirrors = mirrorsOf(mesh);
    this.oldNodes = nodeCount(mesh);
    this.points = mesh.points.slice();
    this.halvedIn = new Uint32Array(this.oldNodes);
    this.families = mesh.simplices.map((nodes, k) => {
      const count = simplexCount(mesh, k);
      return { size: k + 1, count, nodes: nodes.slice(), origins: range(0, count) };
    });
  }

  /** Cuts a simplex across its longest edge. One half takes its place, and the other goes to the end. */
  cut(family: Family, simplex: number): void {
    const { size } = family;
    const [first, second] = [simplex * size, family.count++ * size];
    family.nodes = withRoom(family.nodes, second + size);
    family.origins = withRoom(family.origins, family.count);
    family.origins[family.count - 1] = family.origins[simplex];
    const { nodes } = family;
    const [i, j] = this.longestEdge(nodes, first, size);
    const middle = this.midpoint(nodes[first + i], nodes[first + j]);
    const isFacet = size === this.families.length - 1;
    for (const { there, back } of (isFacet && this.mirrors.get(family.origins[simplex])) || []) {
      const twin = this.midpoint(there.get(nodes[first + i]) as number, there.get(nodes[first + j]) as number);
      there.set(middle, twin);
      back.set(twin, middle);
    }
    nodes.copyWithin(second, first, first + size);
    nodes[first + j] = middle;
    nodes[second + i] = middle;
  }

  /** Cuts every simplex that has a halved edge, until there is none. */
  close(): void {
    let settled = this.families.map(() => 0);
    for (let before = -1; before < this.halved.count; this.pass++) {
      before = this.halved.count;
      this.families.forEach((family, k) => {
        for (let s = 0; s < family.count; s++) {
          if (s < settled[k] && !this.isDisturbed(family, s)) continue;
          while (this.hasHalvedEdge(family, s)) this.cut(family, s);
        }
      });
      settled = this.families.map(({ count }) => count);
      checkSize(this.oldNodes + this.halved.count, settled[settled.length - 1]);
    }
  }

  private isDisturbed({ nodes, size }: Family, simplex: number): boolean {
    let recent = 0;
    for (let i = simplex * size; i < (simplex + 1) * size; i++) if (this.halvedIn[nodes[i]] >= this.pass - 1) recent++;
    return recent >= 2;
  }

  private hasHalvedEdge({ nodes, size }: Family, simplex: number): boolean {
    const { pair, halvedIn } = this;
    for (let i = simplex * size; i < (simplex + 1) * size; i++) {
      if (!halvedIn[nodes[i]]) continue;
      pair[0] = nodes[i];
      for (let j = simplex * size; j < i; j++) {
        pair[1] = nodes[j];
        if (halvedIn[nodes[j]] && this.halved.find(pair) >= 0) return true;
      }
    }
    return false;
  }

  /** Ties go by node numbers, so every simplex that shares a face cuts it the same way. */
  private longestEdge(nodes: Uint32Array, first: number, size: number): [number, number] {
    const { points, dim } = this;
    const periodic = this.mirrors.size > 0;
    let [longest, rank, from, to] = [-1, 0, 0, 0];
    for (let j = 1; j < size; j++) {
      for (let i = 0; i < j; i++) {
        const a = nodes[first + i];
        const b = nodes[first + j];
        let square = 0;
        for (let k = 0; k < dim; k++) {
          const step = points[a * dim + k] - points[b * dim + k];
          square += step * step;
        }
        const order = periodic ? this.placeOf(a, b) : Math.max(a, b) * 2 ** 26 + Math.min(a, b);
        const tied = Math.abs(square - longest) <= (periodic ? SAME_LENGTH * square : 0);
        if (tied ? order < rank : square > longest) [longest, rank, from, to] = [square, order, i, j];
      }
    }
    return [from, to];
  }

  /** Orders edges in a way that a shift keeps, so that the twins on periodic boundaries are cut alike. */
  private placeOf(a: number, b: number): number {
    const { points, dim } = this;
    let place = 0;
    for (let k = 0; k < dim; k++) place = Math.E * place + points[a * dim + k] + points[b * dim + k];
    return place;
  }

  private midpoint(a: number, b: number): number {
    const { dim, pair, halved } = this;
    pair[0] = a;
    pair[1] = b;
    const known = halved.count;
    const node = this.oldNodes + halved.add(pair);
    if (halved.count === known) return node;
    this.points = withRoom(this.points, (node + 1) * dim);
    this.halvedIn = withRoom(this.halvedIn, node + 1);
    this.halvedIn[a] = this.halvedIn[b] = this.pass;
    const { points } = this;
    let [length, magnitude] = [0, 0];
    for (let k = 0; k < dim; k++) {
      points[node * dim + k] = (points[a * dim + k] + points[b * dim + k]) / 2;
      length += Math.abs(points[a * dim + k] - points[b * dim + k]);
      magnitude += Math.abs(points[a * dim + k]);
    }
    if (length > 1e-13 * magnitude + 1e-100) return node;
    const place = describeNode({ points, dim }, a);
    throw new VfemError("limit", `The cells at ${place} are as small as their coordinates can express.`);
  }
}

/**
 * Cuts each marked cell at least once, and as many others as keep the mesh conforming, always across the longest edge
 * (Rivara, 1984). In the plane, no angle ever falls below half the least original one. Old nodes keep their numbers,
 * and periodic boundaries stay matched.
 */
export function bisect(given: Mesh, markedCells: Iterable<number>): Refinement {
  const mesh = linearMesh(given);
  const bisection = new Bisection(mesh);
  const { families, halved } = bisection;
  for (const cell of new Set(markedCells)) {
    if (!(Number.isInteger(cell) && cell >= 0 && cell < simplexCount(mesh))) {
      throw new VfemError("input", `The mesh has no cell ${cell}.`);
    }
    bisection.cut(families[mesh.d], cell);
  }
  bisection.close();

  const parents = new Uint32Array(2 * (nodeCount(mesh) + halved.count));
  for (let i = 0; i < 2 * nodeCount(mesh); i++) parents[i] = i >> 1;
  parents.set(halved.toArray(), 2 * nodeCount(mesh));
  const byOrigin = families.map(({ origins, count }, k) =>
    incidence(origins.subarray(0, count), simplexCount(mesh, k)),
  );
  return subdivide(given, {
    parents,
    simplices: families.map(({ nodes, size }, k) => selectSimplices(nodes, size, byOrigin[k].corners)),
    firstChild: byOrigin.map(({ start }) => start),
  });
}
