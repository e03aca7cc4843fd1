import { coordinateNames } from "../../../expression/tree.ts";
import type { Part } from "../../../mesh/mesh.ts";
import type { Problem, SolveStep } from "../../../problem/schema.ts";
import type { Solved } from "../../../problem/step.ts";
import type { Topic } from "../../../problem/topics.ts";
import type { Kind } from "../conditions.ts";
import type { Values } from "./pattern.ts";

/** The fields of a topic on one label. */
export interface Site extends Solved {
  problem: Problem;
  step: SolveStep;
  part: Part;
  topic: Topic;
}

/** One field's condition, with patterns for its data. */
export interface Form {
  kind: Kind;
  g: string;
  a?: string;
  total?: true;
}

/** What the user gives: a number, or a vector with one hole an axis. */
export interface Input {
  keys: string[];
  /** TeX. */
  symbol: string;
  caption: string;
  /** Its whole name, where the caption is short for it. */
  name?: string;
}

/** A condition under the name that its subject has for it. */
export interface Preset {
  id: string;
  title: string;
  /** One for each field of the topic. A field that is left out has no flux. */
  forms: Form[];
  /** Other ways in which a file may write the same. A hole that they lack is 0. */
  spellings?: Form[][];
  inputs?: Input[];
  /** The values that it starts with. The others are 0. */
  start?: () => Values;
  /** Whether it starts with the values of another boundary that has it, as both face the same surroundings. */
  shared?: boolean;
  /** What it states, in TeX, given the TeX of the field and of what flows in. */
  law?: (field: string, flux: string) => string;
  note?: string;
  /** Why it cannot hold on this label. */
  refusal?: string;
  /** Whether it needs no normal and no area, and so also suits a point, an edge or a region. */
  anywhere?: boolean;
  /** The scale of temperature that its formula takes for granted. */
  scale?: "kelvin" | "°C";
}

export const given = (g: string): Form => ({ kind: "dirichlet", g });
export const inflow = (g: string): Form => ({ kind: "neumann", g });
export const total = (g: string): Form => ({ kind: "neumann", g, total: true });
export const robin = (a: string, g: string): Form => ({ kind: "robin", a, g });

export const NATURAL = inflow("0");

/** What holds where nothing is said. Every subject's list starts with it. */
export const natural = (id: string, title: string): Preset => ({ id, title, forms: [], anywhere: true });

export const scalar = (key: string, symbol: string, caption: string, name?: string): Input => ({
  keys: [key],
  symbol,
  caption,
  name,
});

/** The forms and the input of a vector that is given component by component. */
export function vector(
  { mesh }: Site,
  formOf: (g: string) => Form,
  named: Omit<Input, "keys">,
): Pick<Preset, "forms" | "inputs"> {
  const keys = coordinateNames(mesh.dim);
  return { forms: keys.map((axis) => formOf(`{${axis}}`)), inputs: [{ keys, ...named }] };
}

/** The forms of a flux a (outside − u), which a file states as a u on the left and a × outside on the right. */
export const EXCHANGE: Pick<Preset, "forms" | "spellings"> = {
  forms: [robin("{h}", "{h}*{outside}")],
  spellings: [[robin("{h}", "{outside}*{h}")]],
};

/** The same where a file may leave out an outside value of 0. In plain mathematics that is just Robin's condition. */
export const ANY_EXCHANGE: typeof EXCHANGE = {
  ...EXCHANGE,
  spellings: [...(EXCHANGE.spellings ?? []), [robin("{h}", "0")]],
};

/** What a total is the total over, which a drawing in the plane does not show. */
export function extentOf({ problem, mesh }: Site): string {
  if (problem.axisymmetric) return "It is spread evenly, over the whole ring.";
  if (mesh.dim === 1) return "It is for a cross-section of area 1.";
  return mesh.dim === 2 ? "It is spread evenly, and is for a thickness of 1." : "It is spread evenly.";
}
