import { decodeText } from "../../../support/decode.ts";
import { VfemError } from "../../../support/errors.ts";
import { Scanner } from "../scanner.ts";

export interface XmlElement {
  name: string;
  parent: string;
  attributes: Map<string, string>;
  /** What stands directly inside it. */
  texts: Uint8Array[];
}

export interface VtuDocument {
  elements: XmlElement[];
  /** The content of AppendedData, after its underscore. It may be raw bytes, which are no XML. */
  appended?: Uint8Array;
}

const [OPEN, CLOSE, UNDERSCORE] = ["<", ">", "_"].map((c) => c.charCodeAt(0));
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** No tag of a VTK file is nearly so long. */
const LONGEST_TAG = 65_536;

const unescaped = (text: string) => text.replace(/&(lt|gt|amp|quot|apos);/g, (_, name: string) => ENTITIES[name]);

function attributesOf(tag: string): Map<string, string> {
  const found = tag.matchAll(/\s([\w:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g);
  return new Map(Array.from(found, ([, key, double, single]) => [key, unescaped(double ?? single)]));
}

/** The elements of a VTK XML file, in order. Workers and Node have no parser of XML. */
export function parseDocument(bytes: Uint8Array): VtuDocument {
  const scanner = new Scanner(bytes);
  scanner.section = "its XML";
  const elements: XmlElement[] = [];
  const open: XmlElement[] = [];
  while (elements.length === 0 || open.length > 0) {
    const start = bytes.indexOf(OPEN, scanner.position);
    const end = bytes.indexOf(CLOSE, start);
    if (start < 0 || end < 0) throw scanner.truncated();
    open.at(-1)?.texts.push(bytes.subarray(scanner.position, start));
    const tag = decodeText(bytes.subarray(start + 1, Math.min(end, start + LONGEST_TAG)));
    const name = /^\/?([\w:]*)/.exec(tag)?.[1] ?? "";
    scanner.position = end + 1;
    if (tag.startsWith("!--")) {
      scanner.position = start;
      scanner.skipPast("-->");
    } else if (tag.startsWith("/")) {
      if (open.pop()?.name !== name) throw new VfemError("mesh", `The XML is damaged: </${name}> is out of place.`);
    } else if (name) {
      const element = { name, parent: open.at(-1)?.name ?? "", attributes: attributesOf(tag), texts: [] };
      elements.push(element);
      if (tag.endsWith("/")) continue;
      if (name === "AppendedData") return { elements, appended: bytes.subarray(bytes.indexOf(UNDERSCORE, end) + 1) };
      open.push(element);
    }
  }
  return { elements };
}
