import { Keyboard, Table2 } from "lucide-react";
import { useMemo, useState } from "react";
import { stepData } from "../../problem/degrees.ts";
import { settingOf } from "../../problem/equation-laws.ts";
import type { EquationSpec, SolveStep } from "../../problem/schema.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import { Button } from "../controls/Button.tsx";
import { setUi } from "../state/ui.ts";
import { editAt, useProblem } from "../state/work.ts";
import { coefficientsOf, obstacleOf } from "./coefficients.ts";
import { readingsOf } from "./reading.ts";
import { typedLines } from "./typed-line.ts";
import { useSolved } from "./use-solved.ts";

interface Props {
  step: SolveStep;
  /** Of the equation within the step. */
  index: number;
  path: Path;
  dim: number;
}

function ToTyped({ step, index, path, dim }: Props) {
  const { regions, dimension } = step.equations[index];
  const lines = typedLines(step.equations[index], step.solve, dim);
  if (!lines) return null;
  const type = () => {
    editAt(path, { pde: lines.length > 1 ? lines : lines[0], regions, dimension });
    setUi({ wanted: [...path, "pde"] });
  };
  return (
    <Button tone="link" icon={Keyboard} title="Write these coefficients as one line, to edit freely" onClick={type}>
      Type the equation
    </Button>
  );
}

function ToCoefficients({ step, index, path, dim }: Props) {
  const problem = useProblem();
  const solved = useSolved();
  const equation = step.equations[index];
  // The reason is given when it is asked for, and goes when the line changes.
  const [asked, setAsked] = useState<EquationSpec>();
  const setting = useMemo(() => settingOf(problem, step, dim), [problem, step, dim]);
  const readings = useMemo(() => solved && readingsOf(equation, setting, solved), [equation, setting, solved]);
  const sound = readings instanceof VfemError ? undefined : readings;
  const obstacle = sound && obstacleOf(sound, setting);
  const convert = () => {
    if (!sound || obstacle) return setAsked(equation);
    const { regions, dimension } = equation;
    const equations = step.equations.with(index, { ...coefficientsOf(sound, setting), regions, dimension });
    // Linear coefficients would be interpolated by default, and the answer would change.
    editAt(path.slice(0, 2), { ...step, data: stepData(step, problem), equations });
  };
  return (
    <>
      <Button tone="link" icon={Table2} title="State it by A, b, c, a0 and f" disabled={!sound} onClick={convert}>
        Use coefficients
      </Button>
      {asked === equation && (
        <p className="hint" role="status">
          {obstacle}
        </p>
      )}
    </>
  );
}

/** Turns coefficients into typed lines, and back. */
export const FormSwitch = (props: Props) =>
  props.step.equations[props.index].pde === undefined ? <ToTyped {...props} /> : <ToCoefficients {...props} />;
