import { isBlank } from "../../problem/mesh-schema.ts";
import type { ProblemProgress } from "../../problem/result.ts";
import { fieldsOf, type Problem } from "../../problem/schema.ts";
import { LARGE_UNKNOWNS } from "../../support/limits.ts";
import { runTask } from "../engine/client.ts";
import { toFailure } from "../engine/failure.ts";
import { heldMesh, holdMesh } from "../engine/held-mesh.ts";
import { useMotion } from "./motion.ts";
import { caughtUp, rest } from "./slide.ts";
import { type Outcome, RUNNING, sameSolution, useSolution } from "./solution.ts";
import { timedStep } from "./timed.ts";
import { toast } from "./ui.ts";
import { isSliding, useWork, type Work } from "./work.ts";

/**
 * A solve that an edit has overtaken may go on for as long as the last one took, within these bounds. Otherwise a drag
 * would never show a picture.
 */
const PATIENCE_MS = { least: 300, most: 1200 };
const CURVE_POINTS = 400;
const UNSOLVED = { fields: {}, steps: [], meshSeconds: 0, outputs: {}, outputNotes: [] };

let running: { problem: Problem; controller: AbortController; since: number; duringSlide: boolean } | undefined;
let patience = PATIENCE_MS.least;
let overtaken: ReturnType<typeof setTimeout> | undefined;

function onProgress(progress: ProblemProgress): void {
  useSolution.setState(({ residuals }) => {
    if (progress.phase !== "iterate" || !(progress.residual > 0)) return { progress };
    let curve = progress.iterations < (residuals.at(-1)?.[0] ?? 0) ? [] : residuals;
    if (curve.length >= CURVE_POINTS) curve = curve.filter((_, k) => k % 2 === 0);
    return { progress, residuals: [...curve, [progress.iterations, progress.residual]] };
  });
}

/** Whether the problem has its preview, and waits to be verified. */
function isPreviewed(problem: Problem): boolean {
  const { last } = useSolution.getState();
  return last?.outcome.kind === "preview" && sameSolution(last.problem, problem);
}

/** Lets the run in the player follow the edit if it can, and otherwise stops computing it. */
function steered({ problem, opening }: Work): boolean {
  const { last, picture } = useSolution.getState();
  const { control } = useMotion.getState();
  const going = last?.outcome.kind === "running" && !last.superseded;
  if (going && picture?.opening === opening && control?.steer(problem)) return true;
  control?.retire();
  if (going) useSolution.setState({ last: { ...last, superseded: true } });
  return false;
}

/** Records how a run ended that had outlived its attempt. */
function conclude(problem: Problem, outcome: Outcome): void {
  useSolution.setState({ last: { problem, outcome, duringSlide: isSliding() } });
  follow();
}

async function attempt(work: Work, signal: AbortSignal): Promise<Outcome> {
  if (steered(work)) return RUNNING;
  const { problem, opening } = work;
  if (isBlank(problem.mesh)) {
    useMotion.getState().control?.close();
    useSolution.setState({ picture: undefined, outputs: undefined });
    return { kind: "blank" };
  }
  const fields = problem.steps.flatMap(fieldsOf).length;
  const mostNodes = work.agreed ? Infinity : LARGE_UNKNOWNS / fields;
  const backend = useSolution.getState().forcedBackend;
  const verifying = isPreviewed(problem);
  const player = timedStep(problem) && import("../time/play.ts");
  const wantsPreview = player ? !verifying : isSliding();
  const request = { problem, backend, preview: wantsPreview, knownMesh: heldMesh()?.id, mostNodes };
  const onRestart = () => toast("The solver stopped unexpectedly and was started again.");
  const { meshId, mesh, outcome } = await runTask("solve", request, { signal, onProgress, onRestart });
  if ("nodes" in outcome) return { kind: "large", unknowns: outcome.nodes * fields };
  if (meshId && mesh) holdMesh(meshId, mesh);
  const held = meshId ? heldMesh()?.mesh : undefined;
  const solved = "solution" in outcome ? outcome : undefined;
  const preview = solved?.solution.steps.some((step) => !step.verified);
  if (held) {
    const picture = { problem, opening, preview, result: { ...(solved?.solution ?? UNSOLVED), mesh: held } };
    const outputs = solved && { specs: problem.outputs, readings: solved.readings };
    if (player && solved?.run)
      return (await player).play({ picture, outputs, verifying, conclude }, solved.run, signal);
    const before = useSolution.getState().picture;
    // A new mesh is shown even when its solve fails: the user needs its labels to mend the problem.
    if (solved || held !== before?.result.mesh || before.opening !== opening) {
      useMotion.getState().control?.close();
      useSolution.setState({ picture, outputs });
    }
  }
  return "failure" in outcome ? { kind: "failed", failure: outcome.failure } : { kind: preview ? "preview" : "solved" };
}

async function run(work: Work): Promise<void> {
  const controller = new AbortController();
  const since = performance.now();
  running = { problem: work.problem, controller, since, duringSlide: isSliding() };
  if (useSolution.getState().progress) useSolution.setState({ progress: undefined, residuals: [] });
  const outcome = await attempt(work, controller.signal).catch(
    (error): Outcome => ({ kind: "failed", failure: toFailure(error) }),
  );
  clearTimeout(overtaken);
  running = undefined;
  if (!controller.signal.aborted) {
    patience = Math.min(PATIENCE_MS.most, Math.max(PATIENCE_MS.least, 1.5 * (performance.now() - since)));
    const { picture } = useSolution.getState();
    if (picture?.opening !== work.opening) useMotion.getState().control?.close();
    useSolution.setState({
      last: { problem: work.problem, outcome, duringSlide: isSliding() },
      picture: picture?.opening === work.opening ? picture : undefined,
    });
  }
  follow();
}

/** Whether the last attempt leaves nothing to do. A preview will do only for as long as the slider moves. */
function lastStands(): boolean {
  const { last } = useSolution.getState();
  if (!last || last.superseded || !sameSolution(last.problem, useWork.getState().problem)) return false;
  return last.outcome.kind !== "preview" || isSliding();
}

/** One solve runs at a time, and the next is always of the newest problem. */
function follow(): void {
  const work = useWork.getState();
  const { preparing } = useSolution.getState();
  if (!running) {
    if (lastStands()) caughtUp();
    else if (!preparing) void run(work);
    return;
  }
  clearTimeout(overtaken);
  const { problem, controller, since } = running;
  if (sameSolution(problem, work.problem)) return;
  // Undone while solving, the picture is right as it stands. And a verification must not hold up the next preview.
  if (lastStands() || isPreviewed(problem)) controller.abort();
  // A preview may be setting the device up, and the next would have to begin that again.
  else if (!(running.duringSlide && isSliding()))
    overtaken = setTimeout(() => controller.abort(), since + patience - performance.now());
}

export function stopSolving(): void {
  rest();
  const { problem } = useWork.getState();
  const { last, preparing } = useSolution.getState();
  preparing?.abort();
  running?.controller.abort();
  useSolution.setState({ preparing: undefined, last: lastStands() ? last : { problem, outcome: { kind: "stopped" } } });
}

export function solveAgain(): void {
  running?.controller.abort();
  useSolution.setState({ last: undefined });
  follow();
}

export function solveLarge(): void {
  useWork.setState({ agreed: true });
  solveAgain();
}

function noteVerified(): void {
  const { picture, verified } = useSolution.getState();
  if (!isSliding() && (!picture?.preview || picture.partial) && picture?.result !== verified)
    useSolution.setState({ verified: picture?.result });
}

export function startSolving(): void {
  for (const store of [useSolution, useWork]) store.subscribe(noteVerified);
  useWork.subscribe((work, before) => (work.opening === before.opening ? follow() : solveAgain()));
  follow();
}

/** Runs work that ends in an edit. Meanwhile no solve starts, and Stop or newer such work cancels it. */
export async function prepare(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const preparing = new AbortController();
  useSolution.getState().preparing?.abort();
  useSolution.setState({ preparing, progress: undefined });
  try {
    await work(preparing.signal);
  } catch (error) {
    if (!preparing.signal.aborted) throw error;
  } finally {
    if (useSolution.getState().preparing === preparing) useSolution.setState({ preparing: undefined });
    follow();
  }
}
