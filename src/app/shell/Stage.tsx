import { type ReactNode, useMemo } from "react";
import type { View } from "../../problem/view-schema.ts";
import type { LabelRef, PlaneProjection } from "../../viewer/props.ts";
import { Viewer } from "../../viewer/Viewer.tsx";
import { Guard } from "../controls/Guard.tsx";
import { pickBoundary } from "../geometry/drawing.ts";
import { pin, setPinning, usePins } from "../outputs/pinning.ts";
import { useMotion } from "../state/motion.ts";
import { isShown, useSolution, useStatus } from "../state/solution.ts";
import { useTheme } from "../state/theme.ts";
import { samePart, setUi, useUi } from "../state/ui.ts";
import { setView, useWork } from "../state/work.ts";
import { InPlaceOfPicture } from "./notices/Notices.tsx";
import { useShowing } from "./use-showing.ts";

interface Props {
  compact?: boolean;
  overlay?: (project: PlaneProjection) => ReactNode;
  /** The drawing board, which takes the picture's place. */
  paper?: ReactNode;
}

function hoverLabel(label: LabelRef | null): void {
  const hovered = label ?? undefined;
  if (!samePart(hovered, useUi.getState().hovered)) setUi({ hovered });
}

/** Where the labels' colours are on by default, only turning them off is worth recording. */
const setColouredView = (view: View) => setView({ ...view, boundaries: view.boundaries ? undefined : false });

/** The picture, or what stands in its place. */
export function Stage({ compact, overlay, paper }: Props) {
  const picture = useSolution((solution) => solution.picture);
  // Until a newly opened problem is solved, the last picture keeps its own view.
  const view = useWork((work) => (work.opening === picture?.opening ? work.problem.view : picture?.problem.view));
  const left = useWork((work) => work.opening !== picture?.opening);
  const highlight = useUi((ui) => ui.hovered ?? (ui.tab === "boundary" && ui.panelOpen ? ui.selected : undefined));
  const cellFields = useUi((ui) => ui.cellFields);
  const theme = useTheme();
  const { kind } = useStatus();
  // Beside the list of labels, a plane picture shows their colours, unless the user has said otherwise.
  const listing = useUi((ui) => ui.tab === "boundary" && ui.panelOpen);
  const coloured = listing && picture?.result.mesh.dim === 2 && view?.boundaries === undefined;
  const shown = useMemo(() => (coloured ? { ...view, boundaries: true } : view), [coloured, view]);
  // A new title or subject needs no solve, yet files are named after the one and quantities after the other.
  const title = useWork((work) => work.problem.title);
  const subject = useWork((work) => work.problem.subject);
  const showing = useShowing(picture, view?.mode);
  const solves = showing?.problem;
  const problem = useMemo(() => solves && { ...solves, title, subject }, [solves, title, subject]);
  const formats = useMotion((motion) => motion.formats);
  // The checks are of the last instant, or of the first mode.
  const checked = showing?.result.fields === picture?.result.fields;
  const pins = usePins();
  const pinning = useUi((ui) => ui.pinning);
  const picking = !compact && !overlay;
  return (
    <div className="stage">
      <div
        className="picture"
        data-stale={!isShown(kind) && Boolean(picture?.result.steps.length)}
        inert={left || Boolean(paper)}
      >
        <Guard what="The picture" retryOn={picture}>
          {showing && problem && (
            <Viewer
              {...showing}
              problem={problem}
              formats={formats}
              view={shown}
              onViewChange={coloured ? setColouredView : setView}
              theme={theme}
              highlight={highlight}
              onHoverLabel={picking ? hoverLabel : undefined}
              onPickLabel={picking ? pickBoundary : undefined}
              pins={left ? undefined : pins}
              onPin={pinning ? pin : undefined}
              onPinning={compact ? undefined : setPinning}
              overlay={pinning ? undefined : overlay}
              compact={compact}
              cellFields={checked ? cellFields : undefined}
            />
          )}
        </Guard>
      </div>
      {paper}
      {!picture && !paper && <InPlaceOfPicture compact={compact} />}
    </div>
  );
}
