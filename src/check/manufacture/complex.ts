import { isZero, ZERO } from "../../expression/algebra.ts";
import { add, mul } from "../../expression/complex/arithmetic.ts";
import { treeOf } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import { call, type Expression, named } from "../../expression/tree.ts";
import { isList } from "../../fem/datum.ts";
import type { Label, Mesh } from "../../mesh/mesh.ts";
import { imaginaryDefinitions, imaginaryNames, namesOf, realProblem } from "../../problem/complex/real-problem.ts";
import { type Addend, addendsOf, settingOf, sidesOf, sumOfAddends } from "../../problem/equation-laws.ts";
import type { ConditionSpec, EquationSpec, Problem, SolveStep } from "../../problem/schema.ts";
import { VfemError } from "../../support/errors.ts";
import { withoutSources, withSources } from "./law-recipe.ts";
import { type Datum, datumOf, grouped, oneOrEach } from "./recipe.ts";
import { plus, SourceNames, withoutSource } from "./sources.ts";

/*
 * The solution is manufactured for the real problem. What that adds to the real and the imaginary part of a datum is
 * then added, as one complex term, to the datum that the user wrote.
 */

const entryOf = (data: Datum | Datum[] | undefined, k: number): Datum => (isList(data) ? data[k] : data) ?? 0;

/** The terms of `after` − `before`, without those that cancel. */
function gained(before: Addend[], after: Addend[]): Expression {
  const keyOf = ({ tree, negative }: Addend) => `${negative} ${print(tree)}`;
  const lost = [...before];
  const added = after.filter((addend) => {
    const k = lost.findIndex((other) => keyOf(other) === keyOf(addend));
    return k < 0 || lost.splice(k, 1).length === 0;
  });
  const addends = [...added, ...lost.map(({ tree, negative }) => ({ tree, negative: !negative }))];
  return sumOfAddends(addends.filter(({ tree }) => !isZero(tree)));
}

/** The real problem before and after its solution was manufactured, read in the complex problem's terms. */
class Additions {
  private readonly steps: SolveStep[];
  private readonly problems: Problem[];
  private readonly mesh: Mesh;
  /** The number of the stated step's fields. */
  private readonly count: number;
  /** What the real problem's names mean, where that is something else than in the stated one. */
  private readonly meanings = new Map<string, Expression>();

  constructor(stated: Problem, index: number, before: Problem, after: Problem, mesh: Mesh) {
    this.problems = [before, after];
    this.steps = this.problems.map(({ steps }) => steps[index] as SolveStep);
    this.mesh = mesh;
    this.count = (stated.steps[index] as SolveStep).solve.length;
    for (const [name, imaginary] of [...imaginaryNames(stated), ...imaginaryDefinitions(stated)]) {
      this.meanings.set(name, call("real", named(name)));
      this.meanings.set(imaginary, call("imag", named(name)));
    }
    for (const [name, datum] of Object.entries(after.definitions ?? {}))
      if (!Object.hasOwn(before.definitions ?? {}, name)) this.meanings.set(name, this.restated(treeOf(datum)));
  }

  /** To the source of one field under equation k. */
  source(k: number, field: number): Expression {
    return this.joined(field, (step, row, problem) => {
      const { pde, f } = step.equations[k];
      if (pde === undefined) return addendsOf(treeOf(entryOf(f, row)));
      const [left, right] = sidesOf([pde].flat()[row], settingOf(problem, step, this.mesh.dim));
      return [...addendsOf(right), ...addendsOf(left, true)];
    });
  }

  /** To the g of the last Robin condition for one field on a label. */
  robin(label: Label, field: number, dimension?: number): Expression {
    return this.joined(field, ({ boundary = [], solve }, row) => {
      const data = boundary.flatMap(({ labels, robin, components = solve, dimension: own }) => {
        const k = components.indexOf(solve[row]);
        return robin && k >= 0 && own === dimension && labels.includes(label) ? entryOf(robin.g, k) : [];
      });
      return addendsOf(treeOf(data.at(-1) ?? 0));
    });
  }

  /** The labels that needed a Neumann condition for one field, and had none. */
  bareLabels(field: number): Label[] {
    const [before, after] = this.steps.map(({ boundary = [], solve }) => {
      const own = solve.filter((_, row) => row % this.count === field);
      const acting = boundary.filter(({ components = solve }) => components.some((name) => own.includes(name)));
      return new Set(acting.flatMap(({ labels, dimension }) => (dimension === undefined ? labels : [])));
    });
    return [...after].filter((label) => !before.has(label));
  }

  /** The first state, or its rate, if the step was given a new one. */
  start(key: "initial" | "initialRate", fields: string[]): Datum | Datum[] | undefined {
    const [before, after] = this.steps;
    if (after[key] === before[key]) return undefined;
    const of = (step: SolveStep, row: number) => (step === after ? addendsOf(treeOf(entryOf(step[key], row))) : []);
    return oneOrEach(fields.map((_, field) => datumOf(this.joined(field, of))));
  }

  private joined(field: number, read: (step: SolveStep, row: number, problem: Problem) => Addend[]): Expression {
    const rows = [field, field + this.count].filter((row) => row < this.steps[0].solve.length);
    const [re, im = ZERO] = rows.map((row) => {
      const [before, after] = this.steps.map((step, k) => read(step, row, this.problems[k]));
      return this.restated(gained(before, after));
    });
    return add(re, mul(named("i"), im));
  }

  private restated(tree: Expression): Expression {
    if (tree.kind === "name") return this.meanings.get(tree.name) ?? tree;
    return tree.kind === "call" ? { ...tree, args: tree.args.map((argument) => this.restated(argument)) } : tree;
  }
}

/** The step with this exact solution, and with no sources and no boundary data. */
function bareStep(problem: Problem, step: SolveStep, dim: number, given: Datum[]): SolveStep {
  const setting = settingOf(problem, step, dim);
  const boundary = step.boundary?.map(({ total: _, ...condition }): ConditionSpec => {
    const { robin, periodic, components = step.solve } = condition;
    if (periodic) return condition;
    if (!robin)
      return { ...condition, dirichlet: oneOrEach(components.map((name) => given[step.solve.indexOf(name)])) };
    const g = components.map((_, k) => datumOf(withoutSource(entryOf(robin.g, k), setting)));
    return { ...condition, robin: { ...robin, g: oneOrEach(g) } };
  });
  const equations = step.equations.map((equation) => withoutSources(equation, setting));
  return { ...step, equations, boundary, exact: oneOrEach(given) };
}

function conditionsOf({ solve, boundary = [] }: SolveStep, additions: Additions): ConditionSpec[] {
  const added = solve.flatMap((name, field) => {
    const groups = grouped(additions.bareLabels(field), (label) => datumOf(additions.robin(label, field)));
    return groups.map(([labels, g]) => ({ labels, ...(solve.length > 1 && { components: [name] }), robin: { g } }));
  });
  const stated = boundary.flatMap((condition) => {
    const { robin, labels, dimension, components = solve } = condition;
    if (!robin) return condition;
    const datumOn = (label: Label, name: string, k: number) =>
      datumOf(plus(treeOf(entryOf(robin.g, k)), additions.robin(label, solve.indexOf(name), dimension)));
    const groups = grouped(labels, (label) => oneOrEach(components.map((name, k) => datumOn(label, name, k))));
    return groups.map(([some, g]) => ({ ...condition, labels: some, robin: { ...robin, g } }));
  });
  return [...added, ...stated];
}

/** For any step of a problem that has complex fields. `manufactureReal` does the work, for the step's `exact`. */
export function manufactureComplex(
  problem: Problem,
  mesh: Mesh,
  index: number,
  given: Datum[],
  manufactureReal: (real: Problem) => Problem,
): Problem {
  const stated = problem.steps[index] as SolveStep;
  if (stated.complex && namesOf(problem).includes("i"))
    throw new VfemError("input", 'Your "i" hides the imaginary unit. Rename it first.');
  const step = bareStep(problem, stated, mesh.dim, given);
  const bare = { ...problem, steps: problem.steps.with(index, step) };
  const real = realProblem(bare);
  const additions = new Additions(problem, index, real, manufactureReal(real), mesh);
  const names = new SourceNames(problem, bare);
  const { solve } = step;
  const equations = step.equations.map((equation, k): EquationSpec => {
    const sources = solve.map((name, field) => {
      const source = additions.source(k, field);
      return equation.pde === undefined ? source : names.shortened(source, solve.length > 1 ? `f_${name}` : "f");
    });
    return withSources(equation, settingOf(bare, step, mesh.dim), sources);
  });
  const initial = additions.start("initial", solve) === undefined ? {} : { initial: step.exact };
  const initialRate = additions.start("initialRate", solve);
  const made = { ...step, equations, boundary: conditionsOf(step, additions), ...initial };
  return {
    ...problem,
    ...(Object.keys(names.definitions).length > 0 && { definitions: { ...problem.definitions, ...names.definitions } }),
    steps: problem.steps.with(index, initialRate === undefined ? made : { ...made, initialRate }),
  };
}
