import { isZero } from "../../expression/algebra.ts";
import { type Complex, isReal, neg } from "../../expression/complex/arithmetic.ts";
import type { Expression } from "../../expression/tree.ts";
import { wrongShape } from "../../fem/datum.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import { lameFormulas } from "../lame.ts";
import type { MassSpec, MaterialSpec, OperatorSpec } from "../schema.ts";
import { type ComplexData, type Datum, datumOf, mapData } from "./data.ts";
import type { PairedElasticity } from "./parts.ts";

type Part = (z: Complex) => Expression;

/** Multiplying by a + ib is the real matrix [[a, −b], [b, a]]. */
const QUARTERS: Part[][] = [
  [({ re }) => re, ({ im }) => neg(im)],
  [({ im }) => im, ({ re }) => re],
];

function refuseUnlessSquare(rows: unknown[][], m: number, path: Path): void {
  const wanted = `${m}, one for each component`;
  if (rows.length !== m) throw wrongShape(path, rows.length, wanted);
  for (const [k, row] of rows.entries()) if (row.length !== m) throw wrongShape([...path, k], row.length, wanted);
}

/** An m×m list of blocks of complex data as a 2m×2m list of real ones, with `empty` for a block of zeros. */
function quartered<T>(rows: T[][], empty: T, data: ComplexData, pathOf: (row: number, column: number) => Path): T[][] {
  const quarter = (block: T, pick: Part, path: Path) => {
    let filled = false;
    const picked = mapData(block, path, (datum, place) => {
      const part = pick(data.split(datum, place));
      filled ||= !isZero(part);
      return datumOf(part);
    });
    return filled ? picked : empty;
  };
  return QUARTERS.flatMap((picks) =>
    rows.map((blocks, row) =>
      picks.flatMap((pick) => blocks.map((block, column) => quarter(block, pick, pathOf(row, column)))),
    ),
  );
}

/** For each part of a complex material, the real one. The stress is linear in λ and μ, and in E where ν is real. */
function moduliByPart(material: MaterialSpec, data: ComplexData, path: Path): (pick: Part) => MaterialSpec {
  const split = (key: string, datum: Datum) => data.split(datum, [...path, key]);
  if ("mu" in material) {
    const [lambda, mu] = [split("lambda", material.lambda), split("mu", material.mu)];
    return (pick) => ({ lambda: datumOf(pick(lambda)), mu: datumOf(pick(mu)) });
  }
  const [E, nu] = [split("E", material.E), split("nu", material.nu)];
  const plane = material.plane && { plane: material.plane };
  if (isReal(nu)) return (pick) => ({ E: datumOf(pick(E)), nu: datumOf(nu.re), ...plane });
  const formulas = lameFormulas(material);
  const lame = moduliByPart({ lambda: formulas.lambda, mu: formulas.mu }, data, path);
  return (pick) => ({ ...lame(pick), ...plane });
}

function realElasticity(material: MaterialSpec, data: ComplexData, path: Path): PairedElasticity {
  const moduli = moduliByPart(material, data, path);
  const { re, im } = data.split(material.expansion ?? 0, [...path, "expansion"]);
  const expansions = [re, im].map((part) => (isZero(part) ? {} : { expansion: datumOf(part) }));
  const materials = QUARTERS.map((picks) => picks.map((pick, column) => ({ ...moduli(pick), ...expansions[column] })));
  return { elasticity: materials[0][0], materials };
}

/** A complex operator on m fields as a real one on their real parts and then their imaginary parts. */
export function realOperator(operator: OperatorSpec, m: number, data: ComplexData, path: Path): OperatorSpec {
  if ("elasticity" in operator) return realElasticity(operator.elasticity, data, [...path, "elasticity"]);
  if (!Array.isArray(operator) && m > 1)
    throw new VfemError("input", `A system takes a ${m}×${m} list of operators.`, { path });
  const rows = Array.isArray(operator) ? operator : [[operator]];
  refuseUnlessSquare(rows, m, path);
  return quartered(rows, null, data, (row, column) => (Array.isArray(operator) ? [...path, row, column] : path));
}

/** The same for `dt` or `dtt`. */
export function realMass(mass: MassSpec | undefined, m: number, data: ComplexData, path: Path): MassSpec | undefined {
  if (mass === undefined) return undefined;
  if (Array.isArray(mass) && Array.isArray(mass[0])) {
    refuseUnlessSquare(mass as Datum[][], m, path);
    return quartered<Datum>(mass as Datum[][], 0, data, (row, column) => [...path, row, column]);
  }
  const diagonal = Array.isArray(mass) ? (mass as Datum[]) : new Array<Datum>(m).fill(mass);
  if (diagonal.length !== m) throw wrongShape(path, diagonal.length, `${m}, one for each component`);
  const rows = diagonal.map((datum, row) => diagonal.map((_, column) => (row === column ? datum : 0)));
  return quartered<Datum>(rows, 0, data, (row) => (Array.isArray(mass) ? [...path, row] : path));
}
