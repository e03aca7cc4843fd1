import { type ParseErrorCode, printParseErrorCode, visit } from "jsonc-parser";
import { decodeText } from "../support/decode.ts";
import { eastAsianReadings, encodingAdvice } from "../support/east-asian.ts";
import { messageOf, VfemError } from "../support/errors.ts";
import { checkFileSize } from "../support/limits.ts";
import { quote } from "../support/words.ts";

/** No problem nests nearly so deep, and the parser recurses. */
const DEEPEST = 64;

const REASONS: Record<string, string> = {
  InvalidNumberFormat: "This is not a number",
  PropertyNameExpected: "Expected a key in double quotes",
  ValueExpected: "Expected a value",
  ColonExpected: 'Expected ":" after the key',
  CommaExpected: "Expected a comma before this",
  CloseBraceExpected: 'Expected "}"',
  CloseBracketExpected: 'Expected "]"',
  EndOfFileExpected: "Expected nothing after the problem's closing brace",
  UnexpectedEndOfComment: "This comment is never closed",
  UnexpectedEndOfString: "This text has no closing quote on its line",
  UnexpectedEndOfNumber: "This number is incomplete",
  InvalidUnicode: "This text has a broken \\u escape",
  InvalidEscapeCharacter: "A backslash in text is written \\\\ (in a path, use /)",
  InvalidCharacter: "This text holds a tab or another control character",
};

function reasonFor(code: ParseErrorCode, found: string): string {
  if (found === "") return "The file ends too early; is a bracket or a brace left open?";
  const reason = REASONS[printParseErrorCode(code)];
  if (reason) return `${reason}: ${found.length > 40 ? `${found.slice(0, 40)}…` : found}`;
  if (/^['‘’“”„]/.test(found)) return `Text stands in straight double quotes ("), not ${found[0]}.`;
  if (/^[.+]\d/.test(found)) return `A number starts with a digit or a minus sign, as in 0.5, unlike ${found}.`;
  if (found.startsWith("```")) return "The lines of ``` round a pasted problem are not part of it.";
  if (found.startsWith("#")) return "A comment starts with //, not #.";
  return `Unexpected ${quote(found)}. Keys, names and expressions stand in double quotes.`;
}

/** Blanks that word processors and web pages put between tokens. Inside strings they stay. */
const plainBlanks = (text: string) =>
  /[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/.test(text)
    ? text.replace(/"(?:[^"\\\n]|\\.){0,60000}"|[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/g, (s) =>
        s[0] === '"' ? s : " ",
      )
    : text;

function parseText(decoded: string): unknown {
  const text = plainBlanks(decoded);
  if (text.trim() === "") throw new VfemError("input", "The problem file is empty.");
  if (/^\s*(\$MeshFormat|MeshVersionFormatted|solid\b|(<\?xml[^>]*>\s*)?<VTKFile)/.test(text)) {
    throw new VfemError(
      "input",
      'This is a mesh, not a problem. A problem names it: "mesh": {"type": "file", "path": …}.',
    );
  }
  const mistake = (line: number, column: number, reason: string) =>
    new VfemError("input", `Line ${line + 1}, column ${column + 1}: ${reason}`);

  const root: unknown[] = [];
  const open: object[] = [root];
  let key = "";
  const add = (value: unknown) => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (value: object, line: number, column: number) => {
    if (open.length > DEEPEST) throw mistake(line, column, `Brackets are nested more than ${DEEPEST} deep.`);
    add(value);
    open.push(value);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
      onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onLiteralValue: add,
      onObjectProperty: (name, _offset, _length, line, column) => {
        if (Object.hasOwn(open[open.length - 1], name)) throw mistake(line, column, `${quote(name)} is given twice.`);
        key = name;
      },
      onError: (code, offset, length, line, column) => {
        throw mistake(line, column, reasonFor(code, text.slice(offset, offset + length)));
      },
    },
    { allowTrailingComma: true },
  );
  return root[0];
}

/** Why the text does not parse, without the place, which differs between encodings. */
function complaintAbout(text: string): string | undefined {
  try {
    parseText(text);
    return undefined;
  } catch (error) {
    return messageOf(error).replace(/, column \d+: ([^:]*).*/s, " $1");
  }
}

/** The value in a problem file: JSON in any usual encoding, with comments and trailing commas. Not yet validated. */
export function parseProblemText(data: Uint8Array | string): unknown {
  checkFileSize(data.length);
  const text = decodeText(data);
  try {
    return parseText(text);
  } catch (error) {
    // The second byte of a character may be that of a backslash. A guess could garble names, so the user settles it.
    const readings = typeof data === "string" ? [] : eastAsianReadings(data);
    if (readings.length === 0 || complaintAbout(readings[0].text) === complaintAbout(text)) throw error;
    throw new VfemError("input", `The problem file ${encodingAdvice(readings)}`);
  }
}
