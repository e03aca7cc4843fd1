import { VfemError } from "../../support/errors.ts";
import { listOf } from "../../support/words.ts";
import { describePart, type Mesh, type Part, partsOf } from "../mesh.ts";
import type { Draft } from "./draft.ts";
import type { Scanner } from "./scanner.ts";

/** Two of Gmsh's entities, one meshed as a copy of the other. Empty if the file's record could not be read. */
export interface PeriodicLink {
  dimension?: number;
  entities: number[];
}

/** The entries of the 4×4 matrix that maps one entity to the other. */
const AFFINE = 16;

/** A note lists no more pairs than this. */
const MOST_LISTED = 8;

function readLink(scanner: Scanner, version: number): PeriodicLink {
  const dimension = scanner.int();
  const copy = scanner.int();
  const original = scanner.int();
  if (version === 4.1) for (let k = scanner.fit(scanner.size(), 1, "number"); k > 0; k--) scanner.real();
  else if (scanner.wordsOnLine() > AFFINE) scanner.line();
  for (let k = 2 * scanner.fit(scanner.size(), 2, "pair"); k > 0; k--) scanner.size();
  return { dimension, entities: [original, copy] };
}

/** Reads $Periodic, with its end. It serves only for a note, so one that cannot be read does not spoil the mesh. */
export function readPeriodic(scanner: Scanner, version: number): PeriodicLink[] {
  const { binary, position } = scanner;
  // Format 2 has this section as text even in a binary file.
  scanner.binary = binary && version >= 4;
  try {
    return Array.from({ length: scanner.fit(scanner.size(), 4, "link") }, () => readLink(scanner, version));
  } catch (error) {
    if (!(error instanceof VfemError)) throw error;
    scanner.position = position;
    return [{ entities: [] }];
  } finally {
    scanner.binary = binary;
    scanner.skipPast("$EndPeriodic");
  }
}

/** A function from the corners of a file's element to the smallest labelled part of the boundary that holds it. */
function partFinder(mesh: Mesh): (corners?: number[][]) => Part | undefined {
  const { d, dim, points, simplices } = mesh;
  const keyOf = (corners: ArrayLike<number>[]) =>
    corners
      .map((corner) => Array.from(corner).slice(0, dim).join())
      .sort()
      .join(";");
  const parts = new Map<string, Part>();
  for (const part of partsOf(mesh, d - 1).sort((a, b) => b.members.length - a.members.length)) {
    for (const facet of part.members) {
      const nodes = simplices[d - 1].subarray(facet * d, (facet + 1) * d);
      parts.set(keyOf(Array.from(nodes, (node) => points.subarray(node * dim, (node + 1) * dim))), part);
    }
  }
  // Whichever way a quadrilateral was cut, one of its halves lacks its first corner or its last.
  return (corners = []) => parts.get(keyOf(corners.slice(0, d))) ?? parts.get(keyOf(corners.slice(-d)));
}

/** Says how to join the file's periodic sides. It must stay true once they are joined. `pairs` names them. */
export const unjoinedNote = (pairs: string[]): string =>
  `The file marks sides as periodic${pairs.length > 0 ? `: ${listOf(pairs, MOST_LISTED)}` : ""}. ` +
  'That mark alone does not join them. Each pair needs the condition {"labels": [a, b], "periodic": true}, which is ' +
  '"Periodic with" in the Boundary panel. A side with no condition has no flux (it is insulated, or free of load).';

export function periodicNotes(mesh: Mesh, draft: Draft, links: PeriodicLink[]): string[] {
  const k = mesh.d - 1;
  const sides = links.filter(({ dimension = k }) => dimension === k);
  if (sides.length === 0) return [];
  const find = partFinder(mesh);
  const pairs = sides.flatMap(({ entities }) => {
    const [one, other] = entities.map((entity) => find(draft.samples[k].get(entity)));
    if (!one || !other) return [];
    return one === other ? `two parts of ${describePart(one)}` : `${describePart(one)} with ${describePart(other)}`;
  });
  return [unjoinedNote([...new Set(pairs)])];
}
