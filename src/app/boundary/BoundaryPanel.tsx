import { useMemo, useState } from "react";
import type { Part } from "../../mesh/mesh.ts";
import { flowOf } from "../../problem/flow.ts";
import { listOf, plural } from "../../support/words.ts";
import { Button } from "../controls/Button.tsx";
import { Section } from "../controls/Section.tsx";
import { conormalsOf } from "../equation/conormal.ts";
import { StepBar } from "../equation/StepBar.tsx";
import { useSolved } from "../equation/use-solved.ts";
import { conditionOn, strayLabels, withoutStrayLabels } from "../model/conditions.ts";
import { samePart, useStepIndex, useUi } from "../state/ui.ts";
import { editAt, useProblem } from "../state/work.ts";
import { LabelRow } from "./LabelRow.tsx";
import { Relabelling } from "./Relabelling.tsx";
import { SignConvention } from "./SignConvention.tsx";

/** A mesh from CAD can have thousands of labels. */
const ROWS_AT_FIRST = 40;

export function BoundaryPanel() {
  const index = useStepIndex();
  const problem = useProblem();
  const step = problem.steps[index];
  const solved = useSolved();
  const mesh = solved?.mesh;
  const reading = useMemo(
    () =>
      solved && "solve" in step
        ? { conormals: conormalsOf(problem, step, solved), flow: flowOf(problem, step, solved.mesh.dim) }
        : { conormals: [] },
    [problem, step, solved],
  );
  const selected = useUi((ui) => ui.selected);
  const [all, showAll] = useState(false);
  if (!mesh || !("solve" in step)) {
    return (
      <>
        <StepBar />
        <p className="hint padded">
          {mesh
            ? "A step that applies an operator has no boundary conditions."
            : "The labels appear once there is a mesh."}
        </p>
      </>
    );
  }

  const stray = strayLabels(step, mesh);
  const rank = ({ dimension }: Part) => (dimension === mesh.d ? mesh.d : mesh.d - 1 - dimension);
  const parts = mesh.parts.toSorted((a, b) => rank(a) - rank(b) || a.label - b.label);
  const shown = parts.filter(
    (part, k) =>
      all ||
      samePart(part, selected) ||
      (part.dimension < mesh.d && k < ROWS_AT_FIRST) ||
      step.solve.some((field) => conditionOn(step, mesh, part, field).entry !== undefined),
  );
  const hidden = parts.filter((part) => !shown.includes(part));
  return (
    <>
      <StepBar />
      <Section title="Conditions">
        <SignConvention step={step} {...reading} />
        {stray.length > 0 && (
          <div className="message">
            <span>The mesh has no label {listOf(stray, 8)}, but a condition is set there.</span>
            <Button onClick={() => editAt(["steps", index], withoutStrayLabels(step, mesh))}>Remove it</Button>
          </div>
        )}
        {shown.map((part) => (
          <LabelRow
            key={`${index} ${part.dimension} ${part.label}`}
            step={step}
            index={index}
            mesh={mesh}
            part={part}
            {...reading}
          />
        ))}
        {hidden.length > 0 && (
          <Button tone="link" onClick={() => showAll(true)}>
            Show {plural(hidden.length, hidden.every((part) => part.dimension === mesh.d) ? "region" : "more label")}
          </Button>
        )}
      </Section>
      <Relabelling mesh={mesh} />
    </>
  );
}
