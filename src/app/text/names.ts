import { CONSTANTS, FUNCTIONS } from "../../expression/builtins.ts";
import { coordinateNames } from "../../expression/tree.ts";
import { type Mesh, partsOf } from "../../mesh/mesh.ts";
import { LITERAL_KEYS } from "../../problem/mesh-schema.ts";
import { fieldsOf, type Problem } from "../../problem/schema.ts";
import type { Path } from "../../support/errors.ts";
import { kindOf } from "../model/labels.ts";
import { getIn } from "../model/paths.ts";

/** The last problem that was valid, and its mesh. The names come from those, since the text may be broken. */
export interface Known {
  problem: Problem;
  mesh?: Mesh;
}

export interface Name {
  value: string | number;
  /** What it is, in a word. */
  detail: string;
}

const CALCULUS = "dx dy dz dxx dyy dzz dxy grad div lap dot norm vector dt dtt".split(" ");

/** Outside the mesh, the keys under which text is no expression. */
const PLAIN_TEXT = new Set(
  "$schema title description source solve apply labels regions region components flux parameter".split(" "),
);

const named = (names: Iterable<string>, detail: string): Name[] => Array.from(names, (value) => ({ value, detail }));

const fields = ({ steps }: Problem) => named(steps.flatMap(fieldsOf), "field");

const parameters = (problem: Problem) => named(Object.keys(problem.parameters ?? {}), "parameter");

const keyAt = (path: Path) => String(path.findLast((key) => typeof key === "string"));

/** The labels of a condition are those of boundaries, and so on, unless a `dimension` beside them says otherwise. */
function labels(draft: unknown, path: Path, mesh: Mesh): Name[] {
  const key = keyAt(path);
  const holder = path.slice(0, path.lastIndexOf(key));
  const beside = (other: string) => getIn(draft, [...holder, other]);
  const onBoundary = key === "labels" && (holder.includes("boundary") || beside("flux") !== undefined);
  const usual = onBoundary || key === "of" ? mesh.d - 1 : mesh.d;
  const dimension = key === "region" ? mesh.d : Number(beside("dimension") ?? usual);
  const kind = kindOf(mesh, dimension);
  return partsOf(mesh, dimension).map(({ label, name }) => ({
    value: name ?? label,
    detail: name ? `${kind} ${label}` : kind,
  }));
}

/** The names that may be the whole value at a path: labels, fields or parameters. */
export function namesAt(draft: unknown, path: Path, { problem, mesh }: Known): Name[] {
  const key = keyAt(path);
  const inList = typeof path.at(-1) === "number";
  if (["parameters", "definitions"].includes(String(path[0])) || path.length < 3) return [];
  if (key === "parameter") return parameters(problem);
  if (key === "flux" || (inList && path[0] === "steps" && ["components", "to"].includes(key))) return fields(problem);
  const isLabel =
    path[0] === "mesh" ? inList && key === "of" : (inList && ["labels", "regions"].includes(key)) || key === "region";
  return isLabel && mesh ? labels(draft, path, mesh) : [];
}

function holdsExpression(path: Path): boolean {
  const [section] = path;
  if (section === "definitions" || (section === "outputs" && path.length === 2)) return true;
  if (section === "mesh") return !path.some((key) => LITERAL_KEYS.has(String(key)));
  return !PLAIN_TEXT.has(keyAt(path));
}

/** The words of the expression at a path, if that is one. */
export function wordsAt(path: Path, { problem, mesh }: Known): Name[] {
  if (!holdsExpression(path)) return [];
  const ofSolution = path[0] !== "mesh";
  const isFormula = path[0] === "outputs" && path.length === 2;
  const ofFields = [...fields(problem), ...named(CALCULUS, "function")];
  return [
    ...parameters(problem),
    ...named(Object.keys(problem.definitions ?? {}), "definition"),
    ...(isFormula
      ? named(Object.keys(problem.outputs ?? {}), "output")
      : named(coordinateNames(mesh?.dim ?? 3), "coordinate")),
    ...(ofSolution && !isFormula ? ofFields : []),
    ...named(CONSTANTS.keys(), "constant"),
    ...named(FUNCTIONS.keys(), "function"),
  ];
}
