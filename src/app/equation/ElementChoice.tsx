import { stepData, stepDegrees } from "../../problem/degrees.ts";
import { flowOf } from "../../problem/flow.ts";
import type { SolveStep } from "../../problem/schema.ts";
import { listOf } from "../../support/words.ts";
import { Button } from "../controls/Button.tsx";
import { Row } from "../controls/Row.tsx";
import { Select } from "../controls/Select.tsx";
import { useDimension } from "../state/solution.ts";
import { editAt, useProblem } from "../state/work.ts";

const DEGREES = [
  [1, "Linear (P1)"],
  [2, "Quadratic (P2)"],
] as const;

const DATA = [
  ["quadrature", "Read inside each cell"],
  ["interpolated", "Interpolated from the corners"],
] as const;

/** Equal degrees often leave a flow with no solution, and then there is no picture to carry the warning. */
function StablePair({ step, index }: { step: SolveStep; index: number }) {
  const flow = flowOf(useProblem(), step, useDimension());
  if (!flow) return null;
  const degrees = stepDegrees(step);
  const stable = step.solve.map((field, a) => {
    if (field === flow.pressure) return 1;
    return flow.velocity.includes(field) ? 2 : degrees[a];
  });
  if (stable.every((degree, a) => degree === degrees[a])) return null;
  return (
    <>
      <p className="hint">
        The elements are stable only if {listOf(flow.velocity)} have a higher degree than the pressure {flow.pressure}.
      </p>
      <Button tone="link" onClick={() => editAt(["steps", index, "degree"], stable)}>
        Use Taylor-Hood elements
      </Button>
    </>
  );
}

/** The degree of a step's elements, and how its data are read. */
export function ElementChoice({ step, index }: { step: SolveStep; index: number }) {
  const path = ["steps", index];
  const problem = useProblem();
  const degrees = stepDegrees(step);
  const mixed = Array.isArray(step.degree);
  const options = step.solve.length > 1 || mixed ? [...DEGREES, ["mixed", "Field by field"] as const] : DEGREES;
  return (
    <>
      <Row caption="Elements">
        <Select<number | string>
          label="Elements"
          value={mixed ? "mixed" : degrees[0]}
          options={options}
          onChange={(choice) =>
            editAt([...path, "degree"], choice === "mixed" ? degrees : choice === 2 ? 2 : undefined)
          }
        />
      </Row>
      {mixed && (
        <Row columns={Math.min(3, degrees.length)}>
          {step.solve.map((field, a) => (
            <Select
              key={field}
              label={`Elements of ${field}`}
              value={degrees[a]}
              options={DEGREES.map(([degree]) => [degree, `${field}: P${degree}`] as const)}
              onChange={(degree) => editAt([...path, "degree"], degrees.with(a, degree))}
            />
          ))}
        </Row>
      )}
      <StablePair step={step} index={index} />
      <Row caption="Data">
        <Select
          label="How data are read"
          value={stepData(step, problem)}
          options={DATA}
          onChange={(data) => editAt([...path, "data"], data)}
        />
      </Row>
    </>
  );
}
