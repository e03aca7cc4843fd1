import { ChevronDown, ChevronRight, Trash2 } from "lucide-react";
import type { OutputSpec } from "../../problem/output-schema.ts";
import { DatumField } from "../controls/DatumField.tsx";
import { Entry } from "../controls/Entry.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { Row } from "../controls/Row.tsx";
import { Select } from "../controls/Select.tsx";
import {
  describeOutput,
  freshOutput,
  kindOf,
  OUTPUT_KINDS,
  type OutputKind,
  outputNameRefusal,
  renameOutput,
  subjectOf,
  withoutOutput,
} from "../model/outputs.ts";
import { useMesh } from "../state/solution.ts";
import { setUi, useUi } from "../state/ui.ts";
import { edit, editAt, useProblem } from "../state/work.ts";
import { OutputPlace } from "./OutputPlace.tsx";
import { useReading } from "./readings.ts";

const KINDS = Object.entries(OUTPUT_KINDS) as [OutputKind, string][];

/** One output: a line that says what it is, which opens into its fields. */
export function OutputForm({ name, spec }: { name: string; spec: OutputSpec }) {
  const problem = useProblem();
  const mesh = useMesh();
  const open = useUi((ui) => ui.output === name);
  const { reading, current } = useReading(name);
  const trouble = current && reading && ("failure" in reading ? reading.failure.reason : reading.note);
  const kind = kindOf(spec);
  const path = kind === "formula" ? ["outputs", name] : ["outputs", name, kind];
  const readName = (text: string) => {
    const value = text.trim();
    const error = value === name ? undefined : outputNameRefusal(problem, value);
    return error ? { error } : { value };
  };
  const rename = (to: string) => {
    edit((before) => renameOutput(before, name, to));
    setUi({ output: to });
  };
  const Chevron = open ? ChevronDown : ChevronRight;
  return (
    <div className="output-form">
      <div className="output-head">
        <button type="button" aria-expanded={open} onClick={() => setUi({ output: open ? undefined : name })}>
          <Chevron size={14} aria-hidden />
          <strong>{name}</strong>
          <span>{describeOutput(spec)}</span>
        </button>
        <IconButton
          icon={Trash2}
          label={`Remove the output ${name}`}
          onClick={() => edit((before) => withoutOutput(before, name))}
        />
      </div>
      {open && (
        <>
          <Row caption="Name">
            <Entry
              className="code"
              label="Name of the output"
              value={name}
              read={readName}
              onChange={rename}
              deferred
            />
            <Select
              label={`Kind of ${name}`}
              value={kind}
              options={KINDS}
              onChange={(to) => mesh && editAt(["outputs", name], freshOutput(to, problem, mesh, spec))}
            />
          </Row>
          <Row caption={kind === "formula" ? "Formula" : kind === "flux" ? "Field" : "Of"}>
            <Entry
              className="code"
              label={`Expression of ${name}`}
              path={path}
              value={String(subjectOf(spec))}
              read={(value) => ({ value })}
              onChange={(text) => editAt(path, text)}
            />
          </Row>
          {kind === "flux" && (
            <Row caption="Times">
              <DatumField label={`Factor of ${name}`} path={["outputs", name, "factor"]} placeholder="1" />
            </Row>
          )}
          {mesh && typeof spec === "object" && <OutputPlace name={name} spec={spec} mesh={mesh} />}
        </>
      )}
      {trouble && <p className="message">{trouble}</p>}
    </div>
  );
}
