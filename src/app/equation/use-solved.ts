import { useMemo } from "react";
import type { Solved } from "../../problem/step.ts";
import { useMesh, useSolution } from "../state/solution.ts";

/** The mesh, with the fields that it had first. They only decide the sign of a line, which a slider does not change. */
export function useSolved(): Solved | undefined {
  const mesh = useMesh();
  const hasFields = useSolution(({ picture }) => Object.keys(picture?.result.fields ?? {}).length > 0);
  return useMemo(
    () => mesh && { mesh, fields: (hasFields && useSolution.getState().picture?.result.fields) || {} },
    [mesh, hasFields],
  );
}
