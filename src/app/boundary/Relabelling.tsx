import { MapPin, Scissors } from "lucide-react";
import type { Mesh } from "../../mesh/mesh.ts";
import { periodicLabels } from "../../problem/periodic.ts";
import type { Problem } from "../../problem/schema.ts";
import { Button } from "../controls/Button.tsx";
import { Section } from "../controls/Section.tsx";
import { choosesPlace, labelPoint, splitLabel } from "../model/label-rules.ts";
import { partNamed, titleOf } from "../model/labels.ts";
import { samePart, setUi, useUi } from "../state/ui.ts";
import { edit, useProblem, useWork } from "../state/work.ts";
import { RuleForm } from "./RuleForm.tsx";

export function Relabelling({ mesh }: { mesh: Mesh }) {
  const rules = useWork((work) => work.problem.mesh.labels) ?? [];
  const selected = useUi((ui) => ui.selected);
  // A periodic boundary must stay the translate of its partner.
  const periodic = periodicLabels(useProblem())
    .flat()
    .map((label) => partNamed(mesh, mesh.d - 1, label));
  const divisible = mesh.parts.filter((one) => one.dimension > 0 && !periodic.includes(one));
  const part =
    divisible.find((one) => samePart(one, selected)) ??
    divisible.find(({ dimension }) => dimension === mesh.d - 1) ??
    divisible[0];
  const add = (change: (problem: Problem) => Problem, key: string) => () => {
    edit(change);
    setUi({ wanted: ["mesh", "labels", rules.length, key] });
  };
  return (
    <Section title="New labels">
      <p className="hint">Give part of a label, or one node, a label of its own by position.</p>
      {[...rules.entries()].map(
        ([k, rule]) => choosesPlace(rule) && <RuleForm key={k} mesh={mesh} rule={rule} index={k} />,
      )}
      <div className="actions">
        <Button tone="link" icon={Scissors} onClick={add((problem) => splitLabel(problem, mesh, part), "where")}>
          Split {titleOf(mesh, part)}
        </Button>
        <Button tone="link" icon={MapPin} onClick={add((problem) => labelPoint(problem, mesh), "at")}>
          Label a point
        </Button>
      </div>
    </Section>
  );
}
