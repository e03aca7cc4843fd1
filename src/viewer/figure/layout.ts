import { ticksOf } from "../colour/colour-scale.ts";
import { linearTicks } from "../colour/ticks.ts";
import type { Area, Frame } from "../geometry/camera.ts";
import type { Size } from "../hooks/use-size.ts";
import type { Scene } from "../picture/scene.ts";
import type { Shown } from "../picture/shown.ts";
import { textWidth } from "./axis.ts";

/** How each picture divides its room. Pictures side by side share it, so that they have one scale. */
export interface Layout {
  stacked: boolean;
  pane: Size;
  /** What the colour bar leaves. */
  stage: Size;
  /** Where the body fits at zoom 1. */
  area: Area;
  barBelow: boolean;
}

const BAR_HEIGHT = 72;

/** Of the ways to place the pictures and their bars, the one that draws the body largest. */
export function layoutOf(size: Size, frame: Frame, { body, orbits, view }: Scene, shown: Shown[]): Layout {
  const { mesh, min, max } = body.domain;
  const scales = mesh.dim === 1 ? [] : shown.flatMap(({ field }) => field?.scale ?? []);
  const barWidth = 52 + Math.max(40, ...scales.map((scale) => textWidth(ticksOf(scale, 7))));
  const upright =
    mesh.dim === 1
      ? shown.flatMap(({ field }) => (field ? ticksOf(field.scale, 7) : []))
      : linearTicks(min[1], max[1], 7);
  const ruled = !orbits && view.axes !== false;

  const option = (stacked: boolean, barBelow: boolean): Layout => {
    const pane = {
      width: Math.floor(size.width / (stacked ? 1 : shown.length)),
      height: Math.floor(size.height / (stacked ? shown.length : 1)),
    };
    const stage = {
      width: Math.max(1, pane.width - (scales.length && !barBelow ? barWidth : 0)),
      height: Math.max(1, pane.height - (scales.length && barBelow ? BAR_HEIGHT : 0)),
    };
    const margin = Math.max(12, Math.min(stage.width, stage.height) * (orbits ? 0.06 : 0.04));
    const left = Math.max(margin, ruled ? textWidth(upright) + 16 : 0);
    const top = Math.max(margin, ruled && stage.height > 400 ? 30 : 0);
    const bottom = Math.max(margin, ruled ? 30 : 0);
    const width = Math.max(1, stage.width - left - Math.max(margin, mesh.dim === 1 ? 32 : 0));
    const area = { left, top, width, height: Math.max(1, stage.height - top - bottom) };
    return { stacked, pane, stage, area, barBelow };
  };
  const merit = ({ area, stacked, barBelow }: Layout) =>
    Math.min(area.width / frame.width, area.height / frame.height) * (stacked ? 0.95 : 1) * (barBelow ? 0.93 : 1);
  const options = [option(false, false), option(false, true), option(true, false), option(true, true)];
  return options.reduce((best, next) => (merit(next) > merit(best) ? next : best));
}

/** How far down a graph its mesh is drawn: under the curve, or in the middle where there is none. */
export const stripOf = ({ field }: Shown, height: number): number => (field ? height - 32 : height / 2);
