import { useSyncExternalStore } from "react";
import { create } from "zustand";
import type { Mesh } from "../../mesh/mesh.ts";
import { meshDimensions } from "../../problem/estimate-mesh.ts";
import type { ProblemProgress, Result } from "../../problem/result.ts";
import type { Problem } from "../../problem/schema.ts";
import type { SolverOptions } from "../../solver/report.ts";
import { LIMITS } from "../../support/limits.ts";
import type { Failure } from "../engine/failure.ts";
import type { Readings } from "../engine/output-task.ts";
import { useUi } from "./ui.ts";
import { useWork } from "./work.ts";

/** What the viewer draws: a result, and the problem that it solves. A mesh alone has no steps and no fields. */
export interface Picture {
  problem: Problem;
  result: Result;
  opening: number;
  /** Whether it is only good enough to draw. Such a picture is never checked or exported. */
  preview?: boolean;
}

/** How an attempt at a problem ended. */
export type Outcome =
  | { kind: "solved" | "preview" | "stopped" }
  | { kind: "failed"; failure: Failure }
  | { kind: "large"; unknowns: number };

export interface Solution {
  picture?: Picture;
  /** The result of the latest picture that was no preview, as of the last time that the hand rested. */
  verified?: Result;
  /** What the picture's solution gives for these outputs. They may be newer than its problem's, or older than the work's. */
  outputs?: { specs: Problem["outputs"]; readings: Readings };
  /** The latest attempt that ended. */
  last?: { problem: Problem; outcome: Outcome; duringSlide?: boolean };
  progress?: ProblemProgress;
  /** Set while a file or a mesh is being read, on its way into the problem. */
  preparing?: AbortController;
  /** The step in hand, or the last: its residual against its iterations. */
  residuals: [iterations: number, residual: number][];
  /** From `?backend=`, or the status line. It overrides the problem's own choice. */
  forcedBackend?: SolverOptions["backend"];
}

export const useSolution = create<Solution>(() => ({ residuals: [] }));

const SOLVED_FROM = ["mesh", "steps", "parameters", "definitions", "solver"] as const;

/** Whether two problems differ at most in their words, their outputs and their view. */
export const sameSolution = (a: Problem, b: Problem): boolean => SOLVED_FROM.every((key) => a[key] === b[key]);

const SOLVING = { kind: "solving" } as const;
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
  if (!sameSolution(problem, last.problem)) return SOLVING;
  return last.outcome.kind === "preview" ? PREVIEW : last.outcome;
}

function watchStatus(changed: () => void): () => void {
  const stops = [useSolution, useWork, useUi].map((store) => store.subscribe(changed));
  return () => {
    for (const stop of stops) stop();
  };
}

export const useStatus = (): Status => useSyncExternalStore(watchStatus, currentStatus);

/** The result in the picture, for a panel: it stays as it was while a slider moves, and is never a preview. */
export const useVerifiedResult = (): Result | undefined => useSolution((solution) => solution.verified);

/** The mesh in the picture, unless that is left over from another problem. */
export function useMesh(): Mesh | undefined {
  const opening = useWork((work) => work.opening);
  return useSolution(({ picture }) => (picture?.opening === opening ? picture.result.mesh : undefined));
}

/** The last failure. It outlasts the solve that follows an edit, so that messages do not flicker. */
export const useFailure = (): Failure | undefined =>
  useSolution(({ last }) => (last?.outcome.kind === "failed" ? last.outcome.failure : undefined));

/** How many coordinates there are, known before the mesh is built wherever the problem says. */
export function useDimension(): number {
  const mesh = useMesh();
  return useWork((work) => Math.min(LIMITS.dimension, meshDimensions(work.problem.mesh)?.dim ?? mesh?.dim ?? 2));
}
