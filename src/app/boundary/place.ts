import { useMemo } from "react";
import type { Part } from "../../mesh/mesh.ts";
import type { Problem, SolveStep } from "../../problem/schema.ts";
import type { Solved } from "../../problem/step.ts";
import { type Topic, topicsOf } from "../../problem/topics.ts";
import { type Conormals, conormalsOf } from "../equation/conormal.ts";
import { useSolved } from "../equation/use-solved.ts";
import { useStepIndex } from "../state/ui.ts";
import { useProblem } from "../state/work.ts";

/** The solve step in hand, with what its conditions need to know of its equations. */
export interface StepOnMesh extends Solved {
  problem: Problem;
  step: SolveStep;
  index: number;
  conormals: Conormals;
  topics: Topic[];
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
    const conormals = conormalsOf(problem, step, solved);
    return { ...solved, problem, step, index, conormals, topics: topicsOf(problem, step, solved.mesh.dim) };
  }, [problem, index, solved]);
}
