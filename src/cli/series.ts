import { basename, dirname, extname, join } from "node:path";
import { frameName, frameVtu, pvdText } from "../export/series.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { isPaired } from "../problem/complex/parts.ts";
import { realProblem } from "../problem/complex/real-problem.ts";
import { fieldsOf, type Problem } from "../problem/schema.ts";
import type { RunOptions } from "../run/runner.ts";
import { VfemError } from "../support/errors.ts";
import { writeOutput } from "./files.ts";

/** Writes each frame beside NAME.pvd as it is made, so that a long run needs no memory for them. */
export function seriesWriter(path: string, problem: Problem): { options: RunOptions; finish(): Promise<void> } {
  const name = basename(path, extname(path));
  const steps = realProblem(problem).steps.map((step) => ({
    fields: fieldsOf(step),
    complex: isPaired(step) || undefined,
  }));
  const times: number[] = [];
  let mesh: Mesh;
  const options: RunOptions = {
    onMesh(built) {
      if (built.dim > 3)
        throw new VfemError("input", `A .pvd file holds up to three dimensions, and this mesh has ${built.dim}.`);
      mesh = built;
    },
    async onFrame(frame) {
      await writeOutput(join(dirname(path), frameName(name, times.length)), frameVtu(mesh, steps, frame));
      times.push(frame.time);
    },
  };
  return { options, finish: () => writeOutput(path, pvdText(name, times)) };
}
