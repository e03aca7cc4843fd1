import { describeNode, type Mesh } from "../mesh/mesh.ts";
import { SimplexGeometry } from "../mesh/simplex.ts";
import { VfemError } from "../support/errors.ts";
import { listOf } from "../support/words.ts";
import { CellMap, isCurved } from "./cell-map.ts";
import { type Column, columns, setSum, ZEROS } from "./columns.ts";
import type { Lagrange } from "./lagrange.ts";
import type { Rule } from "./quadrature.ts";
import { type Ring, ringOf } from "./ring.ts";
import { type Support, shapeElement } from "./support.ts";

/** The axes along which a function is differentiated: none for its value, and at most two. */
export type Derivative = readonly number[];

/** A derivative of each basis function of an element, and the point at which it was last worked out. */
interface Table {
  columns: Column[];
  visit: number;
}

/** The basis functions and the weights at the quadrature points of a batch of simplices, straight or curved. */
export class Basis {
  /** The measure of each simplex, and ∇λ_a with component p at a · dim + p. On a curved one, at the point in hand. */
  readonly measures: Column;
  readonly gradients: Column[];
  /** What the point in hand counts for in an integral. */
  readonly dx: Column;
  /** Whether any simplex of the batch is curved. */
  curved = false;
  private readonly mesh: Mesh;
  private readonly support: Support;
  private readonly geometry: SimplexGeometry;
  private readonly maps: CellMap[] = [];
  private readonly tables: Table[] = [];
  private readonly lambda: Float64Array;
  private readonly ring: Ring;
  private first = 0;
  private count = 0;
  private visit = 0;
  private mapped = false;

  constructor(mesh: Mesh, support: Support) {
    this.mesh = mesh;
    this.support = support;
    this.geometry = new SimplexGeometry(mesh, support.dimension);
    this.gradients = columns((support.dimension + 1) * mesh.dim);
    [this.measures, this.dx] = columns(2);
    this.ring = ringOf(mesh, support.dimension);
    this.lambda = new Float64Array(support.dimension + 1);
  }

  /** Moves to `count` ≤ BATCH simplices from `first` on. The rest of each column is meaningless. */
  load(first: number, count: number): void {
    const { mesh, support, geometry, gradients, measures } = this;
    for (let s = 0; s < count; s++) {
      geometry.load(support.simplices, first + s);
      this.refuseFlat(first + s);
      measures[s] = geometry.measure;
      for (let k = 0; k < gradients.length; k++) gradients[k][s] = geometry.gradients[k];
    }
    const { size } = shapeElement(mesh, support.dimension);
    this.first = first;
    this.count = count;
    this.curved = isCurved(mesh, support.nodes, first * size, count * size);
    this.mapped = false;
  }

  /** Moves to point q of a rule in each simplex. */
  moveTo({ points, weights }: Rule, q: number): void {
    const { lambda, gradients, measures } = this;
    for (let a = 0; a < lambda.length; a++) lambda[a] = points[q * lambda.length + a];
    this.visit++;
    for (let s = 0; this.curved && s < this.count; s++) {
      const map = this.mapOf(s);
      if (!map.curved) continue;
      map.moveTo(lambda);
      measures[s] = map.measure;
      for (let k = 0; k < gradients.length; k++) gradients[k][s] = map.gradients[k];
    }
    setSum(this.dx, weights[q], measures, 0, ZEROS);
    if (!this.mesh.axisymmetric) return;
    for (let s = 0; s < this.count; s++) this.dx[s] *= this.ring(this.support.members[this.first + s], lambda);
  }

  /** That derivative of each of the element's basis functions, at the point in hand. */
  functions(element: Lagrange, derivative: Derivative): Column[] {
    let key: number = element.degree;
    for (const axis of derivative) key = key * (this.mesh.dim + 2) + axis + 2;
    key = 3 * key + derivative.length;
    this.tables[key] ??= { columns: columns(element.size), visit: 0 };
    const table = this.tables[key];
    if (table.visit !== this.visit)
      for (let i = 0; i < element.size; i++) this.fill(table.columns[i], element, i, derivative);
    table.visit = this.visit;
    return table.columns;
  }

  private fill(column: Column, element: Lagrange, i: number, derivative: Derivative): void {
    const { lambda, gradients } = this;
    const { dim } = this.mesh;
    const p = derivative[0];
    if (derivative.length === 0) column.fill(element.value(i, lambda, 0));
    else if (derivative.length === 1) {
      const from = gradients[element.from[i] * dim + p];
      const to = gradients[element.to[i] * dim + p];
      setSum(column, element.slopeFrom(i, lambda, 0), from, element.slopeTo(i, lambda, 0), to);
    } else
      for (let s = 0; s < this.count; s++) column[s] = this.mapOf(s).curvature(element, i, p, derivative[1], lambda);
  }

  private mapOf(s: number): CellMap {
    for (let k = 0; !this.mapped && k < this.count; k++) {
      this.maps[k] ??= new CellMap(this.mesh, this.support.dimension);
      this.maps[k].load(this.support.members[this.first + k]);
    }
    this.mapped = true;
    return this.maps[s];
  }

  /** A simplex is flat if its height, 1 / |gradient|, is lost in the rounding of its coordinates. */
  private refuseFlat(s: number): void {
    const { mesh, support } = this;
    const n = support.dimension + 1;
    const { gradients, measure } = this.geometry;
    const first = support.simplices[s * n] * mesh.dim;
    const last = support.simplices[s * n + n - 1] * mesh.dim;
    let blur = 0;
    for (let p = 0; p < mesh.dim; p++)
      blur += blurOf(mesh.points[first + p], mesh.points[last + p], gradients[p], gradients[(n - 1) * mesh.dim + p]);
    if (!(measure > 0 && blur < MOST_BLUR)) throw flatError(mesh, support, s);
  }
}

/** Along one axis, the size of two corners' coordinates times that of their gradients. */
export const blurOf = (first: number, last: number, firstGradient: number, lastGradient: number): number =>
  (Math.abs(first) + Math.abs(last)) * (Math.abs(firstGradient) + Math.abs(lastGradient));

export const MOST_BLUR = 0.25 / Number.EPSILON;

export function flatError(mesh: Mesh, { simplices, dimension }: Support, s: number): VfemError {
  const n = dimension + 1;
  const corners = Array.from(simplices.subarray(s * n, (s + 1) * n), (node) => describeNode(mesh, node));
  const what = dimension === mesh.d ? "cell" : `${dimension}-dimensional simplex`;
  return new VfemError("mesh", `The ${what} with the corners ${listOf(corners)} is flat: it has zero measure.`, {
    path: ["mesh"],
  });
}
