import { bounds, type Mesh, partsOf } from "../../mesh/mesh.ts";
import { complexFields, fluxNames } from "../../problem/complex/real-problem.ts";
import { isSpectral, type OutputSpec, outputSchema, SUMMARIES, summaryOf } from "../../problem/output-schema.ts";
import { solveSteps } from "../../problem/physics.ts";
import { fieldsOf, type Problem } from "../../problem/schema.ts";
import { locate } from "../../space/locate.ts";
import { supportOf } from "../../space/support.ts";
import { roundTo } from "../../support/numbers.ts";
import { listOf } from "../../support/words.ts";
import { nameRefusal, usesOf } from "./names.ts";

export const OUTPUT_KINDS = {
  value: "Value at a point",
  integral: "Integral",
  mean: "Mean",
  max: "Largest value",
  min: "Smallest value",
  flux: "Flux or force",
  eigenvalue: "Eigenvalue",
  frequency: "Frequency",
  formula: "Formula of outputs",
} as const;

export type OutputKind = keyof typeof OUTPUT_KINDS;

export function kindOf(spec: OutputSpec): OutputKind {
  if (typeof spec !== "object") return "formula";
  return (["value", "flux", "eigenvalue", "frequency", ...SUMMARIES] as const).find(
    (kind) => kind in spec,
  ) as OutputKind;
}

/** What it reads: an expression, the field of a flux, or the number of a mode. */
export function subjectOf(spec: OutputSpec): string | number {
  if (typeof spec !== "object") return spec;
  if ("value" in spec) return spec.value;
  if (isSpectral(spec)) return "eigenvalue" in spec ? spec.eigenvalue : spec.frequency;
  return "flux" in spec ? spec.flux : summaryOf(spec)[1];
}

/** `uy at (48, 52)`, `flux of T through left` */
export function describeOutput(spec: OutputSpec): string {
  if (typeof spec !== "object") return String(spec);
  if ("value" in spec) return `${spec.value} at (${spec.at.join(", ")})`;
  if ("flux" in spec)
    return `${spec.factor === undefined ? "" : `${spec.factor} × `}flux of ${spec.flux} through ${listOf(spec.labels)}`;
  if (isSpectral(spec)) return `${kindOf(spec)} of mode ${subjectOf(spec)}`;
  const [kind, subject] = summaryOf(spec);
  return `${kind} of ${subject}${spec.labels ? ` over ${listOf(spec.labels)}` : ""}`;
}

export function outputNameRefusal(problem: Problem, name: string): string | undefined {
  return Object.hasOwn(problem.outputs ?? {}, name) ? `"${name}" is in use already.` : nameRefusal(problem, name);
}

/** A free name made of these words, numbered if need be or if `numbered`. */
export function outputName(problem: Problem, words: (string | number)[], numbered = false): string {
  const joined = words.join("_").replace(/[^\p{L}\d]+/gu, "_");
  const stem = joined.replace(/^[\d_]+|_+$/g, "").slice(0, 40) || "output";
  for (let k = numbered ? 1 : 0; ; k++) {
    const name = k === 0 ? stem : `${stem}_${k}`;
    if (!outputNameRefusal(problem, name)) return name;
  }
}

/** The picture of a complex expression is its real part, and an output must say so. */
export function readable(problem: Problem, value: string): string {
  const mayBeComplex = complexFields(problem).length > 0 && !/^(real|imag|abs|arg)\([^()]*\)$/.test(value);
  return mayBeComplex ? `real(${value})` : value;
}

export const withOutput = (problem: Problem, name: string, spec: OutputSpec): Problem => ({
  ...problem,
  outputs: { ...problem.outputs, [name]: spec },
});

export function withoutOutput(problem: Problem, name: string): Problem {
  const others = Object.entries(problem.outputs ?? {}).filter(([other]) => other !== name);
  return { ...problem, outputs: others.length > 0 ? Object.fromEntries(others) : undefined };
}

/** Formulas that use it follow. */
export function renameOutput(problem: Problem, from: string, to: string): Problem {
  const entries = Object.entries(problem.outputs ?? {}).map(([name, spec]) => [
    name === from ? to : name,
    typeof spec === "string" ? spec.replace(usesOf(from), to) : spec,
  ]);
  return { ...problem, outputs: Object.fromEntries(entries) };
}

/** The middle of the mesh's box if the mesh holds it, and else the first node. */
function middleOf(mesh: Mesh): number[] {
  const { min, max } = bounds(mesh);
  const unit = 10 ** Math.floor(Math.log10((max[0] - min[0] || 1) / 100));
  const middle = min.map((low, p) => roundTo((low + max[p]) / 2, unit));
  const found = locate(mesh, supportOf(mesh, mesh.d), middle);
  const inside = found !== undefined && found.distance < 1e-9 * found.width;
  return inside ? middle : Array.from(mesh.points.subarray(0, mesh.dim), (x) => Number(x.toPrecision(12)));
}

/** An output of a kind that works as it stands, reading the same as `like` where that makes sense. */
export function freshOutput(kind: OutputKind, problem: Problem, mesh: Mesh, like?: OutputSpec): OutputSpec {
  const solved = solveSteps(problem).flatMap(fieldsOf);
  const field = solved.at(-1) ?? problem.steps.flatMap(fieldsOf)[0];
  const subject = typeof like === "object" && !isSpectral(like) ? subjectOf(like) : readable(problem, field);
  if (kind === "formula") return 0;
  if (kind === "eigenvalue" || kind === "frequency") return outputSchema.parse({ [kind]: 1 });
  if (kind === "value") return { value: subject, at: middleOf(mesh) };
  if (kind !== "flux") return outputSchema.parse({ [kind]: subject });
  const [side] = partsOf(mesh, mesh.d - 1);
  const fluxes = fluxNames(problem);
  return {
    flux: fluxes.find((name) => name === subject) ?? fluxes.at(-1) ?? field,
    labels: [side?.name ?? side?.label ?? 1],
  };
}
