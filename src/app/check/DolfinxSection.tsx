import { Download } from "lucide-react";
import { useState } from "react";
import type { Problem } from "../../problem/schema.ts";
import { download, fileNameOf } from "../../viewer/save/download.ts";
import { Button } from "../controls/Button.tsx";
import { Section } from "../controls/Section.tsx";
import { runTask } from "../engine/client.ts";
import { toFailure } from "../engine/failure.ts";
import { useProblem } from "../state/work.ts";
import { Outcome } from "./Outcome.tsx";

interface Export {
  problem?: Problem;
  running?: boolean;
  output?: { scriptName: string; script: string };
  error?: string;
}

/** Unlike the checks it needs no solution, so it works for a problem that is too large for the page. */
export function DolfinxSection() {
  const problem = useProblem();
  const [last, setLast] = useState<Export>({});
  const save = async () => {
    const name = fileNameOf({ title: problem.title || "problem" }, "");
    setLast({ problem, running: true });
    try {
      const { zip, ...output } = await runTask("dolfinx", { problem, name }, {});
      download(zip, `${name}-dolfinx.zip`);
      setLast({ problem, output });
    } catch (error) {
      setLast({ problem, error: toFailure(error).reason });
    }
  };
  const outdated = last.problem !== problem;
  return (
    <Section title="On a larger machine">
      <p className="hint">
        DOLFINx, of the FEniCSx project, solves on many processors at once. The download holds a Python script for it
        and the mesh. The script gives the same outputs as this page, and can refine the mesh beyond what fits here.
      </p>
      <div className="actions">
        <Button tone="primary" icon={Download} disabled={last.running} onClick={save}>
          Download for DOLFINx
        </Button>
      </div>
      <Outcome job={{ ...last, error: outdated ? undefined : last.error, outdated }}>
        <p className="hint">Unzip it, and in that folder run this. Add --refine 2 to halve every edge twice.</p>
        <code className="script">mpirun -n 2 python3 {last.output?.scriptName}</code>
        <textarea
          className="script"
          aria-label="The script"
          value={last.output?.script}
          rows={14}
          wrap="off"
          readOnly
        />
      </Outcome>
    </Section>
  );
}
