import { sum as collected } from "../expression/algebra.ts";
import { call, type Expression, literal, named } from "../expression/tree.ts";
import { hasStiffness } from "../fem/elasticity.ts";
import { axisWidth } from "../mesh/axisymmetric.ts";
import { slopeName } from "../pde/jets.ts";
import type { Law } from "../pde/law.ts";
import { partial, zeroed } from "../pde/trees.ts";
import { fieldsByPart, materialsOf } from "../problem/complex/parts.ts";
import { equationLaws, settingOf, signedLaws, substitution } from "../problem/equation-laws.ts";
import { entryOf, lameOf, type Physics } from "../problem/physics.ts";
import type { OperatorSpec, SolveStep } from "../problem/schema.ts";
import { isElastic } from "../problem/schema.ts";
import type { Solved } from "../problem/step.ts";

/** What the laws are written in. The viewer gives these at its nodes, and a probe anywhere in a cell. */
export interface Terms {
  readonly solved: Solved;
  gradient(of: Expression): Expression[];
  /** A datum of the step's operator, each region with its own. It has no value where `datum` gives none. */
  coefficient(step: SolveStep, datum: (operator: OperatorSpec) => string | number | undefined): Expression;
}

export const sum = (terms: Expression[]): Expression => terms.reduce((a, b) => call("+", a, b));
export const times = (...factors: Expression[]): Expression => factors.reduce((a, b) => call("*", a, b));
const square = (a: Expression) => times(a, a);
export const norm = (vector: Expression[]): Expression => call("sqrt", sum(vector.map(square)));

const NO_MATERIAL = { lambda: 0, mu: 0 };

const axes = (dim: number) => Array.from({ length: dim }, (_, k) => k);

/** v_r / r for the radial component of a vector, with its limit ∂v_r/∂r on the axis. */
export function overRadius({ solved }: Terms, radial: Expression, slope: Expression): Expression {
  const radius = named("x");
  return call("if", call(">", radius, literal(axisWidth(solved.mesh))), call("/", radial, radius), slope);
}

/** σ = λ tr(ε) I + 2με − (3λ + 2μ) e I as a 3×3 matrix, with each region's own material and expansion e. */
function hooke(terms: Terms, step: SolveStep, dim: number, parts: [stress: number, strain: number]): Expression[][] {
  const displacement = fieldsByPart(step)[parts[1]];
  const given = (key: keyof NonNullable<ReturnType<typeof lameOf>>) =>
    terms.coefficient(step, (operator) => lameOf(operator, parts)?.[key]);
  const [lambda, mu, across] = [given("lambda"), given("mu"), given("across")];
  const expands = step.equations.some(({ operator = {} }) => lameOf(operator, parts)?.pressure);
  const relieved = (stress: Expression, key: "pressure" | "pressureAcross") =>
    expands ? call("-", stress, given(key)) : stress;
  const slopes = displacement.map((field) => terms.gradient(named(field)));
  const strains = axes(dim).map((k) => slopes[k][k]);
  if (terms.solved.mesh.axisymmetric) strains.push(overRadius(terms, named(displacement[0]), slopes[0][0]));
  const trace = sum(strains);
  const normal = (strain?: Expression) =>
    strain
      ? relieved(sum([times(lambda, trace), times(mu, sum([strain, strain]))]), "pressure")
      : relieved(times(across, trace), "pressureAcross");
  const shear = (i: number, j: number) =>
    i < dim && j < dim ? times(mu, sum([slopes[i][j], slopes[j][i]])) : literal(0);
  return axes(3).map((i) => axes(3).map((j) => (i === j ? normal(strains[i]) : shear(i, j))));
}

/** The stress. A complex one has the real part 0 and the imaginary part 1, and both parts of the strain add to each. */
export function stressOf(terms: Terms, step: SolveStep, dim: number, part = 0): Expression[][] {
  const acts = (strain: number) =>
    step.equations.some(({ operator = {} }) => hasStiffness(materialsOf(operator)[part]?.[strain] ?? NO_MATERIAL));
  const strains = axes(fieldsByPart(step).length).filter((strain) => strain === part || acts(strain));
  const shares = strains.map((strain) => hooke(terms, step, dim, [part, strain]));
  return axes(3).map((i) => axes(3).map((j) => sum(shares.map((share) => share[i][j]))));
}

/** Σ (σii − σjj)(τii − τjj)/2 + 3 σij τij over the three pairs of axes. With τ = σ it is the square of von Mises's stress. */
function distortion(sigma: Expression[][], tau: Expression[][]): Expression {
  const terms = axes(3).flatMap((i) => {
    const j = (i + 1) % 3;
    const first = call("-", sigma[i][i], sigma[j][j]);
    const second = sigma === tau ? first : call("-", tau[i][i], tau[j][j]);
    return [times(literal(0.5), times(first, second)), times(literal(3), times(sigma[i][j], tau[i][j]))];
  });
  return sum(terms);
}

/** Of a real stress. With an imaginary part too, it is the largest that the oscillating stress reaches in a period. */
export function vonMisesOf(re: Expression[][], im?: Expression[][]): Expression {
  if (!im) return call("sqrt", distortion(re, re));
  const [a, b] = [re, im].map((part) => times(literal(0.5), distortion(part, part)));
  return call("sqrt", sum([a, b, call("hypot", call("-", a, b), distortion(re, im))]));
}

/** Σβ (bαβ uβ − Aαβ ∇uβ) for the field α: what the equation conserves. For elasticity, minus row α of the stress. */
export function fluxOf(terms: Terms, step: SolveStep, field: string, dim: number): Expression[] {
  const row = step.solve.indexOf(field);
  if (isElastic(step) && dim <= 3) {
    const stress = stressOf(terms, step, dim, Math.floor(row / dim));
    return axes(dim).map((k) => call("neg", stress[row % dim][k]));
  }
  return axes(dim).map((p) => {
    const addends = step.solve.flatMap((other, column) => {
      const b = terms.coefficient(step, (operator) => entryOf(operator, row, column).b?.[p] ?? 0);
      const diffusion = terms.gradient(named(other)).map((slope, q) => {
        const A = terms.coefficient(step, (operator) => {
          const { A = 0 } = entryOf(operator, row, column);
          return Array.isArray(A) ? A[p][q] : p === q ? A : 0;
        });
        return times(A, slope);
      });
      return [times(b, named(other)), call("neg", sum(diffusion))];
    });
    return sum(addends);
  });
}

/** b + c of the field's own equation: the velocity that carries it. */
export function velocityOf(terms: Terms, step: SolveStep, field: string, dim: number): Expression[] {
  const row = step.solve.indexOf(field);
  const part = (term: "b" | "c", p: number) =>
    terms.coefficient(step, (operator) => entryOf(operator, row, row)[term]?.[p] ?? 0);
  return axes(dim).map((p) => sum([part("b", p), part("c", p)]));
}

/** A vector that is read from a field's law. */
type Reader = (law: Law, field: string) => Expression[];

export const LAW_READERS: Record<"flux" | "velocity", Reader> = {
  flux: ({ flux }) => flux,
  // ∂Γ/∂u + ∂R/∂∇u. A conductivity that depends on u carries nothing, so Γ counts without its gradients.
  velocity: ({ flux, rest }, field) => {
    const slopes = flux.map((_, p) => slopeName(field, p, flux.length));
    return flux.map((part, p) => collected(partial(zeroed(part, slopes), field), partial(rest, slopes[p])));
  },
};

/** The flux Γ or the velocity of a field of a typed or nonlinear step, each region with its own equation. */
export function readLaw(terms: Terms, physics: Physics, step: SolveStep, field: string, word: "flux" | "velocity") {
  const { solved } = terms;
  const { d, dim } = solved.mesh;
  const setting = settingOf(physics, step, dim);
  const filledIn = substitution([...setting.earlier, ...setting.own], dim, (jet) =>
    jet.axis === undefined ? named(jet.field) : terms.gradient(named(jet.field))[jet.axis],
  );
  const equations = step.equations.filter(({ dimension = d }) => dimension === d);
  const vectors = equations.map((equation) => {
    const laws = signedLaws(equationLaws(equation, setting), equation, setting, solved);
    return LAW_READERS[word](laws[step.solve.indexOf(field)], field).map(filledIn);
  });
  // A coefficient that is k under equation k tells which of them holds at a place.
  const numbered = equations.map(({ regions }, k) => ({ regions, operator: { a0: k } }));
  const holding = terms.coefficient({ ...step, equations: numbered }, (operator) => entryOf(operator, 0, 0).a0);
  return axes(dim).map((p) =>
    vectors.reduceRight<Expression>(
      (others, vector, k) => call("if", call("<", holding, literal(k + 0.5)), vector[p], others),
      literal(Number.NaN),
    ),
  );
}
