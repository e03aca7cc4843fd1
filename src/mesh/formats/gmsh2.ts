import type { Draft } from "./draft.ts";
import { elementKind } from "./gmsh-elements.ts";
import { readCorners, readNode } from "./scan-draft.ts";
import type { Scanner } from "./scanner.ts";

/** The count that opens a section, which is text even in a binary file. */
function readCount(scanner: Scanner, numbers: number, noun: string): number {
  const count = scanner.fit(scanner.number(), numbers, noun);
  if (scanner.binary) scanner.line();
  return count;
}

function readNodes(scanner: Scanner, draft: Draft, parametric: boolean): void {
  for (let left = readCount(scanner, 4, "node"); left > 0; left--) {
    readNode(scanner, draft, scanner.int());
    if (!parametric) continue;
    const dimension = scanner.int();
    scanner.int();
    // Nodes on curves and surfaces have parameters; nodes in volumes have none.
    for (let k = 0; k < dimension % 3; k++) scanner.real();
  }
}

function readElements(scanner: Scanner, draft: Draft): void {
  const readElement = (type: number, tags: number) => {
    const kind = elementKind(type, scanner);
    const physical = tags > 0 ? Math.abs(scanner.int()) : 0;
    const entity = tags > 1 ? scanner.int() : 0;
    for (let k = 2; k < tags; k++) scanner.int();
    readCorners(scanner, draft, kind);
    draft.addElement(kind, physical ? [physical] : [], entity);
  };
  for (let left = readCount(scanner, 4, "element"); left > 0; ) {
    if (scanner.binary) {
      const type = scanner.int();
      const count = scanner.fit(scanner.int(), 2, "element");
      const tags = scanner.fit(scanner.int(), 1, "tag");
      for (let i = 0; i < count; i++, left--) {
        scanner.int();
        readElement(type, tags);
      }
    } else {
      scanner.int();
      readElement(scanner.int(), scanner.fit(scanner.int(), 1, "tag"));
      left--;
    }
  }
}

/** Readers of the sections of Gmsh's format 2. */
export function gmsh2Sections(scanner: Scanner, draft: Draft): Record<string, () => void> {
  return {
    $Nodes: () => readNodes(scanner, draft, false),
    $ParametricNodes: () => readNodes(scanner, draft, true),
    $Elements: () => readElements(scanner, draft),
  };
}
