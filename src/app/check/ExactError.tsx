import { WandSparkles } from "lucide-react";
import { errorTable } from "../../check/tables.ts";
import { Button } from "../controls/Button.tsx";
import { DatumList } from "../controls/DatumList.tsx";
import { Notes } from "../controls/Notes.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { componentOf } from "../model/data.ts";
import { setIn } from "../model/paths.ts";
import { useStatus } from "../state/solution.ts";
import { toast } from "../state/ui.ts";
import { edit, setView, useWork } from "../state/work.ts";
import { DataTable } from "./DataTable.tsx";
import { startJob, useJob } from "./jobs.ts";
import { Outcome } from "./Outcome.tsx";
import { ShowButton } from "./ShowButton.tsx";
import { useLiveJob, useSubject } from "./use-subject.ts";

/** The exact solution, the error against it, and the data that would make it exact. */
export function ExactError() {
  const { index, step, mesh } = useSubject();
  const known = step.exact !== undefined;
  const job = useLiveJob("errors", known ? {} : undefined);
  const making = useJob("manufacture");
  const settled = !["solving", "preview"].includes(useStatus().kind);
  const errors = step.solve.map((field) => `error(${field})`);
  const make = async () => {
    const made = await startJob("manufacture", { solution: step.solve.map((_, k) => componentOf(step.exact, k) ?? 0) });
    if (!made) return;
    edit((problem) => setIn(setIn(problem, ["steps", index], made.step), ["definitions"], made.definitions));
    // A magnification or a colour range that suited the old solution would hide the new one.
    const { scale, range, ...view } = useWork.getState().problem.view ?? {};
    if (scale !== undefined || range) setView(view);
    toast("The source and the boundary data now fit this solution. Undo brings yours back.");
  };
  const show = errors.length > 1 ? `hypot(${errors.join(", ")})` : errors[0];
  return (
    <Section title="Against an exact solution" actions={known && <ShowButton quantity={show} what="the error" />}>
      <Row caption={`Exact ${step.solve.length > 2 ? "fields" : step.solve.join(", ")}`} columns={1}>
        <DatumList
          label="Exact solution"
          path={["steps", index, "exact"]}
          names={step.solve}
          placeholder="such as sin(x)*exp(y)"
          byComponent
        />
      </Row>
      {known && (
        <Outcome job={job} live>
          {job.output && <DataTable caption="Norms of the error" table={errorTable(job.output)} />}
          <Notes notes={job.output?.notes ?? []} />
        </Outcome>
      )}
      <p className="hint">
        Know none? Type any formula, and make it the solution: it is differentiated, and the source and every boundary
        value are replaced to fit. The operator stays.
      </p>
      <div className="actions">
        <Button icon={WandSparkles} disabled={!known || !mesh || !settled || Boolean(making.running)} onClick={make}>
          Manufacture the data
        </Button>
      </div>
      {making.error && (
        <p className="message" role="alert">
          {making.error}
        </p>
      )}
    </Section>
  );
}
