import { useState } from "react";
import { nodeCount } from "../../mesh/mesh.ts";
import { isBlank, type MeshSpec } from "../../problem/mesh-schema.ts";
import type { Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { messageOf } from "../../support/errors.ts";
import { Modal } from "../controls/Modal.tsx";
import { Tex } from "../controls/Tex.tsx";
import { runTask } from "../engine/client.ts";
import { BLANK_CANVAS, BLANK_SURVEY, DOMAINS } from "../model/domains.ts";
import { rectangleOf } from "../model/rectangle.ts";
import { SUBJECT_TEMPLATES } from "../model/subject-templates.ts";
import type { Template } from "../model/template.ts";
import { fromTemplate, MATHEMATICAL_TEMPLATES, meshAlone } from "../model/templates.ts";
import { open } from "../state/open.ts";
import { useMesh } from "../state/solution.ts";
import { prepare } from "../state/solve-loop.ts";
import { setUi } from "../state/ui.ts";
import { useWork } from "../state/work.ts";
import "./new-problem.css";

const [BLANK, RECTANGLE, CURRENT] = ["Blank canvas", "Rectangle", "The current mesh"];
const READY: Record<string, MeshSpec> = { [BLANK]: BLANK_CANVAS, ...DOMAINS };
const CHOICES = [BLANK, RECTANGLE, ...Object.keys(DOMAINS), CURRENT];

const USUAL_SIZE = "2 × 1";

/** On a mesh of more nodes than this, quadratic elements would make the first solve a long wait. */
const MOST_NODES_FOR_QUADRATIC = 10_000;

const GROUPS = [
  ["Then a subject", SUBJECT_TEMPLATES],
  ["Or plain mathematics", MATHEMATICAL_TEMPLATES],
] as const;

export function NewProblem() {
  const [domain, setDomain] = useState(() =>
    useWork.getState().problem.mesh.type === "embedded" ? CURRENT : RECTANGLE,
  );
  const [size, setSize] = useState("");
  const [error, setError] = useState<string>();
  const current = useMesh();

  const baseFor = (template: Template): Problem => {
    if (domain === CURRENT) return meshAlone(useWork.getState().problem);
    const mesh =
      domain === RECTANGLE ? rectangleOf(size.trim() || USUAL_SIZE) : (template.domains?.[domain] ?? READY[domain]);
    return meshAlone({ version: 1, mesh, steps: [] });
  };
  const start = (template: Template) =>
    prepare(async (signal) => {
      const base = baseFor(template);
      const wanted = { spec: base.mesh, scope: scopeOf(base), whole: template.needsFacets };
      const mesh = isBlank(base.mesh) ? BLANK_SURVEY : await runTask("survey", wanted, { signal });
      const isLarge = domain === CURRENT && current !== undefined && nodeCount(current) > MOST_NODES_FOR_QUADRATIC;
      open({ problem: fromTemplate(template, base, mesh, isLarge ? 1 : 2) });
      setUi({ tab: "equation" });
    }).catch((thrown) => setError(messageOf(thrown)));

  return (
    <Modal title="New problem" wide>
      <h3 id="new-domain">Choose a domain</h3>
      <fieldset className="chips" aria-labelledby="new-domain">
        {CHOICES.map((name) => (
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
      {domain === RECTANGLE && (
        <label className="rectangle-size">
          <span className="hint">Width × height</span>
          <input
            className="entry code"
            value={size}
            placeholder={USUAL_SIZE}
            autoComplete="off"
            spellCheck={false}
            onChange={({ target }) => setSize(target.value)}
          />
        </label>
      )}
      {error && (
        <p className="message" role="alert" ref={(message) => message?.scrollIntoView({ block: "nearest" })}>
          {error}
        </p>
      )}
      {GROUPS.map(([heading, templates]) => (
        <section key={heading} className="template-group">
          <h3>{heading}</h3>
          <div className="templates">
            {templates.map((template) => (
              <button key={template.title} type="button" onClick={() => start(template)}>
                <strong>{template.title}</strong>
                <Tex tex={template.tex} />
                <span className="hint">{template.hint}</span>
              </button>
            ))}
          </div>
        </section>
      ))}
    </Modal>
  );
}
