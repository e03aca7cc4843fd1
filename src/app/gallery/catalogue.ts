import { solveSteps } from "../../problem/physics.ts";
import type { Problem } from "../../problem/schema.ts";
import { SUBJECT_TITLES, SUBJECTS, type Subject } from "../../problem/subjects.ts";
import { KINDS } from "./kinds.ts";

/** What the gallery knows of an example. */
export interface Card {
  name: string;
  title: string;
  description?: string;
  /** It is listed under the first, and found under all. */
  subjects: Subject[];
  kinds: string[];
  /** All that a search reads. */
  text: string;
}

export interface Filter {
  query: string;
  subject?: Subject;
  kind?: string;
}

const SYNONYMS: Partial<Record<Subject, string>> = {
  heat: "thermal temperature",
  electrostatics: "electric",
  magnetostatics: "magnetic",
  elasticity: "solid structural mechanics stress",
  flow: "fluid CFD",
  acoustics: "sound waves",
};

/** Without its problem, which may have failed to load, an example is known by its name alone. */
export function cardOf(name: string, problem?: Problem): Card {
  const { title = name, description } = problem ?? {};
  const main = problem?.subject ?? SUBJECTS.find((subject) => name.startsWith(subject)) ?? "mathematics";
  const ofSteps = (problem ? solveSteps(problem) : []).flatMap(({ subject = main }) =>
    subject === "mathematics" ? [] : subject,
  );
  const subjects = [...new Set([main, ...ofSteps])];
  const kinds = KINDS.filter(({ holds }) => problem && holds(problem));
  const words = [
    ...subjects.flatMap((subject) => [SUBJECT_TITLES[subject], SYNONYMS[subject]]),
    ...kinds.flatMap((kind) => [kind.title, kind.words]),
  ];
  const text = [name, title, description, ...words].join(" ");
  return { name, title, description, subjects, kinds: kinds.flatMap((kind) => kind.title ?? []), text };
}

/** In lower case and without accents, so that "peclet" finds Péclet. */
function wordsOf(text: string): string[] {
  const plain = text.normalize("NFKD").replace(/\p{M}|['’]s\b/gu, "");
  return plain.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/** Whether each word of the query starts a word of the text. A plural finds its singular. */
export function matches(text: string, query: string): boolean {
  if (query === "") return true;
  const words = wordsOf(text);
  return wordsOf(query).every((wanted) => words.some((word) => word.startsWith(wanted) || `${word}s` === wanted));
}

export const passes = (card: Card, { query, subject, kind }: Filter): boolean =>
  (!subject || card.subjects.includes(subject)) && (!kind || card.kinds.includes(kind)) && matches(card.text, query);
