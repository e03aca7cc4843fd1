import { type Column, columns } from "../space/columns.ts";
import type { Slot } from "./form.ts";

/** The element matrices and loads of a batch of simplices, each of which has `size` nodes with m unknowns. */
export class LocalSystems {
  readonly size: number;
  /** By i · size + j for test node i and trial node j, the m×m numbers of their block. For j = i, the row sum. */
  readonly matrix: Column[][];
  /** By node, then by component. */
  readonly load: Column[][];
  private readonly m: number;
  private readonly all: Float64Array;

  constructor(size: number, m: number) {
    const all = columns(size * m * (size * m + 1));
    this.size = size;
    this.m = m;
    this.all = new Float64Array(all[0].buffer);
    this.matrix = Array.from({ length: size * size }, () => all.splice(0, m * m));
    this.load = Array.from({ length: size }, () => all.splice(0, m));
  }

  clear(): void {
    this.all.fill(0);
  }

  entry({ row, column }: Slot, i: number, j: number): Column {
    return this.matrix[i * this.size + j][row * this.m + column];
  }

  rowSum(slot: Slot, i: number): Column {
    return this.entry(slot, i, i);
  }
}
