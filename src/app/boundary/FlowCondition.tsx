import { Plus } from "lucide-react";
import { useMemo, useState } from "react";
import type { Mesh, Part } from "../../mesh/mesh.ts";
import type { Flow } from "../../problem/flow.ts";
import type { SolveStep } from "../../problem/schema.ts";
import { Button } from "../controls/Button.tsx";
import { Select } from "../controls/Select.tsx";
import type { Conormals } from "../equation/conormal.ts";
import {
  FLOW_KINDS,
  type FlowKind,
  facingAxis,
  flowKindOn,
  hasForces,
  withFlowKind,
  withForces,
} from "../model/flow-conditions.ts";
import { titleOf } from "../model/labels.ts";
import { edit, editAt, useProblem } from "../state/work.ts";
import { ConditionForm } from "./ConditionForm.tsx";
import { LabelName } from "./LabelName.tsx";

interface Props {
  step: SolveStep;
  index: number;
  mesh: Mesh;
  part: Part;
  conormals: Conormals;
  flow: Flow;
  /** A flat wall offers its forces only once it is picked, and a body always. */
  picked: boolean;
}

/** What holds on one boundary of a flow, in the words of fluid mechanics. Other fields keep conditions of their own. */
export function FlowCondition({ flow, picked, ...place }: Props) {
  const { step, index, mesh, part } = place;
  const problem = useProblem();
  const axis = useMemo(() => facingAxis(mesh, part), [mesh, part]);
  const found = flowKindOn(step, flow, mesh, part, axis);
  // An inflow passes through 0 while 0.5 is typed, and its fields must stay.
  const [chosen, setChosen] = useState<FlowKind>();
  if (found === "inflow" && chosen !== found && chosen !== "other") setChosen(found);
  const kept = chosen === "other" || (chosen === "inflow" && found === "no-slip");
  const kind = kept ? chosen : found;
  const choose = (next: FlowKind) => {
    setChosen(next === "other" ? next : undefined);
    editAt(["steps", index], withFlowKind(step, flow, mesh, part, next));
  };
  const isShown = (field: string) => {
    if (flow.velocity.includes(field)) return kind === "inflow" || kind === "other";
    return field !== flow.pressure || kind === "other";
  };
  return (
    <>
      <div className="card-head">
        <LabelName mesh={mesh} part={part} />
        <Select
          quiet
          label={`Condition on ${titleOf(mesh, part)}`}
          value={kind}
          options={FLOW_KINDS.filter(([option]) => option !== "slip" || axis !== undefined)}
          onChange={choose}
        />
      </div>
      {step.solve.map(
        (field, component) =>
          isShown(field) && (
            <ConditionForm
              key={field}
              {...place}
              component={component}
              fixedKind={kind === "inflow" && flow.velocity.includes(field)}
            />
          ),
      )}
      {kind === "no-slip" && (picked || axis === undefined) && !hasForces(problem, flow, part) && (
        <Button
          tone="link"
          icon={Plus}
          title="The force of the fluid on this boundary, as outputs under the picture"
          onClick={() => edit((before) => withForces(before, flow, part))}
        >
          Drag and lift
        </Button>
      )}
    </>
  );
}
