import { Crosshair } from "lucide-react";
import { IconButton } from "../controls/IconButton.tsx";
import { useUi } from "../state/ui.ts";
import { useWork } from "../state/work.ts";
import { OutputFigure } from "./OutputFigure.tsx";
import { setPinning } from "./pinning.ts";

/** The problem's outputs, in a strip of their own so that they cover none of the picture. */
export function OutputStrip({ compact }: { compact?: boolean }) {
  const names = Object.keys(useWork((work) => work.problem.outputs) ?? {});
  const pinning = useUi((ui) => ui.pinning ?? false);
  if (names.length === 0) return null;
  return (
    <section className="output-strip" aria-label="Values of the outputs">
      <ul>
        {names.map((name) => (
          <OutputFigure key={name} name={name} compact={compact} />
        ))}
      </ul>
      {!compact && (
        <IconButton
          icon={Crosshair}
          label="Pin another probe"
          aria-pressed={pinning}
          onClick={() => setPinning(!pinning)}
        />
      )}
    </section>
  );
}
