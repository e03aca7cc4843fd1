import { isZero, negative, product, sum, ZERO } from "../../expression/algebra.ts";
import { compile } from "../../expression/compile.ts";
import { evaluate } from "../../expression/evaluate.ts";
import type { Expression } from "../../expression/tree.ts";
import { isList } from "../../fem/datum.ts";
import { nodeCount } from "../../mesh/mesh.ts";
import type { Setting } from "../../pde/calculus.ts";
import { slopeName } from "../../pde/jets.ts";
import { coefficientOf, type Law } from "../../pde/law.ts";
import { mentions } from "../../pde/trees.ts";
import { addendsOf, equationLaws, settingOf, signedLaws, substitution } from "../../problem/equation-laws.ts";
import type { EquationSpec } from "../../problem/schema.ts";
import { normalNames } from "../../space/holders.ts";
import { at } from "../../support/errors.ts";
import { indices } from "../../support/numbers.ts";
import { datumOf, type Order, oneOrEach, type Recipe, refuseAlongBoundary, sumOrZero } from "./recipe.ts";
import { lineWithSource, plus, SourceNames, withoutSource } from "./sources.ts";

/** The equation with these sources, one for each field, in place of its own. */
export function withSources(equation: EquationSpec, setting: Setting, sources: Expression[]): EquationSpec {
  const { pde, f = 0 } = equation;
  if (pde === undefined) {
    const data = sources.map((source, row) => plus(withoutSource(isList(f) ? f[row] : f, setting), source));
    return { ...equation, f: oneOrEach(data.map(datumOf)) };
  }
  const lines = [pde].flat().map((text, row) => lineWithSource(text, setting, sources[row]));
  return { ...equation, pde: isList(pde) ? lines : lines[0] };
}

export const withoutSources = (equation: EquationSpec, setting: Setting): EquationSpec =>
  withSources(
    equation,
    setting,
    setting.own.map(() => ZERO),
  );

/** The chosen solution at the nodes. */
function nodalValues({ step, mesh, context, calculus }: Order): Record<string, Float64Array> {
  const samples = { count: nodeCount(mesh), dim: mesh.dim, points: mesh.points };
  return Object.fromEntries(step.solve.map((name, a) => [name, evaluate(compile(calculus.u[a], context), samples)]));
}

/** Where a step starts. Newton's method starts at the solution, since from elsewhere it may find another. */
function startOf({ step, calculus }: Order, laws: Law[], nonlinear: boolean): Recipe["changes"] {
  const initial = oneOrEach(calculus.u.map(datumOf));
  if (!step.time) return nonlinear ? { initial } : {};
  const accelerates = laws.some(({ rates }) => step.solve.some((field) => rates.has(`dtt(${field})`)));
  return accelerates
    ? { initial, initialRate: oneOrEach(calculus.u.map((u) => datumOf(calculus.rate(u)))) }
    : { initial };
}

/** For a step that is typed, nonlinear or in time: each source is what the solution leaves of div Γ + R and the rates. */
export function lawRecipe(order: Order, nonlinear: boolean): Recipe {
  const { problem, index, step, mesh, calculus } = order;
  const { solve } = step;
  const setting = settingOf(problem, step, mesh.dim);
  const filledIn = substitution(solve, mesh.dim, ({ field, axis }) => {
    const a = solve.indexOf(field);
    return axis === undefined ? calculus.u[a] : calculus.gradients[a][axis];
  });
  const rateAddends = ({ rates }: Law) =>
    solve.flatMap((field, a) => {
      const [first, second] = ["dt", "dtt"].map((rate) => filledIn(rates.get(`${rate}(${field})`) ?? ZERO));
      const rate = calculus.rate(calculus.u[a]);
      return [product(first, rate), product(second, calculus.rate(rate))];
    });
  const addends = (law: Law) => [
    ...calculus.divergence(law.flux.map(filledIn)),
    ...addendsOf(law.rest).map((addend) => (addend.negative ? negative(filledIn(addend.tree)) : filledIn(addend.tree))),
    ...(step.time ? rateAddends(law) : []),
  ];
  const slopes = solve.flatMap((field) => indices(mesh.dim).map((axis) => slopeName(field, axis, mesh.dim)));
  const differentiates = ({ flux, rest }: Law) => !flux.every(isZero) || mentions(rest, slopes);

  const bare = step.equations.map((equation) => withoutSources(equation, setting));
  const exact = calculus.u.map(datumOf);
  const names = new SourceNames(problem, {
    ...problem,
    steps: problem.steps.with(index, { ...step, equations: bare, exact }),
  });
  const laws = bare.map((equation) => equationLaws(equation, setting));
  const equations = bare.map((equation, k) =>
    at(["steps", index, "equations", k], () => {
      if ((equation.dimension ?? mesh.d) < mesh.d && laws[k].some(differentiates)) refuseAlongBoundary();
      const sources = laws[k].map((law, row) => {
        const source = sumOrZero(addends(law), k, order);
        return equation.pde === undefined
          ? source
          : names.shortened(source, solve.length > 1 ? `f_${solve[row]}` : "f");
      });
      return withSources(equation, setting, sources);
    }),
  );

  const solved = { mesh, fields: nodalValues(order) };
  const signed = bare.map((equation, k) => signedLaws(laws[k], equation, setting, solved));
  const onBoundary = { ...setting, others: normalNames(mesh.dim) };
  return {
    changes: { equations, ...startOf(order, laws.flat(), nonlinear) },
    definitions: names.definitions,
    fluxes: solve.map((_, row) =>
      signed.map((rows) => calculus.tangential(rows[row].flux.map((part) => negative(filledIn(part))))),
    ),
    robin(conormal, a, g, row) {
      const kept = withoutSource(g, setting);
      const [factor, given] = [a, datumOf(kept)].map((datum) => filledIn(coefficientOf(datum, onBoundary)));
      return plus(kept, sum(conormal, product(factor, calculus.u[row]), negative(given)));
    },
  };
}
