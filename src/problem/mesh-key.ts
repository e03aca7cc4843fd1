import { compile, type Scope } from "../expression/compile.ts";
import { VfemError } from "../support/errors.ts";
import { LIMITS } from "../support/limits.ts";
import { LITERAL_KEYS, type MeshSpec } from "./mesh-schema.ts";

/** The keys of counts, which the mesher rounds. */
const ROUNDED = new Set(["cells", "layers", "refine"]);

function canonical(value: unknown, key: string, scope: Scope): unknown {
  if (LITERAL_KEYS.has(key) || typeof value === "boolean") return value;
  if (Array.isArray(value)) return value.map((item) => canonical(item, key, scope));
  if (typeof value === "object" && value !== null) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, item]) => [name, canonical(item, name, scope)]);
  }
  try {
    const { constant, instructions, result } = compile(value as string | number, { ...scope, dim: LIMITS.dimension });
    if (constant === undefined) {
      return [result, instructions.map((step) => (step.kind === "constant" ? String(step.value) : step))];
    }
    return String(ROUNDED.has(key) ? Math.round(constant) : constant);
  } catch (error) {
    if (error instanceof VfemError) return ["invalid", value, error.message];
    throw error;
  }
}

/** Equal for two specifications when their expressions have the same values, so that they give the same mesh. */
export function meshKey(spec: MeshSpec, scope: Scope = {}): string {
  return JSON.stringify(canonical(spec, "", scope));
}
