import { integralTable } from "../../check/tables.ts";
import { EXPRESSION_LENGTH } from "../../problem/view-schema.ts";
import { Entry } from "../controls/Entry.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { patchView, useWork } from "../state/work.ts";
import { DataTable } from "./DataTable.tsx";
import { Outcome } from "./Outcome.tsx";
import { useLiveJob, useSubject } from "./use-subject.ts";

const TOO_LONG = `An integrand may have ${EXPRESSION_LENGTH} characters at most.`;

export function IntegralSection() {
  const { step, mesh } = useSubject();
  const [field] = step.solve;
  const typed = useWork((work) => work.problem.view?.integrand);
  const job = useLiveJob("integrals", { expression: typed?.trim() || field });
  return (
    <Section title="Integrals and means">
      <Row caption="Of">
        <Entry
          className="code"
          label="Integrand"
          value={typed}
          placeholder={field}
          read={(value) => (value.length > EXPRESSION_LENGTH ? { error: TOO_LONG } : { value })}
          onChange={(integrand) => patchView({ integrand: integrand || undefined })}
        />
      </Row>
      <p className="hint">
        Any expression of position and fields. It may use derivatives, as in dx({field}), and on boundaries the normal
        nx.
      </p>
      <Outcome job={job} live>
        {job.output && <DataTable caption="By label" table={integralTable(job.output, mesh?.d ?? 2)} />}
      </Outcome>
    </Section>
  );
}
