import { OutputsSection } from "../outputs/OutputsSection.tsx";
import { useDimension } from "../state/solution.ts";
import { useStepIndex } from "../state/ui.ts";
import { editAt, useProblem } from "../state/work.ts";
import { ApplyForm } from "./ApplyForm.tsx";
import { Definitions } from "./Definitions.tsx";
import { SolveForm } from "./SolveForm.tsx";
import { StepBar } from "./StepBar.tsx";
import { StepOptions } from "./StepOptions.tsx";
import { Typeset } from "./Typeset.tsx";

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
        <Typeset />
      </div>
      {"solve" in step ? (
        <SolveForm key={index} step={step} index={index} dim={dim} />
      ) : (
        <ApplyForm key={index} step={step} index={index} dim={dim} />
      )}
      <StepOptions index={index} dim={dim} />
      <OutputsSection />
      <Definitions />
    </>
  );
}
