import { Crosshair, Plus } from "lucide-react";
import { Button } from "../controls/Button.tsx";
import { deferred } from "../controls/deferred.tsx";
import { Section } from "../controls/Section.tsx";
import { freshOutput, outputName, subjectOf, withOutput } from "../model/outputs.ts";
import { useMesh } from "../state/solution.ts";
import { reveal } from "../state/ui.ts";
import { edit, useProblem } from "../state/work.ts";
import { OutputRequest } from "./OutputRequest.tsx";
import { setPinning } from "./pinning.ts";

const OutputForm = deferred(async () => (await import("./OutputForm.tsx")).OutputForm);

export function OutputsSection() {
  const problem = useProblem();
  const mesh = useMesh();
  const outputs = Object.entries(problem.outputs ?? {});
  const add = () => {
    if (!mesh) return;
    const spec = freshOutput("value", problem, mesh);
    const name = outputName(problem, [subjectOf(spec)], true);
    edit((before) => withOutput(before, name, spec));
    reveal(["outputs", name, "at", 0]);
  };
  return (
    <Section title="Outputs">
      {outputs.length === 0 && (
        <p className="hint">Numbers to keep under the picture: a value at a point, an integral, a flux.</p>
      )}
      {[...outputs.entries()].map(([k, [name, spec]]) => (
        <OutputForm key={k} name={name} spec={spec} />
      ))}
      <OutputRequest />
      <div className="actions">
        <Button tone="link" icon={Plus} disabled={!mesh} onClick={add}>
          Output
        </Button>
        <Button tone="link" icon={Crosshair} disabled={!mesh} onClick={() => setPinning(true)}>
          Pin on the picture
        </Button>
      </div>
    </Section>
  );
}
