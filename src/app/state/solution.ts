import { useSyncExternalStore } from "react";
import { create } from "zustand";
import type { Mesh } from "../../mesh/mesh.ts";
import { meshDimensions } from "../../problem/mesh-dimensions.ts";
import type { ProblemProgress, Result } from "../../problem/result.ts";
import type { Problem } from "../../problem/schema.ts";
import type { SolverOptions } from "../../solver/report.ts";
import { LIMITS } from "../../support/limits.ts";
import type { Failure } from "../engine/failure.ts";
import type { Readings } from "../engine/output-task.ts";
import { SOLVED_FROM } from "./solved-from.ts";
import { timedStep } from "./timed.ts";
import { useUi } from "./ui.ts";
import { useWork } from "./work.ts";

/** What the viewer draws: a result, and the problem that it solves. A mesh alone has no steps and no fields. */
export interface Picture {
  problem: Problem;
  result: Result;
  opening: number;
  /** Whether it is only good enough to draw. Such a picture is never checked or exported. */
  preview?: boolean;
  /** Whether it is of a run that has not reached its end. The player has the frames. */
  partial?: boolean;
}

/** How an attempt at a problem ended. A run in time goes on after it, and may be halted before its end. */
export type Outcome =
  | { kind: "solved" | "preview" | "running" | "stopped" | "blank" }
  | { kind: "halted"; reason: string }
  | { kind: "failed"; failure: Failure }
  | { kind: "large"; unknowns: number };

export interface Solution {
  picture?: Picture;
  /** The result of the latest picture that was no passing preview, as of the last time that the hand rested. */
  verified?: Result;
  /** What the picture's solution gives for these outputs. They may be newer than its problem's, or older than the work's. */
  outputs?: { specs: Problem["outputs"]; readings: Readings };
  /** The latest attempt that ended. A run that was given up for a newer one is `superseded`. */
  last?: { problem: Problem; outcome: Outcome; duringSlide?: boolean; superseded?: boolean };
  progress?: ProblemProgress;
  /** Set while a file or a mesh is being read, on its way into the problem. */
  preparing?: AbortController;
  /** The step in hand, or the last: its residual against its iterations. */
  residuals: [iterations: number, residual: number][];
  /** From `?backend=`, or the status line. It overrides the problem's own choice. */
  forcedBackend?: SolverOptions["backend"];
}

export const useSolution = create<Solution>(() => ({ residuals: [] }));

/** Whether two problems differ at most in their words, their view, and outputs that can be read without solving again. */
export const sameSolution = (a: Problem, b: Problem): boolean =>
  SOLVED_FROM.every((key) => a[key] === b[key]) && (a.outputs === b.outputs || !timedStep(a));

const SOLVING = { kind: "solving" } as const;
export const RUNNING = { kind: "running" } as const;
const PREVIEW = { kind: "preview" } as const;

export type Status = Outcome | typeof SOLVING | { kind: "invalid"; reason: string };

let invalid: Extract<Status, { kind: "invalid" }> = { kind: "invalid", reason: "" };

/** Derived, never stored, so that it cannot say "solved" of a problem that has changed since. */
function currentStatus(): Status {
  const { last, preparing } = useSolution.getState();
  const { problem, beforeSlide } = useWork.getState();
  const draft = Object.values(useUi.getState().drafts).at(0);
  if (preparing) return SOLVING;
  if (draft !== undefined) {
    if (invalid.reason !== draft) invalid = { kind: "invalid", reason: draft };
    return invalid;
  }
  if (!last) return SOLVING;
  // It holds still during a slide, so that nothing which reads it is rendered again for each move.
  if (beforeSlide && last.duringSlide && ["solved", "preview"].includes(last.outcome.kind)) return PREVIEW;
  if (beforeSlide && last.outcome.kind === "running") return RUNNING;
  if (last.superseded || !sameSolution(problem, last.problem)) return SOLVING;
  return last.outcome.kind === "preview" ? PREVIEW : last.outcome;
}

function watchStatus(changed: () => void): () => void {
  const stops = [useSolution, useWork, useUi].map((store) => store.subscribe(changed));
  return () => {
    for (const stop of stops) stop();
  };
}

export const useStatus = (): Status => useSyncExternalStore(watchStatus, currentStatus);

/** Whether a picture with this status is that of the problem in hand, if perhaps not its final answer. */
export const isShown = (kind: Status["kind"]): boolean => ["solved", "preview", "running", "halted"].includes(kind);

/** The result in the picture, for a panel: it stays as it was while a slider moves, and is a preview only in a live run. */
export const useVerifiedResult = (): Result | undefined => useSolution((solution) => solution.verified);

/** The mesh in the picture, unless that is left over from another problem. */
export function useMesh(): Mesh | undefined {
  const opening = useWork((work) => work.opening);
  return useSolution(({ picture }) => (picture?.opening === opening ? picture.result.mesh : undefined));
}

/** The same, outside a component. */
export function currentMesh(): Mesh | undefined {
  const { picture } = useSolution.getState();
  return picture?.opening === useWork.getState().opening ? picture.result.mesh : undefined;
}

/** The last failure. It outlasts the solve that follows an edit, so that messages do not flicker. */
export const useFailure = (): Failure | undefined =>
  useSolution(({ last }) => (last?.outcome.kind === "failed" ? last.outcome.failure : undefined));

/** How many coordinates there are, known before the mesh is built wherever the problem says. */
export function useDimension(): number {
  const mesh = useMesh();
  return useWork((work) => Math.min(LIMITS.dimension, meshDimensions(work.problem.mesh)?.dim ?? mesh?.dim ?? 2));
}
