import type { Result } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import type { Solved } from "../problem/step.ts";
import { indices } from "../support/numbers.ts";
import { formatNumber, listOf } from "../support/words.ts";
import { extrapolate } from "./extrapolate.ts";
import { errorIndicator, type Indicator } from "./indicator.ts";
import { AGREES } from "./orders.ts";
import type { OutputLimit, Study, StudyLevel } from "./study-types.ts";

export type WithModes = Solved & Pick<Result, "modes">;

/** The solution with each mode of a step in turn as its fields. A result keeps only the last step's modes. */
export function eachMode({ steps }: Problem, solved: WithModes, index: number): Solved[] {
  const last = steps.findLastIndex((step) => "solve" in step && step.modes);
  const modes = (index === last && solved.modes) || [{}];
  return modes.map((mode) => ({ ...solved, fields: { ...solved.fields, ...mode } }));
}

/** The indicator of a step, and for `modes` that of all of them together. Its square is about their eigenvalues' error. */
export function indicatorOfAll(problem: Problem, solved: WithModes, step: number): Indicator {
  return eachMode(problem, solved, step)
    .map((mode) => errorIndicator(problem, mode, { step }))
    .reduce((a, b) => ({
      cells: a.cells.map((value, cell) => Math.sqrt(value * value + b.cells[cell] * b.cells[cell])),
      estimate: Math.sqrt(a.estimate * a.estimate + b.estimate * b.estimate),
      gradient: Math.sqrt(a.gradient * a.gradient + b.gradient * b.gradient),
    }));
}

/** Where each eigenvalue is heading, for as many as every level has. */
export function eigenvalueLimits(levels: StudyLevel[], degree: number): OutputLimit[] {
  const lists = levels.map(({ eigenvalues = [] }) => eigenvalues);
  const count = Math.min(...lists.map(({ length }) => length));
  return indices(count).map((k) =>
    extrapolate(
      lists.map((list) => list[k]),
      degree,
    ),
  );
}

/** What the eigenvalues' orders say about the modes. */
export function judgeEigenvalues({ levels, eigenvalues = [], theory }: Study, near: boolean): string[] {
  if (levels.length < 3) return ["An eigenvalue's order takes three levels: two differences."];
  const order = 2 * theory.H1;
  const those = (test: (limit: OutputLimit) => boolean) =>
    listOf(
      eigenvalues.flatMap((limit, k) => (test(limit) ? `λ${k + 1}` : [])),
      8,
    );
  const slow = those((limit) => limit.order !== null && limit.order <= AGREES * order);
  const unsettled = those(({ limit }) => limit === null);
  const shares = eigenvalues.map(({ limit }, k) =>
    limit ? Math.abs((levels[0].eigenvalues?.[k] ?? limit) / limit - 1) : 0,
  );
  const swap = near ? ' With "near", the modes in the list may also change from level to level.' : "";
  const notes: [unknown, string][] = [
    [!slow && !unsettled, `The eigenvalues converge as fast as theory gives for smooth modes, with order ${order}.`],
    [
      slow,
      `The order of ${slow} is below the ${order} of a smooth mode. Either the mode is singular (a re-entrant corner, a change of condition), and adaptive refinement will do better, or the meshes are still too coarse for it.`,
    ],
    [unsettled, `There is no limit in sight for ${unsettled}: the meshes are too coarse.${swap}`],
    [
      !unsettled,
      `On the problem's own mesh the eigenvalues are within ${formatNumber(100 * Math.max(...shares), 2)}% of their limits.`,
    ],
  ];
  return notes.flatMap(([holds, note]) => (holds ? note : []));
}
