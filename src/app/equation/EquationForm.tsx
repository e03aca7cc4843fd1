import { Trash2 } from "lucide-react";
import { partsOf } from "../../mesh/mesh.ts";
import { isSteady, type SolveStep } from "../../problem/schema.ts";
import type { Subject } from "../../problem/subjects.ts";
import type { Path } from "../../support/errors.ts";
import { DatumList } from "../controls/DatumList.tsx";
import { deferred } from "../controls/deferred.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { LabelChips } from "../controls/LabelChips.tsx";
import { Row } from "../controls/Row.tsx";
import { Select } from "../controls/Select.tsx";
import { kindOf } from "../model/labels.ts";
import { materialOf } from "../model/operators.ts";
import { useMesh } from "../state/solution.ts";
import { editAt } from "../state/work.ts";
import { COEFFICIENTS, PLAIN } from "./coefficient-names.ts";
import { FormSwitch } from "./FormSwitch.tsx";
import { OperatorForm } from "./OperatorForm.tsx";
import { TypedForm } from "./TypedForm.tsx";

const MassRows = deferred(async () => (await import("../time/MassRows.tsx")).MassRows);

interface Props {
  step: SolveStep;
  /** Of the equation within the step. */
  index: number;
  path: Path;
  dim: number;
  subject?: Subject;
}

/** One equation of a step: where it holds, its operator and its right-hand side. */
export function EquationForm({ step, index, path, dim, subject }: Props) {
  const mesh = useMesh();
  const equation = step.equations[index];
  const several = step.equations.length > 1;
  const dimension = equation.dimension ?? mesh?.d ?? dim;
  // A subject's names are those of its coefficients in the body, and for one equation of its own kind.
  const isNamed = dimension === (mesh?.d ?? dimension) && step.solve.length === 1;
  const spoken = isNamed ? subject : undefined;
  const names = COEFFICIENTS[materialOf(equation.operator) ? "elasticity" : (spoken ?? "mathematics")];
  const { symbol, caption, label } = names?.f ?? PLAIN.f;
  const placed = mesh && (several || equation.regions || dimension !== mesh.d || partsOf(mesh, mesh.d).length > 1);
  const dimensions = [...new Set([dimension, ...(mesh?.parts.map((part) => part.dimension) ?? [])])].sort(
    (a, b) => b - a,
  );
  return (
    <fieldset className={several ? "card" : "stack"} aria-label={`Equation ${index + 1}`}>
      {placed && (
        <div className="card-head">
          <Select
            quiet
            label="Where the equation holds"
            value={dimension}
            options={dimensions.map((k) => [k, `${k === mesh.d ? "In" : "Added on"} ${kindOf(mesh, k)}`] as const)}
            onChange={(k) => editAt(path, { ...equation, dimension: k === mesh.d ? undefined : k, regions: undefined })}
          />
          <LabelChips
            label="Labels of the equation"
            mesh={mesh}
            dimension={dimension}
            labels={equation.regions}
            onChange={(regions) => editAt([...path, "regions"], regions)}
          />
          {several && <IconButton icon={Trash2} label="Remove this equation" onClick={() => editAt(path, undefined)} />}
        </div>
      )}
      {equation.pde !== undefined ? (
        <TypedForm pde={equation.pde} index={path[1] as number} path={[...path, "pde"]} dim={dim} />
      ) : (
        <>
          {!isSteady(step) && <MassRows equation={equation} fields={step.solve} path={path} names={names} />}
          <OperatorForm path={[...path, "operator"]} dim={dim} rows={step.solve} columns={step.solve} names={names}>
            <Row symbol={symbol} caption={caption} columns={Math.min(3, step.solve.length)}>
              <DatumList label={label} path={[...path, "f"]} names={step.solve} byComponent />
            </Row>
          </OperatorForm>
        </>
      )}
      <FormSwitch step={step} index={index} path={path} dim={dim} />
    </fieldset>
  );
}
