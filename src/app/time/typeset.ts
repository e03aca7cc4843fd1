import { nameTex } from "../../expression/tex.ts";
import { RATES, type Rate } from "../../fem/statement.ts";
import { type EquationSpec, isElastic, type MassSpec, type SolveStep } from "../../problem/schema.ts";
import type { Path } from "../../support/errors.ts";
import { datumTex, EQUALS, type Piece, type Signed, scaled } from "../equation/terms.ts";
import { componentOf, type Datum, isZero } from "../model/data.ts";
import { ratesOf } from "./regime.ts";

/** A line that is set smaller than an equation. */
type Line = { pieces: Piece[]; where: string; target?: Path; minor: true };

/** The coefficient of one field's derivative in time, in the equation of a row. */
export function massEntry(mass: MassSpec | undefined, row: number, column: number): Datum {
  const line = Array.isArray(mass) ? mass[row] : mass;
  if (Array.isArray(line)) return line[column] ?? 0;
  return row === column ? (line ?? 0) : 0;
}

/** A row of an equation. For elasticity the first stands for all, with the displacement as its one field. */
export interface Row {
  equation: EquationSpec;
  path: Path;
  row: number;
  /** TeX. */
  fields: string[];
  /** TeX that follows each term, such as a test function. */
  tested?: string;
}

function massTerms({ equation, path, row, fields, tested = "" }: Row, rate: Rate, lead: string): Signed[] {
  return fields.flatMap((field, column) => {
    const datum = massEntry(equation[rate], row, column);
    return isZero(datum) ? [] : { ...scaled(datum, "M", `${lead}${field}${tested}`), path: [...path, rate] };
  });
}

/** The terms with a derivative in time, if the step is one in time. */
export const rateTerms = (step: SolveStep, row: Row): Signed[] =>
  step.time ? RATES.toReversed().flatMap((rate) => massTerms(row, rate, `\\partial_{${rate.slice(1)}} `)) : [];

/** λ M u, which takes the place of the source in a step with modes. M is that of dtt, or else of dt, or else plain. */
export function eigenTerms(step: SolveStep, row: Row): Signed[] {
  const rate = ratesOf(step).at(-1);
  const plain =
    row.equation.dimension === step.equations[0].dimension ? [{ tex: row.fields[row.row] + (row.tested ?? "") }] : [];
  return rate ? massTerms(row, rate, "") : plain;
}

/** In elasticity λ is Lamé's, so the eigenvalue is written as the square of the angular frequency. */
export const timesEigenvalue = (step: SolveStep, terms: Signed[]): Signed[] =>
  terms.map((term) => ({ ...term, tex: `${isElastic(step) ? "\\omega^2" : "\\lambda"}\\,${term.tex}` }));

function initialLine(step: SolveStep, path: Path, key: "initial" | "initialRate"): Line {
  const lead = key === "initial" ? "" : "\\partial_t ";
  const pieces = step.solve.map((field, k) => ({
    tex: `${k > 0 ? ",\\ \\ " : ""}${lead}${nameTex(field)} ${EQUALS} ${datumTex(componentOf(step[key], k), `${lead}${nameTex(field)}^0`).text}`,
    path: [...path, key],
  }));
  return { pieces, where: `at t = ${step.time?.from ?? 0}`, target: [...path, key], minor: true };
}

/** What a typed line is made to say when it is not solved as it stands. */
const READINGS = {
  steady: { tex: "\\partial_t = 0", where: "in the steady state" },
  dtt: { tex: "\\partial_{tt} = -\\lambda", where: "in a mode, with no sources" },
  dt: { tex: "\\partial_t = -\\lambda", where: "in a mode, with no sources" },
};

/** The initial state of a run; or how a steady step, or one with modes, reads its typed lines. */
export function regimeLines(step: SolveStep, path: Path): Line[] {
  const rate = ratesOf(step).at(-1);
  if (step.time)
    return [initialLine(step, path, "initial"), ...(rate === "dtt" ? [initialLine(step, path, "initialRate")] : [])];
  const typed = { ...step, equations: step.equations.filter(({ pde }) => pde !== undefined) };
  if (typed.equations.length === 0 || (!step.modes && ratesOf(typed).length === 0)) return [];
  const plain = {
    tex: `\\text{source} = \\lambda\\,${step.solve.length > 1 ? "\\mathbf u" : nameTex(step.solve[0])}`,
    where: "in a mode",
  };
  const { tex, where } = step.modes ? (rate ? READINGS[rate] : plain) : READINGS.steady;
  return [{ pieces: [{ tex }], where, minor: true }];
}
