import type { Problem } from "../../problem/schema.ts";
import { parseProblemText } from "../../problem/text.ts";
import { validateProblem } from "../../problem/validate.ts";
import { getIn, setIn } from "../model/paths.ts";
import { formatJson } from "./format.ts";

const COLUMNS = 46;
const DATA = ["mesh", "data"];
/** Stands for an embedded mesh, which would bury the rest and cannot be edited by hand. */
const ELIDED = "(the imported mesh)";

export const problemToText = (problem: Problem): string =>
  formatJson(problem.mesh.type === "embedded" ? setIn(problem, DATA, ELIDED) : problem, COLUMNS);

/** `before` supplies the mesh that the text leaves out. */
export function textToProblem(text: string, before: Problem): Problem {
  const value = parseProblemText(text);
  return validateProblem(getIn(value, DATA) === ELIDED ? setIn(value, DATA, getIn(before, DATA)) : value);
}
