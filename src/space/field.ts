import { type Mesh, nodeCount } from "../mesh/mesh.ts";
import { meshWithNodes, nodesOfSimplices } from "../mesh/quadratic/quadratic.ts";
import { VfemError } from "../support/errors.ts";
import { plural } from "../support/words.ts";
import type { Derivative } from "./basis.ts";
import { CellMap } from "./cell-map.ts";
import { lagrange } from "./lagrange.ts";
import type { Points } from "./quadrature.ts";
import { ringOf } from "./ring.ts";
import { lambdaAt, type Spots, shapeElement } from "./support.ts";

/** A function on a mesh, given by its values at the nodes. It can be evaluated and differentiated anywhere. */
export class Field {
  /** The linear or the quadratic version of the mesh, whichever has a node for each value. */
  readonly mesh: Mesh;
  readonly values: Float64Array;

  constructor(mesh: Mesh, values: Float64Array) {
    const own = meshWithNodes(mesh, values.length);
    if (!own) {
      const counts = `${plural(values.length, "value")} for ${plural(nodeCount(mesh), "node")}`;
      throw new VfemError("input", `A field has ${counts}.`);
    }
    this.mesh = own;
    this.values = values;
  }

  /** Its value, or a derivative, at each spot. Derivatives are tangential where the simplices do not fill the space. */
  at(spots: Spots, derivative: Derivative = []): Float64Array {
    if (derivative.length === 0) return blend(this.mesh, this.values, 1, spots);
    const [p, q] = derivative;
    return q === undefined ? this.gradientAt(spots)[p] : this.curvatureAt(spots, p, q);
  }

  /** By axis, ∇u = Σ_a (∂u/∂λ_a) ∇λ_a at each spot. */
  gradientAt(spots: Spots): Float64Array[] {
    const { dimension, members, each, lambda } = spots;
    const { mesh, values } = this;
    const { dim } = mesh;
    const element = shapeElement(mesh, dimension);
    const { size, from, to } = element;
    const nodes = nodesOfSimplices(mesh, dimension);
    const map = new CellMap(mesh, dimension);
    const { gradients } = map;
    const corners = dimension + 1;
    const rises = new Float64Array(size);
    const atCorners = new Float64Array(corners * dim);
    const found = Array.from({ length: dim }, () => new Float64Array(members.length * each));
    /** On a straight simplex the gradient is linear, so it is worked out at the corners alone. */
    const fillCorners = () => {
      atCorners.fill(0);
      for (let a = 0; a < corners; a++) {
        for (let i = 1; i < size; i++) {
          const first = rises[i] * element.slopeFrom(i, element.nodes, a * corners);
          const second = rises[i] * element.slopeTo(i, element.nodes, a * corners);
          for (let p = 0; p < dim; p++)
            atCorners[a * dim + p] += first * gradients[from[i] * dim + p] + second * gradients[to[i] * dim + p];
        }
      }
    };
    for (let k = 0, spot = 0, at = 0; k < members.length; k++) {
      const first = members[k] * size;
      map.load(members[k]);
      // Differences keep the digits of a field such as 310.0001.
      for (let i = 1; i < size; i++) rises[i] = values[nodes[first + i]] - values[nodes[first]];
      if (!map.curved) fillCorners();
      if (at === lambda.length) at = 0;
      for (const end = spot + each; spot < end; spot++, at += corners) {
        map.moveTo(lambda, at);
        for (let p = 0; p < dim; p++) {
          let sum = map.curved ? 0 : atCorners[p];
          if (map.curved) for (let i = 1; i < size; i++) sum += rises[i] * map.slope(element, i, p, lambda, at);
          else for (let a = 1; a < corners; a++) sum += lambda[at + a] * (atCorners[a * dim + p] - atCorners[p]);
          found[p][spot] = sum;
        }
      }
    }
    return found;
  }

  private curvatureAt(spots: Spots, p: number, q: number): Float64Array {
    const { dimension, members, each, lambda } = spots;
    const { mesh, values } = this;
    const element = shapeElement(mesh, dimension);
    const nodes = nodesOfSimplices(mesh, dimension);
    const map = new CellMap(mesh, dimension);
    const found = new Float64Array(members.length * each);
    for (let k = 0, spot = 0; k < members.length; k++) {
      const first = members[k] * element.size;
      map.load(members[k]);
      for (const end = spot + each; spot < end; spot++) {
        const at = lambdaAt(spots, spot);
        map.moveTo(lambda, at);
        for (let i = 1; i < element.size; i++)
          found[spot] +=
            map.curvature(element, i, p, q, lambda, at) * (values[nodes[first + i]] - values[nodes[first]]);
      }
    }
    return found;
  }
}

/**
 * Interpolates `width` numbers a node. Differences from the nearest node keep a constant exactly constant and a node's
 * own value exact, and nodes that do not count at a spot are not read, so they may have no value.
 */
function blend(mesh: Mesh, nodal: Float64Array, width: number, spots: Spots): Float64Array {
  const { dimension, members, each, lambda } = spots;
  const element = shapeElement(mesh, dimension);
  const { size } = element;
  const nodes = nodesOfSimplices(mesh, dimension);
  const distinct = lambda.length / (dimension + 1);
  const shapes = new Float64Array(distinct * size);
  const nearest = new Uint8Array(distinct);
  for (let point = 0; point < distinct; point++) {
    for (let i = 0; i < size; i++) {
      shapes[point * size + i] = element.value(i, lambda, point * (dimension + 1));
      if (shapes[point * size + i] > shapes[point * size + nearest[point]]) nearest[point] = i;
    }
  }
  const found = new Float64Array(members.length * each * width);
  const own = new Float64Array(size);
  for (let k = 0, start = 0; k < members.length; k++, start += each) {
    if (start === distinct) start = 0;
    for (let p = 0; p < width; p++) {
      for (let i = 0; i < size; i++) own[i] = nodal[nodes[members[k] * size + i] * width + p];
      for (let q = 0, point = start; q < each; q++, point++) {
        const base = own[nearest[point]];
        let rise = 0;
        for (let i = 0, row = point * size; i < size; i++) {
          const shape = shapes[row + i];
          if (shape !== 0) rise += shape * (own[i] - base);
        }
        found[(k * each + q) * width + p] = base + rise;
      }
    }
  }
  return found;
}

/** The points of a rule, or else the corners, in each of some simplices. */
export function spotsIn(dimension: number, members: Uint32Array, rule?: Points): Spots {
  const lambda = rule?.points ?? lagrange(dimension, 1).nodes;
  return { dimension, members, each: lambda.length / (dimension + 1), lambda };
}

/** `dim` coordinates a spot. */
export const placesOf = (mesh: Mesh, spots: Spots): Float64Array => blend(mesh, mesh.points, mesh.dim, spots);

/** At each spot, the measure of the straight simplex that is tangent there, revolved if the mesh is. Times a rule's weight, it is dx. */
export function measuresAt(mesh: Mesh, spots: Spots): Float64Array {
  const { dimension, members, each, lambda } = spots;
  const map = new CellMap(mesh, dimension);
  const ring = ringOf(mesh, dimension);
  const measures = new Float64Array(members.length * each);
  for (let spot = 0; spot < measures.length; spot++) {
    if (spot % each === 0) map.load(members[spot / each]);
    map.moveTo(lambda, lambdaAt(spots, spot));
    measures[spot] = map.measure * ring(members[Math.floor(spot / each)], lambda, lambdaAt(spots, spot));
  }
  return measures;
}
