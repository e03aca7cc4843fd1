import { type ReactNode, useEffect, useMemo, useState } from "react";
import type { Topic } from "../../problem/topics.ts";
import { Select } from "../controls/Select.tsx";
import { conditionOn, KINDS, type Kind, setCondition } from "../model/conditions.ts";
import type { Datum } from "../model/data.ts";
import { titleOf } from "../model/labels.ts";
import { setIn, startsWith } from "../model/paths.ts";
import { presetsOn } from "../model/presets/presets.ts";
import { fieldsIn, statedOn, withChosen, withPreset } from "../model/presets/stated.ts";
import { setUi, useUi } from "../state/ui.ts";
import { edit, editAt } from "../state/work.ts";
import { ConditionForm } from "./ConditionForm.tsx";
import { PresetAdvice } from "./PresetAdvice.tsx";
import { PresetFields } from "./PresetFields.tsx";
import type { Place } from "./place.ts";

type Plain = Kind | "other";

/** The list's entries that show the conditions as the formulas that they are. `now` is the one that fits them. */
function plainOptions({ subject }: Topic, now: Plain, isPreset: boolean): (readonly [Plain, string])[] {
  if (now === "other") return [["other", "Component by component"]];
  if (subject === "mathematics") return [...KINDS];
  const offered = KINDS.filter(([kind]) => kind === "robin" || (kind === now && !isPreset));
  return offered.map(([kind, title]) => [kind, `General (${title})`]);
}

interface Props extends Place {
  topic: Topic;
  /** What stands before the list. */
  head: ReactNode;
  /** The list's name, up to the label. */
  name: string;
  picked: boolean;
}

/** What holds for a topic's fields on one label: a preset if the conditions are exactly that, and else their formulas. */
export function TopicCondition({ head, name, picked, ...given }: Props) {
  const { problem, step, index, mesh, fields, part, topic } = given;
  const site = useMemo(
    () => ({ problem, step, mesh, fields, part, topic }),
    [problem, step, mesh, fields, part, topic],
  );
  const presets = useMemo(() => presetsOn(site), [site]);
  const fitting = useMemo(() => statedOn(site, presets), [site, presets]);
  // Several entries may fit: a flux passes through 0, which is insulation, while 0.5 is typed. The user's own stays.
  const [chosen, setChosen] = useState<string>();
  const [refused, setRefused] = useState<string>();
  const refusal = presets.find(({ id }) => id === refused)?.refusal;
  const own = fieldsIn(topic);
  const found = conditionOn(step, mesh, part, own[0]);
  const plain = own.length > 1 ? "other" : found.kind;
  const stated = chosen === plain ? undefined : (fitting.find(({ preset }) => preset.id === chosen) ?? fitting[0]);
  const shown = stated?.preset.id ?? plain;

  // A link to a condition that has no field to type in, such as Fixed, ends at its row.
  const entryPath = ["steps", index, "boundary", found.entry ?? -1];
  const wanted = useUi((ui) => ui.wanted !== undefined && startsWith(ui.wanted, entryPath));
  const isBare = stated !== undefined && !stated.preset.inputs;
  useEffect(() => {
    if (wanted && isBare && useUi.getState().wanted) setUi({ wanted: undefined, selected: part });
  }, [wanted, isBare, part]);

  const choose = (id: string) => {
    const preset = presets.find((one) => one.id === id);
    setRefused(preset?.refusal && id);
    if (preset?.refusal) return;
    setChosen(id);
    if (preset) return editAt(["steps", index], withChosen(site, preset));
    if (id === "other") return;
    // A subject's temperature is no start for the right side of a Robin condition.
    const g = stated && found.kind !== id ? 0 : found.g;
    editAt(["steps", index], setCondition(step, mesh, part, own[0], { ...found, g, kind: id as Kind }));
  };
  const change = (key: string, datum: Datum) => {
    if (!stated) return;
    setChosen(shown);
    const next = withPreset(site, stated.preset, { ...stated.values, [key]: datum });
    edit((before) => setIn(before, ["steps", index], next), `${key} of ${own} on ${titleOf(mesh, part)}`);
  };

  const named = presets.map(({ id, title }) => [id, title] as const);
  const general = plainOptions(topic, plain, stated !== undefined);
  return (
    <>
      <div className="card-head">
        {head}
        <Select
          quiet
          label={`${name} on ${titleOf(mesh, part)}`}
          value={shown}
          options={topic.subject === "mathematics" ? [...general, ...named] : [...named, ...general]}
          onChange={choose}
        />
      </div>
      {refusal && (
        <p className="message" role="alert">
          {refusal}
        </p>
      )}
      {stated ? (
        <PresetFields {...given} {...stated} onChange={change} />
      ) : (
        // Typing may make the formula a preset, and must not lose its field.
        <div className="stack" onInput={() => setChosen(plain)}>
          {own.map((field) => (
            <ConditionForm key={field} {...given} component={step.solve.indexOf(field)} />
          ))}
        </div>
      )}
      <PresetAdvice site={site} presets={presets} preset={stated?.preset} picked={picked} />
    </>
  );
}
