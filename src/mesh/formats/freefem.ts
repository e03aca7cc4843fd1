import { Draft } from "./draft.ts";
import { simplexKind } from "./element-kinds.ts";
import { endReferenced, readReferenced, readVertices } from "./medit.ts";
import type { Scanner } from "./scanner.ts";

/** FreeFEM's `.msh`: three counts, then vertices, cells and boundary facets. The lengths of lines give the dimensions. */
export function readFreeFem(scanner: Scanner): Draft {
  const draft = new Draft(scanner);
  const vertices = scanner.fit(scanner.int(), 3, "node");
  const cells = scanner.fit(scanner.int(), 3, "cell");
  const facets = scanner.fit(scanner.int(), 2, "boundary facet");
  scanner.section = "the vertices";
  const dim = scanner.wordsOnLine() === 4 ? 3 : 2;
  readVertices(scanner, draft, vertices, dim);
  scanner.section = "the cells";
  const d = dim === 2 ? 2 : Math.max(1, Math.min(3, scanner.wordsOnLine() - 2));
  readReferenced(scanner, draft, simplexKind(d), cells);
  scanner.section = "the boundary";
  readReferenced(scanner, draft, simplexKind(d - 1), facets);
  if (scanner.more()) {
    scanner.word();
    throw scanner.error("The file goes on after the entries that its first line announces.");
  }
  return endReferenced(draft);
}
