import { compile } from "../expression/compile.ts";
import { axisOf, named } from "../expression/tree.ts";
import { byComponent } from "../fem/datum.ts";
import { Calculus } from "../pde/calculus.ts";
import { normalNames } from "../space/holders.ts";
import { at, type Path, VfemError } from "../support/errors.ts";
import { plural } from "../support/words.ts";
import { isPaired } from "./complex/parts.ts";
import { fieldsOf, type Problem, type Step } from "./schema.ts";
import { scopeOf } from "./scope.ts";
import { needsCalculus } from "./symbolic.ts";

/** The solver would refuse this too, but would count each complex field as two. */
function checkComplexElasticity(step: Step, dim: number, path: Path): void {
  const count = fieldsOf(step).length / 2;
  if (!isPaired(step) || count === dim) return;
  const holders = "solve" in step ? step.equations : [step];
  const k = holders.findIndex(({ operator = {} }) => "elasticity" in operator);
  if (k < 0) return;
  const reason = `The operator acts on ${plural(dim, "field")}, but there ${count === 1 ? "is" : "are"} ${count}.`;
  throw new VfemError("input", reason, { path: [...path, ...("solve" in step ? ["equations", k] : []), "operator"] });
}

/** Checks what solving would not notice: names that hide a coordinate, unused definitions, and exact solutions. */
export function checkExpressions(problem: Problem, dim: number): void {
  const { parameters = {}, definitions = {}, steps } = problem;
  const refuseCoordinate = (name: string, path: Path) => {
    if (axisOf(name) < 0 || axisOf(name) >= dim) return;
    throw new VfemError("input", `"${name}" is a coordinate of this mesh. Choose another name.`, { path });
  };
  const context = { ...scopeOf(problem), dim, variables: steps.flatMap(fieldsOf) };
  for (const name of Object.keys(parameters)) refuseCoordinate(name, ["parameters", name]);
  for (const name of Object.keys(definitions)) {
    refuseCoordinate(name, ["definitions", name]);
    const others = normalNames(dim);
    if (needsCalculus(name, [], definitions)) {
      new Calculus({ ...context, own: context.variables, earlier: [], others }).expand(named(name));
    } else compile(named(name), { ...context, variables: [...context.variables, ...others] });
  }
  for (const [index, step] of steps.entries()) {
    checkComplexElasticity(step, dim, ["steps", index]);
    for (const [k, name] of fieldsOf(step).entries())
      refuseCoordinate(name, ["steps", index, "solve" in step ? "solve" : "apply", k]);
    if (!("solve" in step) || step.exact === undefined) continue;
    const variables = steps.slice(0, index).flatMap(fieldsOf);
    for (const source of byComponent(step.exact, step.solve.length, ["steps", index, "exact"])) {
      if ("datum" in source && typeof source.datum === "string") {
        const { datum } = source;
        at(source.path, () => compile(datum, { ...context, variables }));
      }
    }
  }
}
