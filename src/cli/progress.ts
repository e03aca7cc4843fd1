import type { ProblemProgress } from "../problem/result.ts";
import type { RunOptions } from "../run/runner.ts";
import { formatNumber } from "../support/words.ts";
import type { LoadedProblem } from "./files.ts";

const PHASES = { mesh: "meshing", assemble: "assembling", precondition: "preparing the solver", iterate: "iteration" };

const write = (text: string) => process.stderr.isTTY && process.stderr.write(`\r\u001b[K${text}`);

/** Makes way for a line that is to stay. */
export const clearProgress = (): void => void write("");

/** One line on standard error that rewrites itself. It stays silent unless that is a terminal. */
function progressLine(steps: number): { show(progress: ProblemProgress): void; clear(): void } {
  let shownAt = 0;
  let timed: number | undefined;
  return {
    show({ phase, step, iterations, residual, time }) {
      // Within a run in time, the frames tell the progress.
      if (time === undefined && step === timed) return;
      timed = time === undefined ? undefined : step;
      if (phase === "iterate" && performance.now() - shownAt < 100) return;
      shownAt = performance.now();
      const figures = phase === "iterate" ? ` ${iterations}, residual ${residual.toExponential(1)}` : "…";
      write(
        `Step ${step + 1} of ${steps}: ${time === undefined ? PHASES[phase] + figures : `t = ${formatNumber(time)}`}`,
      );
    },
    clear: clearProgress,
  };
}

export type Running = Required<Pick<RunOptions, "readFile" | "onProgress">>;

/** Runs solves of the problem with a progress line, which is gone when they end. */
export function withProgress<T>(
  { problem, readFile }: LoadedProblem,
  work: (options: Running) => Promise<T>,
): Promise<T> {
  const progress = progressLine(problem.steps.length);
  return work({ readFile, onProgress: progress.show }).finally(progress.clear);
}
