import { assemble, assembleLoad } from "../assembly/assemble.ts";
import { type Assembled, type Form, isLoad, type Slot, slot } from "../assembly/form.ts";
import { patternOf } from "../assembly/pattern.ts";
import { nodeCount } from "../mesh/mesh.ts";
import { VfemError } from "../support/errors.ts";
import { clamp } from "../support/numbers.ts";
import type { Pace } from "../support/pacer.ts";
import { DataLoader } from "./data.ts";
import { DeviceMesh, type Run } from "./mesh.ts";
import { type DevicePass, devicePasses, packTerms } from "./passes.ts";
import { type DeviceMatrix, slicedPattern, valueIndex } from "./sliced.ts";
import { MOST_STEPS, Workspace } from "./workspace.ts";

/** The turns of loops in one submission, over all its invocations: a fraction of a second on a weak device. */
const MOST_STEPS_IN_ALL = 1e9;
/** The CPU waits for the device when it has queued this many bytes of data. */
const MOST_BYTES_QUEUED = 2 ** 28;

/** Where the integrals go, and what each term is divided by. */
export type Target = { weight: (place: Slot) => number } & ({ matrix: DeviceMatrix } | { load: GPUBuffer });

/** Measures the run's simplices, and gathers their integrals by rows, a few at each node in a turn. Gives its bytes. */
async function addRun(
  { geometry, workspace, loader }: { geometry: DeviceMesh; workspace: Workspace; loader: DataLoader },
  pass: DevicePass,
  run: Run,
  target: Target,
): Promise<number> {
  const { data, layouts, evaluations } = loader.load({ ...pass, run }, pass.terms);
  const terms = workspace.upload(packTerms(pass, layouts, geometry.unit, target.weight));
  const shapes = geometry.roomForShapes(run.count * pass.shapes.count * pass.shapes.length);
  const turn = workspace.zeros(2);
  const measure = workspace.kernel(
    pass.shaders.geometry,
    "measureSimplices",
    { points: geometry.points, simplices: run.buffers.simplices, data, shapes },
    workspace.groupsFor(run.count * pass.shapes.count, pass.shapes.steps),
  );
  const steps = Math.min(MOST_STEPS, MOST_STEPS_IN_ALL / run.nodes.count);
  const corners = clamp(Math.floor(steps / pass.steps), 1, run.valence);
  const gather = workspace.kernel(
    pass.shaders.gather,
    "load" in target ? "assembleLoad" : "assembleMatrix",
    {
      ...run.buffers,
      shapes,
      terms,
      data,
      turn,
      ...("load" in target ? { load: target.load } : target.matrix.buffers),
    },
    workspace.groupsFor(run.nodes.count, corners * pass.steps),
  );
  for (let first = 0; first < run.valence; first += corners) {
    workspace.write(turn, Uint32Array.of(first, corners));
    await workspace.submit(first === 0 ? [...evaluations, measure, gather] : [gather]);
  }
  workspace.free(data, terms, turn);
  return data.size;
}

/** The shaders gather by the nodes of the mesh, so a form with ties is assembled and folded on the CPU, and sent. */
function sendFolded({ workspace, ties }: DeviceMesh, form: Form, target: Target): void {
  const { m } = form;
  if (ties !== form.ties) throw new Error("The device has the pattern of another form.");
  if ("load" in target) {
    workspace.write(
      target.load,
      Float32Array.from(assembleLoad(form), (f, u) => f / target.weight(slot("f", u % m))),
    );
    return;
  }
  const { matrix } = assemble(form);
  const slotOf = new Uint32Array(matrix.columns.length);
  const values = new Float32Array(slicedPattern(matrix, true, slotOf).slots * m * m);
  for (let k = 0; k < m * m; k++) {
    const weight = target.weight(slot("a0", Math.floor(k / m), k % m));
    for (let e = 0; e < slotOf.length; e++)
      values[valueIndex(slotOf[e], k, m * m)] = matrix.values[e * m * m + k] / weight;
  }
  workspace.write(target.matrix.buffers.values, values);
}

/**
 * Queues the assembly of the form's matrix, in difference form, or of its load, in place of what the target held. Its
 * terms may be `DeviceTerm`s; `fault` then hears of a formula that could not be evaluated.
 */
export async function assembleInto(geometry: DeviceMesh, form: Form, target: Target, pace: Pace, fault?: GPUBuffer) {
  if (form.ties) return sendFolded(geometry, form, target);
  const { channel } = geometry.workspace;
  const workspace = new Workspace(channel);
  try {
    const tools = { geometry, workspace, loader: new DataLoader(geometry, workspace, fault) };
    workspace.clear("load" in target ? target.load : target.matrix.buffers.values);
    let queued = 0;
    for (const [k, { curved, runs }] of geometry.piecesFor(form.patches).entries()) {
      const terms = form.patches[k].terms.filter((term) => isLoad(term) === "load" in target);
      for (const pass of devicePasses(form, { ...form.patches[k], terms }, curved)) {
        for (const run of runs) {
          queued += await addRun(tools, pass, run, target);
          if (queued > MOST_BYTES_QUEUED) {
            await channel.settle();
            queued = 0;
          }
          await pace();
        }
      }
    }
  } finally {
    workspace.dispose();
  }
}

/** Entry (α, β) is divided by the weights of both components. */
export const matrixTarget = (matrix: DeviceMatrix, weights: number[]): Target => ({
  matrix,
  weight: ({ row, column }) => weights[row] * weights[column],
});

/** Assembles matrix and load on the device and reads them back. The weights bring each component to about 1. */
export async function assembleAndRead(
  workspace: Workspace,
  form: Form,
  weights: { matrix: number[]; load: number[] },
  pace: Pace,
): Promise<Assembled> {
  const { mesh, m } = form;
  if (form.ties) throw new VfemError("input", "The shaders cannot assemble a periodic problem. Use assemble().");
  const pattern = patternOf(mesh);
  const geometry = new DeviceMesh(workspace, mesh);
  const matrix = geometry.matrix(m);
  const target = { load: workspace.zeros(nodeCount(mesh) * m), weight: (term: Slot) => weights.load[term.row] };
  await assembleInto(geometry, form, matrixTarget(matrix, weights.matrix), pace);
  await assembleInto(geometry, form, target, pace);
  const slotOf = new Uint32Array(pattern.columns.length);
  slicedPattern(pattern, true, slotOf);
  return workspace.channel.read([matrix.buffers.values, target.load], ([stored, loads]) => {
    const values = new Float64Array(slotOf.length * m * m);
    for (let k = 0; k < m * m; k++) {
      const weight = weights.matrix[Math.floor(k / m)] * weights.matrix[k % m];
      for (let e = 0; e < slotOf.length; e++) values[e * m * m + k] = weight * stored[valueIndex(slotOf[e], k, m * m)];
    }
    const load = Float64Array.from(loads, (f, u) => f * weights.load[u % m]);
    return { matrix: { ...pattern, values, height: m, width: m }, load };
  });
}
