import { create } from "zustand";
import type { Problem } from "../../problem/schema.ts";
import { type View, viewSchema } from "../../problem/view-schema.ts";
import type { Path } from "../../support/errors.ts";
import { setIn, shareEqual } from "../model/paths.ts";

const UNDO_STEPS = 200;
/** Edits of one group that follow each other within this time are undone together. */
const GROUP_MS = 1500;
/** The group that lasts until `endGroup`, however long the pointer rests. */
export const DRAG = "drag";

/** The problem in hand, and where it came from. */
export interface Work {
  problem: Problem;
  /** While a slider moves, the problem as it was before. The panels go on showing this one until the hand rests. */
  beforeSlide?: Problem;
  /** Changes whenever another problem is opened. */
  opening: number;
  /** The gallery problem that this is, until it or its view is changed. */
  example?: string;
  /** Whether it is the user's own, and so kept in the browser. */
  own: boolean;
  /** Whether the user has agreed to a very large solve. */
  agreed: boolean;
  /** Counts every change of the problem but those of its view alone. A slide counts once, as it ends. */
  edits: number;
  /** What undo does first, while something is being made that has not yet entered the problem. */
  takeBack?: () => void;
  past: Memory[];
  future: Memory[];
}

/** A problem to go back or forward to. The view goes with it only if the edit in between changed the view too. */
interface Memory {
  problem: Problem;
  withView: boolean;
}

const BLANK: Problem = {
  version: 1,
  mesh: { type: "box", cells: [32, 32] },
  steps: [
    {
      solve: ["u"],
      data: "quadrature",
      equations: [{ operator: { A: 1 }, f: 1 }],
      boundary: [{ labels: [1, 2, 3, 4], dirichlet: 0 }],
    },
  ],
};

export const useWork = create<Work>(() => ({
  problem: BLANK,
  opening: 0,
  edits: 0,
  own: false,
  agreed: false,
  past: [],
  future: [],
}));

/** The problem for a panel to show. It may lag by the value of a slider in motion, so an edit must not start from it. */
export const useProblem = (): Problem => useWork((work) => work.beforeSlide ?? work.problem);

export const isSliding = (): boolean => useWork.getState().beforeSlide !== undefined;

let lastEdit = { group: "", time: 0 };

/** Makes the next edit an undo step of its own. */
export function endGroup(): void {
  lastEdit = { group: "", time: 0 };
}

export function replaceWork(problem: Problem, origin: Partial<Pick<Work, "example" | "own">>): void {
  endGroup();
  const fresh = { example: undefined, beforeSlide: undefined, own: false, agreed: false, past: [], future: [] };
  useWork.setState(({ opening, edits }) => ({ ...fresh, ...origin, problem, opening: opening + 1, edits: edits + 1 }));
}

/** Changes the problem undoably. `change` returns a new problem and leaves the old one alone. */
export function edit(change: (problem: Problem) => Problem, group = "", { sliding = false } = {}): void {
  const { problem: before, beforeSlide, past, edits } = useWork.getState();
  const problem = shareEqual(before, change(before));
  if (problem === before) return;
  const time = performance.now();
  const continues = group !== "" && group === lastEdit.group && (group === DRAG || time - lastEdit.time < GROUP_MS);
  lastEdit = { group, time };
  const [kept, memory] = continues ? [past.slice(0, -1), past.at(-1)] : [past.slice(1 - UNDO_STEPS), undefined];
  const withView = Boolean(memory?.withView) || problem.view !== before.view;
  const history = [...kept, { problem: memory?.problem ?? before, withView }];
  const slide = sliding ? { beforeSlide: beforeSlide ?? before } : { beforeSlide: undefined, edits: edits + 1 };
  useWork.setState({ problem, ...slide, past: history, future: [], own: true, example: undefined });
}

/** Completes the last edit, as part of its undo step. */
export function amend(change: (problem: Problem) => Problem): void {
  useWork.setState(({ problem, edits }) => ({
    problem: shareEqual(problem, change(problem)),
    beforeSlide: undefined,
    edits: edits + 1,
  }));
}

/** Sets one value of the problem; undefined removes it. */
export function editAt(path: Path, value: unknown): void {
  const removesItem = value === undefined && typeof path.at(-1) === "number";
  const typed = typeof value !== "object" && !removesItem;
  edit((problem) => setIn(problem, path, value), typed ? path.join("/") : "");
}

/** The view travels in links and files, but looking around is not an edit to undo. */
export function setView(view: View): void {
  // A view that a file cannot hold would keep the saved problem from opening.
  if (!viewSchema.safeParse(view).success) return;
  const before = useWork.getState().problem;
  const problem = shareEqual(before, { ...before, view });
  if (problem !== before) useWork.setState({ problem, example: undefined });
}

/** Changes some keys of the view; `undefined` removes one. */
export const patchView = (patch: View): void => setView({ ...useWork.getState().problem.view, ...patch });

function travel(from: "past" | "future", to: "past" | "future"): void {
  const work = useWork.getState();
  const memory = work[from].at(-1);
  if (!memory) return;
  endGroup();
  useWork.setState({
    problem: memory.withView ? memory.problem : { ...memory.problem, view: work.problem.view },
    beforeSlide: undefined,
    edits: work.edits + 1,
    [from]: work[from].slice(0, -1),
    [to]: [...work[to], { ...memory, problem: work.problem }],
  });
}

export function undo(): void {
  const { takeBack } = useWork.getState();
  if (takeBack) takeBack();
  else travel("past", "future");
}

export const redo = (): void => travel("future", "past");
