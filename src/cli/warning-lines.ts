import type { Remedy } from "../check/warnings/finding.ts";
import type { Warning } from "../check/warnings/warnings.ts";
import { formatPath } from "../support/errors.ts";

export const NO_WARNINGS =
  "No warnings. That rules out some known pitfalls, and does not show that the answer is right: vfem study measures " +
  "how much it still depends on the mesh.";

const ADAPT = "Run vfem adapt PROBLEM.json --data --out NEW.json, and solve that.";

/** What stands in for the page's button. */
const HOW: Record<Remedy["kind"], string> = {
  quadrature: 'Give the step "data": "quadrature".',
  align: ADAPT,
  refine: ADAPT,
  region: "Give that region its own equation or condition.",
};

/** The lesson, and for unresolved data where they stand in the file and what to type. */
export function adviceOf({ lesson, path, remedy }: Warning): string {
  return path && remedy ? `${lesson}\n  The datum is ${formatPath(path)}. ${HOW[remedy.kind]}` : lesson;
}

/** A warning in brief, with its advice only if that was worked out for this problem. */
export function briefWarning(warning: Warning): string {
  const line = `Warning: ${warning.title}. ${warning.text}`;
  return warning.remedy ? `${line}\n  ${adviceOf(warning)}` : line;
}
