import type { z } from "zod";
import type { Path } from "../support/errors.ts";

export type Schema = z.core.$ZodType;

export const definitionOf = (schema: Schema) => (schema as z.core.$ZodTypes)._zod.def;

/** The branches of a schema that are neither unions nor wrappers such as `optional`. */
export function branchesOf(schema: Schema): Schema[] {
  const def = definitionOf(schema);
  if (def.type === "union") return def.options.flatMap(branchesOf);
  if (def.type === "lazy") return branchesOf(def.getter());
  return "innerType" in def ? branchesOf(def.innerType) : [schema];
}

/** What one branch allows under a key, or at an index. */
export function childOf(branch: Schema, key: Path[number]): Schema[] {
  const def = definitionOf(branch);
  if (def.type === "array") return typeof key === "number" ? [def.element] : [];
  if (def.type === "record") return typeof key === "string" ? [def.valueType] : [];
  return def.type === "object" && Object.hasOwn(def.shape, key) ? [def.shape[key]] : [];
}

/** Every branch that the schema allows at a path. */
export const schemasAt = (root: Schema, path: Path): Schema[] =>
  path.reduce((all, key) => all.flatMap((branch) => childOf(branch, key)).flatMap(branchesOf), branchesOf(root));

export const objectsAmong = (branches: Schema[]): z.ZodObject[] =>
  branches.filter((branch): branch is z.ZodObject => definitionOf(branch).type === "object");
