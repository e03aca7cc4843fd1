import { quote } from "../../support/words.ts";
import { Draft } from "./draft.ts";
import { cornersOnly, type ElementKind } from "./element-kinds.ts";
import { isHigherOrder, type MeditSection, meditSection } from "./medit-kinds.ts";
import { unjoinedNote } from "./periodic.ts";
import { readCorners, readNode } from "./scan-draft.ts";
import type { Scanner } from "./scanner.ts";
import { splitElements } from "./split/split.ts";

/** Keywords start with a letter, and digits and signs come before this one. */
const FIRST_LETTER = "A".charCodeAt(0);
const SPACE = " ".charCodeAt(0);

/** By keyword, where an element's corners are among its nodes, for a file that gives its own order. */
type Orderings = Map<string, number[]>;

/** Reads `count` elements, each its nodes and then a reference, as Medit and FreeFEM both store them. */
export function readReferenced(scanner: Scanner, draft: Draft, kind: ElementKind, count: number): void {
  for (let i = 0; i < count; i++) {
    readCorners(scanner, draft, kind);
    draft.addElement(kind, [scanner.int()]);
  }
}

export function readVertices(scanner: Scanner, draft: Draft, count: number, dim: number): void {
  for (let i = 0; i < count; i++) {
    readNode(scanner, draft, draft.nodes + 1, dim);
    scanner.number();
  }
}

/** Completes the draft. Below the cells' dimension, reference 0 means no label. For cells it is FreeFEM's usual region. */
export function endReferenced(draft: Draft): Draft {
  const d = splitElements(draft).dimension;
  for (const groups of draft.groups.slice(0, d)) groups.delete(0);
  draft.modelDimension = d;
  return draft;
}

/** How many numbers there are before the next keyword. The scanner stays where it is. */
function numbersAhead(scanner: Scanner): number {
  const { position } = scanner;
  let count = 0;
  for (; scanner.more() && scanner.bytes[scanner.position] < FIRST_LETTER; count++) scanner.number();
  scanner.position = position;
  return count;
}

/** Gmsh writes most higher orders under the linear keyword, so that only the length of the lines tells. */
function kindOnLines(scanner: Scanner, { shape, order, kind }: MeditSection, count: number): ElementKind {
  const nodes = scanner.wordsOnLine() - 1;
  if (order > 1 || !isHigherOrder(shape, nodes)) return kind;
  return numbersAhead(scanner) === count * (nodes + 1) ? cornersOnly(kind, nodes) : kind;
}

function readElements(scanner: Scanner, draft: Draft, section: MeditSection, places?: number[]): void {
  const count = scanner.fit(scanner.int(), section.kind.nodes + 1, "element");
  if (!places) {
    readReferenced(scanner, draft, kindOnLines(scanner, section, count), count);
    return;
  }
  const kind = cornersOnly(section.kind, section.kind.nodes);
  const tags = new Float64Array(kind.nodes);
  for (let element = 0; element < count; element++) {
    for (let i = 0; i < tags.length; i++) tags[i] = scanner.int();
    for (let i = 0; i < places.length; i++) draft.setCorner(i, tags[places[i]]);
    draft.addElement(kind, [scanner.int()]);
  }
}

function readOrdering(scanner: Scanner, { shape, order, kind }: MeditSection): number[] {
  const corners = shape.corners.split(" ");
  const width = corners[0].length;
  const readRow = () => Array.from({ length: width }, () => scanner.int() / order).join("");
  const rows = Array.from({ length: scanner.fit(scanner.int(), width, "node") }, readRow);
  const places = corners.map((corner) => rows.indexOf(corner));
  if (rows.length === kind.nodes && !places.includes(-1)) return places;
  throw scanner.error(`${scanner.section} does not tell which of the ${kind.nodes} nodes are the corners.`);
}

/** Says whether the file has its closing "End". */
function readSections(scanner: Scanner, draft: Draft, orderings: Orderings): boolean {
  let dim = 3;
  let skipping = false;
  while (scanner.more()) {
    const word = scanner.word();
    const keyword = word.toLowerCase();
    if (keyword === "end") return true;
    if (!/^[a-z]/.test(keyword)) {
      if (skipping) continue;
      throw scanner.error(`Expected a keyword, not ${quote(word)}. There are more ${scanner.section} than announced.`);
    }
    scanner.section = word.slice(0, 40);
    skipping = false;
    const section = meditSection(keyword);
    if (section) readElements(scanner, draft, section, orderings.get(keyword));
    else if (keyword === "vertices") readVertices(scanner, draft, scanner.fit(scanner.int(), dim + 1, "node"), dim);
    else if (keyword === "dimension") {
      dim = scanner.int();
      if (dim < 1 || dim > 3) throw scanner.error(`The dimension is 1, 2 or 3, not ${dim}.`);
    } else {
      if (keyword.startsWith("periodic") && numbersAhead(scanner) > 1) draft.review = () => [unjoinedNote([])];
      skipping = true;
    }
  }
  return false;
}

/** The "Ordering" sections, which may come after the elements that they describe. The scanner stays where it is. */
function findOrderings(scanner: Scanner): Orderings {
  const orderings: Orderings = new Map();
  const { position, bytes } = scanner;
  while (scanner.more()) {
    if (bytes[scanner.position] < FIRST_LETTER) {
      while (bytes[scanner.position] > SPACE) scanner.position++;
      continue;
    }
    const word = scanner.word();
    const keyword = /^(\w+)ordering$/.exec(word.toLowerCase())?.[1] ?? "";
    const section = meditSection(keyword);
    if (!section) continue;
    scanner.section = word;
    orderings.set(keyword, readOrdering(scanner, section));
  }
  scanner.position = position;
  return orderings;
}

/** Medit's `.mesh`, as text. */
export function readMedit(scanner: Scanner): Draft {
  const draft = new Draft(scanner);
  scanner.comments = true;
  if (!readSections(scanner, draft, findOrderings(scanner))) {
    draft.notes.push('The file has no closing "End". If it was cut short, part of the mesh or its labels are missing.');
  }
  return endReferenced(draft);
}
