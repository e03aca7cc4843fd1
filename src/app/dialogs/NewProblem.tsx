import { useState } from "react";
import type { Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { messageOf } from "../../support/errors.ts";
import { Modal } from "../controls/Modal.tsx";
import { Tex } from "../controls/Tex.tsx";
import { runTask } from "../engine/client.ts";
import { DOMAINS } from "../model/domains.ts";
import { fromTemplate, meshAlone, TEMPLATES } from "../model/templates.ts";
import { open } from "../state/open.ts";
import { prepare } from "../state/solve-loop.ts";
import { useWork } from "../state/work.ts";

const CURRENT = "The current mesh";

type Domain = keyof typeof DOMAINS | typeof CURRENT;

export function NewProblem() {
  const [domain, setDomain] = useState<Domain>(() =>
    useWork.getState().problem.mesh.type === "embedded" ? CURRENT : "Plate with a hole",
  );
  const [error, setError] = useState<string>();
  const start = (template: (typeof TEMPLATES)[number]) =>
    prepare(async (signal) => {
      const { problem } = useWork.getState();
      const spec = domain === CURRENT ? undefined : (template.domains?.[domain] ?? DOMAINS[domain]);
      const base: Problem = meshAlone(spec ? { version: 1, mesh: spec, steps: [] } : problem);
      const mesh = await runTask(
        "survey",
        { spec: base.mesh, scope: scopeOf(base), whole: template.needsFacets },
        { signal },
      );
      open({ problem: fromTemplate(template, base, mesh) });
    }).catch((thrown) => setError(messageOf(thrown)));
  return (
    <Modal title="New problem">
      <h3 id="new-domain">Choose a domain</h3>
      <fieldset className="chips" aria-labelledby="new-domain">
        {([...Object.keys(DOMAINS), CURRENT] as Domain[]).map((name) => (
          <button
            key={name}
            type="button"
            className="chip"
            aria-pressed={name === domain}
            onClick={() => setDomain(name)}
          >
            {name}
          </button>
        ))}
      </fieldset>
      <h3>Then an equation</h3>
      <div className="templates">
        {TEMPLATES.map((template) => (
          <button key={template.title} type="button" onClick={() => start(template)}>
            <strong>{template.title}</strong>
            <Tex tex={template.tex} />
            <span className="hint">{template.hint}</span>
          </button>
        ))}
      </div>
      {error && (
        <p className="message" role="alert">
          {error}
        </p>
      )}
    </Modal>
  );
}
