import { Plus } from "lucide-react";
import { facingAxis } from "../../mesh/facing.ts";
import { Button } from "../controls/Button.tsx";
import { conditionOn } from "../model/conditions.ts";
import { isZero } from "../model/data.ts";
import { hasForces, withForces } from "../model/flow-conditions.ts";
import { isBoundary } from "../model/presets/boundaries.ts";
import type { Preset, Site } from "../model/presets/preset.ts";
import { statedElsewhere } from "../model/presets/stated.ts";
import { edit } from "../state/work.ts";

interface Props {
  site: Site;
  presets: Preset[];
  /** The one that holds, if any does. */
  preset?: Preset;
  picked: boolean;
}

/** The one component that is held where the others are free: all that is left of a roller once its wall is turned. */
function heldAlone({ step, mesh, part, topic }: Site): string | undefined {
  if (topic.fields.length < 2 || !isBoundary(mesh, part) || facingAxis(mesh, part) !== undefined) return undefined;
  const conditions = topic.fields.map((field) => conditionOn(step, mesh, part, field));
  const held = topic.fields.filter((_, p) => conditions[p].kind === "dirichlet");
  return held.length === 1 && conditions.every(({ g }) => isZero(g)) ? held[0] : undefined;
}

/** What is worth saying or offering below a condition. */
export function PresetAdvice({ site, presets, preset, picked }: Props) {
  const { problem, mesh, part, topic } = site;
  if (preset?.scale) {
    const other = statedElsewhere(site, presets).find(({ preset: { scale } }) => scale && scale !== preset.scale);
    return (
      other && <p className="message">Another boundary radiates in {other.preset.scale}. Use one scale for all.</p>
    );
  }
  if (preset?.id === "no-slip" && isBoundary(mesh, part) && !hasForces(problem, topic.fields, part)) {
    // A flat wall offers its forces only once it is picked, and a body always.
    if (!picked && facingAxis(mesh, part) !== undefined) return null;
    return (
      <Button
        tone="link"
        icon={Plus}
        title="The force of the fluid on this boundary, as outputs under the picture"
        onClick={() => edit((before) => withForces(before, topic.fields, part))}
      >
        Drag and lift
      </Button>
    );
  }
  const held = preset ? undefined : heldAlone(site);
  if (!held) return null;
  return (
    <p className="hint">
      This holds {held} alone. The boundary is slanted or curved, so that is not{" "}
      {topic.subject === "flow" ? "slip" : "a roller"}.
    </p>
  );
}
