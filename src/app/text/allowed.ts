import { problemSchema } from "../../problem/schema.ts";
import { branchesOf, childOf, definitionOf, objectsAmong, type Schema } from "../../problem/schema-walk.ts";
import type { Path } from "../../support/errors.ts";
import { getIn } from "../model/paths.ts";

/** The values of a branch that allows only a few. */
export function choicesOf(branch: Schema): unknown[] {
  const def = definitionOf(branch);
  if (def.type === "enum") return Object.values(def.entries);
  if (def.type === "literal") return def.values;
  return def.type === "boolean" ? [true, false] : [];
}

/** How many of a value's keys an object has no place for. A `"type": "box"` fits only the object of a box. */
function misfitOf(branch: Schema, value: unknown): number {
  if (definitionOf(branch).type !== "object" || typeof value !== "object" || value === null) return 0;
  const fits = ([key, given]: [string, unknown]) =>
    childOf(branch, key).some((child) => definitionOf(child).type !== "literal" || choicesOf(child).includes(given));
  return Object.entries(value).filter((entry) => !fits(entry)).length;
}

/** Leaves out the objects that suit the value less well than another does. */
function bestFor(branches: Schema[], value: unknown): Schema[] {
  const least = Math.min(...objectsAmong(branches).map((branch) => misfitOf(branch, value)));
  return branches.filter((branch) => misfitOf(branch, value) <= least);
}

/** What the schema allows at a path of a problem that is still being written, in view of what stands round it. */
export function allowedAt(draft: unknown, path: Path): Schema[] {
  if (path.length === 0) return [problemSchema];
  const parents = allowedAt(draft, path.slice(0, -1));
  const branches = parents.flatMap((parent) => childOf(parent, path[path.length - 1])).flatMap(branchesOf);
  return bestFor(branches, getIn(draft, path));
}
