import { Plus, Trash2 } from "lucide-react";
import { isSteady, type Problem } from "../../problem/schema.ts";
import { isSymbolic } from "../../problem/symbolic.ts";
import { LIMITS } from "../../support/limits.ts";
import { Button } from "../controls/Button.tsx";
import { Checkbox } from "../controls/Checkbox.tsx";
import { DatumList } from "../controls/DatumList.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { addApplyStep, addSolveStep } from "../model/steps.ts";
import { setUi } from "../state/ui.ts";
import { edit, editAt, useProblem } from "../state/work.ts";
import { ElementChoice } from "./ElementChoice.tsx";
import { FieldNames } from "./FieldNames.tsx";
import { NewtonOptions } from "./NewtonOptions.tsx";

export function StepOptions({ index, dim }: { index: number; dim: number }) {
  const problem = useProblem();
  const { steps } = problem;
  const [step, path] = [steps[index], ["steps", index]];
  const add = (change: (problem: Problem) => Problem) => () => {
    edit(change);
    setUi({ step: steps.length });
  };
  const remove = (
    <IconButton icon={Trash2} label={`Remove step ${index + 1}`} onClick={() => editAt(path, undefined)} />
  );
  return (
    <Section title={steps.length > 1 ? `Step ${index + 1}` : "Step"} actions={steps.length > 1 && remove}>
      <FieldNames index={index} />
      {"solve" in step && (
        <>
          <ElementChoice step={step} index={index} />
          {isSteady(step) && isSymbolic(step, problem) && <NewtonOptions step={step} index={index} />}
          <Row caption="Exact solution" columns={Math.min(3, step.solve.length)}>
            <DatumList
              label="Exact solution"
              path={[...path, "exact"]}
              names={step.solve}
              placeholder="if known"
              byComponent
            />
          </Row>
          <Checkbox
            label="Complex fields, with time as e^(−iωt)"
            checked={step.complex ?? false}
            onChange={(on) => editAt([...path, "complex"], on || undefined)}
          />
          <Checkbox
            label="Stabilise convection (SUPG)"
            checked={step.stabilization === "supg"}
            onChange={(on) => editAt([...path, "stabilization"], on ? "supg" : undefined)}
          />
        </>
      )}
      <div className="actions">
        <Button
          tone="link"
          icon={Plus}
          disabled={steps.length >= LIMITS.steps}
          title="A further step, which solves for a new field and may use those so far"
          onClick={add(addSolveStep)}
        >
          Another equation
        </Button>
        <Button
          tone="link"
          icon={Plus}
          disabled={steps.length >= LIMITS.steps}
          title="A further step, which applies an operator to earlier fields, such as the gradient"
          onClick={add((problem) => addApplyStep(problem, dim))}
        >
          Derived field
        </Button>
      </div>
    </Section>
  );
}
