import { VfemError } from "../support/errors.ts";
import { LIMITS } from "../support/limits.ts";
import { plural } from "../support/words.ts";
import { translationHint } from "./hints/translate.ts";
import { parseSyntax } from "./parser.ts";
import { mistake } from "./tokens.ts";
import { type Expression, literal } from "./tree.ts";

/** Checks the syntax alone; `compile` checks the names. */
export function parse(text: string): Expression {
  if (text.length > LIMITS.expressionLength) {
    const most = plural(LIMITS.expressionLength, "character");
    throw new VfemError("limit", `The expression has ${plural(text.length, "character")}; the limit is ${most}.`);
  }
  try {
    return parseSyntax(text);
  } catch (error) {
    if (!(error instanceof VfemError) || error.code !== "expression") throw error;
    const hint = translationHint(text);
    throw hint ? mistake(text, error.details.position, `This is written differently here.${hint}`) : error;
  }
}

export const treeOf = (datum: string | number): Expression =>
  typeof datum === "number" ? literal(datum) : parse(datum);
