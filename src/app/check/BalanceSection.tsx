import { Pin } from "lucide-react";
import { balanceTable } from "../../check/tables.ts";
import { describePart, partsOf } from "../../mesh/mesh.ts";
import type { LabelFlux } from "../../output/balance/balance.ts";
import { isElastic } from "../../problem/schema.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { Select } from "../controls/Select.tsx";
import { outputName, withOutput } from "../model/outputs.ts";
import { edit } from "../state/work.ts";
import { choose, useChoices } from "./choices.ts";
import { DataTable } from "./DataTable.tsx";
import { Outcome } from "./Outcome.tsx";
import { useLiveJob, useSubject } from "./use-subject.ts";

export function BalanceSection() {
  const { problem, step, mesh } = useSubject();
  const regions = mesh ? partsOf(mesh, mesh.d) : [];
  const chosen = useChoices(({ region }) => region);
  const region = regions.find(({ label }) => label === chosen)?.label;
  const job = useLiveJob("balance", { region });
  const elastic = isElastic(step);
  const keepButton = (field: string, part: LabelFlux | undefined) => {
    // A border with no label cannot be named in an output.
    if (!mesh || !part || (part.label === -1 && part.condition === "interface")) return null;
    const label = part.name ?? part.label;
    const name = outputName(problem, [elastic ? "force" : "flux", ...(step.solve.length > 1 ? [field] : []), label]);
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
        {elastic
          ? "The force that each boundary exerts on the body, beside the loads. Reactions"
          : "What flows in through each boundary, ∫ ∂u/∂n, beside the sources. Fluxes at Dirichlet values"}{" "}
        come from the residual of the equations, not from the gradient, so the total is 0 on any mesh.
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
        {Object.entries(job.output ?? {}).map(([field, found]) => (
          <DataTable
            key={field}
            caption={`${elastic ? "Forces along" : "Balance of"} ${field}`}
            table={balanceTable(field, found, elastic)}
            summed
            action={(row) => keepButton(field, found.labels[row])}
          />
        ))}
      </Outcome>
    </Section>
  );
}
