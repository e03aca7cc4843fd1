import { listOf, quote } from "../../../support/words.ts";
import type { Draft } from "../draft.ts";
import type { Scanner } from "../scanner.ts";
import { Surface } from "./surface.ts";

/** Statements that draw something other than a face. */
const UNREAD = new Map([
  ["p", "points"],
  ["l", "lines"],
  ["curv", "free-form curves"],
  ["surf", "free-form surfaces"],
]);

/** The rest of a statement, which a backslash continues on the next line, without its comment. */
function restOfStatement(scanner: Scanner): string {
  let text = scanner.line();
  while (text.endsWith("\\")) text = `${text.slice(0, -1)} ${scanner.line()}`;
  return text.split("#", 1)[0].trim();
}

function readVertex(scanner: Scanner, surface: Surface): void {
  surface.addVertex(scanner.number(), scanner.number(), scanner.number());
  // A weight or a colour may follow.
  scanner.line();
}

function readFace(scanner: Scanner, surface: Surface, group: string): void {
  for (const word of restOfStatement(scanner).split(/\s+/)) {
    // Texture coordinates and normals follow slashes, and a negative number counts back from the latest vertex.
    const number = /^[+-]?\d+(\/|$)/.test(word) ? Number.parseInt(word, 10) : Number.NaN;
    if (Number.isNaN(number)) throw scanner.error(`Expected the number of a vertex, not ${quote(word)}.`);
    const vertex = number < 0 ? surface.vertices + number : number - 1;
    if (vertex < 0 || vertex >= surface.vertices) {
      throw scanner.error(`A face uses vertex ${number}, which the file has not defined.`);
    }
    surface.corners.push(vertex);
  }
  surface.endFace(group);
}

/** Wavefront OBJ. Each object or group becomes a region. */
export function readObj(scanner: Scanner): Draft {
  const surface = new Surface(scanner);
  const unread = new Set<string>();
  let group = "";
  scanner.comments = true;
  scanner.section = "a vertex";
  while (scanner.more()) {
    const keyword = scanner.word();
    if (keyword === "v") readVertex(scanner, surface);
    else if (keyword === "f") readFace(scanner, surface, group);
    else if (keyword === "g" || keyword === "o") group = restOfStatement(scanner);
    else if (/^[a-z]/.test(keyword)) {
      const what = UNREAD.get(keyword);
      if (what) unread.add(what);
      scanner.line();
    } else throw scanner.error(`Expected a keyword of OBJ, not ${quote(keyword)}.`);
  }
  if (surface.corners.length === 0) throw scanner.error("This OBJ file has no faces. Export it as a polygon mesh.");
  const draft = surface.toDraft();
  if (unread.size > 0) draft.notes.push(`Only faces were read, not the file's ${listOf([...unread])}.`);
  return draft;
}
