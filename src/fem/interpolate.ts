import { valueAt } from "../assembly/coefficient.ts";
import { type Mesh, nodeCount, range } from "../mesh/mesh.ts";
import { meshWithNodes, onNodesOf } from "../mesh/quadratic/quadratic.ts";
import { supportOf } from "../space/support.ts";
import type { Datum, Names } from "./datum.ts";
import { Sampler } from "./sample.ts";

/** Values of the wrong count stay as they are, to be refused if they are used. */
const fitted = (mesh: Mesh, values: Float64Array) =>
  meshWithNodes(mesh, values.length) ? onNodesOf(mesh, values) : values;

/** The values at the nodes of a number, an expression or a function. */
export function interpolate(mesh: Mesh, datum: Exclude<Datum, { cells: unknown }>, names: Names = {}): Float64Array {
  const nodes = range(0, nodeCount(mesh));
  // Every node as a labelled point.
  const points = { ...mesh, simplices: [nodes], quadratic: undefined };
  const fields = Object.entries(names.fields ?? {}).map(([name, values]) => [name, fitted(mesh, values)]);
  const sampler = new Sampler(points, { ...names, fields: Object.fromEntries(fields) }, supportOf(points, 0));
  const nodal = datum instanceof Float64Array ? datum : Object(datum).nodes;
  const coefficient = sampler.sample({ datum: nodal ? fitted(mesh, Float64Array.from(nodal)) : datum, path: [] });
  return Float64Array.from(nodes, (node) => valueAt(coefficient, nodes, 1, node, 0));
}
