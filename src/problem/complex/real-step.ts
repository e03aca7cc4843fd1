import { isZero } from "../../expression/algebra.ts";
import { add, type Complex, mul, neg, sub } from "../../expression/complex/arithmetic.ts";
import { type Expression, named } from "../../expression/tree.ts";
import { wrongShape } from "../../fem/datum.ts";
import { degreesOf } from "../../fem/statement.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import type { ConditionSpec, EquationSpec, MassSpec, OperatorSpec, SolveStep } from "../schema.ts";
import { type ComplexData, type Datum, datumOf, mapData, stacked } from "./data.ts";

/** A complex step's fields, and the means to split its data. */
interface Setting {
  fields: string[];
  imaginaryName: (field: string) => string;
  data: ComplexData;
}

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

function realOperator(operator: OperatorSpec, { fields, data }: Setting, path: Path): OperatorSpec {
  if ("elasticity" in operator) {
    const reason = 'A complex step cannot use "elasticity". Write it as a system of operators, or type its equations.';
    throw new VfemError("input", reason, { path });
  }
  if (!Array.isArray(operator) && fields.length > 1)
    throw new VfemError("input", `A system takes a ${fields.length}×${fields.length} list of operators.`, { path });
  const rows = Array.isArray(operator) ? operator : [[operator]];
  refuseUnlessSquare(rows, fields.length, path);
  return quartered(rows, null, data, (row, column) => (Array.isArray(operator) ? [...path, row, column] : path));
}

function realMass(mass: MassSpec | undefined, { fields, data }: Setting, path: Path): MassSpec | undefined {
  if (mass === undefined) return undefined;
  const m = fields.length;
  if (Array.isArray(mass) && Array.isArray(mass[0])) {
    refuseUnlessSquare(mass as Datum[][], m, path);
    return quartered<Datum>(mass as Datum[][], 0, data, (row, column) => [...path, row, column]);
  }
  const diagonal = Array.isArray(mass) ? (mass as Datum[]) : fields.map(() => mass);
  if (diagonal.length !== m) throw wrongShape(path, diagonal.length, `${m}, one for each component`);
  const rows = diagonal.map((datum, row) => fields.map((_, column) => (row === column ? datum : 0)));
  return quartered<Datum>(rows, 0, data, (row) => (Array.isArray(mass) ? [...path, row] : path));
}

function realEquation(equation: EquationSpec, setting: Setting, path: Path): EquationSpec {
  const { pde, operator, f, dt, dtt, ...place } = equation;
  const { fields, data } = setting;
  if (pde !== undefined) {
    const texts = [pde].flat();
    if (texts.length !== fields.length)
      throw wrongShape([...path, "pde"], texts.length, `${fields.length}, one for each field`);
    const lines = texts.map((text, k) => data.line(text, [...path, "pde", ...(Array.isArray(pde) ? [k] : [])]));
    return { ...place, pde: [...lines.map(({ re }) => re), ...lines.map(({ im = "0 = 0" }) => im)] };
  }
  return {
    ...place,
    operator: operator && realOperator(operator, setting, [...path, "operator"]),
    f: data.doubled(f, fields.length, [...path, "f"]),
    dt: realMass(dt, setting, [...path, "dt"]),
    dtt: realMass(dtt, setting, [...path, "dtt"]),
  };
}

function realCondition(condition: ConditionSpec, { fields, imaginaryName, data }: Setting, path: Path): ConditionSpec {
  const { components: own = fields, dirichlet, robin } = condition;
  const stray = own.findIndex((name) => !fields.includes(name));
  if (stray >= 0)
    throw new VfemError("input", `The step has no field "${own[stray]}".`, { path: [...path, "components", stray] });
  const both = { ...condition, components: [...own, ...own.map(imaginaryName)] };
  if (!robin) return { ...both, dirichlet: data.doubled(dirichlet, own.length, [...path, "dirichlet"]) };
  const [a, g] = (["a", "g"] as const).map((key) => data.each(robin[key], own.length, [...path, "robin", key]));
  // The imaginary part of a couples the two parts of u, which a condition can state only through g.
  const coupled = own.map((field, k) => ({
    re: add(g[k].re, mul(a[k].im, named(imaginaryName(field)))),
    im: sub(g[k].im, mul(a[k].im, named(field))),
  }));
  return { ...both, robin: { a: stacked(a.map(({ re }) => ({ re, im: re }))), g: stacked(coupled) } };
}

/** A complex step as a real one with twice the fields: the real parts under their own names, and then the others. */
export function realStep({ complex: _, ...step }: SolveStep, setting: Setting, path: Path): SolveStep {
  const { fields, imaginaryName, data } = setting;
  if (step.modes) {
    const reason = 'A step cannot have both "complex" and "modes": only real, symmetric eigenproblems are solved.';
    throw new VfemError("input", reason, { path: [...path, "complex"] });
  }
  const degrees = degreesOf(step.degree ?? 1, fields.length, [...path, "degree"]);
  const doubled = (key: "exact" | "initial" | "initialRate") => data.doubled(step[key], fields.length, [...path, key]);
  return {
    ...step,
    solve: [...fields, ...fields.map(imaginaryName)],
    degree: [...degrees, ...degrees],
    data: step.data ?? "quadrature",
    equations: step.equations.map((equation, k) => realEquation(equation, setting, [...path, "equations", k])),
    boundary: step.boundary?.map((condition, k) => realCondition(condition, setting, [...path, "boundary", k])),
    exact: doubled("exact"),
    initial: doubled("initial"),
    initialRate: doubled("initialRate"),
  };
}
