import { Plus } from "lucide-react";
import { partsOf } from "../../mesh/mesh.ts";
import type { EquationSpec, SolveStep } from "../../problem/schema.ts";
import { isTyped } from "../../problem/symbolic.ts";
import { Button } from "../controls/Button.tsx";
import { Section } from "../controls/Section.tsx";
import { partNamed } from "../model/labels.ts";
import { fromGrid, gridOf } from "../model/operators.ts";
import { useMesh } from "../state/solution.ts";
import { setUi } from "../state/ui.ts";
import { editAt } from "../state/work.ts";
import { EquationForm } from "./EquationForm.tsx";

export function SolveForm({ step, index, dim }: { step: SolveStep; index: number; dim: number }) {
  const mesh = useMesh();
  const path = ["steps", index, "equations"];
  const regions = mesh ? partsOf(mesh, mesh.d) : [];

  // Neither kind of new equation changes the solution until it is edited.
  const add = () => {
    if (!mesh) return;
    const named = step.equations.flatMap(({ regions = [], dimension = mesh.d }) =>
      regions.map((label) => partNamed(mesh, dimension, label)),
    );
    const free = regions.length > 1 && regions.findLast((part) => !named.includes(part));
    const general = step.equations.findLast(({ regions, dimension = mesh.d }) => !regions && dimension === mesh.d);
    const side = partsOf(mesh, mesh.d - 1).find((part) => !named.includes(part));
    const equation: EquationSpec =
      free || !side
        ? { ...(general ?? step.equations[0]), regions: free ? [free.label] : undefined }
        : {
            dimension: side.dimension,
            regions: [side.label],
            operator: fromGrid(gridOf(undefined, step.solve.length)),
          };
    editAt([...path, step.equations.length], equation);
    setUi({ wanted: [...path, step.equations.length] });
  };

  return (
    <Section title={isTyped(step) ? "Equation" : "Coefficients"}>
      {[...step.equations.keys()].map((k) => (
        <EquationForm key={k} step={step} index={k} path={[...path, k]} dim={dim} />
      ))}
      <Button tone="link" icon={Plus} disabled={!mesh} onClick={add}>
        {regions.length > 1 ? "Other coefficients in a region" : "Terms on a boundary"}
      </Button>
    </Section>
  );
}
