import { bounds } from "../mesh/mesh.ts";
import type { Problem } from "../problem/schema.ts";
import { topDimension } from "../problem/step.ts";
import { formatNumber } from "../support/words.ts";
import { normsOf } from "./errors.ts";
import { errorIndicator } from "./indicator.ts";
import { eachMode, type WithModes } from "./modes.ts";
import type { Finding, Subject } from "./warnings/finding.ts";

/** The share of a mode's gradient that may be error. Its square is about the share of the eigenvalue that is. */
const MOST_ERROR = 0.25;
/** A mode that changes by less than this share across the domain is a constant, and its gradient is rounding. */
const FLAT = 1e-2;

/** Judges the last mode, which has the shortest waves. */
export function shortModes(
  problem: Problem,
  step: number,
  solved: WithModes,
  { statement }: Subject,
): Finding | undefined {
  const { mesh, components } = statement;
  if (!solved.modes || topDimension(statement) < mesh.d) return undefined;
  const modes = eachMode(problem, solved, step);
  const last = modes[modes.length - 1];
  const { estimate, gradient } = errorIndicator(problem, last, { step });
  const { min, max } = bounds(mesh);
  const width = Math.max(...max.map((x, p) => x - min[p]));
  const size = Math.hypot(...components.map((name) => normsOf(last, last.fields[name]).L2));
  if (!(estimate > MOST_ERROR * gradient && gradient * width > FLAT * size)) return undefined;
  return {
    kind: "wavelength",
    title: "The modes are too short for the mesh",
    value: estimate / gradient,
    text: `About ${formatNumber((100 * estimate) / gradient, 2)}% of the gradient of mode ${modes.length} is error, so its eigenvalue may be far too high.`,
    lesson:
      "Each mode has more waves than the one before, and a wave needs several cells. With too few, the mesh is " +
      "stiffer than the body: eigenvalues come out too high, and modes may come in the wrong order. Refine the " +
      "whole mesh, use quadratic elements (degree 2), or ask for fewer modes.",
  };
}
