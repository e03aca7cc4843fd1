import { Pin } from "lucide-react";
import { useMemo } from "react";
import { balanceTable } from "../../check/tables.ts";
import { describePart, partsOf } from "../../mesh/mesh.ts";
import type { LabelFlux } from "../../output/balance/balance.ts";
import { BALANCE_WORDS } from "../../output/balance/words.ts";
import { fluxNames } from "../../problem/complex/real-problem.ts";
import { topicOfRow } from "../../problem/topics.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { Select } from "../controls/Select.tsx";
import { Tex } from "../controls/Tex.tsx";
import { conormalsOf, totalTex } from "../equation/conormal.ts";
import { useSolved } from "../equation/use-solved.ts";
import { partNamed } from "../model/labels.ts";
import { outputName, withOutput } from "../model/outputs.ts";
import { presetsOn } from "../model/presets/presets.ts";
import { statedOn } from "../model/presets/stated.ts";
import { useDimension } from "../state/solution.ts";
import { edit } from "../state/work.ts";
import { choose, useChoices } from "./choices.ts";
import { DataTable } from "./DataTable.tsx";
import { Outcome } from "./Outcome.tsx";
import { useLiveJob, useSubject } from "./use-subject.ts";

export function BalanceSection() {
  const { problem, step, mesh } = useSubject();
  const [solved, dim] = [useSolved(), useDimension()];
  const regions = mesh ? partsOf(mesh, mesh.d) : [];
  const chosen = useChoices(({ region }) => region);
  const region = regions.find(({ label }) => label === chosen)?.label;
  const job = useLiveJob("balance", { region });
  const topics = useMemo(() => step.solve.map((_, row) => topicOfRow(problem, step, dim, row)), [problem, step, dim]);
  const conormal = useMemo(() => solved && conormalsOf(problem, step, solved)[0], [problem, step, solved]);
  const { meaning, included } = BALANCE_WORDS[topics[0].subject];
  const m = step.solve.length;

  const presetOn = (k: number, { dimension, label, condition }: LabelFlux) => {
    const part = solved && partNamed(solved.mesh, dimension, label);
    const topic = topics[k % m];
    if (!part || topic.subject === "mathematics" || condition === "interface" || condition === "periodic") return;
    const site = { ...solved, problem, step, part, topic };
    return statedOn(site, presetsOn(site))[0]?.preset.title;
  };
  const keepButton = (k: number, part: LabelFlux | undefined) => {
    // A border with no label cannot be named in an output.
    if (!mesh || !part || (part.label === -1 && part.condition === "interface")) return null;
    const field = fluxNames({ steps: [{ ...step, solve: [step.solve[k % m]] }] })[Math.floor(k / m)];
    const label = part.name ?? part.label;
    const { output } = BALANCE_WORDS[topics[k % m].subject];
    const name = outputName(problem, [output, ...(m > 1 || step.complex ? [field] : []), label]);
    const spec = {
      flux: field,
      labels: [label],
      dimension: part.dimension === mesh.d - 1 ? undefined : part.dimension,
      region,
    };
    const keep = () => edit((before) => withOutput(before, name, spec));
    return <IconButton icon={Pin} label={`Keep as an output: ${field} through ${label}`} onClick={keep} />;
  };
  return (
    <Section title="Balance">
      <p className="hint">
        {meaning}
        {included && conormal && (
          <>
            , <Tex tex={totalTex(conormal)} />
          </>
        )}
        .{included && ` The ${included} is in these numbers already.`}
        {topics[0].subject !== "mathematics" && dim === 2 && !problem.axisymmetric && " They are for a thickness of 1."}{" "}
        They come from the equations themselves, not from the gradient, so the total is 0 on any mesh.
      </p>
      {regions.length > 1 && (
        <Row caption="Over">
          <Select
            label="Region to balance"
            value={region ?? "all"}
            options={[
              ["all", "The whole domain"],
              ...regions.map((part) => [part.label, `Region ${describePart(part)}`] as const),
            ]}
            onChange={(label) => choose({ region: label === "all" ? undefined : label })}
          />
        </Row>
      )}
      <Outcome job={job} live>
        {Object.entries(job.output ?? {}).map(([field, found], k) => (
          <DataTable
            key={field}
            caption={`${BALANCE_WORDS[topics[k % m].subject].title} ${field}`}
            table={balanceTable(field, found, topics[k % m].subject, (label) => presetOn(k, label))}
            summed
            action={(row) => keepButton(k, found.labels[row])}
          />
        ))}
      </Outcome>
    </Section>
  );
}
