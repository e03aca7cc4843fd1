import { useCallback, useEffect, useRef, useState } from "react";
import { sweptOutputs } from "../../check/sweep/stand-ins.ts";
import type { Sweep } from "../../check/sweep/types.ts";
import type { SweepRange } from "../../check/sweep/values.ts";
import type { Problem } from "../../problem/schema.ts";
import { LARGE_UNKNOWNS } from "../../support/limits.ts";
import { toFailure } from "../engine/failure.ts";
import { rangeOf } from "../model/sliders.ts";
import { useSolution, useStatus } from "../state/solution.ts";
import { useWork } from "../state/work.ts";
import { sameSweep, usualRange, valuesOf } from "./plan.ts";
import { runSweep } from "./run.ts";

/** A sweep as far as it has come. */
export interface Curves extends Sweep {
  /** What it is true of. */
  problem: Problem;
  /** All that were asked for. */
  values: number[];
  logarithmic: boolean;
  running: boolean;
  /** Why it could not run at all. */
  error?: string;
}

/** Sweeps a parameter as soon as it is mounted. `start` takes what the user has changed of the slider's own range. */
export function useSweep(parameter: string) {
  const [curves, setCurves] = useState<Curves>();
  const controller = useRef<AbortController>(undefined);

  const stop = useCallback(() => {
    controller.current?.abort();
    setCurves((before) => before && { ...before, running: false });
  }, []);

  const start = useCallback(
    async (changes: Partial<SweepRange> = {}) => {
      controller.current?.abort();
      controller.current = new AbortController();
      const { signal } = controller.current;
      const { problem, agreed } = useWork.getState();
      const slider = rangeOf(problem.parameters?.[parameter] ?? 0);
      const range = { ...usualRange(slider), ...changes };
      const logarithmic = range.scale === "log";
      let now: Curves = { problem, parameter, logarithmic, outputs: [], values: [], points: [], running: true };
      const show = (news: Partial<Curves>) => {
        now = { ...now, ...news };
        if (!signal.aborted) setCurves(now);
      };
      try {
        show({ outputs: Object.keys(sweptOutputs(problem)), values: valuesOf(range, slider) });
        const backend = useSolution.getState().forcedBackend;
        const maxUnknowns = agreed ? undefined : LARGE_UNKNOWNS;
        const request = { problem, parameter, values: now.values, backend, maxUnknowns };
        await runSweep(request, signal, (point) => show({ points: [...now.points, point] }));
        show({ running: false });
      } catch (error) {
        show({ running: false, error: toFailure(error).reason });
      }
    },
    [parameter],
  );

  useEffect(() => {
    void start();
    return () => controller.current?.abort();
  }, [start]);

  // Derived, never stored, so that no edit can leave an old curve looking current, and Undo makes it current again.
  const edited = useWork(({ problem }) => curves !== undefined && !sameSweep(curves.problem, problem, parameter));
  const midEdit = useStatus().kind === "invalid";
  useEffect(() => {
    if (edited) stop();
  }, [edited, stop]);
  return { curves, edited, outdated: edited || midEdit, start, stop };
}
