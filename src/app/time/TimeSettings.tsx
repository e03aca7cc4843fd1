import type { SolveStep, TimeSpec } from "../../problem/schema.ts";
import { DatumField } from "../controls/DatumField.tsx";
import { DatumList } from "../controls/DatumList.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { Select } from "../controls/Select.tsx";
import type { Datum } from "../model/data.ts";
import { setIn } from "../model/paths.ts";
import { edit, editAt } from "../state/work.ts";
import { ratesOf } from "./regime.ts";

const SCHEMES: [NonNullable<TimeSpec["scheme"]> | "", string][] = [
  ["", "Automatic"],
  ["backward-euler", "Backward Euler"],
  ["crank-nicolson", "Crank-Nicolson"],
  ["bdf2", "BDF2"],
  ["forward-euler", "Forward Euler"],
];

/** Where a run starts, how long it lasts, and how it steps. */
export function TimeSettings({ step, index }: { step: SolveStep; index: number }) {
  const { time = {}, solve, initialRate } = step;
  const path = ["steps", index, "time"];
  const endless = time.to === undefined;
  const columns = Math.min(3, solve.length);
  const setEnd = (to: Datum | undefined) => {
    // The keys that only the other kind of run may have.
    const dropped = to === undefined ? { steps: undefined } : { interval: undefined };
    edit((problem) => setIn(problem, path, { ...time, ...dropped, to }), "end of the run");
  };
  return (
    <Section title="In time">
      <Row caption="Initial state" columns={columns}>
        <DatumList label="Initial state" path={["steps", index, "initial"]} names={solve} byComponent />
      </Row>
      {(ratesOf(step).includes("dtt") || initialRate !== undefined) && (
        <Row caption="Initial rate" columns={columns}>
          <DatumList label="Initial rate" path={["steps", index, "initialRate"]} names={solve} byComponent />
        </Row>
      )}
      <Row caption="From, to">
        <DatumField label="Start of the run" path={[...path, "from"]} />
        <DatumField
          label="End of the run"
          path={[...path, "to"]}
          value={time.to}
          onChange={setEnd}
          placeholder="no end"
        />
      </Row>
      <Row caption="Scheme">
        <Select
          label="Scheme"
          value={time.scheme ?? ""}
          options={SCHEMES}
          onChange={(scheme) => editAt([...path, "scheme"], scheme || undefined)}
        />
      </Row>
      {(!endless || time.steps !== undefined) && (
        <Row caption="Steps, frames">
          <DatumField label="Number of steps" path={[...path, "steps"]} placeholder="automatic" />
          <DatumField label="Number of frames" path={[...path, "frames"]} placeholder="100" />
        </Row>
      )}
      {(endless || time.interval !== undefined) && (
        <Row caption="A frame every">
          <DatumField label="Time between frames" path={[...path, "interval"]} placeholder="automatic" />
        </Row>
      )}
      {time.steps === undefined && (
        <Row caption="Tolerance">
          <DatumField label="Tolerance in time" path={[...path, "tolerance"]} placeholder="1e-4" />
        </Row>
      )}
    </Section>
  );
}
