import type { Draft } from "./draft.ts";
import { type ElementKind, keptNodes } from "./element-kinds.ts";
import type { Scanner } from "./scanner.ts";

/** Reads the coordinates of the node with this tag. */
export function readNode(scanner: Scanner, draft: Draft, tag: number, coordinates = 3): void {
  const x = scanner.real();
  const y = coordinates > 1 ? scanner.real() : 0;
  const z = coordinates > 2 ? scanner.real() : 0;
  draft.addNode(tag, x, y, z);
}

/** Reads an element's node tags, which `wide` says are sizes. `addElement` then files it. */
export function readCorners(scanner: Scanner, draft: Draft, kind: ElementKind, wide = false): void {
  const kept = keptNodes(kind);
  for (let i = 0; i < kind.nodes; i++) {
    const tag = wide ? scanner.size() : scanner.int();
    if (i < kept) draft.setCorner(i, tag);
  }
}
