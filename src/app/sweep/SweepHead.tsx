import { RotateCw, Square, X } from "lucide-react";
import type { ReactNode } from "react";
import { plural } from "../../support/words.ts";
import { Button } from "../controls/Button.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { BACKEND_NAMES } from "../solver/words.ts";
import { showSweep } from "./swept.ts";
import type { Curves } from "./use-sweep.ts";

interface Props {
  curves: Curves;
  /** Whether the problem has changed. Text that could not enter it outdates the sweep too, until it is mended. */
  edited: boolean;
  outdated: boolean;
  onStart: () => void;
  onStop: () => void;
  /** Further buttons. */
  children: ReactNode;
}

function progressOf({ points, values, running, error }: Curves): string {
  if (error) return "Not swept";
  if (running) return `Solving ${Math.min(values.length, points.length + 1)} of ${values.length}…`;
  if (points.length < values.length) return `Stopped after ${points.length} of ${values.length}`;
  const solved = points.filter(({ failure }) => failure === undefined).length;
  if (solved === 0) return "No value was solved";
  const backends = new Set(points.flatMap(({ steps }) => steps.map(({ backend }) => BACKEND_NAMES[backend])));
  const share = solved < values.length ? `${solved} of ` : "";
  return `${share}${plural(values.length, "value")} solved on ${[...backends].join(" and ")}`;
}

export function SweepHead({ curves, edited, outdated, onStart, onStop, children }: Props) {
  const { parameter, running, points, values, error } = curves;
  const wanting = edited || error !== undefined || points.length < values.length;
  const close = () => {
    document.getElementById(`sweep-${parameter}`)?.focus();
    showSweep();
  };
  return (
    <div className="sweep-head">
      <h2>Sweep of {parameter}</h2>
      {/* While it runs, a screen reader would announce every value. */}
      <p role="status" aria-label="Sweep status" aria-busy={running} data-outdated={outdated}>
        {outdated
          ? `Out of date: ${edited ? "the problem has changed" : "an entry has a mistake"}`
          : progressOf(curves)}
      </p>
      {(running || wanting) && (
        <Button
          icon={running ? Square : RotateCw}
          aria-label={running ? "Stop the sweep" : undefined}
          onClick={running ? onStop : onStart}
        >
          {running ? "Stop" : "Sweep again"}
        </Button>
      )}
      {children}
      <IconButton icon={X} label="Close the sweep" onClick={close} />
    </div>
  );
}
