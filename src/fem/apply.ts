import { assemble } from "../assembly/assemble.ts";
import { slot } from "../assembly/form.ts";
import { type Mesh, range, simplexCount } from "../mesh/mesh.ts";
import { meshOfDegree, onNodesOf } from "../mesh/quadratic/quadratic.ts";
import { multiplyDifferences } from "../solver/system.ts";
import { addScaled } from "../solver/vectors.ts";
import { Field } from "../space/field.ts";
import type { Degree } from "../space/lagrange.ts";
import { shapeElement } from "../space/support.ts";
import type { Path } from "../support/errors.ts";
import type { Names, SourceTerm } from "./datum.ts";
import { discretize, unknownsFrom } from "./discretize.ts";
import { defaultData, operatorTerms, type Terms } from "./statement.ts";
import { type Solution, type SolveOptions, solutionOn, solveSteady } from "./steady.ts";

/** The cells on which every field has values. */
function cellsWithValues(mesh: Mesh, fields: readonly Float64Array[]): Uint32Array {
  const nodes = (mesh.quadratic?.nodes ?? mesh.simplices)[mesh.d];
  const n = shapeElement(mesh, mesh.d).size;
  return range(0, simplexCount(mesh)).filter((cell) => {
    for (const field of fields)
      for (let i = 0; i < n; i++) if (!Number.isFinite(field[nodes[cell * n + i]])) return false;
    return true;
  });
}

/** Solves M w = K u where u has values, with elements of the highest degree among the fields. */
export async function applyOperator(
  operator: Terms,
  given: Mesh,
  inputs: readonly Float64Array[],
  options: SolveOptions & Names,
  path: Path = [],
): Promise<Solution> {
  const degree: Degree = inputs.filter((values) => new Field(given, values).mesh.quadratic).length > 0 ? 2 : 1;
  const mesh = meshOfDegree(given, degree);
  const fields = inputs.map((values) => onNodesOf(mesh, values));
  const { parameters, definitions, fields: named, ...solverOptions } = options;
  const degrees = fields.map(() => degree);
  const components = fields.map((_, a) => `component ${a}`);
  const shared = {
    mesh,
    components,
    degrees,
    data: defaultData(degrees, mesh.axisymmetric),
    names: { parameters, definitions, fields: named },
  };
  const task = () => {
    const parts = [{ dimension: mesh.d, label: 0, members: cellsWithValues(mesh, fields) }];
    const on = (terms: SourceTerm[]) =>
      discretize({ ...shared, equations: [{ dimension: mesh.d, parts, terms }], conditions: [] });
    const applied = on(operatorTerms(operator, mesh, fields.length, path));
    const load = new Float64Array(applied.fixed.length);
    const assembled = assemble(applied.form);
    multiplyDifferences(assembled.matrix, unknownsFrom(applied, fields), load);
    // An expansion is part of the stress.
    addScaled(load, -1, assembled.load);
    return { ...on(fields.map((_, a) => ({ ...slot("a0", a), source: { datum: 1, path } }))), load };
  };
  return solutionOn(given, await solveSteady(task, solverOptions));
}
