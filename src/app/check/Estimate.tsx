import { outputText, percent } from "../../check/tables.ts";
import { Section } from "../controls/Section.tsx";
import { useJob } from "./jobs.ts";
import { Outcome } from "./Outcome.tsx";
import { ShowButton } from "./ShowButton.tsx";
import { INDICATOR } from "./watch.ts";

export function Estimate() {
  const job = useJob("indicator");
  const { estimate = 0, gradient = 0 } = job.output ?? {};
  return (
    <Section title="Estimated error" actions={<ShowButton quantity={INDICATOR} what="the indicator" />}>
      <Outcome job={job} live>
        <p className="headline">
          <output aria-label="Estimated relative error">{percent(estimate, gradient) || "0%"}</output>
          <span>of the gradient, or {outputText(estimate, 3)} in the H1 norm</span>
        </p>
      </Outcome>
      <p className="hint">
        How far each cell's gradient is from the average of its neighbours'. It needs no exact solution, but it is
        local: it misses a layer between the nodes, and error that adds up along a slender body or a wave. A study sees
        those.
      </p>
    </Section>
  );
}
