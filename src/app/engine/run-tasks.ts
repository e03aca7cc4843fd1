import type { Frame, Result } from "../../problem/result.ts";
import type { Problem } from "../../problem/schema.ts";
import type { ProblemRunner, RunOptions } from "../../run/runner.ts";
import type { Simulation } from "../../run/time/simulation.ts";
import { VfemError } from "../../support/errors.ts";
import { paint, type Stroke } from "./brush.ts";
import { type Failure, toFailure } from "./failure.ts";
import { outputs, type Readings } from "./output-task.ts";
import type { TaskContext } from "./task.ts";

/** A run in time that has begun. The page then asks for its frames, so that it goes only as far as it is wanted. */
export interface RunStart extends Pick<Simulation, "from" | "to" | "frames"> {
  id: string;
  first: Frame;
}

export interface AdvanceRequest {
  id: string;
  /** A kept frame to go back to first. */
  rewind?: Frame;
  /** Other parameters or outputs, from now on. */
  problem?: Problem;
  strokes?: Stroke[];
  /** In a run with no end, how many frames to go on by. Only the last is sent, and with 0 that is the present one. */
  stride: number;
}

export interface AdvanceReply {
  frames: Frame[];
  /** The problem at the last instant. It is sent at the end, at a failure, and now and then for its reports. */
  solution?: Omit<Result, "mesh">;
  /** Sent at the end only. */
  readings?: Readings;
  failure?: Failure;
}

/** Frames that come quicker than this are sent together. */
const BATCH_MS = 40;
/** How often the page hears where the run is computed, and its notes. */
const REPORT_MS = 3000;

let live: { id: string; simulation: Simulation; problem: Problem; faulty: Readings; reported: number } | undefined;

export function endRun(): void {
  live?.simulation.dispose();
  live = undefined;
}

/** Tries `use` without each output that it refuses, so that a probe outside the mesh does not cost the run. */
async function withSoundOutputs<T>(problem: Problem, faulty: Readings, use: (problem: Problem) => Promise<T>) {
  for (;;) {
    const sound = Object.entries(problem.outputs ?? {}).filter(([name]) => !Object.hasOwn(faulty, name));
    try {
      return await use({ ...problem, outputs: Object.fromEntries(sound) });
    } catch (error) {
      const [section, name] = (error instanceof VfemError && error.details.path) || [];
      if (section !== "outputs" || !sound.some(([known]) => known === name)) throw error;
      faulty[name] = { failure: toFailure(error) };
    }
  }
}

/** Begins a run, and gives the problem at its start. `readings` has only the outputs that cannot be read. */
export async function startRun(runner: ProblemRunner, problem: Problem, options: RunOptions) {
  const faulty: Readings = {};
  const begin = async (preview: boolean) => {
    endRun();
    const simulation = await withSoundOutputs(problem, faulty, (sound) => runner.start(sound, { ...options, preview }));
    // Random, so that a new worker never repeats an id of the one before it.
    const id = String(Math.random());
    live = { id, simulation, problem, faulty, reported: -Infinity };
    const { from, to, frames } = simulation;
    const run: RunStart = { id, from, to, frames, first: (await simulation.next(options.signal)) as Frame };
    return { run, solved: await simulation.result({ signal: options.signal }), readings: faulty };
  };
  // A preview is worth having where the device takes the steps. On the CPU it would only mean computing the run twice.
  if (options.preview && "gpu" in navigator && (options.backend ?? problem.solver?.backend) !== "cpu") {
    const begun = await begin(true);
    const report = begun.solved.steps.findLast((step) => step.time);
    if (report?.backend === "gpu" && !report.verified) return begun;
  }
  return begin(false);
}

async function change(run: NonNullable<typeof live>, { rewind, problem, strokes = [] }: AdvanceRequest) {
  const { simulation } = run;
  if (problem) {
    run.faulty = {};
    await withSoundOutputs(problem, run.faulty, (sound) => simulation.update(sound));
    run.problem = problem;
  }
  if (!rewind && strokes.length === 0) return;
  await simulation.edit((present) => {
    const frame = rewind ?? present;
    for (const stroke of strokes) paint(frame.fields[stroke.field], simulation.mesh, stroke);
    return frame;
  });
}

/** Goes on with the run. Gives nothing if the worker no longer has it. */
export async function advance(request: AdvanceRequest, context: TaskContext): Promise<AdvanceReply | undefined> {
  const run = live;
  if (run?.id !== request.id) return undefined;
  const { simulation } = run;
  const { signal } = context;
  const reply: AdvanceReply = { frames: [] };
  const began = performance.now();
  let ended = false;
  try {
    await change(run, request);
    if (request.stride === 0) reply.frames = [await simulation.frame()];
    if (simulation.to === undefined) {
      for (let k = 0; k < request.stride; k++) reply.frames = [(await simulation.next(signal)) as Frame];
    } else {
      while (!ended && performance.now() - began < BATCH_MS) {
        const frame = await simulation.next(signal);
        if (frame) reply.frames.push(frame);
        ended = !frame;
      }
    }
    if (ended || began - run.reported > REPORT_MS) {
      const solved = await simulation.result({ signal });
      const { mesh: _, ...solution } = solved;
      run.reported = began;
      reply.solution = solution;
      if (ended) reply.readings = await outputs({ problem: run.problem, solved }, context);
    }
  } catch (error) {
    signal.throwIfAborted();
    reply.failure = toFailure(error);
    const { mesh, ...solution } = (await simulation.result().catch(() => undefined)) ?? {};
    if (mesh) reply.solution = solution as Omit<Result, "mesh">;
  }
  if ((ended || reply.failure) && live === run) endRun();
  context.giveAway(reply.frames.flatMap(({ fields, rates }) => [...Object.values(fields), ...Object.values(rates)]));
  return reply;
}
