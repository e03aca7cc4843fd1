import { type Slot, slot } from "../../assembly/form.ts";
import { difference, isZero, negative } from "../../expression/algebra.ts";
import { type Context, compile } from "../../expression/compile.ts";
import { evaluate } from "../../expression/evaluate.ts";
import { print } from "../../expression/print.ts";
import type { Expression } from "../../expression/tree.ts";
import type { Jet } from "../../pde/jets.ts";
import type { Law } from "../../pde/law.ts";
import { isAffine, partial, zeroed } from "../../pde/trees.ts";
import type { Path } from "../../support/errors.ts";
import type { Formula, Source, SourceTerm } from "../datum.ts";

/** One row of a system, and what its expressions may use. */
export interface Row {
  row: number;
  components: readonly string[];
  /** Those of the unknowns' values and derivatives that the terms may act on. */
  jets: Jet[];
  context: Context;
  /** What to blame, and to call it, if it has no value. */
  path: Path;
  name: string;
}

/** What needs no field is an ordinary datum, which the checks can read. */
function sourceOf(
  tree: Expression,
  { context, components, path, name }: Row,
  mend = (values: Float64Array) => values,
): Source {
  const program = compile(tree, context);
  if (Number.isFinite(program.constant)) return { datum: program.constant as number, path };
  if (program.variables.every((name) => name === "t" && !components.includes(name)))
    return { datum: print(tree), path };
  return { compute: (samples) => mend(evaluate(program, { ...samples, hasty: true })), name, path };
}

/** A derivative may be 0/0 where the function is sound, as that of |∇u| is on a flat cell. It counts as 0 there. */
function finite(values: Float64Array): Float64Array {
  for (let s = 0; s < values.length; s++) if (!Number.isFinite(values[s])) values[s] = 0;
  return values;
}

/** The tangent of g at the fields in hand: g ≈ intercept + Σ slope × jet. */
function tangentOf(
  g: Expression,
  where: Row,
): { intercept: Source; slopes: { jet: Jet; tree: Expression }[]; affine: boolean } {
  const names = where.jets.map(({ name }) => name);
  const slopes = where.jets.map((jet) => ({ jet, tree: partial(g, jet.name) })).filter(({ tree }) => !isZero(tree));
  if (isAffine(g, names)) return { intercept: sourceOf(zeroed(g, names), where), slopes, affine: true };
  const whole = compile(g, where.context);
  const programs = slopes.map(({ tree }) => compile(tree, where.context));
  const compute: Formula = (samples) => {
    const values = evaluate(whole, { ...samples, hasty: true });
    for (const [k, program] of programs.entries()) {
      const slope = finite(evaluate(program, { ...samples, hasty: true }));
      const jet = samples.variable(slopes[k].jet.name);
      for (let s = 0; s < values.length; s++) values[s] -= slope[s] * jet[s];
    }
    return values;
  };
  return { intercept: { compute, name: where.name, path: where.path }, slopes, affine: false };
}

interface Slope extends Slot {
  tree: Expression;
  affine: boolean;
}

/** Puts one term of diffusion for each block of A that is a multiple of the identity. */
function withDiffusion(slopes: Slope[], dim: number): Slope[] {
  const isotropic = (column: number) => {
    const block = slopes.filter((slope) => slope.kind === "A" && slope.column === column);
    return block.length === dim && block.every(({ p, q, tree }) => p === q && isZero(difference(tree, block[0].tree)));
  };
  return slopes.flatMap((slope): Slope[] => {
    if (slope.kind !== "A" || !isotropic(slope.column)) return [slope];
    return slope.p === 0 ? [{ ...slope, kind: "diffusion" }] : [];
  });
}

/**
 * The linear equation that touches a law at the fields in hand: A = −∂Γ/∂∇u, b = ∂Γ/∂u, c = ∂R/∂∇u and a0 = ∂R/∂u. Its
 * solution is Newton's next iterate, and at those fields its residual is the law's. A linear law gives itself.
 */
export function tangentTerms({ flux, rest }: Pick<Law, "flux" | "rest">, where: Row): SourceTerm[] {
  const { row, components } = where;
  const columnOf = ({ field }: Jet) => components.indexOf(field);
  const source = tangentOf(negative(rest), where);
  const loads = [{ ...slot("f", row), source: source.intercept, whole: sourceOf(negative(rest), where) }];
  const slopes = source.slopes.map(({ jet, tree }): Slope => {
    const kind = jet.axis === undefined ? "a0" : "c";
    return { ...slot(kind, row, columnOf(jet), jet.axis), tree: negative(tree), affine: source.affine };
  });
  let linearFlux = true;
  for (const [p, component] of flux.entries()) {
    const { intercept, slopes: own, affine } = tangentOf(component, where);
    linearFlux &&= affine;
    loads.push({ ...slot("flux", row, row, p), source: intercept, whole: sourceOf(component, where) });
    for (const { jet, tree } of own) {
      if (jet.axis === undefined) slopes.push({ ...slot("b", row, columnOf(jet), p), tree, affine });
      else slopes.push({ ...slot("A", row, columnOf(jet), p, jet.axis), tree: negative(tree), affine });
    }
  }
  const operator = withDiffusion(slopes, flux.length).map(({ tree, affine, ...place }) => ({
    ...place,
    source: sourceOf(tree, where, affine ? undefined : finite),
    whole: null,
  }));
  // A boundary's law has no flux, and may read derivatives that it does not act on.
  if (flux.length === 0) return [...operator, ...loads];
  const isOfSource = ({ kind }: Slot) => kind === "f" || kind === "a0" || kind === "c";
  return [...operator, ...loads].map((term) => ({ ...term, linear: isOfSource(term) ? source.affine : linearFlux }));
}
