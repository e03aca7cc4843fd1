import { didYouMean, listOf } from "../../support/words.ts";
import { CONSTANTS, FUNCTIONS } from "../builtins.ts";
import { axisOf, coordinateNames, type Expression } from "../tree.ts";
import { FORMULAS, FUNCTION_ADVICE, GREEK_NAME, VALUE_ADVICE, VALUES } from "./foreign.ts";
import { ourName, translationHint } from "./translate.ts";

type Call = Extract<Expression, { kind: "call" }>;

/** Shorter names of functions are too often one letter from another function: sinc, sind, erfi, besselh. */
const LONG_NAME = 8;

/** What a word may have been before a letter was doubled, or two were swapped. */
function slipsOf(word: string): string[] {
  return Array.from(
    word.slice(1),
    (letter, k) => word.slice(0, k) + (letter === word[k] ? letter : letter + word[k]) + word.slice(k + 2),
  );
}

/** What to say after "Unknown function". The text is empty where the call was not typed as it stands. */
export function functionHint(name: string, text: string): string {
  const lower = name.toLowerCase();
  const advice = FUNCTION_ADVICE.get(lower);
  if (advice) return ` ${advice}`;
  const formula = FORMULAS.get(lower);
  if (formula) return translationHint(text) || ` Write it as (${formula}), with its arguments for the letters.`;
  const renamed = ourName(name);
  if (renamed) return translationHint(text) || ` Did you mean "${renamed}"?`;
  const names = [...FUNCTIONS.keys()];
  const slip = lower.length < LONG_NAME ? slipsOf(lower).find((word) => FUNCTIONS.has(word)) : undefined;
  if (slip) return ` Did you mean "${slip}"?`;
  const near = lower.length >= LONG_NAME && !lower.startsWith("bessel") ? didYouMean(name, names) : "";
  return near || ` The functions are ${listOf(names, names.length)}.`;
}

/** What to say of a value that is followed by a bracket: MATLAB's x(1), a textbook's u(x, y), or a product. */
export function calledValueHint({ name, args }: Call): string {
  const [first] = args;
  if (args.length === 1 && first.kind === "number") {
    const coordinate = name === "x" ? coordinateNames(3)[first.value - 1] : undefined;
    return coordinate
      ? ` The coordinates are x, y and z: MATLAB's x(${first.value}) is "${coordinate}".`
      : ` It has no components, and no value at another point. To multiply it, write "*".`;
  }
  const atPoint = axisOf(name) < 0 && args.every((argument) => argument.kind === "name" && axisOf(argument.name) >= 0);
  if (args.length > 1) return atPoint ? ` Write "${name}" alone.` : " It has no value at another point.";
  if (atPoint) return ` Write "${name}" alone for its value, or "${name}*(…)" for a product.`;
  return ` For a product, write "${name}*(…)".`;
}

/** What to say after "Unknown name", given the names that have values. */
export function valueHint(name: string, names: string[]): string {
  const own = names.filter((known) => !CONSTANTS.has(known) && !(GREEK_NAME.test(name) && GREEK_NAME.test(known)));
  // k_x is another quantity than k_y or k.
  const stem = (word: string) => word.replace(/_?[xyz]+$/, "");
  const near = didYouMean(
    name,
    own.filter((known) => stem(known) !== stem(name)),
  );
  if (near) return near;
  const same = VALUES.get(name);
  if (same && (axisOf(same) < 0 || names.includes(same))) return ` Did you mean "${same}"?`;
  // Lx and ux are more often a length and a derivative than products.
  const factors = names.filter((known) => known === "pi" || axisOf(known) >= 0);
  const first = factors.find((factor) => name.startsWith(factor) && factors.includes(name.slice(factor.length)));
  if (first) return ` Did you mean "${first}*${name.slice(first.length)}"?`;
  const advice = VALUE_ADVICE.get(name);
  return `${advice ? ` ${advice}` : ""} Known here: ${listOf(names, 20)}.`;
}
