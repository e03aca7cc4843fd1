import { deferred } from "../controls/deferred.tsx";
import { OutputsSection } from "../outputs/OutputsSection.tsx";
import { useDimension } from "../state/solution.ts";
import { useStepIndex } from "../state/ui.ts";
import { editAt, useProblem } from "../state/work.ts";
import { RegimeSwitch } from "../time/RegimeSwitch.tsx";
import { ApplyForm } from "./ApplyForm.tsx";
import { Definitions } from "./Definitions.tsx";
import { SolveForm } from "./SolveForm.tsx";
import { StepBar } from "./StepBar.tsx";
import { StepOptions } from "./StepOptions.tsx";
import { Typeset } from "./Typeset.tsx";

const TimeSettings = deferred(async () => (await import("../time/TimeSettings.tsx")).TimeSettings);
const ModeSettings = deferred(async () => (await import("../modes/ModeSettings.tsx")).ModeSettings);

export function EquationPanel() {
  const { steps, description = "" } = useProblem();
  const index = useStepIndex();
  const dim = useDimension();
  const step = steps[index];
  return (
    <>
      <textarea
        className="description"
        aria-label="Description"
        placeholder="Add a description"
        value={description}
        spellCheck={false}
        onChange={({ target }) => editAt(["description"], target.value || undefined)}
      />
      <div className="pinned">
        <StepBar />
        {"solve" in step && <RegimeSwitch key={index} step={step} index={index} />}
        <Typeset />
      </div>
      {"solve" in step && step.time && <TimeSettings step={step} index={index} />}
      {"solve" in step && step.modes && <ModeSettings index={index} />}
      {"solve" in step ? (
        <SolveForm key={index} step={step} index={index} dim={dim} />
      ) : (
        <ApplyForm key={index} step={step} index={index} dim={dim} />
      )}
      <OutputsSection />
      <StepOptions index={index} dim={dim} />
      <Definitions />
    </>
  );
}
