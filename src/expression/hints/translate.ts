import { VfemError } from "../../support/errors.ts";
import { ALIASES, FUNCTIONS } from "../builtins.ts";
import { parseSyntax } from "../parser.ts";
import { print } from "../print.ts";
import { type Expression, namesIn } from "../tree.ts";
import { FORMULAS, RENAMED } from "./foreign.ts";
import { respell } from "./respell.ts";

/** A suggestion repeats the whole text, so it is made only for one that fits in a message. */
const LONGEST = 400;

/** The arguments in a formula of FORMULAS. */
const ARGUMENTS = ["a", "b", "c"];

export const isOurs = (name: string): boolean => FUNCTIONS.has(name) || ALIASES.has(name);

/** Our name for a function that another program spells differently. */
export function ourName(name: string): string | undefined {
  const lower = name.toLowerCase();
  if (!isOurs(lower)) return RENAMED.get(lower);
  return lower.startsWith("arc") ? ALIASES.get(lower) : lower;
}

function substitute(formula: Expression, args: Expression[]): Expression {
  if (formula.kind === "name") return args[ARGUMENTS.indexOf(formula.name)] ?? formula;
  if (formula.kind === "number") return formula;
  return { ...formula, args: formula.args.map((argument) => substitute(argument, args)) };
}

/** The tree with foreign calls in our words. It is the same object if there are none. */
function translateCalls(node: Expression): Expression {
  if (node.kind !== "call") return node;
  const args = node.args.map(translateCalls);
  const formula = parseSyntax(FORMULAS.get(node.name.toLowerCase()) ?? "0");
  const arity = ARGUMENTS.filter((name) => namesIn(formula).has(name)).length;
  if (arity === args.length) return substitute(formula, args);
  // Mathematica's forms with two arguments have them in the other order.
  if (node.name === "ArcTan" && args.length === 2) return { ...node, name: "atan2", args: args.toReversed() };
  if (node.name === "Log" && args.length === 2) return substitute(parseSyntax("log(b)/log(a)"), args);
  const name = isOurs(node.name) ? node.name : (ourName(node.name) ?? node.name);
  return name === node.name && args.every((argument, k) => argument === node.args[k]) ? node : { ...node, name, args };
}

/** ` Did you mean "sin(x)"?` with the whole of a text from another program in our words, or nothing. */
export function translationHint(text: string): string {
  if (text.length > LONGEST) return "";
  const respelt = respell(text);
  try {
    const tree = parseSyntax(respelt);
    const translated = translateCalls(tree);
    const ours = translated === tree ? respelt : print(translated);
    if (ours === text) return "";
    const counting = /\b[xn]\[[1-7]\]/.test(text) ? " That counts from 0, as FEniCS does." : "";
    return ` Did you mean "${ours}"?${counting}`;
  } catch (error) {
    if (error instanceof VfemError) return "";
    throw error;
  }
}
