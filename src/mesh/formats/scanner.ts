import { decodeText } from "../../support/decode.ts";
import { type ErrorCode, VfemError } from "../../support/errors.ts";
import { plural, quote } from "../../support/words.ts";

const [LF, CR, SPACE, HASH, PLUS, MINUS, POINT, ZERO] = Array.from("\n\r #+-.0", (c) => c.charCodeAt(0));
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** More than any element has nodes. */
const MOST_WORDS = 2000;

/** Reads the words and numbers of a mesh file, as text or in binary. Its errors give the line or the offset. */
export class Scanner {
  readonly bytes: Uint8Array;
  position = 0;
  /** Whether `int`, `size` and `real` read binary. Words and `number` are always text. */
  binary = false;
  littleEndian = true;
  /** Width of a binary `size`. */
  sizeBytes = 8;
  /** Whether # starts a comment. */
  comments = false;
  /** What is being read, for messages. */
  section = "the header";
  private readonly view: DataView;
  private start = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  /** An error at the item read last. */
  error(reason: string, code: ErrorCode = "mesh"): VfemError {
    if (this.binary) return new VfemError(code, `Offset ${this.start}: ${reason}`);
    const { bytes } = this;
    let line = 1;
    for (let i = 0; i < this.start; i++) if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) line++;
    return new VfemError(code, `Line ${line}: ${reason}`);
  }

  truncated(): VfemError {
    this.start = Math.max(0, this.bytes.length - 1);
    return this.error(`The file ends in the middle of ${this.section}. It seems to be truncated.`);
  }

  /** Skips blanks and comments, and says whether anything is left. */
  more(): boolean {
    const { bytes } = this;
    let i = this.position;
    for (; i < bytes.length; i++) {
      if (bytes[i] <= SPACE) continue;
      if (!this.comments || bytes[i] !== HASH) break;
      while (i + 1 < bytes.length && bytes[i + 1] !== LF && bytes[i + 1] !== CR) i++;
    }
    this.position = i;
    return i < bytes.length;
  }

  word(): string {
    if (!this.more()) throw this.truncated();
    this.start = this.position;
    while (this.bytes[this.position] > SPACE) this.position++;
    let word = "";
    for (let i = this.start; i < Math.min(this.position, this.start + 400); i++)
      word += String.fromCharCode(this.bytes[i]);
    return word;
  }

  /** The rest of the line, trimmed. Moves past its end. */
  line(): string {
    const { bytes, position } = this;
    let end = position;
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
    this.position = Math.min(bytes.length, end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
    return decodeText(bytes.subarray(position, end)).trim();
  }

  /** How many words the next line that is not blank has, before any comment. The scanner stays at its start. */
  wordsOnLine(): number {
    this.more();
    const { position } = this;
    const line = this.line();
    this.position = position;
    return (this.comments ? line.split("#", 1)[0].trim() : line).split(/\s+/, MOST_WORDS).length;
  }

  /** Moves past the next occurrence of `marker`. */
  skipPast(marker: string): void {
    const { bytes } = this;
    const codes = Array.from(marker, (c) => c.charCodeAt(0));
    for (let i = bytes.indexOf(codes[0], this.position); i >= 0; i = bytes.indexOf(codes[0], i + 1)) {
      if (!codes.every((code, k) => bytes[i + k] === code)) continue;
      this.position = i + codes.length;
      return;
    }
    throw this.truncated();
  }

  /** A finite number in text. Plain decimals of up to 15 digits or so are exact without making a string. */
  number(): number {
    if (!this.more()) throw this.truncated();
    const { bytes } = this;
    this.start = this.position;
    const negative = bytes[this.start] === MINUS;
    const first = this.start + (negative || bytes[this.start] === PLUS ? 1 : 0);
    let [i, digits, point] = [first, 0, -1];
    for (; i < bytes.length; i++) {
      const digit = bytes[i] - ZERO;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (bytes[i] === POINT && point < 0) point = i;
      else break;
    }
    const decimals = point < 0 ? 0 : i - point - 1;
    const plain = i - first > (point < 0 ? 0 : 1) && (i === bytes.length || bytes[i] <= SPACE);
    if (!plain || digits > Number.MAX_SAFE_INTEGER || decimals > 22) return this.spelledNumber();
    this.position = i;
    return (negative ? -digits : digits) / POWERS_OF_TEN[decimals];
  }

  int(): number {
    if (this.binary) return this.view.getInt32(this.take(4), this.littleEndian);
    const value = this.number();
    if (Number.isSafeInteger(value)) return value + 0;
    throw this.error(`Expected a whole number in ${this.section}, not ${value}.`);
  }

  /** A count or a tag, which a binary file stores `sizeBytes` wide. */
  size(): number {
    if (!this.binary || this.sizeBytes === 4) return this.int();
    const [at, little] = [this.take(8), this.littleEndian];
    return (
      this.view.getUint32(at + (little ? 0 : 4), little) + 2 ** 32 * this.view.getUint32(at + (little ? 4 : 0), little)
    );
  }

  real(): number {
    return this.binary ? this.view.getFloat64(this.take(8), this.littleEndian) : this.number();
  }

  /** A binary number of single precision. */
  single(): number {
    return this.view.getFloat32(this.take(4), this.littleEndian);
  }

  /** Checks a count just read, of items that have at least `numbers` numbers each, against what the file could hold. */
  fit(count: number, numbers: number, noun: string): number {
    if (!Number.isInteger(count) || count < 0) throw this.error(`Expected a count of ${noun}s, not ${count}.`);
    const left = this.bytes.length - this.position;
    if (count * numbers * 2 <= left + 1) return count;
    const claim = `The file announces ${plural(count, noun)}, more than its remaining ${plural(left, "byte")} could hold`;
    throw this.error(`${claim}. It is truncated, or the count is wrong.`);
  }

  private take(length: number): number {
    if (this.position + length > this.bytes.length) throw this.truncated();
    this.start = this.position;
    this.position += length;
    return this.start;
  }

  private spelledNumber(): number {
    const word = this.word();
    // Fortran writes its exponents with D.
    const value = /^[+-]?[\d.]+([ed][+-]?\d+)?$/i.test(word) ? Number(word.replace(/d/i, "e")) : Number.NaN;
    if (Number.isFinite(value)) return value;
    if (this.position === this.bytes.length && !word.startsWith("$End")) throw this.truncated();
    const comma = /^[+-]?\d+,\d/.test(word) ? " Decimals take a point, not a comma." : "";
    const short = /^(\$|[A-Z][a-z]{2})/.test(word) ? " There are fewer entries than announced." : "";
    throw this.error(`Expected a number in ${this.section}, not ${quote(word)}.${comma}${short}`);
  }
}
