import type { SolveStep } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { DatumField } from "../controls/DatumField.tsx";
import { DatumList } from "../controls/DatumList.tsx";
import { Row } from "../controls/Row.tsx";
import { Select } from "../controls/Select.tsx";
import { editAt, useProblem } from "../state/work.ts";

/** A ramp starts at this share of the parameter's value, until the user says otherwise. */
const START = 0.1;

/** Where Newton's method starts, and the parameter that it may raise in stages. */
export function NewtonOptions({ step, index }: { step: SolveStep; index: number }) {
  const { parameters = {} } = scopeOf(useProblem());
  const path = ["steps", index];
  const names = Object.keys(parameters);
  const rampOf = (parameter: string) => ({ parameter, from: Number((START * parameters[parameter]).toPrecision(2)) });
  return (
    <>
      <Row caption="First guess" columns={Math.min(3, step.solve.length)}>
        <DatumList label="First guess" path={[...path, "initial"]} names={step.solve} byComponent />
      </Row>
      {names.length > 0 && (
        <Row caption="Ramp">
          <Select
            label="Parameter to ramp"
            value={step.ramp?.parameter ?? ""}
            options={[["", "None"], ...names.map((name) => [name, `${name}, from`] as const)]}
            onChange={(name) => editAt([...path, "ramp"], name ? rampOf(name) : undefined)}
          />
          {step.ramp && <DatumField label="Start of the ramp" path={[...path, "ramp", "from"]} empty={0} />}
        </Row>
      )}
    </>
  );
}
