import { decodeText, utf16Encoding } from "../../support/decode.ts";
import { VfemError } from "../../support/errors.ts";
import { checkFileSize } from "../../support/limits.ts";
import type { Mesh } from "../mesh.ts";
import type { Draft } from "./draft.ts";
import { finishDraft } from "./finish.ts";
import { readFreeFem } from "./freefem.ts";
import { readGmsh } from "./gmsh.ts";
import { gunzip, isGzip } from "./gzip.ts";
import { readMedit } from "./medit.ts";
import { otherFormat, refusal } from "./refusal.ts";
import { Scanner } from "./scanner.ts";
import { readObj } from "./surface/obj.ts";
import { isBinaryStl, readBinaryStl, readTextStl } from "./surface/stl.ts";
import { readVtu } from "./vtu/read.ts";

/** How much of a file is searched for the signs of its format. */
const HEAD_BYTES = 65_536;

const READERS: [sign: RegExp, read: (scanner: Scanner) => Draft][] = [
  [/^[ \t]*\$(MeshFormat|NOD)\b/m, readGmsh],
  [/^[ \t]*MeshVersionFormatted\b/im, readMedit],
  [/<VTKFile\s[^>]{0,400}\btype\s*=\s*["']UnstructuredGrid/, ({ bytes }) => readVtu(bytes)],
  // The title of a binary file may start with "solid" too, but zero bytes follow, and no facet.
  [/^\s*solid\b([^\0]*$|.*[\r\n]\s*facet\s)/i, readTextStl],
  [/^[ \t]*v[ \t]+[-+.\d]\S*[ \t]+[-+.\d]/m, readObj],
];

const FREEFEM = /^\s*\d+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n]/;

function plainBytes(data: Uint8Array | string): Uint8Array {
  checkFileSize(data.length);
  const content = typeof data !== "string" && isGzip(data) ? gunzip(data) : data;
  if (typeof content !== "string" && isBinaryStl(content)) return content;
  if (typeof content === "string" || utf16Encoding(content)) return new TextEncoder().encode(decodeText(content));
  return content[0] === 0xef && content[1] === 0xbb && content[2] === 0xbf ? content.subarray(3) : content;
}

function readDraft(bytes: Uint8Array, fileName?: string): Draft {
  if (isBinaryStl(bytes)) return readBinaryStl(bytes);
  const head = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES));
  const read = READERS.find(([sign]) => sign.test(head))?.[1];
  if (read) return read(new Scanner(bytes));
  // One that is padded or cut short has only its name to show for it.
  if (/\.stl(\.gz)?$/i.test(fileName ?? "") && head.includes("\0")) return readBinaryStl(bytes);
  if (!FREEFEM.test(head)) throw refusal(head, fileName);
  try {
    return readFreeFem(new Scanner(bytes));
  } catch (error) {
    // The elements of Triangle and TetGen start with three counts too.
    throw (/\.msh(\.gz)?$/i.test(fileName ?? "") ? undefined : otherFormat(head, fileName)) ?? error;
  }
}

/**
 * Reads a Gmsh, Medit, FreeFEM, VTU, STL or OBJ mesh, told apart by content, gzipped or not. `fileName` serves in
 * messages, and to recognise a damaged or foreign file.
 */
export function readMesh(data: Uint8Array | string, fileName?: string): Mesh {
  try {
    const draft = readDraft(plainBytes(data), fileName);
    const mesh = finishDraft(draft);
    mesh.notes.push(...draft.review(mesh));
    return mesh;
  } catch (error) {
    if (!(error instanceof VfemError) || !fileName) throw error;
    throw new VfemError(error.code, `${fileName}: ${error.reason}`);
  }
}
