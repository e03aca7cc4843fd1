import { useState } from "react";
import type { SolveStep } from "../../problem/schema.ts";
import { isElastic } from "../../problem/schema.ts";
import { Select } from "../controls/Select.tsx";
import { conditionOn, KINDS, type Kind, setCondition } from "../model/conditions.ts";
import { titleOf } from "../model/labels.ts";
import { editAt } from "../state/work.ts";
import { ConditionForm } from "./ConditionForm.tsx";
import { LabelName } from "./LabelName.tsx";
import type { Place } from "./place.ts";

/** The conditions of fields that no subject has words for, but for those that are `periodic`. */
export function SystemCondition({ periodic, picked, ...place }: Place & { periodic: boolean[]; picked: boolean }) {
  const { step, index, mesh, part } = place;
  const conditions = step.solve.map((field) => conditionOn(step, mesh, part, field));
  // A label with nothing set on it is one line until it is picked. It then stays open, so that rows never jump.
  const [opened, setOpened] = useState(false);
  if (!opened && (picked || conditions.some(({ entry }) => entry !== undefined))) setOpened(true);
  const mixed = conditions.some(({ kind }) => kind !== conditions[0].kind);
  const setKind = (kind: Kind | "mixed") => {
    if (kind === "mixed") return;
    const set = (next: SolveStep, field: string, k: number) =>
      periodic[k] ? next : setCondition(next, mesh, part, field, { ...conditions[k], kind });
    editAt(["steps", index], step.solve.reduce(set, step));
  };
  return (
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
          (field, component) => !periodic[component] && <ConditionForm key={field} {...place} component={component} />,
        )}
    </>
  );
}
