import { memo, useMemo, useRef } from "react";
import type { View } from "../problem/view-schema.ts";
import { Cards } from "./cards/Cards.tsx";
import { INKS } from "./colour/inks.ts";
import { type Viewing, ViewingContext } from "./context.ts";
import { Sliders } from "./controls/Sliders.tsx";
import { Toolbar } from "./controls/Toolbar.tsx";
import { Figure } from "./figure/Figure.tsx";
import { useScene } from "./hooks/use-scene.ts";
import { useShown } from "./hooks/use-shown.ts";
import { useStable } from "./hooks/use-stable.ts";
import { fitLine } from "./picture/line.ts";
import { fitInspection } from "./picture/probe.ts";
import type { ViewerProps } from "./props.ts";
import { catalogueOf } from "./quantities/catalogue.ts";
import { Quantities } from "./quantities/quantities.ts";
import "./viewer.css";
import "./controls/controls.css";
import "./cards/cards.css";

const OPENING_VIEW: View = {};

/** Shows a solved problem, or a bare mesh. It fills its parent, and keeps all that a link needs in `view`. */
export const Viewer = memo((props: ViewerProps) => {
  const { problem, result, view = OPENING_VIEW, onViewChange, theme, overlay, compact, cellFields } = props;
  const { mesh, fields } = result;
  const root = useRef<HTMLDivElement>(null);
  const physics = useStable({ parameters: problem.parameters, definitions: problem.definitions, steps: problem.steps });
  const quantities = useMemo(
    () => new Quantities(physics, { mesh, fields }, cellFields),
    [physics, mesh, fields, cellFields],
  );
  const catalogue = useMemo(() => catalogueOf(quantities), [quantities]);
  const staging = useScene(quantities, catalogue, view, overlay !== undefined);

  const { node } = fitInspection(quantities.domain, view.inspect);
  const first = useShown(quantities, catalogue, node ? { show: `hat(${node})` } : view);
  const second = useShown(quantities, catalogue, quantities.fields.length > 0 ? view.beside : undefined);
  const shown = [first, second].filter((picture) => picture !== undefined);
  const line = useStable(fitLine(staging.scene.body, view.line));

  // The round trip drops keys that are undefined, at every depth.
  const update = (patch: View) => onViewChange(JSON.parse(JSON.stringify({ ...view, ...patch })));
  const viewing: Viewing = { ...staging, props, view, update, quantities, catalogue, shown, line, inks: INKS[theme] };
  // The menus have no use for a preview's values, so one preview after another does not render them again.
  const subject = props.preview ? mesh : viewing;
  // biome-ignore lint/correctness/useExhaustiveDependencies: `viewing` is meant to go stale during previews
  const toolbar = useMemo(
    () => (
      <ViewingContext value={viewing}>
        <Toolbar root={root} />
      </ViewingContext>
    ),
    [subject, view, theme],
  );
  const notes = new Set([...shown.flatMap(({ note }) => note ?? []), ...staging.notes]);
  return (
    <ViewingContext value={viewing}>
      <div ref={root} className="viewer" data-theme={theme}>
        {!compact && toolbar}
        {[...notes].map((note) => (
          <p key={note} className="viewer-note" role="note">
            {note}
          </p>
        ))}
        <Figure />
        <Sliders />
        <Cards />
      </div>
    </ViewingContext>
  );
});
