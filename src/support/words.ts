import { shortText } from "./numbers.ts";

/** Edits (insertion, deletion, replacement, swap of neighbours) that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** A word of this many letters may be one edit off, and of this many two, before it is more likely another word. */
const LETTERS_FOR_EDITS = [3, 7];

/** Longer words are not compared, since that takes quadratic time. */
const LONGEST_WORD = 64;

/**
 * ` Did you mean "sin"?` with the candidates closest to `word`, if they are close, else nothing. Symbols of one letter
 * and words with other numbers in them name other things: a is not A, and wall2 is not wall1.
 */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  if (word.length < 2 || word.length > LONGEST_WORD) return "";
  const digitsOf = (text: string) => text.replace(/\D/g, "");
  let best: string[] = [];
  let least = LETTERS_FOR_EDITS.filter((letters) => word.length >= letters).length;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > least || digitsOf(candidate) !== digitsOf(word)) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [best, least] = [[], distance];
    if (distance === least) best.push(`"${candidate}"`);
  }
  return best.length > 0 ? ` Did you mean ${best.join(" or ")}?` : "";
}

/** `1 node`, `1,200 nodes`. */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;
}

/** `a, b and c`, cut short after `most` items. */
export function listOf(items: readonly (string | number)[], most = 40): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** The shortest text of `value` rounded to `digits` significant digits. */
export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  // Nobody can count the zeros of 210000000000.
  return Math.abs(rounded) >= 1e9 && Number.isFinite(rounded) ? shortText(rounded, Infinity) : String(rounded);
}

/** `⁻¹²` */
export const superscript = (power: number): string =>
  String(power).replace(/./g, (c) => (c === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)]));

/** Cuts a user's text to a length that fits in a message. */
export function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 57)}…` : text}"`;
}
