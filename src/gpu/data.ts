import { type Coefficient, valueAtPoint } from "../assembly/coefficient.ts";
import type { Term } from "../assembly/form.ts";
import { nodeCount } from "../mesh/mesh.ts";
import { giveBack, takeBuffer } from "../solver/spare.ts";
import { maxAbs } from "../solver/vectors.ts";
import type { Rule } from "../space/quadrature.ts";
import { type Support, shapeElement } from "../space/support.ts";
import { indices } from "../support/numbers.ts";
import { type DeviceFormula, encode, instructionCount } from "./formula.ts";
import type { DeviceMesh, Run } from "./mesh.ts";
import type { Dispatch, Workspace } from "./workspace.ts";

/** With a formula, the coefficient's one value is a factor, and its `at` says where the device evaluates the formula. */
export interface DeviceTerm extends Term {
  formula?: DeviceFormula;
}

/** What a term's values come from. Terms with the same datum share them. */
export const datumOf = ({ formula, coefficient }: DeviceTerm): DeviceFormula | Coefficient => formula ?? coefficient;

/** As Coefficient in shaders/gather.wgsl: the offset and the three strides, and what the numbers are in units of. */
export interface Layout {
  words: number[];
  unit: number;
}

/** A run of a support, whose data are wanted at the points of a rule, or else at the corners. */
export interface Places {
  support: Support;
  run: Run;
  rule?: Rule;
}

const placeCount = ({ support, rule }: Places) => rule?.count ?? support.dimension + 1;

/** A coefficient's values in the run, as they lie where the shaders can read them so, and its strides. */
function valuesIn(
  places: Places,
  coefficient: Coefficient,
): { values: Float64Array; shift: number; strides: number[] } {
  const { support, run, rule } = places;
  const { at, values } = coefficient;
  const n = placeCount(places);
  const part = (first: number, count: number) => values.subarray(first, first + count);
  if (at === "constant") return { values, shift: 0, strides: [0, 0, 0] };
  if (at === "simplex") return { values: part(run.first, run.count), shift: 0, strides: [1, 0, 0] };
  if (at === "node" && !rule)
    return { values: part(run.nodes.first, run.nodes.count), shift: -run.nodes.first, strides: [0, 0, 1] };
  if (at === "point" || !rule) return { values: part(run.first * n, run.count * n), shift: 0, strides: [n, 1, 0] };
  const atPoints = new Float64Array(run.count * n);
  for (let s = 0; s < run.count; s++)
    for (let q = 0; q < n; q++) atPoints[s * n + q] = valueAtPoint(coefficient, support, run.first + s, rule, q);
  return { values: atPoints, shift: 0, strides: [n, 1, 0] };
}

/** For each point its weight, then its coordinates. */
function packRule({ count, points, weights }: Rule): Float32Array {
  const n = points.length / count;
  return Float32Array.from([...weights].flatMap((weight, q) => [weight, ...points.subarray(q * n, (q + 1) * n)]));
}

/** Brings the data of one assembly to the device, or evaluates them there. Its buffers are the workspace's. */
export class DataLoader {
  private readonly geometry: DeviceMesh;
  private readonly workspace: Workspace;
  private readonly fault: GPUBuffer;
  private readonly programs = new Map<DeviceFormula, { program: GPUBuffer; fields: GPUBuffer; length: number }>();

  /** `fault` becomes 1 if the device cannot evaluate a formula somewhere. */
  constructor(geometry: DeviceMesh, workspace: Workspace, fault = workspace.zeros(1)) {
    this.geometry = geometry;
    this.workspace = workspace;
    this.fault = fault;
  }

  /** The `data` of the assembly shaders, which is complete once `evaluations` have run, and each term's place in it. */
  load(places: Places, terms: DeviceTerm[]): { data: GPUBuffer; layouts: Layout[]; evaluations: Dispatch[] } {
    const { workspace } = this;
    const head = places.rule ? packRule(places.rule) : new Float32Array();
    const given = new Map<number, Float32Array>(places.rule ? [[0, head]] : []);
    const formulas = new Map<number, DeviceFormula>();
    let length = head.length;
    const place = (datum: DeviceFormula | Coefficient): Layout => {
      const offset = length;
      if ("program" in datum) {
        length += places.run.count * placeCount(places);
        formulas.set(offset, datum);
        return { words: [offset, placeCount(places), 1, 0], unit: datum.typical };
      }
      const { values, shift, strides } = valuesIn(places, datum);
      const unit = maxAbs(values) || 1;
      const scaled = new Float32Array(takeBuffer(4 * values.length), 0, values.length);
      for (let k = 0; k < values.length; k++) scaled[k] = values[k] / unit;
      length += values.length;
      given.set(offset, scaled);
      return { words: [offset + shift, ...strides], unit };
    };
    const placed = new Map([...new Set(terms.map(datumOf))].map((datum) => [datum, place(datum)]));
    const layouts = terms.map((term) => {
      const { words, unit } = placed.get(datumOf(term)) as Layout;
      return { words, unit: term.formula ? unit * term.coefficient.values[0] : unit };
    });
    const data = workspace.zeros(length);
    for (const [offset, values] of given) workspace.write(data, values, offset);
    giveBack(...given.values());
    const evaluations = [...formulas].map(([offset, formula]) => this.evaluation(places, formula, data, offset));
    return { data, layouts, evaluations };
  }

  private upload(formula: DeviceFormula) {
    const { variables } = formula.program;
    const nodes = nodeCount(this.geometry.mesh);
    const fields = new Float32Array(Math.max(1, variables.length * nodes));
    for (const [k, name] of variables.entries()) fields.set(formula.fields[name], k * nodes);
    const columnOf = (name: string) => ({ offset: variables.indexOf(name) * nodes, stride: 1 });
    const words = encode(formula.program, columnOf) as Uint32Array;
    const { workspace } = this;
    return { program: workspace.upload(words), fields: workspace.upload(fields), length: instructionCount(words) };
  }

  private evaluation(places: Places, formula: DeviceFormula, results: GPUBuffer, offset: number): Dispatch {
    const { workspace, fault } = this;
    const { mesh, points } = this.geometry;
    const { support, run, rule } = places;
    const { length, ...uploaded } = this.programs.get(formula) ?? this.upload(formula);
    this.programs.set(formula, { length, ...uploaded });
    const element = shapeElement(mesh, support.dimension);
    const count = placeCount(places);
    const lambda = rule?.points ?? element.nodes;
    const basis = indices(count).flatMap((q) =>
      indices(element.size).map((i) => element.value(i, lambda, q * (support.dimension + 1))),
    );
    const task = Uint32Array.of(mesh.dim, element.size, count, offset, 0, 0, 0, 0);
    new Float32Array(task.buffer)[4] = 1 / formula.typical;
    const inputs = { task: workspace.upload(task), basis: workspace.upload(Float32Array.from(basis)), ...uploaded };
    return workspace.kernel(
      { family: "formula" },
      "evaluate",
      { ...inputs, points, simplices: run.buffers.simplices, results, fault },
      workspace.groupsFor(run.count * count, length * element.size),
    );
  }
}
