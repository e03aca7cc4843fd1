import type { Scope } from "../../expression/compile.ts";
import { evaluateConstant } from "../../expression/evaluate.ts";
import { VfemError } from "../../support/errors.ts";
import { plural, quote } from "../../support/words.ts";
import { type Datum, listOfLength, readNumber } from "../model/data.ts";

const PAIRS = "Give x and y for each point, as in 0,0 2,0 1,1.5. Decimals take a point.";

/** The text with ";" round each point that stood in brackets. Those of a function or of a sum stay. */
function unbracketed(text: string): string {
  const characters = [...text.replace(/[[\]{}\r\n]/g, ";")];
  const open: { at: number; comma: boolean }[] = [];
  characters.forEach((character, at) => {
    if (character === "(") open.push({ at, comma: false });
    if (character === "," && open.length > 0) open[open.length - 1].comma = true;
    const bracket = character === ")" && open.pop();
    if (!bracket || /[\p{L}\d_]/u.test(characters[bracket.at - 1] ?? "")) return;
    const spaced = /^\s*[-+]?[\d.e]+\s+[-+]?[\d.e]+\s*$/.test(characters.slice(bracket.at + 1, at).join(""));
    if (bracket.comma || spaced) characters[bracket.at] = characters[at] = ";";
  });
  return characters.join("");
}

/** Splits at commas and spaces outside brackets. "a - 1" is one item, and "a -1" two. */
function itemsOf(row: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of row.replace(/ *([*/^]) */g, "$1").replace(/ *([-+]) +/g, "$1")) {
    depth += Number(character === "(") - Number(character === ")");
    if (depth === 0 && /[\s,]/.test(character)) items.push("");
    else items[items.length - 1] += character;
  }
  return items.filter((item) => item !== "");
}

/** The numbers and expressions in typed or pasted text. Throws where it is laid out in anything but pairs. */
export function readData(text: string, scope: Scope): Datum[] {
  const plain = unbracketed(text.replaceAll("−", "-"));
  // A pasted table may have a heading, and "0,0 1,0" parts its points by spaces.
  const spaced = /^\s*([^\s,;()]+(,[^\s,;()]+)+(\s+|$)){2,}$/.test(plain);
  const rows = plain
    .split(spaced ? /\s+/ : ";")
    .map(itemsOf)
    .filter((row) => row.length > 0 && String(row).toLowerCase() !== "x,y");
  const odd = rows.length > 1 && rows.find((row, k) => row.length !== 2 && !(k === 1 && rows.length === 2));
  if (odd) throw new VfemError("input", `${quote(odd.join(", "))} is ${plural(odd.length, "number")}. ${PAIRS}`);
  return rows.flat().map((item) => {
    const datum = readNumber(item) ?? item;
    evaluateConstant(datum, scope);
    return datum;
  });
}

export function inPairs(data: Datum[]): Datum[][] {
  if (data.length % 2 === 1) throw new VfemError("input", `That is ${plural(data.length, "number")}. ${PAIRS}`);
  return listOfLength(data.length / 2, (k) => data.slice(2 * k, 2 * k + 2));
}

/** The points in text such as "0,0 48,44", "(0, 0), (L, 0)" or two pasted columns. */
export function readPoints(text: string, scope: Scope = {}): { points: Datum[][] } | { error: string } {
  try {
    return { points: inPairs(readData(text, scope)) };
  } catch (error) {
    if (error instanceof VfemError) return { error: error.reason };
    throw error;
  }
}
