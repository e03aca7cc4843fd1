import { byComponent, type Data } from "../fem/datum.ts";
import { forDirichletValues } from "../fem/discretize.ts";
import type { Statement } from "../fem/statement.ts";
import { nodeCount } from "../mesh/mesh.ts";
import { domainOf } from "../problem/step.ts";
import { Space } from "../space/space.ts";
import type { Path } from "../support/errors.ts";

/** Data at the nodes, one field a component. They may use earlier fields. Each draws from `random()` anew. */
export function nodalFields(own: Statement, data: Data, path: Path, firstSeed = 0): Float64Array[] {
  const { components, mesh, degrees } = own;
  const earlier = Object.entries(own.names.fields ?? {}).filter(([name]) => !components.includes(name));
  if (data === 0) return components.map(() => new Float64Array(nodeCount(mesh)));
  const domain = domainOf(own);
  return byComponent(data, components.length, path).map((dirichlet, component) => {
    const names = { ...own.names, fields: Object.fromEntries(earlier), seed: firstSeed + component };
    const values = new Float64Array(nodeCount(mesh));
    forDirichletValues({ ...own, names }, { component, dirichlet }, domain, (node, value) => {
      values[node] = value;
    });
    return new Space(mesh, degrees[component]).complete(values);
  });
}
