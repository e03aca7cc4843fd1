import type { Mesh } from "../../mesh/mesh.ts";
import type { Problem, SolveStep } from "../../problem/schema.ts";
import { isSymbolic } from "../../problem/symbolic.ts";
import { type Path, VfemError } from "../../support/errors.ts";

export const cannotState = (what: string, why: string, path?: Path): VfemError =>
  new VfemError("input", `The DOLFINx script cannot state ${what}. ${why}`.trim(), { path });

/** The keys that the script states, or that change no result. Any other is refused, as a new one must be until it is added. */
const KNOWN = {
  problem:
    "$schema version title subject description parameters definitions mesh steps outputs solver view axisymmetric",
  step: "solve subject degree data complex equations boundary exact initial ramp time initialRate modes",
  equation: "pde operator f dt dtt regions dimension",
  material: "lambda mu E nu plane expansion",
  condition: "labels components dimension dirichlet robin periodic total",
  time: "from to steps scheme tolerance frames interval",
  output: "value at flux labels dimension factor integral mean max min eigenvalue frequency reference",
};

const REASONS: Record<string, string> = {
  stabilization: "Leave it out, and refine the mesh until the flow needs none.",
  region: "Take the flux through a boundary of the domain, or integrate the gradient.",
};

function refuseOtherKeys(spec: object, kind: keyof typeof KNOWN, path: Path): void {
  const known = KNOWN[kind].split(" ");
  const [key] = Object.entries(spec).find(([key, value]) => !known.includes(key) && (value ?? false) !== false) ?? [];
  if (key) throw cannotState(`"${key}"`, REASONS[key] ?? "", [...path, key]);
}

function refuseInStep(problem: Problem, step: SolveStep, { d }: Mesh, path: Path): void {
  const { equations, boundary = [], time } = step;
  const refuse = (what: string, why: string, ...keys: Path) => {
    throw cannotState(what, why, [...path, ...keys]);
  };
  refuseOtherKeys(step, "step", path);
  for (const [k, equation] of equations.entries()) {
    const { operator = {}, dimension = d } = equation;
    const place = [...path, "equations", k];
    refuseOtherKeys(equation, "equation", place);
    if ("elasticity" in operator)
      refuseOtherKeys(operator.elasticity, "material", [...place, "operator", "elasticity"]);
    if (dimension < d - 1)
      refuse(`an equation of dimension ${dimension}`, "It integrates over cells and their sides.", "equations", k);
  }
  if (equations.every(({ dimension = d }) => dimension < d))
    refuse("a step with no equation on cells", "", "equations");
  for (const [k, condition] of boundary.entries()) {
    const { robin, dimension = d - 1 } = condition;
    refuseOtherKeys(condition, "condition", [...path, "boundary", k]);
    if (robin && dimension !== d - 1)
      refuse(`a Robin condition of dimension ${dimension}`, "It has them on the sides of cells.", "boundary", k);
  }
  if (step.data === "interpolated" && isSymbolic(step, problem))
    refuse("interpolated data in a typed or nonlinear step", 'Leave out "data".', "data");
  if (!time) return;
  refuseOtherKeys(time, "time", [...path, "time"]);
  if (time.to === undefined) refuse("a run with no end", 'Add "to".', "time");
  if (time.scheme === "forward-euler") refuse('"forward-euler"', "Choose an implicit scheme.", "time", "scheme");
}

/** Refuses by name whatever a script would otherwise pass over. */
export function refuseUnstatable(problem: Problem, mesh: Mesh): void {
  if (mesh.dim > 3) throw cannotState(`a mesh in ${mesh.dim} dimensions`, "DOLFINx has 1 to 3.", ["mesh"]);
  refuseOtherKeys(problem, "problem", []);
  for (const [index, step] of problem.steps.entries())
    if ("solve" in step) refuseInStep(problem, step, mesh, ["steps", index]);
  for (const [name, spec] of Object.entries(problem.outputs ?? {}))
    if (typeof spec === "object") refuseOtherKeys(spec, "output", ["outputs", name]);
}
