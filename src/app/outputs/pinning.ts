import { useMemo } from "react";
import { evaluateConstant } from "../../expression/evaluate.ts";
import { fieldsOf } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import type { Pin } from "../../viewer/props.ts";
import { complaintOf } from "../../viewer/quantities/quantities.ts";
import { outputName, readable, withOutput } from "../model/outputs.ts";
import { setUi, toast, useUi } from "../state/ui.ts";
import { edit, useWork } from "../state/work.ts";

const HINT = "Click the picture where the value should be read. Escape cancels.";

export function setPinning(pinning: boolean): void {
  setUi({ pinning });
  if (pinning) toast(HINT);
  else if (useUi.getState().toast?.text === HINT) setUi({ toast: undefined });
}

/** Adds an output for what the picture shows. Labels, the indicator and the like are no expressions, so a field stands in. */
export function pin(at: number[], shown: string): void {
  const { problem } = useWork.getState();
  const ofMesh =
    shown.startsWith("@") || shown.startsWith("hat(") || Object.hasOwn(useUi.getState().cellFields ?? {}, shown);
  const value = ofMesh ? (problem.steps.flatMap(fieldsOf).at(-1) as string) : shown;
  const name = outputName(problem, [/^[\p{L}\d_]+$/u.test(value) ? value : "probe"], true);
  edit((before) => withOutput(before, name, { value: readable(before, value), at }));
  setPinning(false);
}

/** The points of the problem's outputs. */
export function usePins(): Pin[] {
  const outputs = useWork((work) => work.problem.outputs);
  const parameters = useWork((work) => (outputs ? work.problem.parameters : undefined));
  const definitions = useWork((work) => work.problem.definitions);
  return useMemo(() => {
    const scope = scopeOf({ parameters, definitions });
    return Object.entries(outputs ?? {}).flatMap(([name, spec]) => {
      if (typeof spec !== "object" || !("at" in spec)) return [];
      const point = () => spec.at.map((x) => evaluateConstant(x, scope));
      return complaintOf(point) ? [] : [{ name, point: point() }];
    });
  }, [outputs, parameters, definitions]);
}
