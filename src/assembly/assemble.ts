import { nodeCount } from "../mesh/mesh.ts";
import { giveBack, takeReals } from "../solver/spare.ts";
import { type BlockMatrix, diagonalEntries, mirrorLower } from "../solver/sparse.ts";
import { sameValues } from "../solver/vectors.ts";
import { BATCH } from "../space/columns.ts";
import { sizeOf } from "../space/support.ts";
import { VfemError } from "../support/errors.ts";
import { LIMITS } from "../support/limits.ts";
import type { Pace } from "../support/pacer.ts";
import { plural } from "../support/words.ts";
import { Elements } from "./element.ts";
import { type Assembled, type Form, isLoad, type Patch, type Term } from "./form.ts";
import { Isotropic, materialOf } from "./isotropic.ts";
import { patternOf } from "./pattern.ts";
import { foldLoad, foldMatrix } from "./ties.ts";

/** The simplices between two chances to yield or to abort. */
const PAUSE_EVERY = 256 * BATCH;

function refuseOver(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  const reason = `The system would have ${plural(count, what, what)}; the limit is ${limit.toLocaleString("en-US")}.`;
  throw new VfemError("limit", `${reason} Use a coarser mesh.`);
}

function allocate({ mesh, m }: Form, matrix?: BlockMatrix): Assembled {
  if (matrix) return { matrix, load: takeReals(nodeCount(mesh) * m) };
  refuseOver(nodeCount(mesh) * m, LIMITS.unknowns, "unknowns");
  const pattern = patternOf(mesh);
  refuseOver(pattern.columns.length * m * m, LIMITS.matrixEntries, "matrix entries");
  const values = takeReals(pattern.columns.length * m * m);
  return { matrix: { ...pattern, values, height: m, width: m }, load: takeReals(nodeCount(mesh) * m) };
}

/** Finds the entry of the test node at place i of the list and the trial node at place j, walking out from the diagonal. */
function entryAt(columns: Uint32Array, own: Uint32Array, simplices: Uint32Array, i: number, j: number): number {
  const target = simplices[j];
  let entry = own[simplices[i]];
  while (columns[entry] < target) entry++;
  while (columns[entry] > target) entry--;
  return entry;
}

function scatterMatrix(
  matrix: BlockMatrix,
  simplices: Uint32Array,
  n: number,
  i: number,
  j: number,
  locals: Float64Array[],
  count: number,
): void {
  const { columns, values } = matrix;
  const own = diagonalEntries(matrix);
  const [local] = locals;
  const block = locals.length;
  if (block === 1) {
    for (let s = 0; s < count; s++, i += n, j += n)
      if (local[s] !== 0) values[entryAt(columns, own, simplices, i, j)] += local[s];
    return;
  }
  for (let s = 0; s < count; s++, i += n, j += n) {
    const entry = entryAt(columns, own, simplices, i, j) * block;
    for (let v = 0; v < block; v++) values[entry + v] += locals[v][s];
  }
}

function scatterLoad(
  load: Float64Array,
  simplices: Uint32Array,
  n: number,
  i: number,
  locals: Float64Array[],
  count: number,
): void {
  const m = locals.length;
  for (let a = 0; a < m; a++) {
    const local = locals[a];
    for (let s = 0, corner = i; s < count; s++, corner += n) load[simplices[corner] * m + a] += local[s];
  }
}

/** Adds a patch's simplices to the system, `count` ≤ BATCH at a time from `first` on. */
type Adder = (first: number, count: number) => void;

function adderFor(form: Form, patch: Patch, { matrix, load }: Assembled): Adder {
  const { nodes, terms } = patch;
  const elements = new Elements(form, patch);
  const n = elements.local.size;
  const loads = terms.some(isLoad) ? elements.local.load : [];
  const blocks = terms.every(isLoad) ? [] : elements.local.matrix;
  return (first, count) => {
    const corner = first * n;
    elements.integrate(first, count);
    for (let i = 0; i < loads.length; i++) scatterLoad(load, nodes, n, corner + i, loads[i], count);
    for (let k = 0; k < blocks.length; k++)
      scatterMatrix(matrix, nodes, n, corner + Math.floor(k / n), corner + (k % n), blocks[k], count);
  };
}

function* inBatches(patch: Patch, add: Adder): Generator<void> {
  for (let first = 0; first < sizeOf(patch); first += BATCH) {
    add(first, Math.min(BATCH, sizeOf(patch) - first));
    if (first % PAUSE_EVERY === 0) yield;
  }
}

/** The isotropic patches go first, since they fill only the lower triangle. */
function* batches(form: Form, assembled: Assembled): Generator<void> {
  const others: Patch[] = [];
  let halfFilled = false;
  for (const patch of form.patches) {
    const material = materialOf(form, patch);
    if (!material) {
      others.push(patch);
      continue;
    }
    const isotropic = new Isotropic(form, patch, material, assembled);
    yield* inBatches(patch, (first, count) => isotropic.add(first, count));
    halfFilled ||= !patch.terms.every(isLoad);
  }
  if (halfFilled) mirrorLower(assembled.matrix);
  for (const patch of others) yield* inBatches(patch, adderFor(form, patch, assembled));
}

/** Assembles in f64 on the CPU. */
export function assemble(form: Form): Assembled {
  const assembled = allocate(form);
  Array.from(batches(form, assembled));
  return { matrix: foldMatrix(assembled.matrix, form.ties), load: foldLoad(assembled.load, form.ties, form.m) };
}

const only = (form: Form, keep: (term: Term) => boolean): Form => ({
  ...form,
  patches: form.patches
    .map((patch) => ({ ...patch, terms: patch.terms.filter(keep) }))
    .filter(({ terms }) => terms.length > 0),
});

/** The load alone. */
export function assembleLoad(form: Form): Float64Array {
  const none = {
    start: new Uint32Array(1),
    columns: new Uint32Array(),
    values: new Float64Array(),
    height: 1,
    width: 1,
  };
  const assembled = allocate(form, none);
  Array.from(batches(only(form, isLoad), assembled));
  return foldLoad(assembled.load, form.ties, form.m);
}

function sameTerm({ coefficient: a, ...slot }: Term, { coefficient: b, ...other }: Term): boolean {
  return JSON.stringify(slot) === JSON.stringify(other) && a.at === b.at && sameValues(a.values, b.values);
}

const sameLists = <T>(a: T[], b: T[], same: (x: T, y: T) => boolean) =>
  a.length === b.length && a.every((x, k) => same(x, b[k]));

const samePatch = (a: Patch, b: Patch) =>
  a.dimension === b.dimension && sameLists(a.terms, b.terms, sameTerm) && sameValues(a.members, b.members);

/** Assembles one form after another, abortably. Where only the load has changed, the matrix is the same object. */
export class Assembler {
  private last: { form: Form; matrix: BlockMatrix } | undefined;
  private spent = false;

  /** Promises that nothing will read the last matrix unless it is given out again, so the next may be written over it. */
  recycle(): void {
    this.spent = true;
  }

  async assemble(form: Form, pace: Pace): Promise<Assembled> {
    const operator = only(form, (term) => !isLoad(term));
    const { form: before, matrix } = this.last ?? {};
    const kept =
      before?.mesh === form.mesh &&
      before.ties === form.ties &&
      sameLists(before.spaces, form.spaces, (a, b) => a.degree === b.degree) &&
      sameLists(before.patches, operator.patches, samePatch);
    if (!kept && matrix && this.spent) {
      this.last = undefined;
      if (!before?.ties) giveBack(matrix.values);
    }
    this.spent = false;
    const assembled = allocate(form, kept ? matrix : undefined);
    for (const _ of batches(kept ? only(form, isLoad) : form, assembled)) await pace();
    this.last = { form: operator, matrix: kept ? assembled.matrix : foldMatrix(assembled.matrix, form.ties) };
    return { matrix: this.last.matrix, load: foldLoad(assembled.load, form.ties, form.m) };
  }
}
