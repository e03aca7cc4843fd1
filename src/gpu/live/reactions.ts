import type { Program } from "../../expression/compile.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { nodeCount } from "../../mesh/mesh.ts";
import { measuresAt } from "../../space/field.ts";
import type { Rule } from "../../space/quadrature.ts";
import { type Spots, type Support, shapeElement, sizeOf } from "../../space/support.ts";
import { indices } from "../../support/numbers.ts";
import { instructionCount } from "../formula.ts";
import type { Dispatch, Workspace } from "../workspace.ts";
import type { ReactionProgram } from "./programs.ts";

/** Sources that change with t or with the fields, on some simplices. */
export interface Reaction extends ReactionProgram {
  support: Support;
  /** With none, the linear interpolant of the source is integrated. */
  rule?: Rule;
  /** The values of one of the `tables`. */
  valuesAt(program: Program, spots: Spots): Float64Array;
}

/** How the device stores each field: less an offset, and with its equation times a factor. */
export interface Units {
  offsets: number[];
  factors: number[];
}

/** Tables are made for so many simplices at a time, so that their points take little room. */
const BATCH = 2048;

/** For each place and node, the basis function's value there, and the place's weight in that node's integral. */
function basisOf(mesh: Mesh, { support: { dimension }, rule }: Reaction): Float32Array {
  const element = shapeElement(mesh, dimension);
  const n = dimension + 1;
  const pair = (q: number, i: number) => {
    const value = element.value(i, rule?.points ?? element.nodes, q * n);
    return [value, rule ? rule.weights[q] * value : (1 + value) / (n * (n + 1))];
  };
  return Float32Array.from(indices(rule?.count ?? n).flatMap((q) => indices(element.size).flatMap((i) => pair(q, i))));
}

function tablesOf(mesh: Mesh, { support, rule, tables, valuesAt }: Reaction, unit: number): Float32Array {
  const { dimension, members } = support;
  const lambda = rule?.points ?? shapeElement(mesh, dimension).nodes;
  const each = lambda.length / (dimension + 1);
  const count = members.length;
  const values = new Float32Array((1 + tables.length) * each * count);
  for (let first = 0; first < count; first += BATCH) {
    const spots = { dimension, members: members.subarray(first, first + BATCH), each, lambda };
    // A straight simplex has one measure, unless it is revolved.
    const measured =
      mesh.quadratic || mesh.axisymmetric ? spots : { ...spots, each: 1, lambda: lambda.subarray(0, dimension + 1) };
    const columns = [measuresAt(mesh, measured), ...tables.map((program) => valuesAt(program, spots))];
    for (const [c, column] of columns.entries()) {
      const [stride, gain] = c === 0 ? [measured.each, unit] : [each, 1];
      for (let q = 0; q < each; q++) {
        const to = (c * each + q) * count + first;
        for (let s = 0; s < spots.members.length; s++) values[to + s] = gain * column[s * stride + (q % stride)];
      }
    }
  }
  return values;
}

/** The shader's `lists`: which corners of the reactions' simplices, counted through them all, are each node. */
function listsOf(nodes: number, reactions: Reaction[]): { lists: Uint32Array; corners: number } {
  const all = reactions.map(({ support }) => support.nodes);
  const corners = all.reduce((sum, { length }) => sum + length, 0);
  const lists = new Uint32Array(nodes + 1 + corners);
  lists[0] = nodes + 1;
  for (const list of all) for (let c = 0; c < list.length; c++) lists[list[c] + 1]++;
  for (let i = 0; i < nodes; i++) lists[i + 1] += lists[i];
  const next = lists.slice(0, nodes);
  let corner = 0;
  for (const list of all) for (let c = 0; c < list.length; c++) lists[next[list[c]]++] = corner++;
  return { lists, corners };
}

/** The dispatches that put into `forces` the load, and the reactions at the `trial` state. */
export function reactionDispatches(
  workspace: Workspace,
  { mesh, reactions, units, waves }: { mesh: Mesh; reactions: Reaction[]; units: Units; waves: number },
  { stage, trial, load, forces }: Record<"stage" | "trial" | "load" | "forces", GPUBuffer>,
): Dispatch[] {
  const m = units.offsets.length;
  const nodes = nodeCount(mesh);
  const { lists, corners } = listsOf(nodes, reactions);
  const shares = workspace.zeros(corners * m);
  const shaderOf = (NODES: number, PLACES: number, POLYNOMIAL = 1) =>
    ({ family: "reactions", sizes: { NODES, PLACES, POLYNOMIAL, WIDTH: m, WAVES: waves } }) as const;
  let first = 0;
  const integrals = reactions.map((reaction) => {
    const { support, words } = reaction;
    const { size } = shapeElement(mesh, support.dimension);
    const basis = basisOf(mesh, reaction);
    const places = basis.length / 2 / size;
    // The first row's factor goes with the measures, which may be tiny without it.
    const fields = units.offsets.flatMap((offset, a) => [offset, units.factors[a] / units.factors[0], 0, 0]);
    const task = Float32Array.of(0, 0, 0, 0, ...fields);
    new Uint32Array(task.buffer)[0] = first;
    first += support.nodes.length;
    const inputs = {
      task: workspace.upload(task),
      program: workspace.upload(words),
      simplices: workspace.upload(support.nodes),
      basis: workspace.upload(basis),
      tables: workspace.upload(tablesOf(mesh, reaction, units.factors[0])),
    };
    const groups = workspace.groupsFor(sizeOf(support), places * (instructionCount(words) + 2 * m * (size + 1)));
    const shader = shaderOf(size, places, Number(reaction.polynomial));
    return workspace.kernel(shader, "integrate", { ...inputs, stage, trial, shares }, groups);
  });
  const buffers = { stage, shares, lists: workspace.upload(lists), load, forces };
  return [...integrals, workspace.kernel(shaderOf(1, 1), "gather", buffers, workspace.groupsFor(nodes * m, 50))];
}
