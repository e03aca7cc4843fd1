import {
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateRainbow,
  interpolateRdBu,
  interpolateViridis,
} from "d3-scale-chromatic";
import type { PaletteName } from "../../problem/view-schema.ts";

/** Each gives a CSS colour for 0 to 1. Ends that would vanish in a white or a black page are trimmed. */
export const PALETTE_COLOURS: Record<PaletteName, (t: number) => string> = {
  viridis: interpolateViridis,
  inferno: (t) => interpolateInferno(0.1 + 0.86 * t),
  cividis: interpolateCividis,
  gray: (t) => interpolateGreys(0.88 - 0.76 * t),
  diverging: (t) => interpolateRdBu(0.96 - 0.92 * t),
  cyclic: interpolateRainbow,
};

/** Red, green and blue, from 0 to 255, of `#rrggbb` or `rgb(r, g, b)`. */
export function channelsOf(colour: string): number[] {
  if (colour.startsWith("#")) return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return (colour.match(/\d+/g) ?? []).slice(0, 3).map(Number);
}
