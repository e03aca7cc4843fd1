import { useMemo } from "react";
import { solveSteps } from "../../problem/physics.ts";
import { useViewing } from "../context.ts";
import type { System } from "./system.ts";

/** The system of the step whose field the view names, or else of the last step; and that step's fields. */
export function useSystem(): { system: System; fields: string[] } {
  const { props, view, quantities } = useViewing();
  const { physics } = quantities;
  const { mesh, fields } = props.result;
  const names = view.show?.split(/[^\p{L}\d_]+/u) ?? [];
  const steps = solveSteps(physics);
  const chosen = steps.findLast((step) => step.solve.some((name) => names.includes(name))) ?? steps.at(-1);
  const step = chosen ? physics.steps.indexOf(chosen) : 0;
  const { version, mesh: spec } = props.problem;
  const system = useMemo(
    () => ({ problem: { version, mesh: spec, ...physics }, step, result: { mesh, fields } }),
    [version, spec, physics, step, mesh, fields],
  );
  return { system, fields: chosen?.solve ?? [] };
}
