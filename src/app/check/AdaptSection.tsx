import { FastForward, RotateCcw, StepForward } from "lucide-react";
import { useMemo } from "react";
import { theoryOf } from "../../check/orders.ts";
import { adaptRate, adaptTable } from "../../check/tables.ts";
import { nodeCount } from "../../mesh/mesh.ts";
import { OUTDATED_NOTE } from "../../problem/adapted.ts";
import { multipliersOf } from "../../problem/flow.ts";
import { LIMITS } from "../../support/limits.ts";
import { plural } from "../../support/words.ts";
import { Button } from "../controls/Button.tsx";
import { Notes } from "../controls/Notes.tsx";
import { NumberField } from "../controls/NumberField.tsx";
import { Section } from "../controls/Section.tsx";
import { editAt } from "../state/work.ts";
import { startAdapting, stopAdapting } from "./adapting.ts";
import { choose, useChoices } from "./choices.ts";
import { DataTable } from "./DataTable.tsx";
import { useJob } from "./jobs.ts";
import { LogPlot } from "./LogPlot.tsx";
import { Outcome } from "./Outcome.tsx";
import { adaptPlot } from "./plots.ts";
import { RunButton } from "./RunButton.tsx";
import { ShowButton } from "./ShowButton.tsx";
import { useSubject } from "./use-subject.ts";
import { INDICATOR } from "./watch.ts";

const refuseBudget = (nodes: number) =>
  !(Number.isInteger(nodes) && nodes >= 1 && nodes <= LIMITS.nodes) &&
  `Enter a whole number, up to ${plural(LIMITS.nodes, "node")}.`;

export function AdaptSection() {
  const { problem, step, mesh, solved } = useSubject();
  const job = useJob("adapt");
  const levels = job.output?.levels;
  const d = mesh?.d ?? 2;
  const degree = theoryOf(step, mesh && multipliersOf(problem, step, mesh.dim)).H1;
  const plot = useMemo(() => levels && adaptPlot(levels, d, degree), [levels, d, degree]);
  const rate = levels && adaptRate(levels);
  const present = mesh ? nodeCount(mesh) : 0;
  const budget = useChoices(({ nodes }) => nodes);
  const usual = Math.max(5000, Number((3 * present).toPrecision(1)));
  const rounds = problem.mesh.adapted?.length;
  const outdated = mesh?.notes.includes(OUTDATED_NOTE);
  return (
    <Section title="Adaptive refinement" actions={<ShowButton quantity={INDICATOR} what="the indicator" />}>
      <p className="hint">
        Each round bisects the few cells that hold half of the estimated error, and enough of their neighbours to keep
        the mesh conforming. The refinement is saved with the problem.
      </p>
      <div className="launch">
        <Button icon={StepForward} disabled={!solved || Boolean(job.running)} onClick={() => startAdapting()}>
          One round
        </Button>
        <RunButton
          job="adapt"
          icon={FastForward}
          label="Refine to"
          onRun={() => startAdapting(budget ?? usual)}
          onStop={stopAdapting}
        />
        <NumberField
          label="Budget of nodes"
          value={budget}
          placeholder={String(usual)}
          refuse={refuseBudget}
          onChange={(nodes) => choose({ nodes })}
          optional
        />
        <span className="hint">nodes</span>
      </div>
      <div className="actions spread">
        <p className="hint">
          {plural(present, "node")}
          {rounds && !outdated ? `, after ${plural(rounds, "round")}` : " now"}
        </p>
        {rounds && (
          <Button tone="link" icon={RotateCcw} onClick={() => editAt(["mesh", "adapted"], undefined)}>
            Start over
          </Button>
        )}
      </div>
      <Notes notes={outdated ? [OUTDATED_NOTE] : []} />
      <Outcome job={job}>
        {plot && <LogPlot label="Error against the number of nodes" data={plot} />}
        {rate !== undefined && (
          <p>
            The error falls as N<sup>{rate.toFixed(2).replace("-", "−")}</sup>.
          </p>
        )}
        <Notes notes={job.output?.notes ?? []} />
        {levels && <DataTable caption="Rounds" table={adaptTable(levels)} />}
      </Outcome>
    </Section>
  );
}
