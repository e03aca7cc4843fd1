import type { Assembled } from "../assembly/assemble.ts";
import { type Form, isLoad, type Patch } from "../assembly/form.ts";
import { type Pass, passesOf } from "../assembly/passes.ts";
import { patternOf } from "../assembly/pattern.ts";
import { nodeCount } from "../mesh/mesh.ts";
import { isCurved } from "../space/cell-map.ts";
import { shapeElement, sizeOf } from "../space/support.ts";
import type { Pace } from "../support/pacer.ts";
import { cornersByNode, edgeVectors, packClosedForm, packProducts, packRule, type Run, type Weight } from "./pack.ts";
import { type DeviceMatrix, slicedPattern, valueIndex } from "./sliced.ts";
import type { Workspace } from "./workspace.ts";

/** Simplices go to the device in runs whose buffers hold at most this many numbers, well within the default limits. */
const RUN_NUMBERS = 4_000_000;

type Target = DeviceMatrix["buffers"] | { load: GPUBuffer };

/** Measures the run's simplices in one dispatch, and gathers their integrals by rows in another. */
function addRun(workspace: Workspace, run: Run, { rule, terms }: Pass, target: Target, weight: Weight): void {
  const { form, patch, first, count, curved } = run;
  const { mesh, m } = form;
  const loading = "load" in target;
  const n = patch.dimension + 1;
  const { size } = shapeElement(mesh, patch.dimension);
  const nodes = patch.nodes.subarray(first * size, (first + count) * size);
  const { edges, unit } = edgeVectors(run);
  const byNode = cornersByNode(nodes, nodeCount(mesh));
  const packed = rule ? packProducts(run, terms, rule, unit, weight) : packClosedForm(run, terms, unit, weight);
  const arrays = { ...byNode, ...packed, ...(loading ? {} : { simplices: nodes }) };
  const inputs = Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, workspace.upload(array)]));
  // A curved simplex has a shape at each point of the rule.
  const sizes = { N: n, DIM: mesh.dim, NODES: size, CURVED: Number(curved), POINTS: rule?.count ?? 1 };
  const second = terms.some(({ kind }) => kind === "curvature");
  const shapes = count * (curved ? sizes.POINTS : 1);
  const geometry = {
    edges: workspace.upload(edges),
    shapes: workspace.zeros(shapes * (1 + n * mesh.dim + (curved ? (size - n) * mesh.dim : 0))),
    data: workspace.upload(rule ? packRule(rule) : new Float32Array(1)),
  };
  workspace.submit([
    workspace.kernel({ family: "geometry", sizes }, "measureSimplices", geometry, workspace.groupsFor(shapes)),
    workspace.kernel(
      { family: rule ? "quadrature" : "closedForm", sizes: { ...sizes, HEIGHT: m, WIDTH: m, SECOND: Number(second) } },
      loading ? "assembleLoad" : "assembleMatrix",
      { ...inputs, shapes: geometry.shapes, ...target },
      workspace.groupsFor(byNode.starts.length),
    ),
  ]);
  workspace.free(...Object.values(inputs), ...Object.values(geometry));
}

/** Adds the terms of a matrix, or those of a load, to the buffers of `target`, each divided by its `weight`. */
async function addTerms(workspace: Workspace, form: Form, target: Target, weight: Weight, pace: Pace): Promise<void> {
  const { mesh } = form;
  for (const whole of form.patches) {
    const patch: Patch = { ...whole, terms: whole.terms.filter((term) => isLoad(term) === "load" in target) };
    const curved = isCurved(mesh, patch.nodes);
    const { size } = shapeElement(mesh, patch.dimension);
    for (const pass of passesOf(form, patch, curved)) {
      const points = pass.rule?.count ?? size;
      const each = Math.max(size * (mesh.dim + 1) * (curved ? points : 1), points * pass.terms.length);
      const most = Math.ceil(RUN_NUMBERS / each);
      for (let first = 0; first < sizeOf(patch); first += most) {
        const count = Math.min(most, sizeOf(patch) - first);
        addRun(workspace, { form, patch, first, count, curved }, pass, target, weight);
        if (first + most < sizeOf(patch)) await workspace.settle();
        await pace();
      }
    }
  }
}

/** Assembles K in difference form on the device, with entry (α, β) divided by the weights of both components. */
export async function assembleMatrix(workspace: Workspace, form: Form, weights: number[], pace: Pace) {
  const { mesh, m } = form;
  const { words, slots } = slicedPattern(patternOf(mesh), true);
  const buffers = { pattern: workspace.upload(words), values: workspace.zeros(slots * m * m) };
  await addTerms(workspace, form, buffers, (term) => weights[term.row] * weights[term.column], pace);
  return { rows: nodeCount(mesh), sizes: { HEIGHT: m, WIDTH: m }, buffers } satisfies DeviceMatrix;
}

/** Assembles matrix and load on the device and reads them back. The weights bring each component to about 1. */
export async function assembleAndRead(
  workspace: Workspace,
  form: Form,
  weights: { matrix: number[]; load: number[] },
  pace: Pace,
): Promise<Assembled> {
  const { mesh, m } = form;
  const pattern = patternOf(mesh);
  const { buffers } = await assembleMatrix(workspace, form, weights.matrix, pace);
  const target = { load: workspace.zeros(nodeCount(mesh) * m) };
  await addTerms(workspace, form, target, (term) => weights.load[term.row], pace);
  const stored = new Float32Array(await workspace.read(buffers.values));
  const { slotOf } = slicedPattern(pattern, true);
  const values = new Float64Array(slotOf.length * m * m);
  for (let k = 0; k < m * m; k++) {
    const weight = weights.matrix[Math.floor(k / m)] * weights.matrix[k % m];
    for (let e = 0; e < slotOf.length; e++) values[e * m * m + k] = weight * stored[valueIndex(slotOf[e], k, m * m)];
  }
  const load = Float64Array.from(
    new Float32Array(await workspace.read(target.load)),
    (f, u) => f * weights.load[u % m],
  );
  return { matrix: { ...pattern, values, height: m, width: m }, load };
}
