import { CONSTANTS, FUNCTIONS } from "../../expression/builtins.ts";
import { NAME, tokenize } from "../../expression/tokens.ts";
import { axisOf } from "../../expression/tree.ts";
import { LITERAL_KEYS } from "../../problem/mesh-schema.ts";
import type { OutputSpec } from "../../problem/output-schema.ts";
import { solveSteps } from "../../problem/physics.ts";
import { fieldsOf, type Problem } from "../../problem/schema.ts";

/** Parameters, definitions and fields share one namespace. */
export const ownNames = (problem: Problem): string[] => [
  ...Object.keys(problem.parameters ?? {}),
  ...Object.keys(problem.definitions ?? {}),
  ...problem.steps.flatMap(fieldsOf),
];

/** Why a new parameter, definition or field cannot have this name. */
export function nameRefusal(problem: Problem, name: string): string | undefined {
  if (!NAME.test(name) || name.length > 100) return "A name is a letter followed by letters, digits or _.";
  if (ownNames(problem).includes(name)) return `"${name}" is in use already.`;
  if (axisOf(name) >= 0 || /^n[xyz]$/.test(name)) return `"${name}" is the name of a coordinate or a normal.`;
  if (FUNCTIONS.has(name) || tokenize(name)[0].kind !== "name") return `"${name}" is the name of a function.`;
  return undefined;
}

/** The first of the candidates that is free, or else the first with a number after it. */
export function freshName(problem: Problem, ...candidates: string[]): string {
  let name = candidates.find((candidate) => !nameRefusal(problem, candidate));
  for (let k = 1; !name; k++) if (!nameRefusal(problem, candidates[0] + k)) name = candidates[0] + k;
  return name;
}

/** Keys under which a string is neither an expression nor the name of a field. */
const WORDS = new Set([
  ...LITERAL_KEYS,
  "regions",
  "plane",
  "stabilization",
  "palette",
  "region",
  "source",
  "scheme",
  "subject",
]);

function mapExpressions<T>(value: T, change: (text: string) => string): T {
  if (typeof value === "string") return change(value) as T;
  if (Array.isArray(value)) return value.map((item) => mapExpressions(item, change)) as T;
  if (typeof value !== "object" || value === null) return value;
  // A condition's "labels" are names, but a mesh's are rules with expressions in them.
  const isWords = (key: string) => WORDS.has(key) || (key === "labels" && !("type" in value));
  const entries = Object.entries(value).map(([key, item]) => [key, isWords(key) ? item : mapExpressions(item, change)]);
  return Object.fromEntries(entries);
}

export const usesOf = (name: string): RegExp => new RegExp(`(?<![\\p{L}\\d_@])${name}(?![\\p{L}\\d_]|\\s*\\()`, "gu");

/** Renames a parameter, a definition or a field, wherever it is used. */
export function rename(problem: Problem, from: string, to: string): Problem {
  const within = <T>(value: T) => mapExpressions(value, (text) => text.replace(usesOf(from), to));
  // In a formula of outputs, the name of one of those is not the field's.
  const inOutput = (spec: OutputSpec) =>
    typeof spec === "string" && Object.hasOwn(problem.outputs ?? {}, from) ? spec : within(spec);
  const keyed = <T>(record: Record<string, T> | undefined, change: (value: T) => T) =>
    record &&
    Object.fromEntries(Object.entries(record).map(([key, value]) => [key === from ? to : key, change(value)]));
  return {
    ...problem,
    parameters: keyed(problem.parameters, (parameter) => parameter),
    definitions: keyed(problem.definitions, within),
    mesh: within(problem.mesh),
    steps: within(problem.steps),
    outputs:
      problem.outputs &&
      Object.fromEntries(Object.entries(problem.outputs).map(([name, spec]) => [name, inOutput(spec)])),
    view: within(problem.view),
  };
}

/** Why something cannot be renamed so. It might also take over a built-in one that is in use, such as the e of e^x. */
export function renameRefusal(problem: Problem, name: string): string | undefined {
  const steps = solveSteps(problem);
  const builtIn = [
    ...CONSTANTS.keys(),
    steps.some(({ time }) => time) && "t",
    steps.some(({ complex }) => complex) && "i",
  ];
  const isUsed = () => JSON.stringify(rename(problem, name, `${name}_`)) !== JSON.stringify(problem);
  const hides = builtIn.includes(name) && isUsed();
  return nameRefusal(problem, name) ?? (hides ? `"${name}" is in use already, with its built-in meaning.` : undefined);
}
