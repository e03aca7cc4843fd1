import { getLocation, parse } from "jsonc-parser";
import { branchesOf, definitionOf, objectsAmong, type Schema } from "../../problem/schema-walk.ts";
import type { Path } from "../../support/errors.ts";
import { getIn } from "../model/paths.ts";
import { allowedAt, choicesOf } from "./allowed.ts";
import { meaningOf } from "./meanings.ts";
import { type Known, namesAt, wordsAt } from "./names.ts";
import type { Span } from "./place.ts";

export interface Suggestion {
  label: string;
  detail?: string;
  /** What is written, before and after the cursor. */
  before: string;
  after?: string;
}

/** Each suggestion replaces the span. What has been typed of it starts at `typedFrom`. */
export interface Suggestions extends Span {
  typedFrom: number;
  list: Suggestion[];
}

/** The text with its quotes, the bare word or the comment that the cursor is in. An unclosed text ends at the cursor. */
function tokenAround(text: string, cursor: number): Span & { kind: "quoted" | "bare" | "none" } {
  const start = text.lastIndexOf("\n", cursor - 1) + 1;
  const [line] = text.slice(start).split("\n", 1);
  for (const { 0: token, 1: closed, index } of line.matchAll(/"(?:[^"\\]|\\.)*(")?|\/\/.*|[\p{L}\d_$.+-]+/gu)) {
    const [from, to] = [start + index, start + index + token.length];
    if (cursor <= from || cursor > to) continue;
    if (token.startsWith("//") || (closed && cursor === to)) return { from, to, kind: "none" };
    return token[0] === '"' ? { from, to: closed ? to : cursor, kind: "quoted" } : { from, to, kind: "bare" };
  }
  return { from: cursor, to: cursor, kind: "bare" };
}

const BRACKETS: Record<string, string> = {
  object: "{}",
  record: "{}",
  array: "[]",
  tuple: "[]",
  string: '""',
  enum: '""',
};

/** The brackets or quotes of a value, if every branch has the same. */
function bracketsOf(branches: Schema[]): string {
  const kinds = new Set(branches.map((branch) => BRACKETS[definitionOf(branch).type] ?? ""));
  return kinds.size === 1 ? [...kinds][0] : "";
}

/** `rest` is the text after the key. */
function keys(draft: unknown, path: Path, rest: string): Suggestion[] {
  const given = Object(getIn(draft, path));
  const entries = objectsAmong(allowedAt(draft, path)).flatMap(({ shape }) => Object.entries<Schema>(shape));
  const comma = /^\s*"/.test(rest) ? "," : "";
  return [...new Set(entries.map(([key]) => key))]
    .filter((key) => !Object.hasOwn(given, key))
    .map((key) => {
      const common = { label: key, detail: meaningOf(path, key) };
      if (/^\s*:/.test(rest)) return { ...common, before: `"${key}"` };
      const [open = "", close = ""] = bracketsOf(
        entries.flatMap(([other, schema]) => (other === key ? branchesOf(schema) : [])),
      );
      return { ...common, before: `"${key}": ${open}`, after: close + comma };
    });
}

function values(draft: unknown, path: Path, branches: Schema[], known: Known): Suggestion[] {
  const choices = [...new Set(branches.flatMap(choicesOf))].map((value) => ({ value, detail: undefined }));
  return [...choices, ...namesAt(draft, path, known)].map(({ value, detail }) => ({
    label: String(value),
    detail,
    before: JSON.stringify(value),
  }));
}

/** The keys, values or words of an expression that may stand at the cursor of a problem's text. */
export function suggest(text: string, cursor: number, known: Known): Suggestions | undefined {
  const { from, to, kind } = tokenAround(text, cursor);
  if (kind === "none") return undefined;
  const [head, rest] = [text.slice(0, from), text.slice(to)];
  const { path, isAtPropertyKey } = getLocation(`${head}""`, from + 1);
  const ofToken = (list: Suggestion[]) => ({ from, to, typedFrom: kind === "quoted" ? from + 1 : from, list });
  // What is half typed would make the parser skip its neighbours, and they decide what may stand here.
  if (isAtPropertyKey)
    return ofToken(keys(parse(/^\s*:/.test(rest) ? `${head}""${rest}` : head + rest), path.slice(0, -1), rest));
  const draft = parse(`${head}null${rest}`);
  const branches = allowedAt(draft, path);
  const takesText = branches.some((branch) => definitionOf(branch).type === "string");
  const words = kind === "quoted" && takesText ? wordsAt(path, known) : [];
  if (words.length === 0 || namesAt(draft, path, known).length > 0)
    return ofToken(values(draft, path, branches, known));
  const typedFrom = from + text.slice(from, cursor).search(/[\p{L}\d_]*$/u);
  const list = words.map(({ value, detail }) =>
    detail === "function"
      ? { label: String(value), detail, before: `${value}(`, after: ")" }
      : { label: String(value), detail, before: String(value) },
  );
  return { from: typedFrom, to: cursor, typedFrom, list };
}
