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
}

/** How an attempt at a problem ended. */
export type Outcome =
  { kind: "solved" | "stopped" } | { kind: "failed"; failure: Failure } | { kind: "large"; unknowns: number };

export interface Solution {
  picture?: Picture;
  /** What the picture's solution gives for these outputs. They may be newer than its problem's, or older than the work's. */
  outputs?: { specs: Problem["outputs"]; readings: Readings };
  /** The latest attempt that ended. */
  last?: { problem: Problem; outcome: Outcome };
  progress?: ProblemProgress;
  /** Set while a file or a mesh is being read, on its way into the problem. */
  preparing?: AbortController;
  /** The step in hand, or the last: its residual against its iterations. */
  residuals: [iterations: number, residual: number][];
  /** From `?backend=`. It overrides the problem's own choice. */
  forcedBackend?: SolverOptions["backend"];
}

export const useSolution = create<Solution>(() => ({ residuals: [] }));

const SOLVED_FROM = ["mesh", "steps", "parameters", "definitions", "solver"] as const;

/** Whether two problems differ at most in their words, their outputs and their view. */
export const sameSolution = (a: Problem, b: Problem): boolean => SOLVED_FROM.every((key) => a[key] === b[key]);

const SOLVING = { kind: "solving" } as const;

export type Status = Outcome | typeof SOLVING | { kind: "invalid"; reason: string };

/** Derived, never stored, so that it cannot say "solved" of a problem that has changed since. */
export function useStatus(): Status {
  const last = useSolution((solution) => solution.last);
  const current = useWork((work) => last !== undefined && sameSolution(work.problem, last.problem));
  const draft = useUi((ui) => Object.values(ui.drafts).at(0));
  const preparing = useSolution((solution) => solution.preparing !== undefined);
  if (preparing) return SOLVING;
  if (draft !== undefined) return { kind: "invalid", reason: draft };
  return last && current ? last.outcome : SOLVING;
}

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
