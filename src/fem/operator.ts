import { type Slot, slot } from "../assembly/form.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { type Path, VfemError } from "../support/errors.ts";
import { LIMITS } from "../support/limits.ts";
import { refuseUnknownChoice, refuseUnknownKeys } from "../support/options.ts";
import { plural } from "../support/words.ts";
import { applyOperator } from "./apply.ts";
import { type Data, type Datum, isList, type Names, type SourceTerm, wrongShape } from "./datum.ts";
import { elasticTerms, type Material } from "./elasticity.ts";
import type { Solution, SolveOptions } from "./steady.ts";

export type { Material };

/** The coefficients of L(u) = −div(A ∇u) + div(b u) + ⟨∇u, c⟩ + a0 u. One datum as A is that multiple of the identity. */
export interface Coefficients {
  A?: Datum | readonly (readonly Datum[])[];
  b?: readonly Datum[];
  c?: readonly Datum[];
  a0?: Datum;
}

/** A linear second-order operator on one or more fields. */
export class Operator {
  /** @internal */
  readonly components: (dim: number) => number;
  /** @internal */
  readonly terms: (dim: number, path: Path, axisymmetric?: boolean) => SourceTerm[];

  /** @internal */
  constructor(components: Operator["components"], terms: Operator["terms"]) {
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
  refuseUnknownKeys(coefficients, ["A", "b", "c", "a0"]);
  const { A, b, c, a0 } = coefficients;
  return new Operator(
    () => 1,
    (dim, path) => {
      const term = (where: Slot, datum: Datum, ...keys: Path) => ({
        ...where,
        source: { datum, path: [...path, ...keys] },
      });
      const sized = <T>(list: readonly T[], ...keys: Path) => {
        if (isList(list) && list.length === dim) return list;
        throw wrongShape([...path, ...keys], isList(list) ? list.length : 1, `${dim}, one for each coordinate`);
      };
      const vector = (kind: "b" | "c", list?: readonly Datum[]) =>
        list === undefined ? [] : sized(list, kind).map((datum, p) => term(slot(kind, 0, 0, p), datum, kind, p));
      const matrix = (rows: readonly (readonly Datum[])[]) =>
        sized(rows, "A").flatMap((row, p) =>
          sized(row, "A", p).map((datum, q) => term(slot("A", 0, 0, p, q), datum, "A", p, q)),
        );
      return [
        ...(A === undefined ? [] : isList(A) ? matrix(A) : [term(slot("diffusion"), A, "A")]),
        ...vector("b", b),
        ...vector("c", c),
        ...(a0 === undefined ? [] : [term(slot("a0"), a0, "a0")]),
      ];
    },
  );
}

/** The m×m operator H(u)_α = Σ_β H_αβ(u_β), from rows of scalar operators or their coefficients. */
export function systemOperator(rows: readonly (readonly (Operator | Coefficients | null)[])[]): Operator {
  const m = rows.length;
  if (m < 1 || m > LIMITS.components) {
    throw new VfemError("limit", `A system has from 1 to ${plural(LIMITS.components, "component")}, not ${m}.`);
  }
  const blocks = rows.map((row) =>
    row.map((block) => (!block || block instanceof Operator ? block : scalarOperator(block))),
  );
  const terms = (dim: number, path: Path) =>
    blocks.flatMap((list, row) => {
      if (list.length !== m) throw wrongShape([...path, row], list.length, `${m}, one for each component`);
      return list.flatMap((block, column) => {
        const place = [...path, row, column];
        if (block && block.components(dim) !== 1)
          throw new VfemError("input", "Expected a scalar operator.", { path: place });
        return block?.terms(dim, place).map((term) => ({ ...term, row, column })) ?? [];
      });
    });
  return new Operator(() => m, terms);
}

/** Linear elasticity, −div σ(u). On an axisymmetric mesh the components are radial and axial. */
export function elasticityOperator(material: Material): Operator {
  refuseUnknownKeys(material, [
    ...("lambda" in Object(material) ? ["lambda", "mu"] : ["E", "nu", "plane"]),
    "expansion",
  ]);
  if ("plane" in material) refuseUnknownChoice("plane", material.plane, ["strain", "stress"]);
  return new Operator(
    (dim) => dim,
    (dim, path, axisymmetric) => elasticTerms(material, dim, [...path, "elasticity"], axisymmetric),
  );
}

/** The equation operator(u) = f. With no operator it is a load alone. */
export class PDE {
  readonly operator: Operator | null;
  readonly f: Data;

  constructor(operator: Operator | null, f: Data = 0) {
    if (operator && !(operator instanceof Operator)) {
      throw new VfemError("input", "A PDE takes an operator, such as scalarOperator({ A: 1 }), not its coefficients.");
    }
    this.operator = operator;
    this.f = f;
  }
}
