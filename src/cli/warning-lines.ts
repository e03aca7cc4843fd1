import type { Warning } from "../check/warnings/warnings.ts";

export const NO_WARNINGS =
  "No warnings. That rules out some known pitfalls, and does not show that the answer is right: vfem study measures " +
  "how much it still depends on the mesh.";

/** A warning in brief, with its lesson only if that holds a remedy worked out for this problem. */
export const briefWarning = ({ title, text, lesson, remedy }: Warning): string =>
  `Warning: ${title}. ${text}${remedy ? `\n  ${lesson}` : ""}`;
