import { formatNumber, listOf, quote } from "../../support/words.ts";
import { VOID } from "../delaunay/triangulation.ts";
import { splitTag } from "../label-book.ts";
import { describePoint } from "../mesh.ts";
import type { Arrangement, Snap } from "./arrangement.ts";
import { boundsOf, type Curve, curveLength, pointOn } from "./curve.ts";
import type { Layout } from "./layout.ts";
import { signedArea } from "./outline.ts";
import type { ShapeLabels } from "./regions.ts";
import { type Shape, shapeTitle } from "./shape.ts";
import { doubledSides } from "./slits.ts";

/** A gap under this share of the largest coordinate comes from rounding, and was never drawn. */
const ROUNDING = 1e-12;

const THIN_LAYER =
  "To state a thin layer, draw it wider and scale its coefficient: keep A ÷ width if it resists a flow across it, or " +
  "A × width if it carries one along it.";

/** The shapes as they were drawn, and what became of them. */
export interface Drawing extends Layout {
  shapes: readonly Shape[];
  outlines: Curve[][];
  labels: ShapeLabels;
  arrangement: Arrangement & { snaps: Snap[] };
}

/** `disk 2`, or `the disk "pin"`. */
function nameOf({ shapes }: Drawing, k: number): string {
  const { shape, name } = shapes[k];
  return name ? `the ${shape} ${quote(name)}` : shapeTitle(shapes[k], k);
}

const subjectOf = (drawing: Drawing, k: number) => nameOf(drawing, k).replace(/^./, (first) => first.toUpperCase());
const joining = ({ arrangement }: Drawing) =>
  `outlines closer than ${formatNumber(arrangement.tolerance, 2)} are joined`;
const middleOf = ({ arrangement }: Drawing, edge: number) =>
  describePoint(pointOn(arrangement.edges[edge].curve, 0.5), 7);

function roundingOf({ outlines }: Drawing): number {
  const { min, max } = boundsOf(outlines.flat());
  return ROUNDING * Math.max(...[...min, ...max].map(Math.abs));
}

/** The shapes that left no trace. */
function idleShapes({ shapes, arrangement, covers, borders, paint }: Drawing): number[] {
  const active = new Set<number | undefined>();
  borders.forEach((border, k) => {
    if (!border) return;
    const { left, right } = covers[k];
    // A shape with no inside does nothing to a border that it merely lies along.
    for (const { shape } of arrangement.edges[k].sources) {
      if (shape === border.shape || left.includes(shape) || right.includes(shape)) active.add(shape);
    }
    for (const covering of [left, right]) if (paint(covering) !== VOID) active.add(covering.at(-1));
  });
  return [...shapes.keys()].filter((k) => !active.has(k));
}

function whyIdle(drawing: Drawing, k: number): string {
  const { outlines, covers, paint } = drawing;
  const faces = covers.flatMap(({ left, right }) => [left, right]).filter((covering) => covering.includes(k));
  if (faces.length === 0) {
    const perimeter = outlines[k].reduce((sum, side) => sum + curveLength(side), 0);
    const width = (2 * Math.abs(signedArea(outlines[k]))) / perimeter;
    if (!(width > roundingOf(drawing))) return "it encloses no area.";
    return `it is only ${formatNumber(width, 2)} wide, and ${joining(drawing)}. ${THIN_LAYER}`;
  }
  const before = faces.map((covering) => paint(covering.filter((shape) => shape < k)));
  const after = faces.map((covering) => paint(covering.filter((shape) => shape <= k)));
  if (after.some((region, face) => region !== before[face])) return "the shapes listed after it cover it.";
  if (before.every((region) => region === VOID)) {
    return "there is no material where it lies. Each shape acts on those listed before it.";
  }
  return "it lies in material of its own region. Make it a hole, or another region.";
}

function snapNotes(drawing: Drawing, idle: number[]): string[] {
  const rounding = roundingOf(drawing);
  const { snaps } = drawing.arrangement;
  // The note on a shape that vanished covers the places where it was joined.
  const told = new Set(snaps.filter(({ shape }) => idle.includes(shape)).map(({ place }) => place));
  const widest = snaps
    .filter(({ gap, place }) => gap > rounding && !told.has(place))
    .reduce<Snap | undefined>((most, snap) => (most && most.gap >= snap.gap ? most : snap), undefined);
  if (!widest) return [];
  return [
    `Outlines ${formatNumber(widest.gap, 2)} apart near ${describePoint(widest.place, 7)} were made to meet, since ` +
      `${joining(drawing)}. If a gap or a layer is meant there, draw it wider.`,
  ];
}

/** One note for each shape that comes back along itself somewhere without making a crack. */
function doubledNotes(drawing: Drawing, idle: number[]): string[] {
  const { arrangement, borders, bridges } = drawing;
  const notes = new Map<number, string>();
  arrangement.edges.forEach((edge, k) => {
    if (borders[k]?.backLabel !== undefined) return;
    for (const [{ shape }] of doubledSides(edge).filter((sides) => sides.length % 2 === 0)) {
      if (idle.includes(shape) || notes.has(shape)) continue;
      const fate = bridges.has(k)
        ? 'from one boundary to another, so the material was joined there. For a crack, give those "sides" a label of their own.'
        : "where that makes no crack, so that stretch was left out. A crack needs material on both sides, and none beneath it.";
      notes.set(shape, `${subjectOf(drawing, shape)} comes back along itself at ${middleOf(drawing, k)}, ${fate}`);
    }
  });
  return [...notes.values()];
}

function whyUnlabelled(drawing: Drawing, edge: number | undefined): string {
  const { borders, covers, paint } = drawing;
  if (edge === undefined) return "have no length";
  const border = borders[edge];
  if (border) return `lie along ${nameOf(drawing, border.shape)}, which gives the label there`;
  return paint(covers[edge].left) === VOID ? "lie outside the domain" : "have the same region on both sides";
}

/** A note for each shape with labels that the user gave, and that no edge of the mesh has. */
function labelNotes(drawing: Drawing, idle: number[]): string[] {
  const { shapes, labels, borders, arrangement } = drawing;
  const kept = new Set(borders.flatMap((border) => [border?.label, border?.backLabel]));
  return shapes.flatMap(({ sides = [], label, name }, k) => {
    if (idle.includes(k)) return [];
    const lost = new Map<string, Set<string>>();
    labels.labelOf[k].forEach((number, side) => {
      const tag = splitTag(sides[side] ?? { label, name });
      if (kept.has(number) || (tag.name ?? tag.label) === undefined) return;
      const edge = arrangement.edges.findIndex(({ sources }) => sources.some((s) => s.shape === k && s.side === side));
      const why = whyUnlabelled(drawing, edge < 0 ? undefined : edge);
      lost.set(why, (lost.get(why) ?? new Set<string>()).add(JSON.stringify(tag.name ?? tag.label)));
    });
    return [...lost].map(
      ([why, names]) =>
        `${subjectOf(drawing, k)} leaves no boundary labelled ${listOf([...names])}: those sides ${why}.`,
    );
  });
}

/** What the mesher joined or left out, and why. */
export function drawingNotes(drawing: Drawing): string[] {
  const idle = idleShapes(drawing);
  return [
    ...idle.map((k) => `${subjectOf(drawing, k)} has no effect: ${whyIdle(drawing, k)}`),
    ...snapNotes(drawing, idle),
    ...doubledNotes(drawing, idle),
    ...labelNotes(drawing, idle),
  ];
}
