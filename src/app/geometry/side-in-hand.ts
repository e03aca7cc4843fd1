import type { Point } from "../../mesh/ellipse.ts";
import type { Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { runTask } from "../engine/client.ts";
import { partNamed } from "../model/labels.ts";
import { remesh } from "../state/remesh.ts";
import { currentMesh } from "../state/solution.ts";
import { type PartKey, setUi, useUi } from "../state/ui.ts";
import { amend, useWork } from "../state/work.ts";
import { type Drawing, type SideRef, setDrawing, useDrawing } from "./drawing-state.ts";
import { withoutLostLabels } from "./lost-labels.ts";
import { sideLabels } from "./pinned.ts";
import { MOST_SIDES, sideCount } from "./ring.ts";
import { type Drawn, joined, sideNear, singledOut } from "./single-side.ts";

/**
 * Picking a side gives it a label of its own, which changes no result and so is no edit to undo. Unless something is then
 * edited, the label is taken back when the side is let go.
 */
let onTrial: { before: Problem; after: Problem } | undefined;
/** Cancels the picks that have not yet been carried out. */
let picking = new AbortController();
let turns: Promise<unknown> = Promise.resolve();

/** A click may have to wait for a mesh. Those that follow wait for it, so that none is lost. */
function inTurn(work: () => Promise<void>): Promise<void> {
  const done = turns.then(work);
  turns = done.catch(() => undefined);
  return done;
}

/** The parts of a problem that a side's new label reaches. */
const labelled = ({ mesh, steps, outputs }: Problem) => ({ mesh, steps, outputs });

const sameLabels = (a: Problem, b: Problem) => a.mesh === b.mesh && a.steps === b.steps && a.outputs === b.outputs;

const current = () => useWork.getState().problem as Drawn;

function withoutTrial(): Drawn {
  const problem = current();
  return onTrial && sameLabels(onTrial.after, problem)
    ? ({ ...problem, ...labelled(onTrial.before) } as Drawn)
    : problem;
}

function putOnTrial(before: Problem, after: Problem): void {
  if (!sameLabels(current(), after)) amend((problem) => ({ ...problem, ...labelled(after) }));
  onTrial = before === after ? undefined : { before, after: current() };
}

const labelOf = (problem: Drawn, { shape, side }: SideRef): number | undefined =>
  sideLabels(problem.mesh.shapes, scopeOf(problem))[shape]?.[side];

const boundary = ({ mesh }: Drawn, label: number): PartKey => ({ dimension: mesh.extrude ? 2 : 1, label });

/**
 * Singles out a side of the problem that `latest` gives, which may be edited meanwhile. Gives nothing if its mesh was,
 * and no label if the side bounds nothing.
 */
async function single(latest: () => Drawn, ref: SideRef, near?: Point, signal?: AbortSignal) {
  const start = latest();
  if (start.mesh.type !== "shapes") return undefined;
  const scope = scopeOf(start);
  const labels = sideLabels(start.mesh.shapes, scope);
  const own = labels[ref.shape]?.[ref.side];
  if (own === undefined) return undefined;
  const alone = labels.flat().filter((label) => label === own).length === 1;
  const mesh = currentMesh();
  if (alone && !start.mesh.labels && mesh && partNamed(mesh, mesh.d - 1, own)) {
    return { before: start, problem: start, label: own, side: ref };
  }
  const request = { spec: { ...start.mesh, adapted: undefined }, scope, whole: true };
  // A mesh that cannot be built has its message already.
  const survey = await runTask("survey", request, { signal }).catch(() => undefined);
  const before = latest();
  if (before.mesh !== start.mesh) return undefined;
  return {
    before,
    ...((survey && singledOut(before, survey, ref, near)) || { problem: before, label: undefined, side: ref }),
  };
}

function hold(side: SideRef, label: number | undefined): void {
  setUi({ shape: side.shape, selected: label === undefined ? undefined : boundary(current(), label) });
  setDrawing({ side: { ...side, label: labelOf(current(), side) ?? 0, boundary: label } });
}

/** Selects one side as a boundary of its own, with the conditions that it had. */
export function pickSide(ref: SideRef, near?: Point): Promise<void> {
  const { signal } = picking;
  return inTurn(async () => {
    const found = await single(withoutTrial, ref, near, signal);
    if (!found || signal.aborted) return;
    putOnTrial(found.before, found.problem);
    hold(found.side, found.label);
  });
}

/** Picks the side of a boundary that is at `point`, for the Boundary tab. A boundary with a name was meant as one thing. */
export function pickSideOf({ dimension, label }: PartKey, point: Point): boolean {
  const mesh = currentMesh();
  if (!mesh || dimension !== mesh.d - 1 || partNamed(mesh, dimension, label)?.name) return false;
  const ref = sideNear(current(), label, point);
  if (!ref || sideCount(current().mesh.shapes[ref.shape], scopeOf(current())) > MOST_SIDES) return false;
  void pickSide(ref, point).then(() => setUi({ tab: "boundary", panelOpen: true }));
  return true;
}

export function dropSide(): void {
  picking.abort();
  picking = new AbortController();
  const before = withoutTrial();
  putOnTrial(before, before);
  if (useDrawing.getState().side) setUi({ selected: undefined });
  setDrawing({ side: undefined });
}

async function join(ref: SideRef, label: number): Promise<void> {
  if (labelOf(current(), ref) === label) return;
  const untried = withoutTrial();
  if (labelOf(untried, ref) === label) {
    putOnTrial(untried, untried);
    return hold(ref, label);
  }
  // It is split off first, so that the sides that it leaves keep their shares of a total.
  const found = await single(current, ref);
  if (found?.label === undefined) return;
  const problem = withoutLostLabels(found.problem.mesh, joined(found.problem, found.side, label, currentMesh()));
  const meshing = remesh(problem.mesh, { along: labelled(problem), quiet: true });
  hold(useDrawing.getState().side ?? found.side, label);
  await meshing;
}

/** Makes a side part of another boundary, whose conditions it then has. The side in hand stays in hand. */
export const joinSide = (ref: SideRef, label: number): Promise<void> => inTurn(() => join(ref, label));

/** Joins a side to the boundary in hand, or picks it if there is none. */
export const addSide = (ref: SideRef, near?: Point): Promise<void> =>
  inTurn(async () => {
    const label = useDrawing.getState().side?.boundary;
    if (label !== undefined && label === useUi.getState().selected?.label) await join(ref, label);
    else void pickSide(ref, near);
  });

/** The side in hand, unless an edit has made its number mean another one, or another boundary has been selected since. */
export function useSideInHand(): Drawing["side"] {
  const side = useDrawing((drawing) => drawing.side);
  const stands = useWork(
    ({ problem }) => side && problem.mesh.type === "shapes" && labelOf(problem as Drawn, side) === side.label,
  );
  const selected = useUi((ui) => ui.selected?.label);
  return stands && side?.boundary === selected ? side : undefined;
}
