import { isZero, negative, quotient, sum, ZERO } from "../../expression/algebra.ts";
import { print } from "../../expression/print.ts";
import { type Expression, named } from "../../expression/tree.ts";
import type { Setting } from "../../pde/calculus.ts";
import { jetsOf, slopeName } from "../../pde/jets.ts";
import { coefficientOf, type Law, reversed } from "../../pde/law.ts";
import { isAffine, mentions, partial, zeroed } from "../../pde/trees.ts";
import { addendsOf, equationLaws, factorsOf, orMistake, signedLaws } from "../../problem/equation-laws.ts";
import type { EquationSpec } from "../../problem/schema.ts";
import type { Solved } from "../../problem/step.ts";
import { VfemError } from "../../support/errors.ts";
import { indices } from "../../support/numbers.ts";

/** What one field contributes to a flux: −A ∇u + b u. */
export interface Transport {
  A: Expression[][];
  b: Expression[];
}

/** One line as the solver reads it, with its flux sorted by field. */
export interface Reading extends Law {
  transports: Transport[];
  /** What is left of the flux, which no coefficient can state. */
  stray: Expression[];
}

/** The laws, with the names of definitions left standing wherever that changes nothing about them. */
function namedLaws(equation: EquationSpec, setting: Setting): Law[] | undefined {
  const { definitions = {}, own, earlier, dim } = setting;
  const meanings = new Map(
    Object.keys(definitions).flatMap((name) => {
      const tree = orMistake(() => coefficientOf(name, setting));
      return tree instanceof VfemError || (tree.kind === "name" && tree.name === name) ? [] : [[name, tree] as const];
    }),
  );
  const others = Object.entries(definitions).filter(([name]) => !meanings.has(name));
  const asFields = { ...setting, definitions: Object.fromEntries(others), earlier: [...earlier, ...meanings.keys()] };
  const laws = orMistake(() => equationLaws(equation, asFields));
  if (laws instanceof VfemError) return undefined;
  // The derivative of what holds a derivative belongs to the flux, and its name would hide that.
  const slopesOf = (fields: readonly string[]) =>
    jetsOf(fields, dim).flatMap((j) => (j.axis === undefined ? [] : j.name));
  const steep = [...meanings].filter(([, tree]) => mentions(tree, slopesOf([...earlier, ...own])));
  const hidden = slopesOf(steep.map(([name]) => name));
  return laws.some(({ rest }) => mentions(rest, hidden)) ? undefined : laws;
}

const hasFactor = (term: Expression, name: string) =>
  factorsOf(term).some(({ tree, divides }) => {
    const [base, exponent] = tree.kind === "call" && tree.name === "^" ? tree.args : [tree];
    const whole = !exponent || (exponent.kind === "number" && exponent.value >= 1);
    return !divides && whole && base.kind === "name" && base.name === name;
  });

/** Takes a sum apart, one variable after another, into the sum of coefficient × variable and what is left. */
export class Peeler {
  left: Expression;
  private readonly eager: boolean;

  /** An `eager` one also takes terms that are not linear in the variable, as it takes u/2 from u²/2. */
  constructor(tree: Expression, eager: boolean) {
    this.left = tree;
    this.eager = eager;
  }

  take(name: string): Expression {
    if (!mentions(this.left, [name])) return ZERO;
    const parts = addendsOf(this.left).map((addend) => {
      const term = addend.negative ? negative(addend.tree) : addend.tree;
      if (isAffine(term, [name])) return [partial(term, name), zeroed(term, [name])];
      return this.eager && hasFactor(term, name) ? [quotient(term, named(name)), ZERO] : [ZERO, term];
    });
    this.left = sum(...parts.map(([, left]) => left));
    return sum(...parts.map(([taken]) => taken));
  }
}

/** 0 to count − 1, with `first` in front. */
export const startingAt = (first: number, count: number): number[] => [
  first,
  ...indices(count).filter((k) => k !== first),
];

function sorted(law: Law, row: number, { own, dim }: Setting): Reading {
  const axes = indices(dim);
  const transports = own.map(() => ({ A: axes.map(() => axes.map(() => ZERO)), b: axes.map(() => ZERO) }));
  const stray = law.flux.map((part, p) => {
    const peeler = new Peeler(part, true);
    const columns = startingAt(row, own.length);
    for (const a of columns)
      for (const q of startingAt(p, dim)) transports[a].A[p][q] = negative(peeler.take(slopeName(own[a], q, dim)));
    for (const a of columns) transports[a].b[p] = peeler.take(own[a]);
    return peeler.left;
  });
  return { ...law, transports, stray };
}

/** How an equation is read, line by line; or its mistake. The signs need a mesh, and may need the fields. */
export function readingsOf(equation: EquationSpec, setting: Setting, solved: Solved): Reading[] | VfemError {
  return orMistake(() => {
    const laws = equationLaws(equation, setting);
    const signed = signedLaws(laws, equation, setting, solved);
    return (namedLaws(equation, setting) ?? laws).map((law, row) =>
      sorted(signed[row] === laws[row] ? law : reversed(law), row, setting),
    );
  });
}

/** The number that A is, if it is a multiple of the identity. */
export function scalarOf(A: Expression[][]): Expression | undefined {
  const alike = A.every((line, p) =>
    line.every((entry, q) => (p === q ? print(entry) === print(A[0][0]) : isZero(entry))),
  );
  return alike ? A[0][0] : undefined;
}
