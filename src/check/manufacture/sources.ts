import { isZero, ZERO } from "../../expression/algebra.ts";
import { treeOf } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import { type Expression, named } from "../../expression/tree.ts";
import type { Setting } from "../../pde/calculus.ts";
import { mentions } from "../../pde/trees.ts";
import { addendsOf, sidesOf, sumOfAddends } from "../../problem/equation-laws.ts";
import type { Problem } from "../../problem/schema.ts";
import { needsCalculus } from "../../problem/symbolic.ts";

/* A typed line, or a datum that uses the unknowns, is both operator and source. Here the two are told apart. */

/** The terms of a sum that hold an unknown or a derivative. The others are its source. */
function operatorPart(tree: Expression, { own, definitions }: Setting): Expression {
  const acts = (term: Expression) => mentions(term, own) || needsCalculus(print(term), own, definitions);
  return sumOfAddends(addendsOf(tree).filter((addend) => acts(addend.tree)));
}

export const withoutSource = (datum: string | number, setting: Setting): Expression =>
  operatorPart(treeOf(datum), setting);

export function plus(kept: Expression, source: Expression): Expression {
  if (isZero(kept) || isZero(source)) return isZero(kept) ? source : kept;
  return sumOfAddends([...addendsOf(kept), ...addendsOf(source)]);
}

/** A typed line with this source on its right, in place of its own. */
export function lineWithSource(text: string, setting: Setting, source = ZERO): string {
  const [left, right] = sidesOf(text, setting).map((side) => operatorPart(side, setting));
  return `${print(left)} = ${print(plus(right, source))}`;
}

/** A longer source gets a name, so that the line still reads as the equation that it is. */
const LONGEST_INLINE = 24;

function wordsOf({ parameters, definitions = {}, mesh, steps, outputs, view }: Problem): Set<string> {
  const parts = [parameters, Object.values(definitions), { ...mesh, data: undefined }, steps, outputs, view];
  return new Set(JSON.stringify(parts).match(/\p{L}[\p{L}\d_]*/gu));
}

/** Gives long sources a definition each. A definition that only the old source used gives up its name. */
export class SourceNames {
  readonly definitions: Record<string, string> = {};
  private readonly taken: Set<string>;

  /** `bare` is the problem without the old sources. */
  constructor(before: Problem, bare: Problem) {
    const used = wordsOf(before);
    const idle = Object.keys(before.definitions ?? {}).filter((name) => !used.has(name));
    this.taken = new Set([...idle, ...wordsOf(bare)]);
  }

  shortened(source: Expression, stem: string): Expression {
    const text = print(source);
    if (text.length <= LONGEST_INLINE) return source;
    let name = stem;
    for (let k = 2; this.taken.has(name); k++) name = `${stem}${k}`;
    this.taken.add(name);
    this.definitions[name] = text;
    return named(name);
  }
}
