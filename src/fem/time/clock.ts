import { ONE, ZERO } from "../../expression/algebra.ts";
import { TIME } from "../../expression/builtins.ts";
import { differentiator } from "../../expression/differentiate.ts";
import { treeOf } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import type { Expression } from "../../expression/tree.ts";
import { holds } from "../../pde/trees.ts";
import { at } from "../../support/errors.ts";
import type { Source, SourceTerm } from "../datum.ts";
import { RATES, robinTerms, type Statement } from "../statement.ts";

/* Which data of a statement change in time, and the statement at other instants. */

export function atTime(statement: Statement, time: number): Statement {
  if (!statement.clock) return statement;
  const { names } = statement;
  return { ...statement, names: { ...names, parameters: { ...names.parameters, [TIME]: time } } };
}

function treesOfSource(source: Source): Expression[] {
  if ("of" in source) return source.of.flatMap(treesOfSource);
  return "datum" in source && typeof source.datum === "string"
    ? [at(source.path, () => treeOf(source.datum as string))]
    : [];
}

export const massSources = ({ equations }: Statement): Source[] =>
  equations.flatMap(({ mass }) => RATES.flatMap((rate) => mass?.[rate] ?? [])).map(({ source }) => source);

export const dirichletSources = ({ conditions }: Statement): Source[] =>
  conditions.flatMap((condition) => ("dirichlet" in condition ? condition.dirichlet : []));

/** Every formula of a statement. */
export function treesOf(statement: Statement): Expression[] {
  const { equations, conditions } = statement;
  const sources = [
    ...equations.flatMap(({ terms, laws }) => (laws ? [] : terms.map(({ source }) => source))),
    ...conditions.flatMap((condition) => ("dirichlet" in condition ? condition.dirichlet : [condition.a, condition.g])),
    ...massSources(statement),
  ];
  const laws = equations.flatMap(({ laws = [] }) => laws);
  return [
    ...sources.flatMap(treesOfSource),
    ...laws.flatMap(({ flux, rest, rates }) => [...flux, rest, ...rates.values()]),
  ];
}

/** Tells whether a source may change in time. One that is computed may, if any formula of the statement does. */
export function timeTest(statement: Statement): (source: Source) => boolean {
  const { definitions = {} } = statement.names;
  const usesTime = (trees: Expression[]) => {
    const open = new Set(trees);
    const read = new Set<string>();
    const isTime = (node: Expression) => {
      if (node.kind !== "name") return false;
      if (Object.hasOwn(definitions, node.name) && !read.has(node.name)) open.add(treeOf(definitions[node.name]));
      read.add(node.name);
      return node.name === TIME;
    };
    for (const tree of open) if (holds(tree, isTime)) return true;
    return false;
  };
  if (!statement.clock || !usesTime(treesOf(statement))) return () => false;
  return (source) => "compute" in source || usesTime(treesOfSource(source));
}

/** Those of the equations and of the Robin conditions. */
export const termsOf = ({ equations, conditions }: Statement): SourceTerm[] => [
  ...equations.flatMap(({ terms }) => terms),
  ...conditions.flatMap((condition) => ("a" in condition ? robinTerms(condition) : [])),
];

/** The statement with some of those terms only. */
export function withTerms(statement: Statement, keep: (term: SourceTerm) => boolean): Statement {
  return {
    ...statement,
    equations: statement.equations.map((equation) => ({ ...equation, terms: equation.terms.filter(keep) })),
    conditions: statement.conditions.map((condition) =>
      "a" in condition ? { ...condition, tangent: robinTerms(condition).filter(keep) } : condition,
    ),
  };
}

/** The statement whose Dirichlet values are the rates of this one's, between their jumps. */
export function withDirichletRates(statement: Statement): Statement {
  const { parameters: { [TIME]: _, ...parameters } = {}, definitions } = statement.names;
  const context = { parameters, definitions, variables: statement.clock ? [TIME] : [] };
  const rateOf = differentiator(context, -1, (name) => (name === TIME ? ONE : ZERO));
  const conditions = statement.conditions.map((condition) => {
    if (!("dirichlet" in condition)) return condition;
    const [tree = ZERO] = treesOfSource(condition.dirichlet);
    const { path } = condition.dirichlet;
    return { ...condition, dirichlet: { datum: at(path, () => print(rateOf(tree))), path } };
  });
  return { ...statement, conditions };
}
