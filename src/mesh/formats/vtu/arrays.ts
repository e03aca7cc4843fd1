import { unzlibSync } from "fflate";
import { fromBase64 } from "../../../support/base64.ts";
import { VfemError } from "../../../support/errors.ts";
import { checkFileSize } from "../../../support/limits.ts";
import { quote } from "../../../support/words.ts";
import { withRoom } from "../../lists.ts";
import { Scanner } from "../scanner.ts";
import type { VtuDocument, XmlElement } from "./document.ts";

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

/** The bytes of each type of number, and how to read one. */
const TYPES = new Map<string, [number, Getter]>([
  ["Int8", [1, (view, at) => view.getInt8(at)]],
  ["UInt8", [1, (view, at) => view.getUint8(at)]],
  ["Int16", [2, (view, at, little) => view.getInt16(at, little)]],
  ["UInt16", [2, (view, at, little) => view.getUint16(at, little)]],
  ["Int32", [4, (view, at, little) => view.getInt32(at, little)]],
  ["UInt32", [4, (view, at, little) => view.getUint32(at, little)]],
  ["Int64", [8, (view, at, little) => Number(view.getBigInt64(at, little))]],
  ["UInt64", [8, (view, at, little) => Number(view.getBigUint64(at, little))]],
  ["Float32", [4, (view, at, little) => view.getFloat32(at, little)]],
  ["Float64", [8, (view, at, little) => view.getFloat64(at, little)]],
]);

const ADLER_MODULUS = 65_521;

/** A compressed array starts with its count of blocks, their size and that of the last, and then each packed size. */
const BLOCK_HEADER = 3;

const damaged = () => new VfemError("mesh", "Its binary data is damaged or truncated.");

function joined(pieces: Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

/** Some writers encode the header and the data apart, so that there is padding in the middle. */
function decodeBase64(bytes: Uint8Array): Uint8Array {
  const [text] = new TextDecoder().decode(bytes).split("<", 1);
  try {
    return joined(text.split("=").map(fromBase64));
  } catch {
    throw damaged();
  }
}

/** Fills `out`. fflate does not verify zlib's checksum, and damage could otherwise pass for other coordinates. */
function inflate(packed: Uint8Array, out: Uint8Array): void {
  try {
    unzlibSync(packed, { out });
  } catch {
    throw damaged();
  }
  let low = 1;
  let high = 0;
  for (let i = 0; i < out.length; i++) {
    low = (low + out[i]) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  const stored = packed.subarray(-4).reduce((sum, byte) => 256 * sum + byte, 0);
  if (stored !== high * 2 ** 16 + low) throw damaged();
}

function textNumbers(bytes: Uint8Array): Float64Array {
  const scanner = new Scanner(bytes);
  scanner.section = "the array";
  let values = new Float64Array(96);
  let count = 0;
  while (scanner.more()) {
    values = withRoom(values, count + 1);
    values[count++] = scanner.number();
  }
  return values.subarray(0, count);
}

function typeOf(name = ""): [number, Getter] {
  const type = TYPES.get(name);
  if (type) return type;
  throw new VfemError("mesh", `The type ${quote(name)} is not a type of number.`);
}

/** Reads the DataArray elements of one file: as text, base64 or raw bytes, in place or appended, packed by zlib or not. */
export class ArrayReader {
  private readonly document: VtuDocument;
  private readonly file: Map<string, string>;

  constructor(document: VtuDocument) {
    this.document = document;
    this.file = document.elements[0].attributes;
  }

  read(array: XmlElement): Float64Array {
    const { attributes, texts } = array;
    const format = attributes.get("format") ?? "ascii";
    try {
      if (format === "ascii") return textNumbers(joined(texts));
      const stored = format === "appended" ? this.appended(array) : decodeBase64(joined(texts));
      return this.numbers(this.unpacked(stored), attributes.get("type"));
    } catch (error) {
      if (!(error instanceof VfemError)) throw error;
      throw new VfemError(error.code, `In the array ${quote(attributes.get("Name") ?? array.parent)}: ${error.reason}`);
    }
  }

  private appended(array: XmlElement): Uint8Array {
    const { elements, appended } = this.document;
    const offsetOf = ({ attributes }: XmlElement) => Number(attributes.get("offset"));
    const start = offsetOf(array);
    if (!appended || !(start >= 0)) throw damaged();
    if (elements.at(-1)?.attributes.get("encoding") === "raw") return appended.subarray(start);
    const end = elements.map(offsetOf).reduce((least, at) => (at > start && at < least ? at : least), appended.length);
    return decodeBase64(appended.subarray(start, end));
  }

  private numbers(bytes: Uint8Array, type?: string): Float64Array {
    const [width, get] = typeOf(type);
    const little = this.file.get("byte_order") !== "BigEndian";
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    const values = new Float64Array(Math.floor(bytes.length / width));
    for (let i = 0; i < values.length; i++) values[i] = get(view, i * width, little);
    return values;
  }

  /** The bytes of the numbers, without the header of sizes. */
  private unpacked(stored: Uint8Array): Uint8Array {
    const headerType = this.file.get("header_type") ?? "UInt32";
    const [width] = typeOf(headerType);
    let at = 0;
    const take = (length: number) => {
      if (!(Number.isInteger(length) && length >= 0 && at + length <= stored.length)) throw damaged();
      at += length;
      return stored.subarray(at - length, at);
    };
    const sizes = (count: number) => this.numbers(take(count * width), headerType);
    const compressor = this.file.get("compressor");
    if (!compressor) return take(sizes(1)[0]);
    if (compressor !== "vtkZLibDataCompressor") {
      throw new VfemError("mesh", `${quote(compressor)} is not supported. Save the file with ZLib or no compression.`);
    }
    const [blocks, blockSize, lastSize] = sizes(BLOCK_HEADER);
    const packedSizes = sizes(blocks);
    // A last size of 0 stands for a full block.
    const total = blocks === 0 ? 0 : (blocks - 1) * blockSize + (lastSize || blockSize);
    if (!(total >= 0)) throw damaged();
    checkFileSize(total, "Unpacked, it");
    const bytes = new Uint8Array(total);
    for (let block = 0; block < blocks; block++) {
      inflate(take(packedSizes[block]), bytes.subarray(block * blockSize, (block + 1) * blockSize));
    }
    return bytes;
  }
}
