import { Info, TriangleAlert, X } from "lucide-react";
import { useMemo } from "react";
import { remarksOf } from "../../check/sweep/report.ts";
import type { Sweep } from "../../check/sweep/types.ts";

/** The same signs as in the plot. */
const ICONS = { gap: X, warning: TriangleAlert, note: Info };

/** Why the curve has gaps, and where it is not to be trusted. Each takes one line until it is opened. */
export function SweepRemarks({ sweep }: { sweep: Sweep }) {
  const remarks = useMemo(() => remarksOf(sweep), [sweep]);
  if (remarks.length === 0) return null;
  return (
    <ul className="sweep-remarks" aria-label="Remarks on the sweep">
      {[...remarks.entries()].map(([k, { kind, title, where, text }]) => {
        const Icon = ICONS[kind];
        return (
          <li key={k} data-kind={kind}>
            <details>
              <summary>
                <Icon size={13} aria-hidden />
                <strong>{`${title}, ${where}.`}</strong> <span>{text}</span>
              </summary>
            </details>
          </li>
        );
      })}
    </ul>
  );
}
