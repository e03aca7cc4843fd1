import type { Result, StepReport } from "../../problem/result.ts";
import { extent } from "../../support/numbers.ts";
import { formatNumber, plural } from "../../support/words.ts";
import { Facts } from "../controls/Facts.tsx";
import { Notes } from "../controls/Notes.tsx";
import { ResidualPlot } from "./ResidualCurve.tsx";
import { BACKEND_NAMES, formatResidual, formatSeconds, METHOD_NAMES, PRECONDITIONER_NAMES } from "./words.ts";

function rangeText(values: Float64Array): string {
  const [least, most] = extent(values);
  return least > most ? "no values" : `${formatNumber(least, 7)} to ${formatNumber(most, 7)}`;
}

/** How one step was really solved. */
export function StepFacts({ report, fields }: { report: StepReport; fields: Result["fields"] }) {
  const { adapter, timings, newton, time } = report;
  const facts = {
    Backend: BACKEND_NAMES[report.backend],
    Why: report.backendReason,
    Adapter: adapter && `${adapter.name}${adapter.software ? " (software)" : ""}`,
    Method: report.method === "chebyshev" ? "Chebyshev's iteration" : METHOD_NAMES[report.method],
    Preconditioner: report.method !== "direct" && PRECONDITIONER_NAMES[report.preconditioner],
    Unknowns: report.unknowns.toLocaleString("en-US"),
    ...(time && {
      Scheme: time.scheme,
      "Steps in time": `${time.steps.toLocaleString("en-US")}, and ${time.rejected.toLocaleString("en-US")} taken again`,
      "Their length": time.steps > 0 && `${formatNumber(time.shortest, 3)} to ${formatNumber(time.longest, 3)}`,
      "Stable up to": time.limit !== undefined && formatNumber(time.limit, 3),
      Matrices: String(time.matrices),
    }),
    Iterations: `${report.iterations.toLocaleString("en-US")}, in ${plural(report.rounds, "round")}`,
    Residual: report.method !== "chebyshev" && formatResidual(report.residual),
    Assembly: formatSeconds(timings.assemble),
    "Set-up": formatSeconds(timings.precondition),
    Iterating: formatSeconds(timings.iterate),
    "In all": formatSeconds(report.seconds),
    ...Object.fromEntries(report.fields.map((field) => [`Range of ${field}`, rangeText(fields[field])])),
  };
  return (
    <>
      <Notes notes={report.notes} />
      {newton && (
        <ResidualPlot
          of="Newton's method"
          residuals={newton.map((size, k) => [k, Math.max(size / newton[0] || 0, Number.EPSILON)])}
        />
      )}
      <Facts facts={facts} />
    </>
  );
}
