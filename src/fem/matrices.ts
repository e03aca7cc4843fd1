import { assemble } from "../assembly/assemble.ts";
import { Elements } from "../assembly/element.ts";
import type { Assembled, Form } from "../assembly/form.ts";
import { assembleAndRead } from "../gpu/assemble.ts";
import { Channel } from "../gpu/channel.ts";
import { acquireGpu } from "../gpu/device.ts";
import { Workspace } from "../gpu/workspace.ts";
import { range, simplexCount } from "../mesh/mesh.ts";
import { reduce } from "../solver/reduce.ts";
import { type CsrMatrix, toScalar } from "../solver/sparse.ts";
import { residual, toOrdinaryForm } from "../solver/system.ts";
import { addScaled } from "../solver/vectors.ts";
import { nodesOf } from "../space/support.ts";
import { VfemError } from "../support/errors.ts";
import { pacer } from "../support/pacer.ts";
import { type Discretization, systemOf } from "./discretize.ts";

/** matrix · u = rhs, where unknown node · m + component is that component at that node. */
export interface AssembledSystem {
  matrix: CsrMatrix;
  rhs: Float64Array;
}

export interface AssembleOptions {
  /**
   * By default a Dirichlet unknown has the row and the column of the identity and its value as right-hand side, so the
   * system gives the solution. With `false`, the matrix and the load are those of the weak form alone.
   */
  dirichlet?: boolean;
}

/** One cell's share of the system: the matrix by rows, with local unknown k · m + component at `nodes[k]`. */
export interface ElementSystem {
  nodes: number[];
  matrix: Float64Array;
  rhs: Float64Array;
}

/** A pattern serves every later solve on the mesh, and a load may be part of a larger buffer. The caller gets neither. */
const owned = ({ start, columns, values }: CsrMatrix, rhs: Float64Array): AssembledSystem => ({
  matrix: { start: start.slice(), columns: columns.slice(), values },
  rhs: rhs.slice(),
});

export function toSystem(
  assembled: Assembled,
  discretization: Discretization,
  options: AssembleOptions,
): AssembledSystem {
  if (options.dirichlet === false) return owned(toScalar(toOrdinaryForm(assembled.matrix)), assembled.load);
  const { fixed, prescribed } = discretization;
  const system = systemOf(discretization, assembled);
  const rhs = residual(system, prescribed, new Float64Array(fixed.length));
  addScaled(rhs, 1, prescribed);
  return owned(toScalar(reduce(system)), rhs);
}

/** Assembles in f32 on the device. The CPU's result only supplies the scales, and the checks of the cells. */
export async function assembleOnGpu(form: Form): Promise<Assembled> {
  const { m } = form;
  const { matrix, load } = assemble(form);
  const largest = (values: Float64Array, first: number, stride: number) => {
    let most = 0;
    for (let v = first; v < values.length; v += stride) most = Math.max(most, Math.abs(values[v]));
    return most || 1;
  };
  const weights = {
    matrix: Array.from({ length: m }, (_, a) => Math.sqrt(largest(matrix.values, a * m + a, m * m))),
    load: Array.from({ length: m }, (_, a) => largest(load, a, m)),
  };
  let workspace: Workspace | undefined;
  try {
    workspace = new Workspace(new Channel(await acquireGpu(true)));
    return await assembleAndRead(workspace, form, weights, pacer());
  } catch (error) {
    throw error instanceof VfemError ? new VfemError("backend", `Cannot assemble on WebGPU: ${error.reason}.`) : error;
  } finally {
    workspace?.dispose();
    workspace?.channel.close();
  }
}

export function elementSystem(form: Form, cell: number): ElementSystem {
  const { mesh, m, patches } = form;
  if (!(Number.isInteger(cell) && cell >= 0 && cell < simplexCount(mesh))) {
    throw new VfemError("input", `There is no cell ${cell}: they are numbered from 0 to ${simplexCount(mesh) - 1}.`);
  }
  const nodes = [...nodesOf(mesh, mesh.d, cell)];
  const n = nodes.length;
  const [blocks, rhs] = [new Float64Array((n * m) ** 2), new Float64Array(n * m)];
  for (const patch of patches.filter(({ dimension, members }) => dimension === mesh.d && members.includes(cell))) {
    const elements = new Elements(form, patch);
    elements.integrate(patch.members.indexOf(cell), 1);
    for (const [k, column] of elements.local.matrix.flat().entries()) blocks[k] += column[0];
    for (const [k, column] of elements.local.load.flat().entries()) rhs[k] += column[0];
  }
  const full = { start: range(0, n + 1).map((i) => i * n), columns: range(0, n * n).map((entry) => entry % n) };
  const { values } = toScalar(toOrdinaryForm({ ...full, values: blocks, height: m, width: m }));
  return { nodes, matrix: values, rhs };
}
