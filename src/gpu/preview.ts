import type { Form } from "../assembly/form.ts";
import type { Request } from "../solver/inner.ts";
import { extentsOf, lagOf, PREVIEW_CONTRAST, PREVIEW_GOAL, relativeChange } from "../solver/preview.ts";
import { takeBuffer } from "../solver/spare.ts";
import { ABSENT, HELD } from "../solver/system.ts";
import { assembleInto, matrixTarget } from "./assemble.ts";
import { wordsOf } from "./channel.ts";
import type { Bound, ResidentProblem } from "./resident.ts";
import type { Shader } from "./shaders.ts";
import type { DeviceMatrix } from "./sliced.ts";
import { Workspace } from "./workspace.ts";

/** One round, and so one wait, is enough for a move that changes the solution by this share of its range. */
const LIKELY_CHANGE = 0.1;
const MOST_ROUNDS = 3;
/** The preconditioner is that of an earlier matrix. It serves until some rows have grown so much more than others. */
const MOST_SPREAD = 10;
/** The units were chosen for an earlier matrix and solution too. They serve within this factor. */
const MOST_GROWTH = 1e5;
/** f32 resolves a field's range to three digits and more while its values are at most so many ranges large. */
const MOST_OFFSET = 500;
/** A round that takes so many times its usual iterations is given up. */
const PATIENCE = 4;

export interface Sketch {
  /** The next preview writes over it. */
  x: Float64Array;
  rounds: number;
  /** The iteration's own, over that of its first guess. */
  residual: number;
}

/** Why there is no preview: a formula failed on the device, or the problem must be set up anew. */
export type Refusal = "formula" | "stale";

export const previewShader = ({ sizes }: Pick<DeviceMatrix, "sizes">, definite: boolean): Shader => ({
  family: "preview",
  sizes: { ...sizes, DEFINITE: Number(definite) },
});

function heldUnknowns(fixed: Uint8Array): Uint32Array {
  const held: number[] = [];
  for (let u = fixed.indexOf(HELD); u >= 0; u = fixed.indexOf(HELD, u + 1)) held.push(u);
  return Uint32Array.from(held);
}

/** Whether any term gives a constant an effect, so that rounding a field's offset would show. */
const seesOffsets = ({ patches }: Form) =>
  patches.some(({ terms }) => terms.some(({ kind }) => kind === "a0" || kind === "b"));

/**
 * Follows a solution on the device while its data change. The device assembles matrix and load, forms the residual and
 * iterates, all in f32, and the CPU only reads the answer. The unknowns there are y = (x − offset) · weight / unit, so
 * that 300.0001 K keeps its digits.
 */
export class Preview {
  private readonly resident: ResidentProblem;
  private readonly bound: Bound;
  private readonly workspace: Workspace;
  private readonly offsets: number[];
  private readonly unit: number;
  private readonly held: Uint32Array;
  private device: ReturnType<Preview["setUp"]> | undefined;
  private start: Float64Array | undefined;
  private answer: Float64Array | undefined;

  /** Nothing is sent until the first `solve`. */
  constructor(resident: ResidentProblem, bound: Bound, x: Float64Array) {
    const extents = extentsOf(x, bound.fixed, bound.weights.length);
    this.resident = resident;
    this.bound = bound;
    this.workspace = new Workspace(resident.channel);
    this.offsets = extents.map(({ low, high }) => (Math.abs(low + high) > 4 * (high - low) ? (low + high) / 2 : 0));
    this.unit = Math.max(...extents.map(({ low, high }, a) => (high - low) * bound.weights[a]));
    this.held = heldUnknowns(bound.fixed);
    this.start = x;
  }

  /** Whether there is a solution with a range to go by, and a residual that tells of the error. */
  get possible(): boolean {
    return this.unit > 0 && this.bound.contrast < PREVIEW_CONTRAST;
  }

  /** The form's terms may be `DeviceTerm`s. After a refusal or an error, this object is of no more use. */
  async solve(
    form: Form,
    prescribed: Float64Array,
    request: Pick<Request, "record" | "pace">,
  ): Promise<Sketch | Refusal> {
    const { workspace, bound, held } = this;
    const { geometry, matrix } = this.resident;
    const { krylov, weights } = bound;
    const first = !this.device;
    this.device ??= this.setUp();
    const { buffers, kernels } = this.device;
    if (first) await workspace.submit([kernels.measureRows]);
    const values = Float32Array.from(held, (u) => this.toDevice(prescribed[u], u % form.m));
    if (held.length > 0) workspace.write(buffers.heldValues, values);
    const load = { load: buffers.load, weight: ({ row }: { row: number }) => weights[row] * this.unit };
    await assembleInto(geometry, form, matrixTarget(matrix, weights), request.pace, buffers.fault);
    await assembleInto(geometry, form, load, request.pace, buffers.fault);
    await workspace.submit(kernels.begin, { clear: [buffers.drift] });

    this.answer ??= new Float64Array(prescribed.length);
    const x = this.answer;
    const outputs = [buffers.y, krylov.recurrence.x, buffers.drift, buffers.fault];
    let [change, residual] = [LIKELY_CHANGE, 1];
    for (let rounds = 1; rounds <= MOST_ROUNDS; rounds++) {
      const usual = krylov.perDecade ?? 1;
      const wanted = PREVIEW_GOAL / Math.max(change, LIKELY_CHANGE) / lagOf(usual);
      const maxIterations = Math.ceil(PATIENCE * (usual + 5) * -Math.log10(wanted));
      const record = (reduction: number) => request.record(residual * reduction);
      let found = "stale" as number | Refusal;
      await workspace.submit([kernels.findResidual]);
      const outcome = await krylov.solve(
        { ...request, record, reduction: wanted, maxIterations },
        outputs,
        (contents) => {
          found = this.receive(form, contents, prescribed, x);
        },
      );
      if (typeof found === "string") return found;
      const reduction = outcome.iterations === 0 ? 0 : (outcome.reduction ?? 1);
      if (outcome.failure || reduction > 2 * wanted) return "stale";
      await workspace.submit([kernels.correct]);
      residual *= reduction;
      change = found * reduction * lagOf(krylov.perDecade ?? 1);
      if (change <= PREVIEW_GOAL) return { x, rounds, residual };
    }
    return "stale";
  }

  dispose(): void {
    this.workspace.dispose();
  }

  private toDevice(value: number, a: number): number {
    return ((value - this.offsets[a]) * this.bound.weights[a]) / this.unit;
  }

  /** Writes y + d to x in true units, and gives the size of d against the fields' ranges. */
  private receive(form: Form, [y, d, drift, fault]: Float32Array[], prescribed: Float64Array, x: Float64Array) {
    const { fixed, weights } = this.bound;
    const { m } = form;
    if (wordsOf(fault)[0]) return "formula";
    const [grown, shrunk] = drift;
    if (!(grown * shrunk <= MOST_SPREAD && Math.max(grown, shrunk) <= MOST_GROWTH)) return "stale";
    const [changes, ranges]: number[][] = [[], []];
    for (const [a, offset] of this.offsets.entries()) {
      const gain = this.unit / weights[a];
      let [low, high, change, sum] = [Infinity, -Infinity, 0, 0];
      for (let u = a; u < x.length; u += m) {
        if (fixed[u] === ABSENT) continue;
        const step = fixed[u] ? 0 : d[u];
        const value = y[u] + step;
        x[u] = fixed[u] ? prescribed[u] : offset + gain * value;
        sum += value;
        if (value < low) low = value;
        if (value > high) high = value;
        if (Math.abs(step) > change) change = Math.abs(step);
      }
      const size = Math.max(high, -low) + (seesOffsets(form) ? Math.abs(offset) / gain : 0);
      if (!Number.isFinite(sum) || size > MOST_OFFSET * (high - low)) return "stale";
      changes.push(change);
      ranges.push(high - low);
    }
    const largest = Math.max(...ranges);
    if (largest > MOST_GROWTH || largest < 1 / MOST_GROWTH) return "stale";
    return relativeChange(changes, ranges, new Array(m).fill(1));
  }

  private setUp() {
    const { workspace, bound, held, offsets } = this;
    const { matrix } = this.resident;
    const { recurrence } = bound.krylov;
    const x = this.start as Float64Array;
    const m = offsets.length;
    this.start = undefined;
    const start = new Float32Array(takeBuffer(4 * x.length), 0, x.length);
    for (let a = 0; a < m; a++) {
      const [offset, gain] = [offsets[a], bound.weights[a] / this.unit];
      for (let u = a; u < x.length; u += m) if (bound.fixed[u] !== ABSENT) start[u] = gain * (x[u] - offset);
    }
    const flags = new Uint32Array(Math.ceil(x.length / 4));
    new Uint8Array(flags.buffer).set(bound.fixed);
    const [y, fixed] = [workspace.hand(start), workspace.upload(flags)];
    const [change, load, rowSizes] = [0, 1, 2].map(() => workspace.zeros(x.length));
    const [drift, fault, step, heldValues] = [2, 1, 1, held.length].map((length) => workspace.zeros(length));
    const partials = workspace.zeros(4 * matrix.groups);
    const record = workspace.zeros(recurrence.state.size / 4);
    const shifts = workspace.upload(Float32Array.from(offsets, (_, a) => -this.toDevice(0, a)));

    const shader = previewShader(matrix, bound.method === "cg");
    const each = (entry: string, buffers: Record<string, GPUBuffer>) =>
      workspace.kernel(shader, entry, buffers, matrix.groups);
    const byRows = (entry: string, buffers: Record<string, GPUBuffer>) =>
      each(entry, { ...matrix.buffers, ...buffers });
    const findResidual = byRows("findResidual", {
      source: y,
      other: load,
      offsets: shifts,
      fixed,
      result: recurrence.b,
    });
    const begin = [
      byRows("measureDrift", { other: rowSizes, fixed, drift }),
      ...(held.length > 0 ? [each("hold", { y, held: workspace.upload(held), other: heldValues })] : []),
      findResidual,
      byRows("weighChange", { source: change, other: recurrence.b, fixed, partials }),
      workspace.kernel(shader, "findStep", { record, partials, result: step }),
      each("extrapolate", { y, change, other: step }),
    ];
    const measureRows = byRows("measureRows", { result: rowSizes });
    const correct = each("correct", { y, change, fixed, other: recurrence.x });
    return { buffers: { y, load, drift, fault, heldValues }, kernels: { measureRows, begin, findResidual, correct } };
  }
}
