import type { z } from "zod";
import { type Path, VfemError } from "../support/errors.ts";
import { listOf, plural, quote } from "../support/words.ts";
import { valueAdvice, wordHint } from "./key-hints.ts";
import { fieldsOf, type Problem, problemSchema, VERSION } from "./schema.ts";
import { objectsAmong, schemasAt } from "./schema-walk.ts";
import { parseProblemText } from "./text.ts";

type Issue = z.core.$ZodIssue;

const valueAt = (root: unknown, path: readonly PropertyKey[]): unknown =>
  path.reduce<unknown>((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root);

/** A wrong value under a right key counts for far less than an unknown key, which counts 1. */
const SLIGHT_MISFIT = 0.01;

/** How badly a value fits one branch of a union. Infinite if it is not even of the branch's type. */
function misfit(issues: Issue[]): number {
  return issues.reduce((sum, issue) => {
    if (issue.path.length > 1) return sum;
    if (issue.code === "unrecognized_keys") return sum + (issue.path.length === 0 ? issue.keys.length : 0);
    const alien =
      issue.code === "invalid_type" ||
      (issue.code === "invalid_union" && issue.errors.every((branch) => misfit(branch) === Infinity));
    return sum + (issue.path.length === 0 && alien ? Infinity : SLIGHT_MISFIT);
  }, 0);
}

/** An issue of the value at `path`, with its path from the root. */
const rooted = (path: readonly PropertyKey[], issue: Issue): Issue => ({ ...issue, path: [...path, ...issue.path] });

/** The issue that best explains a failure. A misspelt key comes first, since it also makes a needed one missing. */
function culprit(issues: Issue[]): Issue {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (issue.code === "invalid_key") return { ...issue.issues[0], path: issue.path };
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return issue;
  const best = issue.errors.reduce((a, b) => (misfit(b) < misfit(a) ? b : a));
  if (misfit(best) === Infinity) return issue;
  return rooted(issue.path, culprit(best));
}

const KINDS: Record<string, string> = {
  array: "a list",
  object: "an object",
  record: "an object",
  string: "text",
  int: "a whole number",
};

function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  return Array.isArray(value) ? "a list" : value !== null && typeof value === "object" ? "an object" : String(value);
}

function explain(issue: Issue, root: unknown): VfemError {
  const path = issue.path as Path;
  const found = valueAt(root, path);
  const fail = (reason: string, place = path) => new VfemError("input", reason, { path: place });
  const choices = (known: readonly unknown[]) => {
    const words = known.map(String);
    if (words.includes(found as string)) return fail(`Write ${found} without quotes.`);
    return fail(
      `Found ${describe(found ?? "nothing")}.${wordHint(String(found), words)} The choices are ${listOf(words)}.`,
    );
  };
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    const objects = objectsAmong(schemasAt(problemSchema, path));
    // Zod may have judged the value by another branch of a union than the one whose keys it has.
    const meant = objects.find(({ shape }) =>
      Object.keys(found as object).every((given) => Object.hasOwn(shape, given)),
    );
    const inner = meant?.safeParse(found).error?.issues;
    if (inner) return explain(rooted(path, culprit(inner)), root);
    const known = [...new Set(objects.flatMap(({ shape }) => Object.keys(shape)))];
    if (known.includes(key)) return fail(`The key "${key}" does not go with the other keys here.`, [...path, key]);
    return fail(`Unknown key ${quote(key)}.${wordHint(key, known)} The keys here are ${listOf(known)}.`, [
      ...path,
      key,
    ]);
  }
  if (found === undefined && path.length > 0) return fail(`The key "${path.at(-1)}" is missing.`);
  if (found === null && path.at(-2) === "dirichlet")
    return fail('A component cannot be left out with null. Name those that the condition holds for in "components".');
  if (issue.code === "invalid_value") return choices(issue.values);
  if (issue.code === "invalid_union" && "options" in issue && issue.options) return choices(issue.options);
  if (issue.code === "invalid_type") {
    const expected = KINDS[issue.expected] ?? `a ${issue.expected}`;
    return fail(`Expected ${expected}, but found ${describe(found)}.${valueAdvice(path)}`);
  }
  if (issue.code === "too_small" && issue.origin === "array")
    return fail(`The list needs at least ${plural(Number(issue.minimum), "entry", "entries")}.`);
  if (issue.code === "too_big" && issue.origin === "array")
    return fail(`The list may have at most ${plural(Number(issue.maximum), "entry", "entries")}.`);
  const message = issue.message.replace(/\.?$/, ".");
  return fail(issue.code === "invalid_union" ? `${message} Found ${describe(found)}.` : message);
}

/** Parameters, definitions and fields share one set of names. */
function checkNames({ parameters = {}, definitions = {}, steps, axisymmetric }: Problem): void {
  const taken = new Map(Object.keys(parameters).map((name) => [name, "a parameter"]));
  const claim = (name: string, path: Path) => {
    if (taken.has(name))
      throw new VfemError("input", `The name "${name}" already belongs to ${taken.get(name)}.`, { path });
  };
  for (const name of Object.keys(definitions)) {
    claim(name, ["definitions", name]);
    taken.set(name, "a definition");
  }
  for (const [index, step] of steps.entries()) {
    for (const [k, name] of fieldsOf(step).entries()) {
      claim(name, ["steps", index, "solve" in step ? "solve" : "apply", k]);
      taken.set(name, `a field of step ${index + 1}`);
    }
  }
  if (axisymmetric && taken.has("x")) {
    const reason = `x is the radius of an axisymmetric body, so it cannot be ${taken.get("x")} too. Rename that.`;
    throw new VfemError("input", reason, { path: ["axisymmetric"] });
  }
}

function checkKinds({ steps }: Problem): void {
  const index = steps.findIndex((step) => "solve" in step && step.time && step.modes);
  if (index < 0) return;
  const reason = 'A step has either "time" or "modes". For both, write two steps.';
  throw new VfemError("input", reason, { path: ["steps", index, "modes"] });
}

/** Whether this is the file in which the page saves all of a user's problems. */
export const isCollection = (value: unknown): value is { version?: unknown; problems: unknown } =>
  valueAt(value, ["problems"]) !== undefined && valueAt(value, ["steps"]) === undefined;

/** Checks the structure of a problem. What depends on the mesh, such as labels and shapes, is checked when it runs. */
export function validateProblem(value: unknown): Problem {
  if (isCollection(value))
    throw new VfemError("input", "This file holds many problems. Open it in the page, and save the one that you want.");
  const version = valueAt(value, ["version"]);
  if (typeof version === "number" && version > VERSION) {
    const reason = `This problem has version ${version}, which is later than this vfem reads (${VERSION}). Open it with a newer vfem.`;
    throw new VfemError("input", reason, { path: ["version"] });
  }
  const parsed = problemSchema.safeParse(value);
  if (!parsed.success) throw explain(culprit(parsed.error.issues), value);
  checkNames(parsed.data);
  checkKinds(parsed.data);
  return parsed.data;
}

export function validateMesh(mesh: unknown): Problem["mesh"] {
  const parsed = problemSchema.pick({ mesh: true }).safeParse({ mesh });
  if (parsed.success) return parsed.data.mesh;
  throw explain(culprit(parsed.error.issues), { mesh });
}

/** Reads and checks the text of a problem file, in any Unicode encoding, with comments and trailing commas. */
export const parseProblem = (data: string | Uint8Array): Problem => validateProblem(parseProblemText(data));
