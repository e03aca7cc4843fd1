import { csvText } from "../../export/csv.ts";
import { listOf } from "../../support/words.ts";
import { outputText, type Table } from "../tables.ts";
import type { Sweep, SweepPoint } from "./types.ts";

/** The solver's default tolerance leaves about this many digits worth showing. */
const DIGITS = 8;

/** A run of more values than this is named by its ends. */
const SHORT_RUN = 2;

/** Something that the user should know of one value. */
export interface Remark {
  kind: "gap" | "warning" | "note";
  title: string;
  text: string;
}

/** The same remark at several values. Its text, whose figures may differ among them, is that of the first. */
export interface SharedRemark extends Remark {
  /** `at k = 1 to 2 and 5`, or `at every value` */
  where: string;
}

export function remarksAt({ failure, unread, warnings, notes }: SweepPoint): Remark[] {
  const remark = (kind: Remark["kind"], title: string, text: string) => ({ kind, title, text });
  return [
    ...(failure === undefined ? [] : [remark("gap", "Not solved", failure)]),
    ...Object.entries(unread).map(([name, reason]) => remark("gap", `No value of ${name}`, reason)),
    ...warnings.map(({ title, text }) => remark("warning", title, text)),
    ...[...new Set(notes)].map((note) => remark("note", "Note", note)),
  ];
}

export const valueText = (value: number): string => outputText(value, 12);

/** `1 to 2 and 5`, for the places of points in rising order. */
function runsText(points: SweepPoint[], places: number[]): string {
  const runs: number[][] = [];
  for (const place of places) {
    if (runs.at(-1)?.at(-1) === place - 1) runs[runs.length - 1].push(place);
    else runs.push([place]);
  }
  const texts = runs.map((run) => run.map((place) => outputText(points[place].value)));
  return listOf(
    texts.flatMap((run) => (run.length > SHORT_RUN ? `${run[0]} to ${run.at(-1)}` : run)),
    8,
  );
}

/** Each remark once, gaps first, with the values at which it was made. */
export function remarksOf({ parameter, points }: Sweep): SharedRemark[] {
  const groups = new Map<string, { remark: Remark; places: Set<number>; varies: boolean }>();
  for (const [place, point] of points.entries()) {
    for (const remark of remarksAt(point)) {
      const wording = remark.kind === "warning" ? "" : remark.text.replace(/-?\d[\d.,]*(e[-+]?\d+)?|s\b/g, "");
      const group = groups.get(remark.title + wording) ?? { remark, places: new Set(), varies: false };
      group.places.add(place);
      group.varies ||= group.remark.text !== remark.text;
      groups.set(remark.title + wording, group);
    }
  }
  const shared = [...groups.values()].map(({ remark, places: [...places], varies }) => {
    const everywhere = places.length === points.length && places.length > 1;
    const where = everywhere ? "at every value" : `at ${parameter} = ${runsText(points, places)}`;
    const text = varies ? `At ${outputText(points[places[0]].value)}: ${remark.text}` : remark.text;
    return { ...remark, where, text };
  });
  return ["gap", "warning", "note"].flatMap((kind) => shared.filter((remark) => remark.kind === kind));
}

/** A row for each value. Where some have gaps or warnings, a last column names those. */
export function sweepTable({ parameter, outputs, points }: Sweep): Table {
  const troubles = points.map((point) =>
    remarksAt(point)
      .filter(({ kind }) => kind !== "note")
      .map(({ kind, title, text }) => (kind === "gap" ? `${title}: ${text}` : title))
      .join("; "),
  );
  const troubled = troubles.some(Boolean);
  const cell = (value: number) => (Number.isNaN(value) ? "" : outputText(value, DIGITS));
  return [
    [parameter, ...outputs, ...(troubled ? ["Remarks"] : [])],
    ...points.map((point, k) => [
      valueText(point.value),
      ...outputs.map((name) => cell(point.outputs[name])),
      ...(troubled ? [troubles[k]] : []),
    ]),
  ];
}

/** A heading, then a row for each value: the parameter and the outputs. A gap is an empty cell. */
export function sweepCsv({ parameter, outputs, points }: Sweep): string {
  const columns = outputs.map((name) => [name, points.map((point) => point.outputs[name])] as const);
  return csvText([[parameter, points.map(({ value }) => value)], ...columns]);
}
