import { Plus } from "lucide-react";
import { useMemo } from "react";
import { partsOf } from "../../mesh/mesh.ts";
import { type EquationSpec, isSteady, type SolveStep } from "../../problem/schema.ts";
import { statedSubject } from "../../problem/subjects.ts";
import { isTyped } from "../../problem/symbolic.ts";
import { topicsOf } from "../../problem/topics.ts";
import { Button } from "../controls/Button.tsx";
import { Section } from "../controls/Section.tsx";
import { isZero } from "../model/data.ts";
import { partNamed } from "../model/labels.ts";
import { fromGrid, gridOf, materialOf } from "../model/operators.ts";
import { useMesh } from "../state/solution.ts";
import { setUi } from "../state/ui.ts";
import { editAt, useProblem } from "../state/work.ts";
import { EquationForm } from "./EquationForm.tsx";
import { NEEDS, SubjectChoice } from "./SubjectChoice.tsx";

/** Whether a steady step has no source and no boundary data, so that its solution is 0. */
function isAtRest(step: SolveStep): boolean {
  const { equations, boundary = [] } = step;
  const data = [
    ...equations.flatMap(({ f, operator }) => [f, materialOf(operator)?.expansion]),
    ...boundary.flatMap(({ dirichlet, robin }) => [dirichlet, robin?.g]),
  ];
  return isSteady(step) && !isTyped(step) && data.flat().every(isZero);
}

export function SolveForm({ step, index, dim }: { step: SolveStep; index: number; dim: number }) {
  const mesh = useMesh();
  const path = ["steps", index, "equations"];
  const regions = mesh ? partsOf(mesh, mesh.d) : [];
  const problem = useProblem();
  const stated = statedSubject(problem, step);
  const spoken = useMemo(() => topicsOf(problem, step, dim).map(({ subject }) => subject), [problem, step, dim]);
  const unspoken = stated && !spoken.includes(stated) && NEEDS[stated];
  const hasSides = mesh !== undefined && partsOf(mesh, mesh.d - 1).length > 0;
  const isIdle = hasSides && spoken.length > 0 && isAtRest(step);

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
    <Section
      title={isTyped(step) ? "Equation" : "Coefficients"}
      actions={<SubjectChoice index={index} shown={stated ?? spoken[0]} />}
    >
      {unspoken && <p className="hint">{unspoken}</p>}
      {isIdle && <p className="hint">Nothing acts yet. Click a side in the picture to give it a condition.</p>}
      {[...step.equations.keys()].map((k) => (
        <EquationForm key={k} step={step} index={k} path={[...path, k]} dim={dim} subject={spoken.at(-1)} />
      ))}
      <Button tone="link" icon={Plus} disabled={!mesh} onClick={add}>
        {regions.length > 1 ? "Other coefficients in a region" : "Terms on a boundary"}
      </Button>
    </Section>
  );
}
