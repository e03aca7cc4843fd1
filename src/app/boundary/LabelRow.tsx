import { useEffect, useRef, useState } from "react";
import type { Mesh, Part } from "../../mesh/mesh.ts";
import type { Flow } from "../../problem/flow.ts";
import type { SolveStep } from "../../problem/schema.ts";
import { isElastic } from "../../problem/schema.ts";
import { Button } from "../controls/Button.tsx";
import { Select } from "../controls/Select.tsx";
import type { Conormals } from "../equation/conormal.ts";
import { absorbingCoefficient } from "../model/absorbing.ts";
import { conditionOn, KINDS, type Kind, setCondition } from "../model/conditions.ts";
import { capitalised, titleOf } from "../model/labels.ts";
import { partnerOf } from "../model/periodic.ts";
import { samePart, setUi, useUi } from "../state/ui.ts";
import { editAt } from "../state/work.ts";
import { ConditionForm } from "./ConditionForm.tsx";
import { FlowCondition } from "./FlowCondition.tsx";
import { LabelName } from "./LabelName.tsx";
import { PeriodicChoice } from "./PeriodicChoice.tsx";

interface Props {
  step: SolveStep;
  index: number;
  mesh: Mesh;
  part: Part;
  conormals: Conormals;
  flow?: Flow;
}

export function LabelRow({ flow, ...place }: Props) {
  const { step, index, mesh, part } = place;
  const row = useRef<HTMLFieldSetElement>(null);
  const hovered = useUi((ui) => samePart(ui.hovered, part));
  const selected = useUi((ui) => (samePart(ui.selected, part) ? ui.selected : undefined));
  const conditions = step.solve.map((field) => conditionOn(step, mesh, part, field));
  // A system's label with nothing set on it is one line until it is picked. It then stays open, so that rows never jump.
  const [opened, setOpened] = useState(step.solve.length === 1);
  if (!opened && (selected || conditions.some(({ entry }) => entry !== undefined))) setOpened(true);
  useEffect(() => {
    const element = row.current;
    if (!selected || !element || element.contains(document.activeElement)) return;
    // A finger that picked a boundary has not asked for the on-screen keyboard.
    if (matchMedia("(pointer: fine)").matches) element.querySelector<HTMLElement>(".condition input")?.focus();
    element.scrollIntoView({ block: "nearest" });
  }, [selected]);

  const periodic = step.solve.map((field) => partnerOf(step, mesh, part, field) !== undefined);
  const mixed = conditions.some(({ kind }) => kind !== conditions[0].kind);
  const setKind = (kind: Kind | "mixed") => {
    if (kind === "mixed") return;
    const set = (next: SolveStep, field: string, k: number) =>
      periodic[k] ? next : setCondition(next, mesh, part, field, { ...conditions[k], kind });
    editAt(["steps", index], step.solve.reduce(set, step));
  };
  const absorb = () => {
    const condition = { kind: "robin", a: absorbingCoefficient(step), g: 0 } as const;
    editAt(["steps", index], setCondition(step, mesh, part, step.solve[0], condition));
  };

  return (
    <fieldset
      ref={row}
      className="card label-row"
      aria-label={capitalised(titleOf(mesh, part))}
      aria-current={selected !== undefined}
      data-hovered={hovered}
      onPointerEnter={() => setUi({ hovered: part })}
      onPointerLeave={() => setUi({ hovered: undefined })}
      onPointerUp={() => selected || setUi({ selected: part })}
      onFocus={() => selected || setUi({ selected: part })}
    >
      {flow && part.dimension === mesh.d - 1 && !periodic.includes(true) ? (
        <FlowCondition {...place} flow={flow} picked={selected !== undefined} />
      ) : (
        <>
          <div className="card-head">
            <LabelName mesh={mesh} part={part} />
            {periodic.includes(false) && (
              <Select
                quiet
                label={`Condition on ${titleOf(mesh, part)}`}
                value={mixed ? "mixed" : conditions[0].kind}
                options={mixed ? [...KINDS, ["mixed", "Mixed"] as const] : KINDS}
                onChange={setKind}
              />
            )}
          </div>
          {!opened && !periodic.includes(true) && (
            <p className="hint unset">{isElastic(step) ? "Free of traction" : "No flux"}</p>
          )}
          {opened &&
            step.solve.map(
              (field, component) =>
                !periodic[component] && <ConditionForm key={field} {...place} component={component} />,
            )}
        </>
      )}
      {selected && step.complex && step.solve.length === 1 && !periodic[0] && (
        <Button tone="link" title="∂u/∂n − iku = 0, with time as e^(−iωt)" onClick={absorb}>
          Absorb outgoing waves
        </Button>
      )}
      <PeriodicChoice {...place} picked={selected !== undefined} />
    </fieldset>
  );
}
