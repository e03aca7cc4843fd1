import "./sweep.css";
import { Settings2, Table2 } from "lucide-react";
import { useEffect, useState } from "react";
import { hasOutputs } from "../../check/sweep/stand-ins.ts";
import type { SweepRange } from "../../check/sweep/values.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { rangeOf } from "../model/sliders.ts";
import { useProblem } from "../state/work.ts";
import { usualRange } from "./plan.ts";
import { SweepHead } from "./SweepHead.tsx";
import { SweepPlot } from "./SweepPlot.tsx";
import { SweepRemarks } from "./SweepRemarks.tsx";
import { SweepSettings } from "./SweepSettings.tsx";
import { SweepTable } from "./SweepTable.tsx";
import { showSweep } from "./swept.ts";
import { useSweep } from "./use-sweep.ts";

/** So many plots fit side by side on a laptop. */
const SHOWN_AT_FIRST = 3;

/** The outputs against one parameter. They get a plot each, since they seldom share a unit. */
export function SweepPanel({ name }: { name: string }) {
  const parameter = useProblem().parameters?.[name];
  const { curves, edited, outdated, start, stop } = useSweep(name);
  const [changes, setChanges] = useState<Partial<SweepRange>>({});
  const [chosen, setChosen] = useState<Record<string, boolean>>({});
  const [logOutputs, setLogOutputs] = useState(false);
  const [settingsOpen, openSettings] = useState(false);
  const [tableOpen, openTable] = useState(false);
  useEffect(() => {
    if (parameter === undefined) showSweep();
  }, [parameter]);
  if (!curves || parameter === undefined) return null;

  const { outputs, error } = curves;
  const shown = outputs.filter((output, k) => (Object.hasOwn(chosen, output) ? chosen[output] : k < SHOWN_AT_FIRST));
  const changeRange = (more: Partial<SweepRange>) => {
    setChanges({ ...changes, ...more });
    void start({ ...changes, ...more });
  };
  const plots = (
    <div className="sweep-plots">
      {shown.map((output) => (
        <SweepPlot key={output} curves={curves} output={output} logOutput={logOutputs} outdated={outdated} />
      ))}
      {shown.length === 0 && <p className="fault">Choose an output above to plot it.</p>}
    </div>
  );
  return (
    <section className="sweep" aria-label={`Sweep of ${name}`} data-outdated={outdated}>
      <SweepHead curves={curves} edited={edited} outdated={outdated} onStart={() => start(changes)} onStop={stop}>
        <IconButton
          icon={Table2}
          label="Table of the sweep"
          aria-pressed={tableOpen}
          onClick={() => openTable(!tableOpen)}
        />
        <IconButton
          icon={Settings2}
          label="Range of the sweep"
          aria-expanded={settingsOpen}
          onClick={() => openSettings(!settingsOpen)}
        />
      </SweepHead>
      <div className="sweep-body">
        {settingsOpen && (
          <SweepSettings
            name={name}
            range={{ ...usualRange(rangeOf(parameter)), ...changes }}
            onRange={changeRange}
            logOutputs={logOutputs}
            onLogOutputs={setLogOutputs}
          />
        )}
        {error && !outdated && (
          <p className="message" role="alert">
            {error}
          </p>
        )}
        {!error && !tableOpen && outputs.length > 1 && (
          <fieldset className="chips" aria-label="Outputs to plot">
            {outputs.map((output) => (
              <button
                key={output}
                type="button"
                className="chip"
                aria-pressed={shown.includes(output)}
                onClick={() => setChosen({ ...chosen, [output]: !shown.includes(output) })}
              >
                {output}
              </button>
            ))}
            {!hasOutputs(curves.problem) && (
              <span className="hint">These stand in until you add outputs of your own.</span>
            )}
          </fieldset>
        )}
        {!error && (tableOpen ? <SweepTable curves={curves} outdated={outdated} /> : plots)}
        {!outdated && <SweepRemarks sweep={curves} />}
      </div>
    </section>
  );
}
