import type { Result } from "../problem/result.ts";

type Solution = Pick<Result, "mesh" | "fields" | "steps" | "modes">;

/** The solution with each mode's fields beside the others, as `u_mode01`, so that they sort in their order. */
export function withModesAsFields({ modes = [], ...solution }: Solution): Solution {
  const report = solution.steps.findLast(({ eigenvalues }) => eigenvalues);
  if (!report) return solution;
  const fields = { ...solution.fields };
  const steps = modes.map((mode, k) => {
    const number = String(k + 1).padStart(String(modes.length).length, "0");
    const names = report.fields.map((name) => {
      let unique = `${name}_mode${number}`;
      while (Object.hasOwn(fields, unique)) unique += "_";
      fields[unique] = mode[name];
      return unique;
    });
    // As a step of its own, a mode of a displacement is written as a vector too.
    return { ...report, fields: names };
  });
  return { ...solution, fields, steps: [...solution.steps, ...steps] };
}
