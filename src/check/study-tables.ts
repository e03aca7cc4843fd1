import type { Study } from "./study-types.ts";
import { limitText, outputStudyTable, outputText, studyTable, type Table } from "./tables.ts";

/** In a study in time the levels differ by their steps, not by their unknowns. */
function byLevel({ refined, levels }: Study, table: Table): Table {
  if (refined !== "time") return table;
  const firsts = ["Steps", ...levels.map(({ steps }) => String(steps))];
  return table.map((row, k) => row.with(0, firsts[k] ?? row[0]));
}

/** The norms by level, with the order from each level to the next. */
export function normTable(study: Study): Table {
  const [headings, ...rows] = byLevel(study, studyTable(study));
  return [study.refined === "time" ? headings.with(1, "Δt") : headings, ...rows];
}

export const outputTable = (study: Study, names?: string[]): Table => byLevel(study, outputStudyTable(study, names));

/** A row for each eigenvalue: its value on the levels that are `shown`, its order and its limit. */
export function eigenvalueTable({ levels, eigenvalues = [] }: Study, shown = levels): Table {
  return [
    ["Unknowns", ...shown.map(({ unknowns }) => String(unknowns)), "Order", "Limit"],
    ...eigenvalues.map((limit, k) => [
      `λ${k + 1}`,
      ...shown.map((level) => outputText(level.eigenvalues?.[k] ?? Number.NaN, 8)),
      limit.order?.toFixed(2) ?? "",
      limitText(limit),
    ]),
  ];
}
