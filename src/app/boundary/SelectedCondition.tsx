import { StepBar } from "../equation/StepBar.tsx";
import { samePart, useUi } from "../state/ui.ts";
import { LabelRow } from "./LabelRow.tsx";
import { useStepOnMesh } from "./place.ts";

/** The condition on the label that is selected, for a tab other than Boundary. */
export function SelectedCondition() {
  const scene = useStepOnMesh();
  const selected = useUi((ui) => ui.selected);
  const part = scene?.mesh.parts.find((one) => samePart(one, selected));
  if (!scene || !part) return null;
  return (
    <>
      <StepBar />
      <LabelRow key={`${scene.index} ${part.dimension} ${part.label}`} {...scene} part={part} />
    </>
  );
}
