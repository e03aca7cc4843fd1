import type { Mesh } from "../../mesh/mesh.ts";
import type { ColourScale } from "../colour/colour-scale.ts";
import { BLACK, WHITE } from "../colour/inks.ts";
import { channelsOf } from "../colour/palettes.ts";
import type { Domain } from "../geometry/domain.ts";
import { memo } from "../geometry/memo.ts";
import { gather, type Piece } from "../geometry/piece.ts";
import { labelColour } from "../label-colours.ts";
import type { Colour } from "./layer.ts";
import type { Paint, Shown } from "./shown.ts";

/** A bar on which the whole number k has the colour of `mesh.parts[i]`, where `slots[i]` is k. */
const labelPaint = memo((mesh: Mesh): Paint & { slots: number[] } => {
  const all = mesh.parts.map((part) => labelColour(mesh, part));
  const colours = [...new Set(all)];
  const [min, max] = [-0.5, colours.length - 0.5];
  const slots = all.map((colour) => colours.indexOf(colour));
  return { colours, slots, scale: { min, max, log: false, locked: true, palette: "gray", data: [min, max] } };
});

/** Each simplex has the colour of its own label, or else of its cell's smallest region. */
export const byLabel = memo(({ mesh, zones, cellZone }: Domain, piece: Piece): Colour => {
  const paint = labelPaint(mesh);
  const regions = zones.map((zone) =>
    mesh.parts.indexOf(zone.toSorted((a, b) => a.members.length - b.members.length)[0]),
  );
  const values = new Float64Array(piece.cells.length).map((_, s) => {
    const own = piece.parts?.[s] ?? -1;
    return paint.slots[own >= 0 ? own : regions[cellZone[piece.cells[s]]]] ?? Number.NaN;
  });
  return { paint, values, perSimplex: true };
});

const ofCells = memo((piece: Piece, data: Float64Array) => gather(data, piece.cells));

export function colourOf(domain: Domain, piece: Piece, { field }: Shown): Colour {
  if (!field) return byLabel(domain, piece);
  const { data, perCell } = field.values;
  return { paint: field, values: perCell ? ofCells(piece, data) : piece.sample(data), perSimplex: perCell };
}

/** The brightness, of 255, up to which lines are white. A signed field has one ink, or two would be read as the signs. */
export const darknessOf = ({ palette }: ColourScale): number => (palette === "diverging" ? 0 : 112);

const brightnessOf = memo((colours: string[]) =>
  colours.map(channelsOf).map(([r, g, b]) => 0.3 * r + 0.59 * g + 0.11 * b),
);

const contrasting = memo(({ scale, colours }: Paint): Paint => {
  const dark = darknessOf(scale);
  return { scale, colours: brightnessOf(colours).map((brightness) => (brightness > dark ? BLACK : WHITE)) };
});

/** Black on the light colours of a field and white on its dark ones, for lines that lie on it. */
export function inkOn(domain: Domain, piece: Piece, shown: Shown): Colour {
  const colour = shown.field ? colourOf(domain, piece, shown) : BLACK;
  return typeof colour === "string" ? colour : { ...colour, paint: contrasting(colour.paint) };
}
