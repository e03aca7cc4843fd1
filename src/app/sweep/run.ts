import { sweptOutputs } from "../../check/sweep/stand-ins.ts";
import { failedPoint, type SweepPoint } from "../../check/sweep/types.ts";
import { Engine } from "../engine/client.ts";
import { toError } from "../engine/failure.ts";
import type { SweepRequest } from "./task.ts";

const LOST = "The solver stopped on this value. It may have run out of memory.";

/**
 * Sweeps in a worker of its own, so that the sliders stay quick meanwhile and Stop is immediate. A value that kills the
 * worker is a gap like any other, and a new worker takes the rest.
 */
export async function runSweep(request: SweepRequest, signal: AbortSignal, onPoint: (point: SweepPoint) => void) {
  const outputs = Object.keys(sweptOutputs(request.problem));
  let done = 0;
  const onProgress = (point: SweepPoint) => {
    done++;
    if (!signal.aborted) onPoint(point);
  };
  while (done < request.values.length && !signal.aborted) {
    const engine = new Engine();
    const end = () => engine.end();
    signal.addEventListener("abort", end);
    const reply = await engine.run("sweep", { ...request, values: request.values.slice(done) }, { onProgress });
    signal.removeEventListener("abort", end);
    end();
    if (reply && "failure" in reply) throw toError(reply.failure);
    if (!reply && done < request.values.length) onProgress(failedPoint(request.values[done], outputs, LOST));
  }
}
