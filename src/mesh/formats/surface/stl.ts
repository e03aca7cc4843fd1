import { quote } from "../../../support/words.ts";
import type { Draft } from "../draft.ts";
import { Scanner } from "../scanner.ts";
import { Surface } from "./surface.ts";

/** A binary file has a title, a count, and for each triangle a normal, three corners and two spare bytes. */
const TITLE_BYTES = 80;
const HEADER_BYTES = TITLE_BYTES + 4;
const NORMAL_BYTES = 12;
const TRIANGLE_BYTES = 50;

/** Words of a text file that carry nothing that a mesh needs. Normals are often wrong, or not even numbers. */
const FRAMING = new Set(["facet", "outer", "loop", "endfacet"]);

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** Its title may say anything, even "solid", so only the length tells. */
export function isBinaryStl(bytes: Uint8Array): boolean {
  if (bytes.length <= HEADER_BYTES) return false;
  return bytes.length === HEADER_BYTES + TRIANGLE_BYTES * viewOf(bytes).getUint32(TITLE_BYTES, true);
}

export function readBinaryStl(bytes: Uint8Array): Draft {
  const scanner = new Scanner(bytes);
  scanner.binary = true;
  scanner.section = "the triangles";
  scanner.position = TITLE_BYTES;
  const count = scanner.int() >>> 0;
  const end = HEADER_BYTES + TRIANGLE_BYTES * count;
  if (end > bytes.length) throw scanner.truncated();
  if (bytes.length - end >= TRIANGLE_BYTES && bytes.subarray(end).some((byte) => byte !== 0)) {
    throw scanner.error(`The file goes on after the ${count} triangles that it announces.`);
  }
  const surface = new Surface(scanner);
  for (let first = HEADER_BYTES; first < end; first += TRIANGLE_BYTES) {
    scanner.position = first + NORMAL_BYTES;
    for (let i = 0; i < 3; i++) {
      surface.corners.push(surface.addVertex(scanner.single(), scanner.single(), scanner.single()));
    }
    surface.endFace("");
  }
  return surface.toDraft();
}

/** Each solid becomes a region. */
export function readTextStl(scanner: Scanner): Draft {
  const surface = new Surface(scanner);
  let name = "";
  let open = false;
  scanner.section = "a solid";
  while (open || scanner.more()) {
    const word = scanner.word();
    const keyword = word.toLowerCase();
    if (keyword === "vertex") {
      surface.corners.push(surface.addVertex(scanner.number(), scanner.number(), scanner.number()));
    } else if (keyword === "endloop") surface.endFace(name);
    else if (keyword === "normal") for (let k = 0; k < 3; k++) scanner.word();
    else if (keyword === "solid" || keyword === "endsolid") {
      open = keyword === "solid";
      name = scanner.line();
    } else if (keyword === "color") scanner.line();
    else if (open && !scanner.more()) throw scanner.truncated();
    else if (!FRAMING.has(keyword)) throw scanner.error(`Expected a keyword of STL, not ${quote(word)}.`);
  }
  return surface.toDraft();
}
