import type { Mesh } from "../mesh/mesh.ts";
import { CellMap } from "./cell-map.ts";
import { nodesOf, type Spots, type Support, shapeElement } from "./support.ts";

/** Newton's steps towards a point in a curved simplex. Each squares an error that starts at a tenth or less. */
const NEWTON_STEPS = 8;
/** A barycentric coordinate below this is 0: the point is on that face. */
const ON_THE_FACE = 1e-9;

/** Finds barycentric coordinates from a point in space, in one simplex at a time. */
export class Inverter {
  readonly lambda: Float64Array;
  private readonly mesh: Mesh;
  private readonly dimension: number;
  private readonly map: CellMap;
  private readonly miss: Float64Array;
  private readonly slopes: Float64Array;

  constructor(mesh: Mesh, dimension: number) {
    this.mesh = mesh;
    this.dimension = dimension;
    this.map = new CellMap(mesh, dimension);
    this.lambda = new Float64Array(dimension + 1);
    this.miss = new Float64Array(mesh.dim);
    this.slopes = new Float64Array(this.map.gradients.length);
  }

  /**
   * Sets `lambda` for the point of the simplex that is nearest to the target, and gives its distance. Unless `inside`, the
   * simplex goes on beyond its faces.
   */
  approach(simplex: number, target: ArrayLike<number>, inside: boolean): number {
    const { lambda, map, miss } = this;
    const nodes = nodesOf(this.mesh, this.dimension, simplex);
    lambda.fill(1 / lambda.length);
    map.load(simplex);
    for (let step = 0; step < (map.curved ? NEWTON_STEPS : 1); step++) {
      this.measureMiss(nodes, target);
      map.moveTo(lambda);
      for (let k = 0; k < map.gradients.length; k++)
        lambda[Math.floor(k / miss.length)] += map.gradients[k] * miss[k % miss.length];
      if (inside) this.keepInside();
    }
    return this.measureMiss(nodes, target);
  }

  private measureMiss(nodes: Uint32Array, target: ArrayLike<number>): number {
    const { points, dim } = this.mesh;
    const element = shapeElement(this.mesh, this.dimension);
    let square = 0;
    for (let p = 0; p < dim; p++) {
      const base = points[nodes[0] * dim + p];
      let miss = target[p] - base;
      for (let i = 1; i < nodes.length; i++)
        miss -= element.value(i, this.lambda, 0) * (points[nodes[i] * dim + p] - base);
      this.miss[p] = miss;
      square += miss * miss;
    }
    return Math.sqrt(square);
  }

  /** Projects onto the face that the point is furthest beyond, and goes on within that face. */
  private keepInside(): void {
    const { lambda, slopes } = this;
    const { dim } = this.mesh;
    slopes.set(this.map.gradients);
    const dot = (a: number, b: number) => {
      let sum = 0;
      for (let p = 0; p < dim; p++) sum += slopes[a * dim + p] * slopes[b * dim + p];
      return sum;
    };
    for (let faces = 0; faces < this.dimension; faces++) {
      let [worst, depth] = [-1, 0];
      for (let a = 0; a < lambda.length; a++) {
        if (lambda[a] < 0 && lambda[a] ** 2 > depth * dot(a, a)) [worst, depth] = [a, lambda[a] ** 2 / dot(a, a)];
      }
      if (worst < 0) return;
      for (let b = 0; b < lambda.length; b++) {
        if (b === worst) continue;
        const share = dot(worst, b) / dot(worst, worst);
        lambda[b] -= share * lambda[worst];
        for (let p = 0; p < dim; p++) slopes[b * dim + p] -= share * slopes[worst * dim + p];
      }
      lambda[worst] = 0;
      slopes.fill(0, worst * dim, (worst + 1) * dim);
    }
  }
}

/** The nearest place to a point. */
export interface Location {
  /** That place in each simplex that holds it. */
  spots: Spots;
  distance: number;
  /** The width of the first of those simplices. */
  width: number;
}

/** The longest side of a simplex's box, or 0 if the point is further from the box than half of that. */
function widthIfNear({ points, dim }: Mesh, nodes: Uint32Array, first: number, size: number, point: number[]): number {
  let width = 0;
  let gap = 0;
  for (let p = 0; p < dim; p++) {
    let least = Infinity;
    let most = -Infinity;
    for (let i = first; i < first + size; i++) {
      least = Math.min(least, points[nodes[i] * dim + p]);
      most = Math.max(most, points[nodes[i] * dim + p]);
    }
    width = Math.max(width, most - least);
    gap = Math.max(gap, least - point[p], point[p] - most);
  }
  return gap <= width / 2 ? width || Number.MIN_VALUE : 0;
}

function snapped(lambda: Float64Array): number[] {
  const kept = Array.from(lambda, (weight) => (weight < ON_THE_FACE ? 0 : weight));
  const total = kept.reduce((sum, weight) => sum + weight, 0);
  return kept.map((weight) => weight / total);
}

/** Looks at every simplex of the support once. Undefined if the point is near none of them. */
export function locate(mesh: Mesh, { dimension, members, nodes }: Support, point: number[]): Location | undefined {
  const { size } = shapeElement(mesh, dimension);
  const inverter = new Inverter(mesh, dimension);
  const near: { simplex: number; lambda: number[]; distance: number; width: number }[] = [];
  for (let s = 0; s < members.length; s++) {
    const width = widthIfNear(mesh, nodes, s * size, size, point);
    if (width === 0) continue;
    const distance = inverter.approach(members[s], point, true);
    if (distance <= width) near.push({ simplex: members[s], lambda: snapped(inverter.lambda), distance, width });
  }
  if (near.length === 0) return undefined;
  const { distance, width } = near.reduce((best, next) => (next.distance < best.distance ? next : best));
  const rounding = 8 * Number.EPSILON * Math.hypot(...point);
  const holding = near.filter(
    (next) => next.distance <= distance + ON_THE_FACE * Math.min(width, next.width) + rounding,
  );
  const lambda = Float64Array.from(holding.flatMap((next) => next.lambda));
  return {
    spots: { dimension, members: Uint32Array.from(holding, ({ simplex }) => simplex), each: 1, lambda },
    distance,
    width,
  };
}
