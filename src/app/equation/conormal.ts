import { nameTex } from "../../expression/tex.ts";
import { settingOf } from "../../problem/equation-laws.ts";
import type { EquationSpec, Problem, SolveStep } from "../../problem/schema.ts";
import type { Solved } from "../../problem/step.ts";
import { isTyped } from "../../problem/symbolic.ts";
import { topicOf, topicsOf } from "../../problem/topics.ts";
import { VfemError } from "../../support/errors.ts";
import { type Grid, gridOf, hasTerm, materialOf } from "../model/operators.ts";
import { COEFFICIENTS } from "./coefficient-names.ts";
import { readingsOf } from "./reading.ts";
import { type Signed, scaled, sum } from "./terms.ts";
import { conormalTerms } from "./typed-tex.ts";

/** For each field, the TeX of what a Neumann condition gives. A field with no flux, as a pressure is, has none. */
export type Conormals = (string | undefined)[];

/** Stands for the flux of a typed line while that has a mistake, or differs between regions. */
const GENERAL = "-\\Gamma\\cdot n";

/** In characters. A longer coefficient would crowd the fields out of a condition's line. */
const LONGEST_FACTOR = 12;

const texOf = (terms: Signed[]) =>
  sum(terms)
    .map(({ tex }) => tex)
    .join(" ");

/** (A∇u − b u)·n with what the equations have for A, or with its symbol where that is long or differs between regions. */
function scalarConormal(u: string, blocks: Grid[number], symbol: string): string {
  const [first, ...others] = blocks.map((block) => block?.A ?? 0);
  if (blocks.some((block) => hasTerm(block, "b"))) return `(${symbol}\\nabla ${u} - b\\,${u})\\cdot n`;
  if (Array.isArray(first) || others.some(Array.isArray)) return `(${symbol}\\nabla ${u})\\cdot n`;
  const slope = `\\partial ${u}/\\partial n`;
  if (others.some((other) => other !== first) || String(first).length > LONGEST_FACTOR) return `${symbol}\\,${slope}`;
  return texOf([scaled(first, symbol, slope)]);
}

/** For a step that is stated by its coefficients: a traction in elasticity, and ∂u/∂n_H where fields are coupled. */
function statedConormal(equations: EquationSpec[], solve: string[], k: number, symbol: string): string | undefined {
  const operators = equations.map(({ operator }) => operator);
  if (operators.some(materialOf) && operators.every((operator) => !operator || materialOf(operator)))
    return `(\\sigma n)_{${"xyz"[k] ?? k + 1}}`;
  const rows = operators.map((operator) => gridOf(operator, solve.length)[k]);
  const hasFlux = (block: Grid[number][number]) => hasTerm(block, "A") || hasTerm(block, "b");
  if (solve.length > 1 && !rows.flat().some(hasFlux)) return undefined;
  const u = nameTex(solve[k]);
  if (rows.some((blocks) => blocks.toSpliced(k, 1).some(hasFlux))) return `\\partial ${u}/\\partial n_H`;
  const own = rows.map((blocks) => blocks[k]);
  return scalarConormal(u, own, symbol);
}

export function conormalsOf(problem: Problem, step: SolveStep, solved: Solved): Conormals {
  const { d, dim } = solved.mesh;
  if (!isTyped(step)) {
    // Terms on a boundary add to the flux through it, but are no part of it.
    const top = Math.max(...step.equations.map(({ dimension = d }) => dimension));
    const equations = step.equations.filter(({ dimension = d }) => dimension === top);
    const topics = topicsOf(problem, step, dim);
    const symbolOf = (field: string) => COEFFICIENTS[topicOf(topics, field).subject]?.A?.symbol ?? "A";
    return step.solve.map((field, k) => statedConormal(equations, step.solve, k, symbolOf(field)));
  }
  const setting = settingOf(problem, step, dim);
  const readings = step.equations
    .filter(({ dimension = d }) => dimension === d)
    .map((equation) => readingsOf(equation, setting, solved));
  return step.solve.map((_, row) => {
    const [first, ...others] = readings.map((lines) => {
      if (lines instanceof VfemError) return GENERAL;
      const terms = conormalTerms(lines[row], setting);
      return terms.length > 0 ? texOf(terms) : undefined;
    });
    return others.every((other) => other === first) ? first : GENERAL;
  });
}

/** What the data of a Neumann or Robin condition are. Where there is no normal or no flux, they act as a source. */
export const fluxTex = (field: string, conormal: string | undefined, codimension: number): string =>
  codimension === 1 && conormal ? conormal : `\\text{source of }${nameTex(field)}`;

/** The left side of a condition whose g is a total. */
export const totalTex = (flux: string): string => `\\textstyle\\int ${flux}`;
