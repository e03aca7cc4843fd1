import { Plus, X } from "lucide-react";
import { Button } from "../controls/Button.tsx";
import { DatumField } from "../controls/DatumField.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { NameField } from "../controls/NameField.tsx";
import { Section } from "../controls/Section.tsx";
import { freshName } from "../model/names.ts";
import { addParameter } from "../model/sliders.ts";
import { setUi } from "../state/ui.ts";
import { edit, editAt, useProblem } from "../state/work.ts";

export function Definitions() {
  const problem = useProblem();
  const names = Object.keys(problem.definitions ?? {});
  const addDefinition = () => {
    const path = ["definitions", freshName(problem, "g", "q", "s")];
    editAt(path, 0);
    setUi({ wanted: path });
  };
  return (
    <Section title="Definitions">
      {[...names.entries()].map(([k, name]) => (
        <div key={k} className="definition">
          <NameField label={`Name of definition ${k + 1}`} name={name} />
          <span aria-hidden>=</span>
          <DatumField label={`Definition of ${name}`} path={["definitions", name]} empty={0} wraps />
          <IconButton icon={X} label={`Remove ${name}`} onClick={() => editAt(["definitions", name], undefined)} />
        </div>
      ))}
      <div className="actions">
        <Button tone="link" icon={Plus} title="A name for an expression" onClick={addDefinition}>
          Definition
        </Button>
        <Button
          tone="link"
          icon={Plus}
          onClick={() => edit((before) => addParameter(before, freshName(before, "k", "a", "p")))}
        >
          Slider
        </Button>
      </div>
    </Section>
  );
}
