import { useRef } from "react";
import type { SolveStep } from "../../problem/schema.ts";
import { messageOf } from "../../support/errors.ts";
import { useSolved } from "../equation/use-solved.ts";
import { toast } from "../state/ui.ts";
import { edit } from "../state/work.ts";
import type { Remembered } from "./change-regime.ts";
import { type Regime, regimeOf } from "./regime.ts";

const REGIMES: [Regime, string, string][] = [
  ["steady", "Steady", "The state that no longer changes"],
  ["time", "In time", "How it evolves from an initial state"],
  ["modes", "Modes", "Its eigenvalues, and the shapes in which it vibrates"],
];

/** Asks the same equation for its steady state, its evolution or its modes. Going back finds the settings as they were. */
export function RegimeSwitch({ step, index }: { step: SolveStep; index: number }) {
  const solved = useSolved();
  const remembered = useRef<Remembered>({}).current;
  const change = async (regime: Regime) => {
    if (regime === regimeOf(step)) return;
    remembered.time = step.time ?? remembered.time;
    remembered.modes = step.modes ?? remembered.modes;
    const { withRegime } = await import("./change-regime.ts");
    edit((problem) => withRegime(problem, index, regime, remembered, solved));
  };
  return (
    <fieldset className="regimes" aria-label="What to find">
      {REGIMES.map(([regime, text, hint]) => (
        <button
          key={regime}
          type="button"
          title={hint}
          aria-pressed={regime === regimeOf(step)}
          onClick={() => change(regime).catch((error) => toast(messageOf(error)))}
        >
          {text}
        </button>
      ))}
    </fieldset>
  );
}
