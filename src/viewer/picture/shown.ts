import { cellQuality } from "../../mesh/quality.ts";
import type { Colouring } from "../../problem/view-schema.ts";
import { quote } from "../../support/words.ts";
import { type ColourScale, colourScale, coloursOf, type Span } from "../colour/colour-scale.ts";
import { byDrawnCell, type Domain } from "../geometry/domain.ts";
import { memo } from "../geometry/memo.ts";
import type { Values } from "../geometry/piece.ts";
import { type Catalogue, choiceFor, LABELS, QUALITY } from "../quantities/catalogue.ts";
import { complaintOf, isPhase, type Quantities } from "../quantities/quantities.ts";

/** A colour bar and its colours, from the low end to the high. */
export interface Paint {
  scale: ColourScale;
  colours: string[];
}

/** What colours one picture. */
export interface Shown {
  expression: string;
  title: string;
  /** Absent where the picture shows the labels. */
  field?: Paint & { values: Values };
  /** How it differs from what the view asks for. */
  note?: string;
}

const qualityOf = memo((domain: Domain) => byDrawnCell(domain, cellQuality(domain.source)));

/** A cell's quality and a phase have a bar of their own, unless the view says otherwise. */
function withUsual(expression: string, colouring: Colouring): Colouring {
  if (expression === QUALITY) return { range: [0, 1], ...colouring };
  if (!isPhase(expression)) return colouring;
  return { ...colouring, palette: colouring.palette ?? "cyclic", range: colouring.range ?? [-Math.PI, Math.PI] };
}

/** What the view asks for; or where that does not fit the problem, what the problem opens on. */
export function shownOf(quantities: Quantities, catalogue: Catalogue, colouring: Colouring, span?: Span): Shown {
  const { show: expression = catalogue.first } = colouring;
  const { title } = choiceFor(catalogue.scalars, expression);
  if (expression === LABELS) return { expression, title };
  const evaluate = (): Values =>
    expression === QUALITY ? { data: qualityOf(quantities.domain), perCell: true } : quantities.scalar(expression);
  const complaint = complaintOf(evaluate);
  if (complaint) {
    const other = shownOf(quantities, catalogue, { show: expression === catalogue.first ? LABELS : undefined });
    const note = `Showing ${other.title} in place of ${quote(expression)}. ${complaint}`;
    return quantities.fields.length > 0 ? { ...other, note } : other;
  }
  const values = evaluate();
  const scale = colourScale(values.data, withUsual(expression, colouring), span);
  const field = { values, scale, colours: coloursOf(scale, 256) };
  return { expression, title, field, note: noteOn(scale, title, colouring) };
}

function noteOn({ data: [least, most], log, max }: ColourScale, title: string, asked: Colouring): string | undefined {
  if (least > most) return `${title} has no finite value anywhere.`;
  if (asked.log && max <= 0) return `${title} is nowhere positive, so its scale is linear.`;
  if (log && least < 0) return `A logarithmic scale leaves out where ${title} is negative.`;
  return undefined;
}

/** The vector that a key of the view asks for, if any; the problem's own where the key does not fit. */
export function vectorFor(
  quantities: Quantities,
  asked: boolean | string | undefined,
  natural: string | undefined,
): { expression?: string; values?: Float64Array; note?: string } {
  const expression = asked === true ? natural : asked;
  if (!expression || quantities.domain.mesh.dim === 1 || quantities.fields.length === 0) return {};
  const complaint = complaintOf(() => quantities.vector(expression));
  if (!complaint) return { expression, values: quantities.vector(expression) };
  const other = vectorFor(quantities, true, natural === expression ? undefined : natural);
  const instead = other.expression ? `, so ${other.expression} is` : "";
  return { ...other, note: `${quote(expression)} cannot be drawn${instead}. ${complaint}` };
}
