import type { Frame } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import { ProblemRunner, type RunOptions } from "../run/runner.ts";
import type { Timed } from "./sliding.ts";

/** Gray and Scott's reaction from a smooth blot, on so many unit cells a side, with a frame at each unit of time. */
export function grayScott(cells: number): Problem {
  return {
    version: 1,
    parameters: { F: 0.037, k: 0.06 },
    definitions: { blot: `exp(-((x - ${cells / 2})^2 + (y - ${cells / 2})^2)/${(cells / 4) ** 2})` },
    mesh: { type: "box", cells: [cells, cells], max: [cells, cells] },
    steps: [
      {
        solve: ["u", "v"],
        initial: ["1 - blot/2", "blot/4"],
        time: { interval: 1 },
        equations: [{ pde: ["dt(u) = 0.2*lap(u) - u*v^2 + F*(1 - u)", "dt(v) = 0.1*lap(v) + u*v^2 - (F + k)*v"] }],
      },
    ],
  };
}

export interface Played {
  /** For each frame after the start. The counts in its report are its own. */
  frames: (Timed & { steps: number })[];
  last: Frame;
}

/** Plays a run as the page does, and times each frame. */
export async function play(problem: Problem, options: RunOptions, count: number): Promise<Played> {
  const runner = new ProblemRunner();
  const simulation = await runner.start(problem, { ...options, preview: true });
  const reportNow = async () => (await simulation.result()).steps[simulation.step];
  try {
    const played: Played = { frames: [], last: (await simulation.next()) as Frame };
    for (let before = await reportNow(); played.frames.length < count; ) {
      const began = performance.now();
      played.last = (await simulation.next()) as Frame;
      const seconds = (performance.now() - began) / 1000;
      const now = await reportNow();
      const [work, earlier] = [now.deviceWork, before.deviceWork];
      const deviceWork = work && {
        dispatches: work.dispatches - (earlier?.dispatches ?? 0),
        readBacks: work.readBacks - (earlier?.readBacks ?? 0),
        waits: work.waits - (earlier?.waits ?? 0),
        waitSeconds: work.waitSeconds - (earlier?.waitSeconds ?? 0),
      };
      const report = { ...now, iterations: now.iterations - before.iterations, deviceWork };
      played.frames.push({ report, seconds, steps: (now.time?.steps ?? 0) - (before.time?.steps ?? 0) });
      before = now;
    }
    return played;
  } finally {
    simulation.dispose();
    runner.dispose();
  }
}
