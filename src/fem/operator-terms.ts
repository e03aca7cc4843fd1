import { isLoad, type Slot, slot } from "../assembly/form.ts";
import { type Path, VfemError } from "../support/errors.ts";
import { LIMITS } from "../support/limits.ts";
import { refuseUnknownChoice, refuseUnknownKeys } from "../support/options.ts";
import { plural } from "../support/words.ts";
import { type Datum, isList, type SourceTerm, wrongShape } from "./datum.ts";
import { elasticTerms, hasStiffness, type Material } from "./elasticity.ts";

/** The coefficients of L(u) = −div(A ∇u) + div(b u) + ⟨∇u, c⟩ + a0 u. One datum as A is that multiple of the identity. */
export interface Coefficients {
  A?: Datum | readonly (readonly Datum[])[];
  b?: readonly Datum[];
  c?: readonly Datum[];
  a0?: Datum;
}

/** What an operator states. Unlike an Operator, which can be applied, it brings no solver with it. */
export interface OperatorTerms {
  components: (dim: number) => number;
  terms: (dim: number, path: Path, axisymmetric?: boolean) => SourceTerm[];
}

export function scalarTerms(coefficients: Coefficients): OperatorTerms {
  refuseUnknownKeys(coefficients, ["A", "b", "c", "a0"]);
  const { A, b, c, a0 } = coefficients;
  const terms = (dim: number, path: Path) => {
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
  };
  return { components: () => 1, terms };
}

/** From rows of scalar operators. */
export function systemTerms(blocks: (OperatorTerms | null)[][]): OperatorTerms {
  const m = blocks.length;
  if (m < 1 || m > LIMITS.components) {
    throw new VfemError("limit", `A system has from 1 to ${plural(LIMITS.components, "component")}, not ${m}.`);
  }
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
  return { components: () => m, terms };
}

/** Elasticity on several displacements, where `materials[r][c]` gives stress r from displacement c. */
export function coupledElasticityTerms(materials: Material[][]): OperatorTerms {
  const terms: OperatorTerms["terms"] = (dim, path, axisymmetric) =>
    materials.flatMap((list, r) =>
      list.flatMap((material, c) =>
        (hasStiffness(material) ? elasticTerms(material, dim, [...path, "elasticity"], axisymmetric) : []).map(
          (term) => ({ ...term, row: r * dim + term.row, column: (isLoad(term) ? r : c) * dim + term.column }),
        ),
      ),
    );
  return { components: (dim) => materials.length * dim, terms };
}

export function elasticityTerms(material: Material): OperatorTerms {
  refuseUnknownKeys(material, [
    ...("lambda" in Object(material) ? ["lambda", "mu"] : ["E", "nu", "plane"]),
    "expansion",
  ]);
  if ("plane" in material) refuseUnknownChoice("plane", material.plane, ["strain", "stress"]);
  return {
    components: (dim) => dim,
    terms: (dim, path, axisymmetric) => elasticTerms(material, dim, [...path, "elasticity"], axisymmetric),
  };
}
