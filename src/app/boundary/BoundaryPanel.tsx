import { useState } from "react";
import type { Part } from "../../mesh/mesh.ts";
import { isBlank } from "../../problem/mesh-schema.ts";
import { listOf, plural } from "../../support/words.ts";
import { Button } from "../controls/Button.tsx";
import { Section } from "../controls/Section.tsx";
import { StepBar } from "../equation/StepBar.tsx";
import { conditionOn, strayLabels, withoutStrayLabels } from "../model/conditions.ts";
import { OutputRequest } from "../outputs/OutputRequest.tsx";
import { useMesh } from "../state/solution.ts";
import { samePart, useUi } from "../state/ui.ts";
import { editAt, useWork } from "../state/work.ts";
import { LabelRow } from "./LabelRow.tsx";
import { useStepOnMesh } from "./place.ts";
import { Relabelling } from "./Relabelling.tsx";
import { SignConvention } from "./SignConvention.tsx";

/** A mesh from CAD can have thousands of labels. */
const ROWS_AT_FIRST = 40;

export function BoundaryPanel() {
  const scene = useStepOnMesh();
  const hasMesh = useMesh() !== undefined;
  const blank = useWork((work) => isBlank(work.problem.mesh));
  const selected = useUi((ui) => ui.selected);
  const [all, showAll] = useState(false);
  if (!scene) {
    const waiting = blank ? "Draw a shape, then click a side." : "The labels appear once there is a mesh.";
    return (
      <>
        <StepBar />
        <p className="hint padded">
          {hasMesh ? "A step that applies an operator has no boundary conditions." : waiting}
        </p>
      </>
    );
  }

  const { step, index, mesh } = scene;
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
        <SignConvention {...scene} />
        {stray.length > 0 && (
          <div className="message">
            <span>The mesh has no label {listOf(stray, 8)}, but a condition is set there.</span>
            <Button onClick={() => editAt(["steps", index], withoutStrayLabels(step, mesh))}>Remove it</Button>
          </div>
        )}
        {shown.map((part) => (
          <LabelRow key={`${index} ${part.dimension} ${part.label}`} {...scene} part={part} />
        ))}
        {hidden.length > 0 && (
          <Button tone="link" onClick={() => showAll(true)}>
            Show {plural(hidden.length, hidden.every((part) => part.dimension === mesh.d) ? "region" : "more label")}
          </Button>
        )}
      </Section>
      {scene.topics.length > 0 && !step.modes && (
        <Section title="Outputs">
          <OutputRequest />
        </Section>
      )}
      <Relabelling mesh={mesh} />
    </>
  );
}
