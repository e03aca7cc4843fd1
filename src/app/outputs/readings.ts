import { runTask } from "../engine/client.ts";
import { toFailure } from "../engine/failure.ts";
import type { Readings } from "../engine/output-task.ts";
import { useMotion } from "../state/motion.ts";
import { isShown, sameSolution, useSolution, useStatus } from "../state/solution.ts";
import { useWork } from "../state/work.ts";

let reading = false;

/** A solve reads the outputs itself. This reads them again when they change and the solution does not. */
async function refresh(): Promise<void> {
  const { picture, outputs } = useSolution.getState();
  const { problem, opening } = useWork.getState();
  const current =
    picture?.opening === opening && !picture.preview && !picture.partial && sameSolution(picture.problem, problem);
  if (reading || !current || !outputs || outputs.specs === problem.outputs) return;
  reading = true;
  const readings = await runTask("outputs", { problem, solved: picture.result }).catch(
    (error): Readings =>
      Object.fromEntries(Object.keys(problem.outputs ?? {}).map((name) => [name, { failure: toFailure(error) }])),
  );
  reading = false;
  if (useSolution.getState().picture === picture)
    useSolution.setState({ outputs: { specs: problem.outputs, readings } });
  else await refresh();
}

export function startReading(): void {
  for (const store of [useSolution, useWork]) store.subscribe(() => void refresh());
}

/** The latest reading of an output, and whether it is that of the problem in hand. In a run it is that of the frame on show. */
export function useReading(name: string): { reading?: Readings[string]; current: boolean; midway?: boolean } {
  const spec = useWork((work) => work.problem.outputs?.[name]);
  const opening = useWork((work) => work.opening);
  const outputs = useSolution((solution) => (solution.picture?.opening === opening ? solution.outputs : undefined));
  const { kind } = useStatus();
  const atFrame = useMotion((motion) => motion.outputs);
  const known = outputs && Object.hasOwn(outputs.readings, name);
  const unchanged = useWork((work) => typeof spec === "object" || outputs?.specs === work.problem.outputs);
  if (atFrame) {
    const value = Object.hasOwn(atFrame, name) ? atFrame[name] : Number.NaN;
    const fault = known && "failure" in outputs.readings[name] ? outputs.readings[name] : undefined;
    return { reading: Number.isNaN(value) ? fault : { value }, current: isShown(kind), midway: true };
  }
  return {
    reading: known ? outputs.readings[name] : undefined,
    current: kind === "solved" && unchanged && outputs?.specs?.[name] === spec,
  };
}
