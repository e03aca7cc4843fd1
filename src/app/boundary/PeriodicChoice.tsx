import { useMemo } from "react";
import { listOf } from "../../support/words.ts";
import { Checkbox } from "../controls/Checkbox.tsx";
import { titleOf } from "../model/labels.ts";
import { partnerOf, translatesOf, withoutPeriodic, withPeriodic } from "../model/periodic.ts";
import { editAt } from "../state/work.ts";
import type { Place } from "./place.ts";

/** A label's periodic condition. While the label is picked, it offers each boundary that has the same shape. */
export function PeriodicChoice({ step, index, mesh, part, picked }: Place & { picked: boolean }) {
  const translates = useMemo(() => (picked ? translatesOf(mesh, part) : []), [picked, mesh, part]);
  const partners = step.solve.map((field) => partnerOf(step, mesh, part, field));
  const stated = partners.filter((partner) => partner !== undefined);
  return [...new Set(stated.length > 0 ? stated : translates)].map((other) => {
    const fields = step.solve.filter((_, a) => partners[a] === other);
    const some = fields.length > 0 && fields.length < step.solve.length ? ` for ${listOf(fields)}` : "";
    const change = (on: boolean) =>
      on ? withPeriodic(step, mesh, [part, other]) : withoutPeriodic(step, mesh, [part]);
    return (
      <Checkbox
        key={other.label}
        label={`Periodic with ${titleOf(mesh, other)}${some}`}
        checked={fields.length > 0}
        onChange={(on) => editAt(["steps", index], change(on))}
      />
    );
  });
}
