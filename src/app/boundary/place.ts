import { useMemo } from "react";
import type { Mesh, Part } from "../../mesh/mesh.ts";
import { type Flow, flowOf } from "../../problem/flow.ts";
import type { SolveStep } from "../../problem/schema.ts";
import { type Conormals, conormalsOf } from "../equation/conormal.ts";
import { useSolved } from "../equation/use-solved.ts";
import { useStepIndex } from "../state/ui.ts";
import { useProblem } from "../state/work.ts";

/** The solve step in hand, with what its conditions need to know of its equations. */
export interface StepOnMesh {
  step: SolveStep;
  index: number;
  mesh: Mesh;
  conormals: Conormals;
  flow?: Flow;
}

/** One label of that step: the props of every form for a condition. */
export interface Place extends StepOnMesh {
  part: Part;
}

/** None while there is no mesh, or the step applies an operator. */
export function useStepOnMesh(): StepOnMesh | undefined {
  const index = useStepIndex();
  const problem = useProblem();
  const solved = useSolved();
  return useMemo(() => {
    const step = problem.steps[index];
    if (!solved || !("solve" in step)) return undefined;
    const { mesh } = solved;
    return { step, index, mesh, conormals: conormalsOf(problem, step, solved), flow: flowOf(problem, step, mesh.dim) };
  }, [problem, index, solved]);
}
