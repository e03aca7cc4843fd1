import { NumberField } from "../controls/NumberField.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { Select } from "../controls/Select.tsx";
import { MeshFacts } from "../geometry/MeshFacts.tsx";
import { useSolution, useStatus, useVerifiedResult } from "../state/solution.ts";
import { useWork } from "../state/work.ts";
import { choose } from "./choose.ts";
import { ResidualCurve } from "./ResidualCurve.tsx";
import { StepFacts } from "./StepFacts.tsx";
import { BACKEND_NAMES, METHOD_NAMES, PRECONDITIONER_NAMES } from "./words.ts";

const CHOICES = [
  { key: "backend", label: "Backend", names: BACKEND_NAMES },
  { key: "method", label: "Method", names: METHOD_NAMES },
  { key: "preconditioner", label: "Preconditioner", names: PRECONDITIONER_NAMES },
] as const;

export function SolverPanel() {
  const solver = useWork((work) => work.problem.solver);
  const result = useVerifiedResult();
  const forced = useSolution((solution) => solution.forcedBackend);
  const solved = useStatus().kind === "solved";
  return (
    <>
      <Section title="Choices">
        {CHOICES.map(({ key, label, names }) => (
          <Row key={key} caption={label}>
            <Select
              label={label}
              value={(key === "backend" && forced) || (solver?.[key] ?? "auto")}
              options={[["auto", "Automatic"], ...Object.entries<string>(names)]}
              onChange={(value) => choose(key, value)}
            />
          </Row>
        ))}
        <Row caption="Tolerance">
          <NumberField
            label="Tolerance"
            path={["solver", "tolerance"]}
            value={solver?.tolerance}
            placeholder="automatic"
            refuse={(x) => !(x > 0 && x < 1) && "A tolerance lies between 0 and 1, such as 1e-8."}
            onChange={(x) => choose("tolerance", x)}
            optional
            deferred
          />
        </Row>
      </Section>
      {result?.steps.map((report, k, all) => (
        <Section
          key={report.fields[0]}
          title={all.length > 1 ? `Step ${k + 1}: ${report.fields.join(", ")}` : "Last solve"}
        >
          <StepFacts report={report} fields={result.fields} />
          {solved && k === all.length - 1 && !report.newton && !report.time && <ResidualCurve />}
        </Section>
      ))}
      <MeshFacts />
    </>
  );
}
