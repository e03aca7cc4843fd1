import type { Colouring, PaletteName } from "../../problem/view-schema.ts";
import { extent } from "../../support/numbers.ts";
import { PALETTE_COLOURS } from "./palettes.ts";
import { CONSTANT, linearTicks, logTicks, type Tick, valueText } from "./ticks.ts";

/** An automatic logarithmic bar spans at most this ratio. */
const LOG_SPAN = 1e12;
/** Data count as signed when the smaller side of zero reaches this fraction of the larger. */
const SIGNED = 0.1;

/** A place on the bar that single precision can still interpolate. */
const FAR = 1e30;

/** The colour bar. `min` equals `max` for a constant. */
export interface ColourScale {
  min: number;
  max: number;
  log: boolean;
  locked: boolean;
  palette: PaletteName;
  /** The extremes of the values themselves. */
  data: [number, number];
}

function leastPositive(values: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] > 0 && values[i] < least) least = values[i];
  return least;
}

/** What a bar has to hold of many arrays of values: the least, the least that is positive, and the greatest. */
export type Span = Float64Array;

/** The span with some further values. It is the same object if they lie within it. */
export function widened(span: Span | undefined, values: Float64Array): Span {
  const own = Float64Array.of(...extent(values), leastPositive(values), ...(span ?? []));
  const [least, most] = extent(own);
  const next = Float64Array.of(least, leastPositive(own), most);
  return span?.every((value, k) => value === next[k]) ? span : next;
}

/** A logarithmic range is granted only where there is something positive to show. */
export function colourScale(values: Float64Array, colouring: Colouring, span?: Span): ColourScale {
  const { range, log: wantsLog, palette } = colouring;
  const data = extent(values);
  const all = span ? extent(span) : data;
  const locked = range !== undefined && range[0] !== range[1] && Number.isFinite(range[1] - range[0]);
  let [min, max] = locked ? extent(range) : all[0] <= all[1] ? all : [0, 0];
  if (!locked && max - min <= CONSTANT * Math.abs(max)) min = max;
  const log = Boolean(wantsLog) && max > 0 && min < max;
  if (log && !(locked && min > 0)) min = Math.max(leastPositive(span ?? values), max / LOG_SPAN);
  if (log && !(min < max)) min = max / 10;
  const signed = min < 0 && Math.min(-min, max) >= SIGNED * Math.max(-min, max);
  return { min, max, log, locked, palette: palette ?? (signed ? "diverging" : "viridis"), data };
}

/** The bar's ends, rounded outwards, so that locking clips nothing and changes nothing that can be seen. */
export function rangeToLock({ min, max, log }: ColourScale): [number, number] {
  const step = 10 ** Math.floor(Math.log10((log ? min : max - min) || Math.abs(max) || 1) - 3);
  const outwards = [Math.floor(min / step) - Number(min === max), Math.ceil(max / step) + Number(min === max)];
  const [low, high] = outwards.map((steps) => Number((steps * step).toPrecision(15)));
  return [low, high];
}

/** How far along the bar a value lies, from 0 to 1. */
export function fractionOf({ min, max, log }: ColourScale, value: number): number {
  if (min === max) return 0.5;
  return log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

export function valueAlong({ min, max, log }: ColourScale, fraction: number): number {
  return log ? min * (max / min) ** fraction : min + fraction * (max - min);
}

/** The part of its palette that a bar spans, to well within one colour. The diverging one has its middle at zero. */
function stretchOf({ min, max, log, palette }: ColourScale): number[] {
  if (palette !== "diverging" || log) return min === max ? [0.5, 0.5] : [0, 1];
  const reach = Math.max(-min, max) || 1;
  return [min, max].map((end) => Math.round(1024 * (1 + end / reach)) / 2048);
}

const latestColours = new Map<string, { from: number; to: number; colours: string[] }>();

/** `count` colours from one end of the bar to the other. The list is shared while they stay the same: do not change it. */
export function coloursOf(scale: ColourScale, count: number): string[] {
  const [from, to] = stretchOf(scale);
  const key = `${scale.palette} ${count}`;
  const latest = latestColours.get(key);
  if (latest?.from === from && latest.to === to) return latest.colours;
  const colourAt = PALETTE_COLOURS[scale.palette];
  const colours = Array.from({ length: count }, (_, i) => colourAt(from + ((to - from) * i) / (count - 1)));
  latestColours.set(key, { from, to, colours });
  return colours;
}

export function ticksOf({ min, max, log }: ColourScale, count: number): Tick[] {
  return (log ? logTicks : linearTicks)(min, max, count);
}

/** The least and the greatest value as text. One that misses zero only by the solver's error reads 0. */
export function extremesOf({ data, log }: ColourScale): string[] {
  const noise = log ? 0 : CONSTANT * (data[1] - data[0]);
  return data.map((value) => valueText(Math.abs(value) < noise ? 0 : value, data, 4));
}

/** Round values strictly inside the bar, for contours and isosurfaces. */
export function levelsOf(scale: ColourScale, count: number): number[] {
  const inside = ({ value }: Tick) => Math.abs(fractionOf(scale, value) - 0.5) < 0.499;
  return scale.min < scale.max ? ticksOf(scale, count).flatMap((tick) => (inside(tick) ? [tick.value] : [])) : [];
}

/**
 * Two numbers a value for the GPU: the value, shifted and scaled here in double precision so that single precision
 * keeps its digits, and 1 where there is none. Both are linear in the value, so they interpolate as it does.
 */
export function encode(
  { min, max, log }: ColourScale,
  values: Float64Array,
  encoded: Float32Array = new Float32Array(2 * values.length),
): Float32Array {
  const origin = log ? 0 : min;
  const factor = min < max ? 1 / (max - origin) : 0;
  for (let i = 0; i < values.length; i++) {
    const place = (values[i] - origin) * factor;
    const usual = place > -FAR && place < FAR;
    const finite = usual || Number.isFinite(values[i]);
    encoded[2 * i] = usual ? place : finite ? Math.sign(place) * FAR : 0;
    encoded[2 * i + 1] = finite ? 0 : 1;
  }
  return encoded;
}
