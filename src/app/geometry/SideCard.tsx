import { Plus, X } from "lucide-react";
import { useEffect, useRef } from "react";
import { partsOf } from "../../mesh/mesh.ts";
import { type Curve, distance } from "../../mesh/shapes/curve.ts";
import { shapeTitle } from "../../mesh/shapes/shape.ts";
import type { ShapesSpec } from "../../problem/mesh-schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { formatNumber, plural } from "../../support/words.ts";
import { SelectedCondition } from "../boundary/SelectedCondition.tsx";
import { Button } from "../controls/Button.tsx";
import { DatumField } from "../controls/DatumField.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { NumberField } from "../controls/NumberField.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { Select } from "../controls/Select.tsx";
import { capitalised, titleOf } from "../model/labels.ts";
import { useMesh } from "../state/solution.ts";

import { useProblem } from "../state/work.ts";
import { DEGREE, tidySum } from "./arithmetic.ts";
import { turnOf } from "./corners.ts";
import type { SideRef } from "./drawing-state.ts";
import { sideLabels } from "./pinned.ts";
import { curvesOf, ringOf } from "./ring.ts";
import { addCorner, bendSide } from "./shape-list.ts";
import { dropSide, joinSide, pickSide, useSideInHand } from "./side-in-hand.ts";

const OWN = -1;

/** Bends a side to a radius. It keeps the way that it bulges, and whether it is more than half a circle. */
function RadiusField({ side, curve }: { side: SideRef; curve?: Curve }) {
  const [turn, least] = curve ? [turnOf(curve), distance(curve.from, curve.to) / 2] : [0, 0];
  const bend = (radius: number | undefined) => {
    const minor = radius === undefined ? 0 : (2 * Math.asin(Math.min(1, least / radius))) / DEGREE;
    const size = minor > 0 && Math.abs(turn) > 180 ? 360 - minor : minor;
    bendSide(side, tidySum((Math.sign(turn) || 1) * size) || undefined);
  };
  return (
    <NumberField
      label="Radius of the side"
      value={curve?.arc && Number(curve.arc.ellipse.radii[0].toPrecision(9))}
      placeholder="straight"
      refuse={(radius) =>
        radius < least * (1 - 1e-9) && `It must be at least half the distance between the ends: ${formatNumber(least)}.`
      }
      onChange={bend}
      optional
      deferred
    />
  );
}

/** The side that was clicked: its condition, and its form. */
export function SideCard({ spec }: { spec: ShapesSpec }) {
  const side = useSideInHand();

  const scope = scopeOf(useProblem());
  const mesh = useMesh();
  const card = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (side) card.current?.scrollIntoView({ block: "start" });
  }, [side]);
  if (!side) return null;

  const shape = spec.shapes[side.shape];
  const curve: Curve | undefined = curvesOf(shape, scope)[side.side];
  const bendable = shape.shape !== "disk" && shape.shape !== "ellipse" && ringOf(shape, scope)[side.side];
  const labels = sideLabels(spec.shapes, scope).flat();
  const fellows = labels.filter((label) => label === side.label).length - 1;
  const others = mesh
    ? partsOf(mesh, mesh.d - 1).filter(({ label }) => label !== side.boundary && labels.includes(label))
    : [];
  const choices = [
    [side.label, fellows > 0 ? plural(fellows, "other side") : "No other side"] as const,
    ...(fellows > 0 ? [[OWN, "No other side"] as const] : []),
    ...(mesh ? others.map((part) => [part.label, capitalised(titleOf(mesh, part))] as const) : []),
  ];
  return (
    <div ref={card} className="side-card">
      <Section
        title={`Side ${side.side + 1} of ${shapeTitle(shape, side.shape)}`}
        actions={<IconButton icon={X} label="Let go of the side" onClick={dropSide} />}
      >
        {side.boundary !== undefined ? (
          <SelectedCondition />
        ) : (
          <p className="hint">This side bounds nothing in the mesh, so it takes no condition.</p>
        )}
        {side.boundary === side.label && choices.length > 1 && (
          <Row caption="Together with">
            <Select
              label="Sides with the same condition"
              value={side.label}
              options={choices}
              onChange={(label) => (label === OWN ? pickSide(side) : joinSide(side, label))}
            />
          </Row>
        )}
        {bendable && (
          <Row caption="Bend, radius">
            <DatumField
              label="Bend of the side in degrees"
              path={["mesh", "shapes", side.shape, "segments", side.side, "arc"]}
              value={bendable.through && curve ? Number(turnOf(curve).toPrecision(9)) : bendable.arc}
              placeholder="0°"
              onChange={(arc) => bendSide(side, arc)}
            />
            <RadiusField side={side} curve={curve} />
          </Row>
        )}
        {shape.shape !== "ellipse" && (
          <Button tone="link" icon={Plus} onClick={() => addCorner(side)}>
            Corner in its middle
          </Button>
        )}
      </Section>
    </div>
  );
}
