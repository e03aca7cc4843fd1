import { frequencyOf } from "../output/spectral.ts";
import type { StepReport } from "../problem/result.ts";
import { formatTable, outputText } from "./tables.ts";

const METHODS = { Lanczos: "shift-and-invert Lanczos", LOBPCG: "LOBPCG, whose corrections that solver gave" };
const CONFIRMED = { inertia: "by the inertia", "spare modes": "by spare modes" };

/** The spectrum of a step with `modes`, for a terminal. Frequencies are left out where λ is a rate of decay. */
export function modeLines({ eigenvalues, spectrum }: StepReport): string[] {
  if (!eigenvalues || !spectrum) return [];
  const { method, mass, confirmedBy } = spectrum;
  const rows = eigenvalues.map((value, k) => [
    String(k + 1),
    outputText(value, 10),
    value < 0 ? "" : outputText(frequencyOf(value), 8),
  ]);
  const table = [["Mode", "Eigenvalue", "Frequency"], ...rows].map((row) => (mass === "dt" ? row.slice(0, 2) : row));
  const count = confirmedBy ? `confirmed ${CONFIRMED[confirmedBy]}` : "not confirmed";
  return [`Modes by ${METHODS[method]}; their count is ${count}.`, ...formatTable(table).split("\n")].map(
    (line) => `  ${line}`,
  );
}
