import type { Mesh } from "../mesh/mesh.ts";
import { VfemError } from "../support/errors.ts";
import { applyOperator } from "./apply.ts";
import type { Data, Names } from "./datum.ts";
import type { Material } from "./elasticity.ts";
import { type Coefficients, elasticityTerms, type OperatorTerms, scalarTerms, systemTerms } from "./operator-terms.ts";
import type { Solution, SolveOptions } from "./steady.ts";

export type { Coefficients, Material };

/** A linear second-order operator on one or more fields. */
export class Operator {
  /** @internal */
  readonly components: OperatorTerms["components"];
  /** @internal */
  readonly terms: OperatorTerms["terms"];

  /** @internal */
  constructor({ components, terms }: OperatorTerms) {
    this.components = components;
    this.terms = terms;
  }

  /**
   * M⁻¹ K u, for the operator's matrix K without boundary terms and the mass matrix M: the operator's weak value. Fields
   * with values on the edges too are taken as quadratic.
   */
  apply(mesh: Mesh, fields: readonly Float64Array[], options: SolveOptions & Names = {}): Promise<Solution> {
    return applyOperator(this, mesh, fields, options);
  }
}

/** The scalar operator L(A, b, c, a0). */
export function scalarOperator(coefficients: Coefficients): Operator {
  return new Operator(scalarTerms(coefficients));
}

/** The m×m operator H(u)_α = Σ_β H_αβ(u_β), from rows of scalar operators or their coefficients. */
export function systemOperator(rows: readonly (readonly (Operator | Coefficients | null)[])[]): Operator {
  const blocks = rows.map((row) =>
    row.map((block) => (!block || block instanceof Operator ? block : scalarTerms(block))),
  );
  return new Operator(systemTerms(blocks));
}

/** Linear elasticity, −div σ(u). On an axisymmetric mesh the components are radial and axial. */
export function elasticityOperator(material: Material): Operator {
  return new Operator(elasticityTerms(material));
}

/** The equation operator(u) = f. With no operator it is a load alone. */
export class PDE {
  readonly operator: Operator | null;
  readonly f: Data;

  constructor(operator: Operator | null, f?: Data);
  /** @internal From a problem file. */
  constructor(operator: OperatorTerms | null, f?: Data);
  constructor(operator: OperatorTerms | null, f: Data = 0) {
    if (operator && typeof operator.terms !== "function") {
      throw new VfemError("input", "A PDE takes an operator, such as scalarOperator({ A: 1 }), not its coefficients.");
    }
    this.operator = !operator || operator instanceof Operator ? operator : new Operator(operator);
    this.f = f;
  }
}
