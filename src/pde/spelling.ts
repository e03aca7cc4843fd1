import { parse } from "../expression/parse.ts";
import { mistake } from "../expression/tokens.ts";
import type { Expression } from "../expression/tree.ts";
import { VfemError } from "../support/errors.ts";
import { slipAt } from "./slips.ts";

/** ∇, Δ or ∇² with a dot if it has one, and the bare name that it acts on if no bracket follows. */
const SYMBOL = /(?<symbol>∇²|∇\^2|∇\s*[·⋅.]|∇|∆|(?<![\p{L}_])Δ)\s*(?<name>\p{L}[\p{L}\d_]*)?/gu;

/** On a blackboard, a factor stands right before the symbol. */
const FACTOR_BEFORE = /[\p{L}\d_)²³]\s*$/u;

const EQUALS = /(?<![<>=!~])=(?!=)/g;

function functionOf(symbol: string): string {
  if (symbol === "∇") return "grad";
  return /[·⋅.]$/.test(symbol) ? "div" : "lap";
}

/** The text with its symbols as functions, and for each character its place in the original. */
function spelledOut(text: string, isOwnName: (name: string) => boolean): { plain: string; places: number[] } {
  let plain = "";
  const places: number[] = [];
  const write = (piece: string, from: number, step: number) => {
    plain += piece;
    for (let k = 0; k < piece.length; k++) places.push(from + step * k);
  };
  let done = 0;
  for (const { 0: whole, index, groups = {} } of text.matchAll(SYMBOL)) {
    // A parameter may be called ΔT.
    if (isOwnName(whole.trim())) continue;
    const { symbol, name } = groups;
    write(text.slice(done, index), done, 1);
    done = index + whole.length;
    if (FACTOR_BEFORE.test(plain)) write("*", index, 0);
    write(functionOf(symbol), index, 0);
    if (name) write(`(${name})`, done - name.length, 0);
  }
  write(`${text.slice(done)} `, done, 1);
  return { plain: plain.trimEnd(), places };
}

/** The reason of a `mistake`, without the place that it added. */
export const withoutPlace = (reason: string): string => reason.replace(/ \(at character \d+ of .*\)$/s, "");

/** Runs `work` on a text's trees, and gives its mistakes their place in that text. */
export function blaming<T>(text: string, work: () => T, placeOf = (position: number) => position): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof VfemError) || error.details.path || error.details.position === undefined) throw error;
    const reason = withoutPlace(error.reason);
    const position = placeOf(error.details.position);
    throw mistake(text, position, slipAt(text, position, reason) ?? reason, { code: error.code, ...error.details });
  }
}

/** Parses the two sides of a typed equation, and hands them to `read`, whose mistakes get their place too. */
export function readSides<T>(
  text: string,
  isOwnName: (name: string) => boolean,
  read: (left: Expression, right: Expression) => T,
): T {
  const { plain, places } = spelledOut(text, isOwnName);
  const [first, second] = Array.from(plain.matchAll(EQUALS), ({ index }) => index);
  if (first === undefined)
    throw mistake(text, text.length, 'An equation needs "=" between its sides. Did you mean "… = 0"?');
  if (second !== undefined) throw mistake(text, places[second], 'An equation has one "=". To compare, write "==".');
  const [left, right] = [plain.slice(0, first), " ".repeat(first + 1) + plain.slice(first + 1)];
  if (!left.trim() || !right.trim()) throw mistake(text, places[first], 'Something must stand on each side of "=".');
  return blaming(
    text,
    () => read(parse(left), parse(right)),
    (position) => places[position],
  );
}
