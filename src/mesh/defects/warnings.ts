import { plural } from "../../support/words.ts";
import { bounds, type Defect, describePoint, type Mesh } from "../mesh.ts";
import { MOST_FOUND, roundingOf } from "./scales.ts";

/** What made the mesh, which decides the cure. */
export type Source = "file" | "box" | "shapes";

/** Enough marks to trace a defect on the picture, and few enough to leave the picture visible. */
const MOST_MARKS = 12;
/** A place is given to this many digits of the mesh's size. */
const DIGITS = 6;

interface Wording {
  kind: Defect["kind"];
  /** `count` places were found, and `place` is the first. */
  say(place: string, count: number, source: Source): string;
}

const FRAGMENTS = 'in Gmsh, with SetFactory("OpenCASCADE") and BooleanFragments';

const NO_FLUX =
  "carries no flux and no force, but the mesh lets some through, which depends on the size of its cells. " +
  "Open a gap there, or give the joint a width.";

const touching = (place: string, count: number) =>
  `Parts of the mesh touch but share no nodes (${count >= MOST_FOUND ? "at least " : ""}${plural(count, "node")}, ` +
  `such as ${place}), so this seam insulates: nothing passes through it.`;

const WORDINGS = {
  fold: {
    kind: "fold",
    say: (place, _, source) =>
      `The mesh is folded at ${place}: cells overlap their neighbours, so the answer is wrong. ` +
      (source === "box"
        ? "Change the map or the box, so that it does not run back over itself."
        : "Remove any surface or volume that is there twice, or else mesh it again with smaller cells there."),
  },
  overlap: {
    kind: "overlap",
    say: (place, _, source) =>
      `Cells overlap at ${place}, so that part of the domain counts twice and the answer is wrong. ` +
      (source === "box"
        ? 'Change the map, "min" or "max", so that no point is reached twice: a full turn is 2*pi.'
        : `Remove what is doubled, or cut the shapes by each other before meshing: ${FRAGMENTS}.`),
  },
  joinable: {
    kind: "seam",
    say: (place, count, source) =>
      `${touching(place, count)} Unless that is a crack, add "join": true to the mesh` +
      (source === "box" ? "." : ", or join the parts in Gmsh, with Coherence or BooleanFragments."),
  },
  unmatched: {
    kind: "seam",
    say: (place, count, source) =>
      `${touching(place, count)} The nodes of its two sides do not match. Unless that is a crack, ` +
      (source === "box"
        ? "change the map or the cells until they do, and join them."
        : "join the parts before meshing: in Gmsh, with Coherence or BooleanFragments."),
  },
  diagonals: {
    kind: "seam",
    say: (place, _, source) =>
      `The two sides of a seam share their nodes but not their faces, as at ${place}, so it opens when the mesh is ` +
      "refined or has quadratic elements. " +
      (source === "box" ? "Use a map that closes without a twist." : `Join the parts before meshing: ${FRAGMENTS}.`),
  },
  point: {
    kind: "point",
    say: (place, count) =>
      `Parts of the mesh are joined only at a point: ${place}` +
      `${count > 1 ? `, and at ${plural(count - 1, "other")}` : ""}. A point ${NO_FLUX}`,
  },
  edge: {
    kind: "edge",
    say: (place) =>
      `Parts of the mesh are joined only along an edge, through ${place}. Like a point, an edge ${NO_FLUX}`,
  },
} satisfies Record<string, Wording>;

/** The places at which each thing was found. */
export type Findings = Partial<Record<keyof typeof WORDINGS, number[][]>>;

/** The first place, then each time the one farthest from those taken. */
function spread(places: number[][], rounding: number): number[][] {
  const taken: number[][] = [];
  const distances = places.map(() => Infinity);
  for (let next = 0; taken.length < MOST_MARKS && distances[next] > rounding; ) {
    const mark = places[next];
    taken.push(mark);
    for (const [i, place] of places.entries()) {
      distances[i] = Math.min(distances[i], Math.hypot(...place.map((x, k) => x - mark[k])));
    }
    next = distances.reduce((farthest, distance, i) => (distance > distances[farthest] ? i : farthest), 0);
  }
  return taken;
}

/** Far from the origin, as in map coordinates, a place needs more digits. */
function describePlace(mesh: Mesh, place: number[]): string {
  const { min, max } = bounds(mesh);
  const extent = Math.max(...max.map((x, k) => x - min[k]));
  const remoteness = Math.max(1, Math.max(...place.map(Math.abs)) / extent || 1);
  return describePoint(place, Math.min(15, DIGITS + Math.floor(Math.log10(remoteness))));
}

export function withDefects(mesh: Mesh, source: Source, findings: Findings): Mesh {
  const defects = Object.entries(WORDINGS).flatMap(([key, { kind, say }]: [string, Wording]): Defect[] => {
    const found = findings[key as keyof Findings];
    if (!found?.length) return [];
    const rounding = roundingOf(mesh);
    const places = spread(found, rounding).map((place) => place.map((x) => (Math.abs(x) > rounding ? x : 0)));
    return [{ kind, note: say(describePlace(mesh, places[0]), found.length, source), places }];
  });
  if (defects.length === 0) return mesh;
  return { ...mesh, notes: [...mesh.notes, ...defects.map(({ note }) => note)], defects };
}

export function withoutDefects({ defects = [], ...mesh }: Mesh): Mesh {
  return { ...mesh, notes: mesh.notes.filter((note) => !defects.some((defect) => defect.note === note)) };
}

/** The notes and defects of a section's extrusion, marked on its `top`. A point becomes an edge. */
export function sweptDefects(section: Mesh, top: number): Pick<Mesh, "notes" | "defects"> {
  const defects = section.defects?.map((defect): Defect => {
    const places = defect.places.map((place) => [...place, top]);
    if (defect.kind !== "point") return { ...defect, places };
    return { kind: "edge", note: WORDINGS.edge.say(describePlace(section, places[0])), places };
  });
  if (!defects) return { notes: section.notes };
  return { notes: [...withoutDefects(section).notes, ...defects.map(({ note }) => note)], defects };
}
