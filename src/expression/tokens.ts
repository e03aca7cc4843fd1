import { type ErrorCode, VfemError } from "../support/errors.ts";
import { quote } from "../support/words.ts";
import { characterAdvice } from "./hints/syntax.ts";

export interface Token {
  kind: "number" | "name" | "symbol" | "end";
  /** The canonical spelling: `^` for `**`, `pi` for `π`. */
  text: string;
  position: number;
  end: number;
}

const SPELLINGS = new Map(
  Object.entries({
    "*": ".* × · ⋅ ∗",
    "/": "./ ÷ ∕",
    "^": ".^ **",
    "-": "− – —",
    "<=": "≤",
    ">=": "≥",
    "!=": "~= ≠",
    "&&": "& and",
    "||": "| or",
    "!": "~ not",
  }).flatMap(([symbol, others]) => others.split(" ").map((other) => [other, symbol] as const)),
);

/** What a parameter, a definition or a field may be called. */
export const NAME = /^(?!π)\p{L}[\p{L}\d_]*$/u;

const TOKEN =
  /(?<number>(?:\d+(?:\.(?![*/^])\d*)?|\.\d+)(?:[eE][-+−]?\d+)?)|(?<name>π|\p{L}[\p{L}\d_]*)|(?<power>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?<symbol>\.[*/^]|\*\*|[<>=!~]=|&&|\|\||[-+*/^<>!~&|?:(),×·⋅∗÷∕−–—≤≥≠])|[\s\u200b]+/uy;

export function mistake(
  text: string,
  position: number | undefined,
  reason: string,
  { code = "expression", unknownName }: { code?: ErrorCode; unknownName?: string } = {},
): VfemError {
  const place = position === undefined || text.trim() === "" ? "" : ` (at character ${position + 1} of ${quote(text)})`;
  return new VfemError(code, `${reason}${place}`, { position, unknownName });
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let position = 0; position < text.length; position = TOKEN.lastIndex) {
    TOKEN.lastIndex = position;
    const groups = TOKEN.exec(text)?.groups;
    if (!groups) {
      const character = String.fromCodePoint(text.codePointAt(position) ?? 0);
      throw mistake(text, position, `"${character}" cannot stand here.${characterAdvice(text, position)}`);
    }
    const push = (kind: Token["kind"], spelling: string) =>
      tokens.push({ kind, text: spelling.replace("−", "-"), position, end: TOKEN.lastIndex });
    const { number, name, power, symbol } = groups;
    const canonical = SPELLINGS.get(symbol ?? name) ?? symbol;
    if (number) push("number", number);
    else if (canonical) push("symbol", canonical);
    else if (name) push("name", name === "π" ? "pi" : name);
    else if (power) {
      push("symbol", "^");
      push("number", power.normalize("NFKC"));
    }
  }
  tokens.push({ kind: "end", text: "", position: text.length, end: text.length });
  return tokens;
}
