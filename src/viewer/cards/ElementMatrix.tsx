import { useCallback } from "react";
import { numberText } from "../colour/ticks.ts";
import { type Job, useJob } from "./jobs.ts";
import type { elementMatrix } from "./system.ts";
import { useSystem } from "./use-system.ts";

/** Entries that cancel to within rounding are written as the zeros that they are. */
function texts(values: ArrayLike<number>): string[] {
  const largest = Math.max(...Array.from(values, Math.abs));
  return Array.from(values, (value) => numberText(Math.abs(value) < 1e-13 * largest ? 0 : value));
}

/** One cell's matrix and load, with its unknowns numbered as in the picture. `cell` counts from 1. */
export function ElementMatrix({ cell }: { cell: number }) {
  const { system, fields } = useSystem();
  const job: Job<ReturnType<typeof elementMatrix>> = useCallback(
    (jobs) => jobs.elementMatrix(system, cell - 1),
    [system, cell],
  );
  const { value, failure, busy } = useJob(job);
  if (!value) return <p>{failure ?? "Integrating…"}</p>;
  const unknowns = Array.from(value.nodes).flatMap((node) =>
    fields.map((field) => (fields.length > 1 ? `${node + 1} ${field}` : `${node + 1}`)),
  );
  const [entries, loads] = [texts(value.matrix), texts(value.rhs)];
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard
    <div className="viewer-matrix" aria-busy={busy} tabIndex={0}>
      <table>
        <caption>Element matrix for {fields.join(", ")}, a row for each test function</caption>
        <thead>
          <tr>
            {["node", ...value.present.map((i) => unknowns[i]), "load"].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {value.present.map((i) => (
            <tr key={i}>
              <th scope="row">{unknowns[i]}</th>
              {value.present.map((j) => (
                <td key={j}>{entries[i * unknowns.length + j]}</td>
              ))}
              <td>{loads[i]}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
