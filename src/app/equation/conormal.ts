import { nameTex } from "../../expression/tex.ts";
import { settingOf } from "../../problem/equation-laws.ts";
import type { Problem, SolveStep } from "../../problem/schema.ts";
import type { Solved } from "../../problem/step.ts";
import { isTyped } from "../../problem/symbolic.ts";
import { VfemError } from "../../support/errors.ts";
import { gridOf, hasTerm, materialOf } from "../model/operators.ts";
import { readingsOf } from "./reading.ts";
import { sum } from "./terms.ts";
import { conormalTerms } from "./typed-tex.ts";

/** For each field, the TeX of what a Neumann condition gives. A field with no flux, as a pressure is, has none. */
export type Conormals = (string | undefined)[];

/** Stands for the flux of a typed line while that has a mistake, or differs between regions. */
const GENERAL = "-\\Gamma\\cdot n";

/** ∂u/∂n where it is that, a traction in elasticity, else ∂u/∂n_L. */
function statedConormal({ solve, equations }: SolveStep, k: number): string | undefined {
  if (equations.every(({ operator }) => !operator || materialOf(operator))) return `(\\sigma n)_{${"xyz"[k] ?? k + 1}}`;
  const rows = equations.map(({ operator }) => gridOf(operator, solve.length)[k]);
  if (solve.length > 1 && !rows.flat().some((block) => hasTerm(block, "A") || hasTerm(block, "b"))) return undefined;
  const plain = rows.every((blocks) =>
    blocks.every((block, column) => !hasTerm(block, "b") && (column === k ? block?.A === 1 : !hasTerm(block, "A"))),
  );
  return `\\partial ${nameTex(solve[k])}/\\partial n${plain ? "" : solve.length > 1 ? "_H" : "_L"}`;
}

export function conormalsOf(problem: Problem, step: SolveStep, solved: Solved): Conormals {
  if (!isTyped(step)) return step.solve.map((_, k) => statedConormal(step, k));
  const { d, dim } = solved.mesh;
  const setting = settingOf(problem, step, dim);
  const readings = step.equations
    .filter(({ dimension = d }) => dimension === d)
    .map((equation) => readingsOf(equation, setting, solved));
  return step.solve.map((_, row) => {
    const [first, ...others] = readings.map((lines) => {
      if (lines instanceof VfemError) return GENERAL;
      const terms = conormalTerms(lines[row], setting);
      if (terms.length === 0) return undefined;
      return sum(terms)
        .map(({ tex }) => tex)
        .join(" ");
    });
    return others.every((other) => other === first) ? first : GENERAL;
  });
}

/** What the data of a Neumann or Robin condition are. Where there is no normal or no flux, they act as a source. */
export const fluxTex = (field: string, conormal: string | undefined, codimension: number): string =>
  codimension === 1 && conormal ? conormal : `\\text{source of }${nameTex(field)}`;
