import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import type { Failure } from "../engine/failure.ts";

/** A stretch of the text, from `from` up to `to`. */
export interface Span {
  from: number;
  to: number;
}

/** The word or the quoted text that starts at an offset, or else its one character. */
function tokenAt(text: string, from: number, end = text.length): Span {
  const [token] = /^("[^"\n]*"|[\p{L}\d_.]+|.?)/u.exec(text.slice(from, end)) as RegExpExecArray;
  return { from, to: from + token.length };
}

const whole = ({ offset, length }: Node): Span => ({ from: offset, to: offset + length });

const keyOf = ({ parent }: Node) => (parent?.type === "property" ? parent.children?.[0] : undefined);

/** Of a mistake in the JSON itself, whose reason starts with its line and column. */
function syntaxSpan(text: string, reason: string): Span | undefined {
  const [, line, column] = /^Line (\d+), column (\d+):/.exec(reason)?.map(Number) ?? [];
  if (!line) return undefined;
  const lines = text.split("\n").slice(0, line - 1);
  const start = lines.reduce((sum, { length }) => sum + length + 1, 0);
  return tokenAt(text, Math.min(text.length, start + column - 1));
}

function spanIn(text: string, node: Node, { reason, details: { position } }: Failure): Span {
  const key = keyOf(node);
  const source = text.slice(node.offset, node.offset + node.length);
  if (key && reason.includes(`key "${key.value}"`)) return whole(key);
  // With an escape in it, the expression's characters are not where the text has them.
  if (node.type === "string" && position !== undefined && position < node.length - 2 && !source.includes("\\"))
    return tokenAt(text, node.offset + 1 + position, node.offset + node.length - 1);
  if (!source.includes("\n")) return whole(node);
  return key ? whole(key) : tokenAt(text, node.offset);
}

/** What to underline for a failure: a word of an expression, a key, a value, or the start of the nearest one that holds it. */
export function spanOf(text: string, failure: Failure): Span | undefined {
  const { path } = failure.details;
  if (!path) return syntaxSpan(text, failure.reason);
  const root = parseTree(text, [], { allowTrailingComma: true });
  for (let depth = path.length; root && depth >= 0; depth--) {
    const node = findNodeAtLocation(root, path.slice(0, depth));
    if (node) return spanIn(text, node, depth === path.length ? failure : { ...failure, details: {} });
  }
  return undefined;
}
