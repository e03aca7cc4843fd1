import { discretize } from "../../fem/discretize.ts";
import type { Statement } from "../../fem/statement.ts";
import { axisymmetricMesh } from "../../mesh/axisymmetric.ts";
import { type Mesh, nodeCount } from "../../mesh/mesh.ts";
import { meshOfDegree } from "../../mesh/quadratic/quadratic.ts";
import { checkOutputs } from "../../output/outputs.ts";
import { checkExpressions } from "../../problem/check-expressions.ts";
import { realProblem } from "../../problem/complex/real-problem.ts";
import { problemDegree } from "../../problem/degrees.ts";
import { findUnanchored } from "../../problem/equilibrium.ts";
import { fieldsOf, isSteady, type Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { type Solved, statementOf } from "../../problem/step.ts";
import { usesName } from "../../problem/symbolic.ts";
import { validateProblem } from "../../problem/validate.ts";
import { rampOf } from "../../run/ramp.ts";
import { at, VfemError } from "../../support/errors.ts";
import { pacer } from "../../support/pacer.ts";
import { isRamped } from "./drivers.ts";
import { meshFile } from "./mesh-file.ts";
import { Names } from "./names.ts";
import { introLines, meshLines, parameterLines, TOOLS } from "./opening.ts";
import { OutputScript } from "./outputs.ts";
import { refuseUnstatable } from "./refuse.ts";
import type { Setting } from "./setting.ts";
import { stepScript } from "./step-script.ts";
import { type Regions, Tags } from "./tags.ts";
import { TOOLS_TEXT } from "./tools.ts";
import { Translator } from "./translate.ts";

/** Up to this many nodes a step is checked as a solve would, for data that are not finite and a body that is not held. */
const MOST_CHECKED_NODES = 200_000;

/** Fields of 1 stand in for the solution, which is never computed here. */
function blankSolution(problem: Problem, mesh: Mesh): Solved {
  const ones = new Float64Array(nodeCount(mesh)).fill(1);
  return { mesh, fields: Object.fromEntries(problem.steps.flatMap(fieldsOf).map((name) => [name, ones])) };
}

function checkedStatement(problem: Problem, index: number, solved: Solved): Statement | undefined {
  const step = problem.steps[index];
  if (!("solve" in step)) return undefined;
  const statement = statementOf(problem, index, solved);
  const earlier = problem.steps.slice(0, index).flatMap(fieldsOf);
  const standsAlone = isSteady(step) && !statement.nonlinear && !usesName(step, earlier, problem.definitions);
  if (standsAlone && nodeCount(solved.mesh) <= MOST_CHECKED_NODES) findUnanchored(discretize(statement));
  return statement;
}

/** The regions of each step: those with an equation, or those where all that an operator is applied to has values. */
function domainsOf({ steps }: Problem, statements: Setting["statements"], tags: Tags, d: number): Regions[] {
  const domains: Regions[] = [];
  for (const [index, step] of steps.entries()) {
    const parts = statements[index]?.equations.flatMap(({ dimension, parts }) => (dimension === d ? parts : []));
    const inputs = ("to" in step ? step.to : []).map((field, k) => {
      const domain = domains[steps.findIndex((other) => fieldsOf(other).includes(field))];
      if (domain && fieldsOf(step).length > k) return domain;
      const reason = domain ? '"to" needs as many fields as "apply".' : `No earlier step gives the field "${field}".`;
      throw new VfemError("input", reason, { path: ["steps", index, "to", k] });
    });
    if ("to" in step && inputs.length < step.apply.length)
      throw new VfemError("input", '"to" needs as many fields as "apply".', { path: ["steps", index, "to"] });
    domains.push(
      parts ? tags.of(d, parts) : tags.everywhere.filter((label) => inputs.every((own) => own.includes(label))),
    );
  }
  return domains;
}

/** A name for files that a shell and Python both take as it is. */
function stemOf(name: string): string {
  const stem = name.replace(/[^\p{L}\p{N}_.-]+/gu, "-").replace(/^[.-]+/, "") || "problem";
  return stem.toLowerCase() === TOOLS ? `${stem}-problem` : stem;
}

/**
 * The files that hand a problem to DOLFINx, by name: the script `NAME.py`, its mesh, and the tools that it imports.
 * Nothing is solved, so the problem may be larger than vfem can take.
 */
export function dolfinxFiles(given: Problem, onMesh: Mesh, name = "problem"): Record<string, string | Uint8Array> {
  const stated = validateProblem(given);
  refuseUnstatable(stated, onMesh);
  const problem = realProblem(stated);
  const mesh = at(["mesh"], () =>
    axisymmetricMesh(meshOfDegree(onMesh, problemDegree(problem)), !!problem.axisymmetric),
  );
  checkExpressions(problem, mesh.dim);
  checkOutputs(problem, mesh, pacer());
  const { steps, parameters, definitions } = problem;
  const solved = blankSolution(problem, mesh);
  const statements = steps.map((_, index) => at(["steps", index], () => checkedStatement(problem, index, solved)));
  const tags = new Tags(mesh);
  const domains = domainsOf(problem, statements, tags, mesh.d);
  tags.splitFacets(domains);

  const ramps = steps.flatMap((step, index) =>
    "solve" in step && isRamped(step, statements[index] as Statement) ? rampOf(problem, step, ["steps", index]) : [],
  );
  const ramped = [...new Set(ramps.flatMap((ramp) => ramp?.parameter ?? []))];
  const names = new Names([...Object.keys({ ...parameters, ...definitions }), ...steps.flatMap(fieldsOf)]);
  const python = new Translator(scopeOf(problem), mesh.dim, names, ramped);
  const setting = { problem, mesh, tags, names, python, statements, domains };
  const scripts = steps.map((_, index) => at(["steps", index], () => stepScript(setting, index)));
  const outputs = new OutputScript(
    setting,
    solved,
    scripts.map(({ hasRobin }) => hasRobin),
  ).lines();

  const stem = stemOf(name);
  const meshName = `${stem}-mesh.npz`;
  const body = [
    ...parameterLines(setting),
    ...meshLines(setting, meshName, ramped),
    ...scripts.flatMap(({ lines }) => lines),
    ...outputs,
  ];
  return {
    [`${stem}.py`]: `${[...introLines(setting, stem, body), ...body].join("\n")}\n`,
    [meshName]: meshFile(mesh, tags, problemDegree(problem)),
    [`${TOOLS}.py`]: TOOLS_TEXT,
  };
}
