import { useMemo } from "react";
import type { View } from "../../problem/view-schema.ts";
import { bodyOf } from "../geometry/body.ts";
import type { Frame } from "../geometry/camera.ts";
import { cutOf, sweepOf } from "../geometry/cut.ts";
import { memo } from "../geometry/memo.ts";
import { select } from "../geometry/piece.ts";
import { longest } from "../geometry/vectors.ts";
import { arrowsOf, streamlinesOf } from "../picture/flow.ts";
import { displaced, frameRound, naturalScale, reliefOf } from "../picture/placement.ts";
import type { Scene } from "../picture/scene.ts";
import { vectorFor } from "../picture/shown.ts";
import type { Catalogue } from "../quantities/catalogue.ts";
import type { Quantities } from "../quantities/quantities.ts";
import { type Course, useOverSeries } from "./use-over-series.ts";
import { useStable } from "./use-stable.ts";

export interface Staging {
  scene: Scene;
  frame: Frame;
  /** The expressions that are really drawn. */
  vectors: Record<"arrows" | "streamlines" | "deform", string | undefined>;
  magnification?: { scale: number; natural: number };
  notes: string[];
}

const reachOf = memo((vectors: Float64Array) => longest(vectors));

const WHOLE = { zoom: 1, pan: [] };

function useVector(quantities: Quantities, asked: boolean | string | undefined, natural: string | undefined) {
  return useMemo(() => vectorFor(quantities, asked, natural), [quantities, asked, natural]);
}

/** The geometry of a view. Each part is rebuilt only when what it depends on changes. `flat` forbids moving nodes. */
export function useScene(
  quantities: Quantities,
  catalogue: Catalogue,
  view: View,
  flat: boolean,
  course?: Course,
): Staging {
  const { domain } = quantities;
  const slice = useStable(view.slice);
  const body = useMemo(() => bodyOf(domain, slice), [domain, slice]);
  const solid = body.piece.d === 3;
  const plane = domain.mesh.dim === 2 && !body.curved;

  const hide = useStable(solid ? view.hide : undefined);
  const skin = useMemo(() => {
    const hidden = domain.mesh.parts.map((part) => hide?.includes(part.label));
    return hide ? select(body.skin, (s) => !hidden[body.skin.parts?.[s] ?? -1]) : body.skin;
  }, [domain, body, hide]);

  const cutting = useStable(solid && view.cut ? { normal: view.cut.normal } : undefined);
  const sweep = useMemo(() => cutting && sweepOf(domain, cutting.normal), [domain, cutting]);
  const at = view.cut?.at;
  const cut = useMemo(() => sweep && cutOf(body, sweep, at), [body, sweep, at]);

  const natural = catalogue.vectors[0]?.expression;
  const pinned = flat && domain.mesh.dim === 2;
  const deform = useVector(quantities, !pinned && (view.deform ?? catalogue.displacement), natural);
  const furthest = useOverSeries<Float64Array>(course, quantities, deform.expression, (sofar, instant) => {
    const own = instant.vector(deform.expression as string);
    return sofar && reachOf(sofar) >= reachOf(own) ? sofar : own;
  });
  const typical = furthest ?? deform.values;
  const fitting = useMemo(() => typical && naturalScale(domain, typical), [domain, typical]);
  const scale = view.scale ?? fitting ?? 1;
  const nodes = useMemo(
    () => (deform.values ? displaced(domain.space, deform.values, scale) : domain.space),
    [domain, deform.values, scale],
  );

  const pointed = useVector(quantities, view.arrows, natural);
  const window = useStable({ zoom: view.zoom ?? 1, pan: view.pan ?? [] });
  const sight = plane && pointed.values ? window : WHOLE;
  const arrows = useMemo(
    () => pointed.values && arrowsOf(body, pointed.values, cut, sight),
    [body, pointed, cut, sight],
  );
  const flow = useVector(quantities, body.piece.d > 1 && view.streamlines, natural);
  const streamlines = useMemo(() => flow.values && streamlinesOf(body, flow.values), [body, flow]);

  const raised = plane && !pinned && view.height === true;
  const orbits = raised || domain.mesh.dim > 2;
  // A moving body is framed by its furthest swing to either side, so that the camera holds still.
  const swings = useMemo(
    () => furthest && [scale, -scale].map((signed) => displaced(domain.space, furthest, signed)),
    [domain, furthest, scale],
  );
  const framed = swings ?? nodes;
  const frame = useMemo(
    () => frameRound(body, [domain.space, framed, raised ? reliefOf(domain) : []].flat(), orbits),
    [domain, body, framed, raised, orbits],
  );

  const projected = domain.mesh.dim - body.fixed.length > 3;
  const notes = [deform.note, pointed.note, flow.note, projected && "Only the first three coordinates are drawn."];
  return {
    scene: { view, body, skin, cut, nodes, raised, orbits, arrows, streamlines },
    frame,
    vectors: { arrows: pointed.expression, streamlines: flow.expression, deform: deform.expression },
    magnification: fitting === undefined ? undefined : { scale, natural: fitting },
    notes: notes.filter((note) => typeof note === "string"),
  };
}
