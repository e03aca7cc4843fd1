import { difference, dot, negative, ONE, power, product, quotient, sum, ZERO } from "../../expression/algebra.ts";
import { TIME } from "../../expression/builtins.ts";
import type { Context, Scope } from "../../expression/compile.ts";
import { differentiator } from "../../expression/differentiate.ts";
import { coordinateNames, type Expression, literal, named } from "../../expression/tree.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { FormulaTerm } from "../../problem/formulas.ts";
import { VfemError } from "../../support/errors.ts";

export const coordinatesOf = (dim: number): Expression[] => coordinateNames(dim).map(named);

/** The rows of the projection onto the domain's tangent space, as formulas. */
function projectorOf({ d, dim, geometry }: Mesh): Expression[][] {
  const x = coordinatesOf(dim);
  const identity = x.map((_, p) => x.map((_, q) => (p === q ? ONE : ZERO)));
  if (d === dim) return identity;
  if (geometry?.kind !== "sphere") {
    const reason =
      "Manufacturing on a surface or a curve needs a formula for its normal, and only a sphere mesh has one.";
    throw new VfemError("input", reason);
  }
  const radial = x.map((coordinate, p) => difference(coordinate, literal(geometry.center[p])));
  const square = sum(...radial.map((r) => power(r, 2)));
  return identity.map((row, p) =>
    row.map((one, q) => difference(one, quotient(product(radial[p], radial[q]), square))),
  );
}

/** Applies operators to the formulas `u` of a step's fields. */
export class Calculus {
  readonly u: Expression[];
  readonly gradients: Expression[][];
  /** ∂/∂t */
  readonly rate: (expression: Expression) => Expression;
  private readonly partials: ((expression: Expression) => Expression)[];
  private readonly projector: Expression[][];
  private readonly axisymmetric: boolean;

  /** `scope` has the user's own names alone, among which a t would hide time. */
  constructor(mesh: Mesh, context: Context, u: Expression[], scope: Scope) {
    this.u = u;
    this.axisymmetric = mesh.axisymmetric ?? false;
    this.rate = differentiator({ ...scope, variables: [TIME] }, -1, () => ONE);
    this.projector = projectorOf(mesh);
    this.partials = this.projector.map((_, axis) => differentiator(context, axis));
    this.gradients = u.map((field) => this.gradient(field));
  }

  /** A ∇u − b u, summed over the fields: its normal component is the conormal derivative. */
  flux(terms: FormulaTerm[], row: number): Expression[] {
    const own = terms.filter((term) => term.row === row);
    const flux = this.partials.map((_, axis) =>
      sum(
        ...own.map(({ kind, column, p, q, formula }) => {
          if (kind === "diffusion") return product(formula, this.gradients[column][axis]);
          if (kind === "A" && p === axis) return product(formula, this.gradients[column][q]);
          if (kind === "flux" && p === axis) return negative(formula);
          return kind === "b" && p === axis ? negative(product(formula, this.u[column])) : ZERO;
        }),
      ),
    );
    return this.tangential(flux);
  }

  /** The part of a vector that lies along the domain. */
  tangential(vector: Expression[]): Expression[] {
    return this.projector.map((line) => dot(line, vector));
  }

  /** The addends of the divergence of that part. */
  divergence(vector: Expression[]): Expression[] {
    return this.divergenceAlong(this.tangential(vector));
  }

  /** The addends of one row of H(u) = −div(flux) + ⟨c, ∇u⟩ + a0 u. */
  addends(terms: FormulaTerm[], row: number): Expression[] {
    const divergence = this.divergenceAlong(this.flux(terms, row)).map(negative);
    const others = terms.map(({ kind, row: own, column, p, formula }) => {
      if (own === row && kind === "f") return negative(formula);
      if (own !== row || (kind !== "c" && kind !== "a0")) return ZERO;
      return product(formula, kind === "c" ? this.gradients[column][p] : this.u[column]);
    });
    return [...divergence, ...others];
  }

  private divergenceAlong(vector: Expression[]): Expression[] {
    const slopes = vector.map((component, p) => this.along(p, component));
    return this.axisymmetric ? [...slopes, quotient(vector[0], named("x"))] : slopes;
  }

  private gradient(expression: Expression): Expression[] {
    return this.partials.map((_, p) => this.along(p, expression));
  }

  private along(p: number, expression: Expression): Expression {
    return sum(
      ...this.projector[p].map((entry, q) => (entry === ZERO ? ZERO : product(entry, this.partials[q](expression)))),
    );
  }
}
