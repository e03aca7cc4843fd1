import { create } from "zustand";
import type { Problem } from "../../problem/schema.ts";
import type { Colouring } from "../../problem/view-schema.ts";
import { useWork } from "../state/work.ts";

export type Topic = "error" | "study" | "adapt" | "balance" | "solvers" | "freefem" | "dolfinx";

/** What the user has picked or typed in the Check tab. None of it is part of the problem. */
interface Choices {
  topic: Topic;
  step?: number;
  levels?: number;
  nodes?: number;
  region?: number;
  /** How the picture was coloured before it showed an error. */
  colouring?: Colouring;
}

export const useChoices = create<Choices>(() => ({ topic: "error" }));

export const choose = useChoices.setState;

function stepIn({ steps }: Problem, chosen: number | undefined): number {
  const fits = chosen !== undefined && chosen < steps.length && "solve" in steps[chosen];
  return fits ? chosen : steps.findLastIndex((step) => "solve" in step);
}

/** The solve step that is being checked: the last, unless another was picked. −1 if there is none. */
export const currentStep = (problem: Problem): number => stepIn(problem, useChoices.getState().step);

export function useCheckedStep(): number {
  const chosen = useChoices(({ step }) => step);
  return useWork(({ problem }) => stepIn(problem, chosen));
}

useWork.subscribe((work, before) => {
  if (work.opening !== before.opening) choose(({ topic }) => ({ topic }), true);
});
