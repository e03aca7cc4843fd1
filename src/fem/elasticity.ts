import { slot } from "../assembly/form.ts";
import { difference, negative, ONE, product, quotient, sum } from "../expression/algebra.ts";
import { literal } from "../expression/tree.ts";
import { type Path, VfemError } from "../support/errors.ts";
import { indices } from "../support/numbers.ts";
import type { Datum, Operation, Source, SourceTerm } from "./datum.ts";

/**
 * Lamé's coefficients, or Young's modulus and Poisson's ratio. In 2D the latter mean plane strain by default.
 * `expansion` is a stress-free strain, the same in every direction: α ΔT.
 */
export type Material = ({ lambda: Datum; mu: Datum } | { E: Datum; nu: Datum; plane?: "strain" | "stress" }) & {
  expansion?: Datum;
};

const TWO = literal(2);
const TIMES: Operation = { formula: (a, b) => a * b, tree: product };
const OVER: Operation = { formula: (a, b) => a / b, tree: quotient };
const MINUS_OVER: Operation = { formula: (a, b) => -a / b, tree: (a, b) => negative(quotient(a, b)) };

/** n λ + 2μ: the stress that resists a unit strain in each of n directions. */
const modulus = (n: number): Operation => ({
  formula: (lambda, mu) => n * lambda + 2 * mu,
  tree: (lambda, mu) => sum(product(literal(n), lambda), product(TWO, mu)),
});

/** False if its moduli are given as 0, as the imaginary part of a real material has them. */
export const hasStiffness = (material: Material): boolean =>
  "E" in material ? material.E !== 0 : material.lambda !== 0 || material.mu !== 0;

const isThin = (material: Material) => "plane" in material && material.plane === "stress";

/** λ, μ, and with `expansion` the pressure that it would cause in a body that is held all round. */
export function moduliOf(
  material: Material,
  dim: number,
  path: Path,
): { lambda: Source; mu: Source; pressure?: Source } {
  const [lambda, mu] = lame(material, path);
  if (material.expansion === undefined) return { lambda, mu };
  // A thin plate expands freely across itself. Any other body is held in the directions that the mesh lacks.
  const bulk: Source = { of: [lambda, mu], ...modulus(isThin(material) ? 2 : Math.max(dim, 3)), name: "3λ + 2μ", path };
  const expansion = { datum: material.expansion, path: [...path, "expansion"] };
  return { lambda, mu, pressure: { of: [bulk, expansion], ...TIMES, name: "The thermal stress", path } };
}

function lame(material: Material, path: Path): [Source, Source] {
  const given = (key: string, datum: Datum): Source => ({ datum, path: [...path, key] });
  if ("lambda" in material) return [given("lambda", material.lambda), given("mu", material.mu)];
  const thin = isThin(material);
  const of: [Source, Source] = [given("E", material.E), given("nu", material.nu)];
  const lambda: Operation = {
    formula(E, nu) {
      if (nu > -1 && (thin ? nu <= 0.5 : nu < 0.5)) return (E * nu) / ((1 + nu) * (thin ? 1 - nu : 1 - 2 * nu));
      throw new VfemError("input", `Poisson's ratio must lie between −1 and 0.5, but is ${nu}.`, { path: of[1].path });
    },
    tree: (E, nu) => quotient(product(E, nu), product(sum(ONE, nu), difference(ONE, thin ? nu : product(TWO, nu)))),
  };
  const mu: Operation = {
    formula: (E, nu) => E / (2 * (1 + nu)),
    tree: (E, nu) => quotient(E, product(TWO, sum(ONE, nu))),
  };
  return [
    { of, path, name: "λ", ...lambda },
    { of, path, name: "μ", ...mu },
  ];
}

/** What the hoop strain u_r/r adds: λ (div u · v_r + u_r div v)/r + (λ + 2μ) u_r v_r/r², with the plane's div. */
function hoopTerms({ lambda, mu, pressure }: ReturnType<typeof moduliOf>, path: Path): SourceTerm[] {
  const name = "The hoop stress";
  const byRadius = (source: Source, operation = OVER): Source => ({
    of: [source, { datum: "x", path }],
    ...operation,
    name,
    path,
  });
  const [c, b] = [byRadius(lambda), byRadius(lambda, MINUS_OVER)];
  return [
    ...indices(2).flatMap((a) => [
      { ...slot("c", 0, a, a), source: c },
      { ...slot("b", a, 0, a), source: b },
    ]),
    { ...slot("a0", 0), source: byRadius(byRadius({ of: [lambda, mu], ...modulus(1), name, path })) },
    ...(pressure ? [{ ...slot("f", 0), source: byRadius(pressure) }] : []),
  ].map((term) => ({ ...term, hoop: true }));
}

/** (A_αβ)_kl = μ δ_αβ δ_kl + μ δ_kβ δ_lα + λ δ_kα δ_lβ. Expansion adds the load ∫ pressure · div v. */
export function elasticTerms(material: Material, dim: number, path: Path, axisymmetric = false): SourceTerm[] {
  if (isThin(material) && (dim !== 2 || axisymmetric)) {
    const reason = axisymmetric ? "An axisymmetric body is not in plane stress." : "Plane stress needs a 2D mesh.";
    throw new VfemError("input", reason, { path: [...path, "plane"] });
  }
  const moduli = moduliOf(material, dim, path);
  const { lambda, mu, pressure } = moduli;
  const plane = indices(dim).flatMap((a) => [
    { ...slot("diffusion", a), source: mu },
    ...indices(dim).flatMap((b) => [
      { ...slot("A", a, b, a, b), source: lambda },
      { ...slot("A", a, b, b, a), source: mu },
    ]),
    ...(pressure ? [{ ...slot("flux", a, a, a), source: pressure }] : []),
  ]);
  return axisymmetric ? [...plane, ...hoopTerms(moduli, path)] : plane;
}
