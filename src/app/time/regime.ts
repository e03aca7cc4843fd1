import { RATES, type Rate } from "../../fem/statement.ts";
import type { SolveStep } from "../../problem/schema.ts";
import { isZero } from "../model/data.ts";

/** What is asked of an equation. */
export type Regime = "steady" | "time" | "modes";

export const regimeOf = ({ time, modes }: SolveStep): Regime => (time ? "time" : modes ? "modes" : "steady");

/** The derivatives in time that a step's equations have, by a coefficient or in their text. */
export const ratesOf = ({ equations }: SolveStep): Rate[] =>
  RATES.filter((rate) =>
    equations.some(
      (equation) =>
        ![equation[rate]].flat(2).every(isZero) || new RegExp(`\\b${rate}\\s*\\(`).test(String(equation.pde)),
    ),
  );
