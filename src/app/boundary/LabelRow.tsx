import "./boundary.css";
import { useEffect, useMemo, useRef } from "react";
import { topicOf } from "../../problem/topics.ts";
import { capitalised, titleOf } from "../model/labels.ts";
import { partnerOf } from "../model/periodic.ts";
import { fieldsIn } from "../model/presets/stated.ts";
import { samePart, setUi, useUi } from "../state/ui.ts";
import { ConditionForm } from "./ConditionForm.tsx";
import { LabelName } from "./LabelName.tsx";
import { PeriodicChoice } from "./PeriodicChoice.tsx";
import type { Place } from "./place.ts";
import { SystemCondition } from "./SystemCondition.tsx";
import { TopicCondition } from "./TopicCondition.tsx";

/** A list of presets for each topic, then the formulas of the fields that are left. */
function Conditions({ picked, ...place }: Place & { picked: boolean }) {
  const { step, mesh, part, topics } = place;
  const listed = useMemo(
    () => (step.solve.length === 1 ? [topicOf(topics, step.solve[0])] : topics),
    [step.solve, topics],
  );
  const periodic = step.solve.map((field) => partnerOf(step, mesh, part, field) !== undefined);
  if (listed.length === 0 || periodic.includes(true))
    return <SystemCondition {...place} periodic={periodic} picked={picked} />;
  const taken = listed.flatMap(fieldsIn);
  return (
    <>
      {listed.map((topic, k) => (
        <TopicCondition
          key={topic.subject}
          {...place}
          topic={topic}
          head={
            k === 0 ? <LabelName mesh={mesh} part={part} /> : <span className="hint topic">for {topic.fields}</span>
          }
          name={k === 0 ? "Condition" : `Condition for ${topic.fields}`}
          picked={picked}
        />
      ))}
      {step.solve.map(
        (field, component) => !taken.includes(field) && <ConditionForm key={field} {...place} component={component} />,
      )}
    </>
  );
}

export function LabelRow(place: Place) {
  const { mesh, part } = place;
  const row = useRef<HTMLFieldSetElement>(null);
  const hovered = useUi((ui) => samePart(ui.hovered, part));
  const selected = useUi((ui) => (samePart(ui.selected, part) ? ui.selected : undefined));
  useEffect(() => {
    const element = row.current;
    if (!selected || !element || element.contains(document.activeElement)) return;
    const first = element.querySelector<HTMLElement>(":is(.condition, .row) input") ?? element.querySelector("select");
    // A finger that picked a boundary has not asked for the on-screen keyboard.
    if (matchMedia("(pointer: fine)").matches) first?.focus();
    element.scrollIntoView({ block: "nearest" });
  }, [selected]);

  return (
    <fieldset
      ref={row}
      className="card label-row"
      aria-label={capitalised(titleOf(mesh, part))}
      aria-current={selected !== undefined}
      data-hovered={hovered}
      onPointerEnter={() => setUi({ hovered: part })}
      onPointerLeave={() => setUi({ hovered: undefined })}
      onPointerUp={() => selected || setUi({ selected: part })}
      onFocus={() => selected || setUi({ selected: part })}
    >
      <Conditions {...place} picked={selected !== undefined} />
      <PeriodicChoice {...place} picked={selected !== undefined} />
    </fieldset>
  );
}
