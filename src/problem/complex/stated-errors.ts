import { mistake } from "../../expression/tokens.ts";
import { withoutPlace } from "../../pde/spelling.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import { quote } from "../../support/words.ts";
import type { Problem } from "../schema.ts";
import { complexFields, imaginaryDefinitions } from "./real-problem.ts";

/* A mistake is found in the real problem, but the user must be shown it in the complex one that they wrote. */

/** Keys under which the real problem holds what it made of their neighbours too: g of a, and λ and μ of E and ν. */
const DERIVED: readonly unknown[] = ["g", "lambda", "mu"];

const WORD = /\p{L}[\p{L}\d_]*/gu;

interface Place {
  path: Path;
  value: unknown;
}

const childOf = ({ path, value }: Place, key: Path[number]): Place => ({
  path: [...path, key],
  value: Object(value)[key],
});

/** A list of the real problem is the stated list twice over, or a list where one datum or operator was stated. */
function statedPlace(stated: Problem, path: Path): Place {
  return path.reduce<Place>(
    (place, key) => {
      if (typeof key === "number") return Array.isArray(place.value) ? childOf(place, key % place.value.length) : place;
      const child = childOf(place, key);
      return child.value === undefined && DERIVED.includes(key) ? place : child;
    },
    { path: [], value: stated },
  );
}

/** The first text at a place, or inside it, that has this name, and where in the text that is. */
function findName(place: Place, name: string): { path: Path; text: string; position: number } | undefined {
  const { path, value } = place;
  if (typeof value === "string") {
    const word = [...value.matchAll(WORD)].find(([found]) => found === name);
    return word && { path, text: value, position: word.index };
  }
  const keys = Array.isArray(value) ? [...value.keys()] : Object.keys(Object(value));
  return keys.map((key) => findName(childOf(place, key), name)).find(Boolean);
}

/** An error of `realProblem(stated)`, with its place in `stated`, which must be valid. Anything else comes back as it is. */
export function asStated(error: unknown, stated: Problem): unknown {
  if (!(error instanceof VfemError) || complexFields(stated).length === 0) return error;
  const { code, reason, details } = error;
  const [section, key] = details.path ?? [];
  if (!details.path || (section !== "steps" && section !== "definitions")) return error;
  const definition = imaginaryDefinitions(stated).find(([, imaginary]) => imaginary === key)?.[0];
  const place = statedPlace(stated, definition ? ["definitions", definition] : details.path);
  const derived = place.path.findIndex((key) => DERIVED.includes(key));
  const origin = derived < 0 ? place : statedPlace(stated, place.path.slice(0, derived));
  const { unknownName } = details;
  const found = unknownName && (findName(place, unknownName) ?? findName(origin, unknownName));
  if (found) {
    const { path, text, position } = found;
    return new VfemError(code, mistake(text, position, withoutPlace(reason)).reason, { ...details, path, position });
  }
  // Any other position is one in the text of the real or the imaginary part.
  if (typeof place.value === "string" && reason.endsWith(` of ${quote(place.value)})`))
    return new VfemError(code, reason, { ...details, path: place.path });
  return new VfemError(code, withoutPlace(reason), { ...details, path: place.path, position: undefined });
}
