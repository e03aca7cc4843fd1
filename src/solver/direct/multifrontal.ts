import type { Pace } from "../../support/pacer.ts";
import type { CsrMatrix } from "../sparse.ts";
import { type AssemblyTree, trapezoid } from "./assembly-tree.ts";
import { checkMemory, type Factors, SingularMatrixError, TINY_PIVOT } from "./factors.ts";
import { FactorWriter, RECORD_ROOM } from "./frontal-factors.ts";
import { WORKSPACE_BYTES, Workspace } from "./workspace.ts";

/** Columns eliminated between two updates of the rest of a front. */
const PANEL = 48;
/** An LU pivot is at least this share of the largest entry of its column. */
const THRESHOLD = 0.01;
/**
 * The most that one symmetric pivot may add to an equilibrated entry, where it could be delayed instead and where it
 * could not. A definite matrix never adds more than 1.
 */
const GROWTH = { inner: 100, root: 1e4 };
/** A matrix that needs pivots off the diagonal would delay them all. L D Lᵀ gives up at so many more than a front's rows. */
const MOST_DELAYED = 32;
const FLOPS_PER_SLICE = 2e7;

export interface FrontalProblem {
  /** Equilibrated. */
  matrix: CsrMatrix;
  mirror: Uint32Array;
  tree: AssemblyTree;
  memoryLimit: number;
  /** Only the signs of the pivots are wanted, so the factors are not kept. */
  discard?: boolean;
  pace: Pace;
}

/**
 * The multifrontal method of Duff and Reid. A front's rows are those that its children delayed for want of a pivot,
 * its own unknowns, and its border. The workspace holds the stack of contribution blocks, the front, its ids and scratch.
 */
class Elimination {
  readonly writer: FactorWriter;
  /** Set when the diagonal has run out of pivots for L D Lᵀ. */
  unstable = false;
  private readonly problem: FrontalProblem;
  private readonly space: Workspace;
  /** 1 or 0, for the kernels. */
  private readonly symmetric: number;
  /** Each unknown's row in the current front. */
  private readonly place: Int32Array;
  /** The fronts whose contribution blocks are on the stack, which ends at `top`. */
  private readonly waiting: number[] = [];
  private top = RECORD_ROOM;
  /** For each front: the rows of its contribution block, and how many of them are delayed pivots. */
  private readonly passedOn: Int32Array;
  private readonly delayed: Int32Array;

  // The current front: its number, its rows, and how many are fully summed, have been tried, and have been eliminated.
  private f = 0;
  private n = 0;
  private summed = 0;
  private tried = 0;
  private pivots = 0;
  // Where its parts begin, counted in reals.
  private front = 0;
  private ids = 0;
  private scratch = 0;

  constructor(problem: FrontalProblem, space: Workspace, symmetric: boolean) {
    this.problem = problem;
    this.space = space;
    this.symmetric = symmetric ? 1 : 0;
    this.writer = new FactorWriter(space, symmetric, problem.discard);
    this.place = new Int32Array(problem.tree.rank.length);
    this.passedOn = new Int32Array(problem.tree.childCounts.length);
    this.delayed = new Int32Array(problem.tree.childCounts.length);
  }

  /** Works for a short while. False once there is no more to do. */
  advance(): boolean {
    for (let flops = 0; flops < FLOPS_PER_SLICE; ) {
      if (this.f === this.delayed.length || this.unstable) return false;
      if (this.n === 0) this.open();
      flops += PANEL * this.n * this.n;
      if (!this.eliminatePanel() && !this.unstable) this.close();
    }
    return true;
  }

  /** A contribution block's values are followed by the unknowns of its rows and columns, two to a real. */
  private blockLength(size: number): number {
    return size + (this.symmetric ? trapezoid(size, size) : size * size);
  }

  private open(): void {
    const { f, waiting, place, space } = this;
    const { order, first, childCounts, border, borderStart } = this.problem.tree;
    let delayed = 0;
    for (let c = 1; c <= childCounts[f]; c++) delayed += this.delayed[waiting[waiting.length - c]];
    const summed = delayed + first[f + 1] - first[f];
    const n = summed + borderStart[f + 1] - borderStart[f];
    this.unstable = this.symmetric === 1 && delayed > n - delayed + MOST_DELAYED;
    this.n = n;
    this.summed = summed;
    this.tried = this.pivots = 0;
    this.front = this.top;
    // The kernels' tiles reach up to three rows and columns beyond the front.
    this.ids = this.front + n * (n + 4) + 4;
    this.scratch = (this.ids + n + 7) & ~7;
    space.reserve(this.scratch + n);

    const { integers } = space;
    const rows = 2 * this.ids;
    for (let k = delayed; k < n; k++) {
      const unknown = order[k < summed ? first[f] + k - delayed : border[borderStart[f] + k - summed]];
      integers[rows + k] = integers[rows + n + k] = unknown;
      place[unknown] = k;
    }
    space.kernels.clear(8 * this.front, n, this.symmetric);
    this.loadEntries(delayed);
    for (let c = 0, row = 0; c < childCounts[f]; c++) row += this.addChild(waiting.pop() as number, row);
  }

  /** An entry of the matrix enters the front of whichever of its two unknowns comes first. */
  private loadEntries(firstRow: number): void {
    const { f, n, front, place, symmetric } = this;
    const { matrix, mirror, tree } = this.problem;
    const { start, columns, values } = matrix;
    const { order, rank, first } = tree;
    const { reals } = this.space;
    for (let r = first[f], i = firstRow; r < first[f + 1]; r++, i++) {
      for (let k = start[order[r]], end = start[order[r] + 1]; k < end; k++) {
        if (rank[columns[k]] < r) continue;
        const j = place[columns[k]];
        if (symmetric) reals[front + i * n + j] = values[k];
        else {
          reals[front + j * n + i] = values[k];
          reals[front + i * n + j] = values[mirror[k]];
        }
      }
    }
  }

  /** Pops a child's contribution block into the front. Its delayed pivots go from `row` on; returns their number. */
  private addChild(child: number, row: number): number {
    const { n, place } = this;
    const { integers, kernels } = this.space;
    const size = this.passedOn[child];
    const delayed = this.delayed[child];
    const from = 2 * (this.top - size);
    const places = 2 * this.scratch;
    for (let k = 0; k < delayed; k++) {
      integers[places + k] = row + k;
      integers[2 * this.ids + row + k] = integers[from + k];
      integers[2 * this.ids + n + row + k] = integers[from + size + k];
    }
    for (let k = delayed; k < size; k++) integers[places + k] = place[integers[from + k]];
    this.top -= this.blockLength(size);
    kernels.extendAdd(8 * this.front, n, 8 * this.top, size, 8 * this.scratch, this.symmetric);
    return delayed;
  }

  /** True if the front has more pivots to try. Columns that were passed over are tried again with each panel. */
  private eliminatePanel(): boolean {
    const { n, summed, pivots: from } = this;
    const to = Math.min(summed, (this.symmetric ? from : this.tried) + PANEL);
    this.space.reserve(this.scratch + (n + 8) * (to - from));
    const { kernels, integers } = this.space;
    const front = 8 * this.front;
    const ids = 8 * this.ids;
    const scratch = 8 * this.scratch;
    this.tried = to;
    if (this.symmetric) {
      const growth = summed < n ? GROWTH.inner : GROWTH.root;
      this.pivots = kernels.eliminateSymmetric(front, n, summed, from, to, ids, scratch, TINY_PIVOT, growth);
      this.unstable ||= this.pivots === from && summed === n;
      return this.pivots > from && this.pivots < summed;
    }
    const pivots = kernels.eliminateGeneral(front, n, summed, from, to, ids, scratch, TINY_PIVOT, THRESHOLD);
    if (pivots < 0) throw new SingularMatrixError(integers[2 * this.ids + n - 1 - pivots]);
    this.pivots = pivots;
    return to < summed || (pivots > from && pivots < summed);
  }

  private close(): void {
    const { f, n, pivots, writer } = this;
    const { kernels, integers } = this.space;
    const size = n - pivots;
    writer.write(8 * this.front, n, pivots, 8 * this.ids);
    // Delayed pivots can take the factors beyond what the analysis foresaw.
    checkMemory(8 * writer.entries, this.problem.memoryLimit);
    kernels.packContribution(8 * this.front, n, pivots, 8 * this.top, this.symmetric);
    this.top += this.blockLength(size);
    for (let k = 0, from = 2 * this.ids + pivots, to = 2 * (this.top - size); k < size; k++) {
      integers[to + k] = integers[from + k];
      integers[to + size + k] = integers[from + n + k];
    }
    this.passedOn[f] = size;
    this.delayed[f] = this.summed - pivots;
    this.waiting.push(f);
    this.f++;
    this.n = 0;
  }
}

async function eliminate(problem: FrontalProblem, symmetric: boolean): Promise<Factors | undefined> {
  const { tree, memoryLimit, pace } = problem;
  const cost = symmetric ? tree.symmetric : tree.general;
  checkMemory(8 * ((problem.discard ? 0 : cost.entries) + cost.workspace), memoryLimit);
  checkMemory(8 * cost.workspace, WORKSPACE_BYTES);
  const space = await Workspace.acquire();
  try {
    space.reserve(RECORD_ROOM + cost.workspace);
    const elimination = new Elimination(problem, space, symmetric);
    while (elimination.advance()) await pace();
    return elimination.unstable ? undefined : await elimination.writer.finish(problem.matrix, tree.isolated);
  } finally {
    space.release();
  }
}

/** L D Lᵀ with pivots on the diagonal, in half the time and memory of LU. Undefined if it would not be stable. */
export const factorizeSymmetric = (problem: FrontalProblem) => eliminate(problem, true);

/** LU with threshold pivoting and delayed pivots, which is never unstable. */
export const factorizeGeneral = (problem: FrontalProblem) => eliminate(problem, false) as Promise<Factors>;
