import { IndexList } from "../lists.ts";
import type { ElementKind } from "./element-kinds.ts";

/** The groups that an element is in, and the piece of the geometry that it meshes. */
export interface Grouping {
  labels: readonly number[];
  entity: number;
}

/** Successive elements that differ only in their nodes. */
interface Run {
  kind: ElementKind;
  size: number;
  grouping: Grouping;
  count: number;
}

const sameGrouping = (a: Grouping, b: Grouping) =>
  a.entity === b.entity && a.labels.length === b.labels.length && a.labels.every((label, k) => label === b.labels[k]);

/** Elements that wait, in the file's order, to be cut into simplices. */
export class HeldElements {
  count = 0;
  private readonly nodes = new IndexList();
  private readonly runs: Run[] = [];

  /** Keeps the first `size` of the nodes. */
  add(kind: ElementKind, nodes: Uint32Array, size: number, grouping: Grouping): void {
    const last = this.runs.at(-1);
    if (last?.kind === kind && last.size === size && sameGrouping(last.grouping, grouping)) last.count++;
    else this.runs.push({ kind, size, grouping, count: 1 });
    for (let i = 0; i < size; i++) this.nodes.push(nodes[i]);
    this.count++;
  }

  each(visit: (kind: ElementKind, nodes: Uint32Array, grouping: Grouping) => void): void {
    let first = 0;
    for (const { kind, size, grouping, count } of this.runs) {
      for (let i = 0; i < count; i++) {
        visit(kind, this.nodes.items.subarray(first, first + size), grouping);
        first += size;
      }
    }
  }
}
