import { memo, useMemo, useRef } from "react";
import type { Mesh } from "../mesh/mesh.ts";
import type { Physics } from "../problem/physics.ts";
import { scopeAt } from "../problem/scope.ts";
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
import { useWave } from "./hooks/use-wave.ts";
import { fitLine } from "./picture/line.ts";
import { fitInspection } from "./picture/probe.ts";
import type { Instant, ViewerProps } from "./props.ts";
import { catalogueOf } from "./quantities/catalogue.ts";
import { Quantities } from "./quantities/quantities.ts";
import { onReplica, replicaFor } from "./quantities/replicated.ts";
import "./viewer.css";
import "./controls/controls.css";
import "./cards/cards.css";

const OPENING_VIEW: View = {};

/** To an expression, the time is one more parameter. */
function quantitiesOf(physics: Physics, mesh: Mesh, instant: Instant, cellFields?: ViewerProps["cellFields"]) {
  const { parameters } = scopeAt(physics, instant.time);
  const timed = instant.time === undefined ? physics : { ...physics, parameters };
  return new Quantities(timed, { ...instant, mesh }, cellFields);
}

/** Shows a solved problem, or a bare mesh. It fills its parent, and keeps all that a link needs in `view`. */
export const Viewer = memo((props: ViewerProps) => {
  const { problem, result, view = OPENING_VIEW, onViewChange, theme, overlay, compact, cellFields } = props;
  const { mesh } = result;
  const root = useRef<HTMLDivElement>(null);
  const { parameters, definitions, steps, axisymmetric, subject: about } = problem;
  const physics = useStable({ parameters, definitions, steps, axisymmetric, subject: about });
  const wave = useWave(physics, result, view.wave === true && !props.series);
  const { drawn = result, series } = wave ?? props;
  const { fields, rates, time } = drawn;
  const own = useMemo(
    () => quantitiesOf(physics, mesh, { fields, rates, time }, cellFields),
    [physics, mesh, fields, rates, time, cellFields],
  );
  // Whatever points at the picture means the mesh that was solved on.
  const replica = overlay || props.onPin || props.onPaint ? undefined : replicaFor(own, view);
  const quantities = useMemo(() => onReplica(own, replica), [own, replica]);
  const course = series && {
    ...series,
    quantitiesAt: (at: Instant) => onReplica(quantitiesOf(physics, mesh, at), replica),
  };
  const held = view.rescale ? undefined : course;
  const catalogue = useMemo(() => catalogueOf(own), [own]);
  const staging = useScene(quantities, catalogue, view, overlay !== undefined, course);

  const { node } = fitInspection(quantities.domain, view.inspect);
  const first = useShown(quantities, catalogue, node ? { show: `hat(${node})` } : view, held);
  const second = useShown(quantities, catalogue, quantities.fields.length > 0 ? view.beside : undefined, held);
  const shown = [first, second].filter((picture) => picture !== undefined);
  const line = useStable(fitLine(staging.scene.body, view.line));

  // The round trip drops keys that are undefined, at every depth.
  const update = (patch: View) => onViewChange(JSON.parse(JSON.stringify({ ...view, ...patch })));
  const viewing: Viewing = { ...staging, props, view, update, quantities, catalogue, shown, line, inks: INKS[theme] };
  // The menus have no use for a preview's values, so one preview after another does not render them again.
  const subject = props.preview && !props.series ? mesh : viewing;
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
