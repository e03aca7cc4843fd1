import { messageOf, VfemError } from "../support/errors.ts";
import { quote } from "../support/words.ts";
import { type Problem, VERSION } from "./schema.ts";
import { isCollection, validateProblem } from "./validate.ts";

/* Many problems in one file: {"version": 1, "problems": [{"savedAt": "2026-01-31T12:00:00.000Z", "problem": {…}}]}. */

export interface Entry<Stated = Problem> {
  /** In milliseconds since 1970. */
  savedAt?: number;
  problem: Stated;
}

export interface Collection {
  entries: Entry[];
  /** For each entry that is no valid problem, which it is and why. */
  refused: string[];
}

/** A problem to a line. They are written as they are, so that one which this release cannot open is not lost. */
export function collectionText(entries: Entry<unknown>[]): string {
  // A time that is out of range has no date, and is left out.
  const line = ({ savedAt, problem }: Entry<unknown>) =>
    JSON.stringify({ savedAt: new Date(savedAt ?? Number.NaN).toJSON() ?? undefined, problem });
  return `{"version": ${VERSION}, "problems": [\n${entries.map(line).join(",\n")}\n]}\n`;
}

/** A date in any other notation could be read with its day and month swapped. */
function timeOf(savedAt: unknown): number | undefined {
  const time = typeof savedAt === "string" && /^\d{4}-\d\d-\d\d/.test(savedAt) ? Date.parse(savedAt) : Number.NaN;
  return Number.isNaN(time) ? undefined : time;
}

function itemsOf(value: unknown): unknown[] {
  if (!isCollection(value)) return [{ problem: value }];
  const { version, problems } = value;
  if (typeof version === "number" && version > VERSION) {
    const reason = `This file has version ${version}, which is later than this vfem reads (${VERSION}). Open it with a newer vfem.`;
    throw new VfemError("input", reason);
  }
  if (!Array.isArray(problems)) throw new VfemError("input", "Expected a list.", { path: ["problems"] });
  return problems;
}

/** Reads the value of such a file, or of a single problem's. An entry with a mistake does not cost the others. */
export function readCollection(value: unknown): Collection {
  const collection: Collection = { entries: [], refused: [] };
  for (const [k, item] of itemsOf(value).entries()) {
    const { savedAt, problem = item } = Object(item);
    try {
      collection.entries.push({ savedAt: timeOf(savedAt), problem: validateProblem(problem) });
    } catch (error) {
      const { title } = Object(problem);
      collection.refused.push(
        `Problem ${k + 1}${typeof title === "string" ? `, ${quote(title)}` : ""}: ${messageOf(error)}`,
      );
    }
  }
  return collection;
}
