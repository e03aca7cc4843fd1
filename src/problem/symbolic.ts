import { CONSTANTS } from "../expression/builtins.ts";
import { treeOf } from "../expression/parse.ts";
import type { Expression } from "../expression/tree.ts";
import { isCalculus } from "../pde/calculus.ts";
import { holds } from "../pde/trees.ts";
import { VfemError } from "../support/errors.ts";
import { isSteady, type Problem, type SolveStep } from "./schema.ts";

/** The texts among the values of some part of a problem. */
function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

type Definitions = Problem["definitions"];

/** Whether some node of a datum in `data` passes the test, in the datum itself or in a definition that it uses. */
function someNode(data: unknown, test: (node: Expression) => boolean, definitions: Definitions = {}): boolean {
  const texts = new Set(textsIn(data));
  const needs = (node: Expression) => {
    if (node.kind === "name" && Object.hasOwn(definitions, node.name)) texts.add(String(definitions[node.name]));
    return test(node);
  };
  for (const text of texts) {
    try {
      if (holds(treeOf(text), needs)) return true;
    } catch (error) {
      // Whoever evaluates the text reports its mistake, with its place.
      if (!(error instanceof VfemError)) throw error;
    }
  }
  return false;
}

/** Whether some datum in `data` uses one of these names, itself or through definitions. */
export const usesName = (data: unknown, names: readonly string[], definitions?: Definitions): boolean =>
  someNode(data, (node) => node.kind === "name" && names.includes(node.name), definitions);

/** Whether some datum in `data` uses these fields or vector calculus, itself or through definitions. */
export function needsCalculus(data: unknown, fields: readonly string[], definitions?: Definitions): boolean {
  // In the data of its own step, a field called e has always meant the number.
  const names = fields.filter((name) => !CONSTANTS.has(name));
  return someNode(data, (node) => (node.kind === "name" ? names.includes(node.name) : isCalculus(node)), definitions);
}

export const isTyped = ({ equations }: SolveStep): boolean => equations.some(({ pde }) => pde !== undefined);

/** Whether the step's terms come from differentiating it: it is typed, or its data use its own fields or derivatives. */
export function isSymbolic(step: SolveStep, { definitions }: Pick<Problem, "definitions">): boolean {
  const data = [step.equations.map(({ operator, f }) => [operator, f]), step.boundary?.map(({ robin }) => robin)];
  const masses = isSteady(step) ? [] : step.equations.map(({ dt, dtt }) => [dt, dtt]);
  return isTyped(step) || needsCalculus([data, masses], step.solve, definitions);
}

/** For a tool that knows steady steps only, and would otherwise pass over `time` or `modes`. */
export function refuseUnsteady({ steps }: Pick<Problem, "steps">, index: number, tool: string): void {
  const step = steps[index];
  if (!("solve" in step) || isSteady(step)) return;
  const key = step.time ? "time" : "modes";
  throw new VfemError("input", `${tool} needs a steady step, and this one has "${key}".`, {
    path: ["steps", index, key],
  });
}
