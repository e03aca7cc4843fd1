import { type Mesh, nodeCount } from "../mesh/mesh.ts";
import { meshWithNodes, nodesOfSimplices } from "../mesh/quadratic/quadratic.ts";
import { VfemError } from "../support/errors.ts";
import { plural } from "../support/words.ts";
import type { Derivative } from "./basis.ts";
import { CellMap } from "./cell-map.ts";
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
    const { dimension, members, each, lambda } = spots;
    const { mesh, values } = this;
    const [p, q] = derivative;
    const element = shapeElement(mesh, dimension);
    const nodes = nodesOfSimplices(mesh, dimension);
    const map = new CellMap(mesh, dimension);
    const found = new Float64Array(members.length * each);
    for (let k = 0, spot = 0; k < members.length; k++) {
      const first = members[k] * element.size;
      map.load(members[k]);
      for (const start = spot; spot < start + each; spot++) {
        if (element.degree === 1 && spot > start) found[spot] = found[start];
        else {
          const at = lambdaAt(spots, spot);
          map.moveTo(lambda, at);
          // Differences keep the digits of a field such as 310.0001.
          for (let i = 1; i < element.size; i++) {
            const shape =
              q === undefined ? map.slope(element, i, p, lambda, at) : map.curvature(element, i, p, q, lambda, at);
            found[spot] += shape * (values[nodes[first + i]] - values[nodes[first]]);
          }
        }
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
  for (let k = 0, to = 0, point = 0; k < members.length; k++) {
    const first = members[k] * size;
    if (point === distinct) point = 0;
    for (const end = point + each; point < end; point++) {
      for (let p = 0; p < width; p++) {
        const base = nodal[nodes[first + nearest[point]] * width + p];
        let rise = 0;
        for (let i = 0; i < size; i++) {
          const shape = shapes[point * size + i];
          if (shape !== 0) rise += shape * (nodal[nodes[first + i] * width + p] - base);
        }
        found[to++] = base + rise;
      }
    }
  }
  return found;
}

/** `dim` coordinates a spot. */
export const placesOf = (mesh: Mesh, spots: Spots): Float64Array => blend(mesh, mesh.points, mesh.dim, spots);

/** At each spot, the measure of the straight simplex that is tangent there. Times a rule's weight, it is dx. */
export function measuresAt(mesh: Mesh, spots: Spots): Float64Array {
  const { dimension, members, each, lambda } = spots;
  const map = new CellMap(mesh, dimension);
  const measures = new Float64Array(members.length * each);
  for (let spot = 0; spot < measures.length; spot++) {
    if (spot % each === 0) map.load(members[spot / each]);
    map.moveTo(lambda, lambdaAt(spots, spot));
    measures[spot] = map.measure;
  }
  return measures;
}
