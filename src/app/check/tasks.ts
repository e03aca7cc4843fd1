import { strToU8, zipSync } from "fflate";
import { type Adaptation, adapt } from "../../check/adapt.ts";
import { errorNorms } from "../../check/errors.ts";
import { freefemFiles } from "../../check/freefem/export.ts";
import { errorIndicator } from "../../check/indicator.ts";
import { integrals } from "../../check/integrals.ts";
import { compareSolvers, type SolverComparison } from "../../check/laboratory.ts";
import { manufacture } from "../../check/manufacture/manufacture.ts";
import { convergenceStudy } from "../../check/study.ts";
import type { Study } from "../../check/study-types.ts";
import { balance } from "../../output/balance/balance.ts";
import { notesOf } from "../../problem/result.ts";
import type { Problem } from "../../problem/schema.ts";
import type { Solved } from "../../problem/step.ts";
import type { SolverOptions } from "../../solver/report.ts";
import type { TaskContext } from "../engine/task.ts";
import { dolfinx } from "./dolfinx-task.ts";
import { warnings } from "./warnings-task.ts";

/** What every check is about: the picture, and the step in hand. */
export interface Subject {
  problem: Problem;
  solved: Solved;
  step: number;
  backend?: SolverOptions["backend"];
}

type Adapted = Pick<Adaptation, "levels" | "problem"> & { notes?: string[] };

export const checkTasks = {
  warnings,

  indicator: ({ problem, solved, step }: Subject) => errorIndicator(problem, solved, { step }),

  errors: ({ problem, solved, step }: Subject, { signal }: TaskContext) =>
    errorNorms(problem, solved, { step, signal }),

  balance: ({ problem, solved, step, region }: Subject & { region?: number }) =>
    balance(problem, solved, { step, region }),

  integrals: ({ problem, solved, expression }: Subject & { expression: string }, { signal }: TaskContext) =>
    integrals(problem, solved, expression, { signal }),

  manufacture({ problem, solved, step, solution }: Subject & { solution: (string | number)[] }) {
    const { steps, definitions } = manufacture(problem, solved.mesh, solution, { step });
    return { step: steps[step], definitions };
  },

  study: (
    { problem, solved, ...options }: Subject & { levels: number; refine?: Study["refined"] },
    { signal, report }: TaskContext<Study>,
  ) => convergenceStudy(problem, { ...options, mesh: solved.mesh, signal, onLevel: report }),

  async adapt(
    { problem, solved: _, ...options }: Subject & { nodes?: number },
    { signal, report }: TaskContext<Adapted>,
  ): Promise<Adapted> {
    const { result, notes, ...adapted } = await adapt(problem, { ...options, signal, onLevel: report });
    return { ...adapted, notes: [...notes, ...notesOf(result)] };
  },

  solvers: ({ problem, solved, ...options }: Subject, { signal, report }: TaskContext<SolverComparison>) =>
    compareSolvers(problem, solved, { ...options, signal, onCurves: report }),

  dolfinx,

  freefem({ problem, solved, name }: Subject & { name: string }) {
    const files = Object.entries(freefemFiles(problem, solved, name));
    const [[scriptName, script]] = files;
    return { scriptName, script, zip: zipSync(Object.fromEntries(files.map(([file, text]) => [file, strToU8(text)]))) };
  },
};
