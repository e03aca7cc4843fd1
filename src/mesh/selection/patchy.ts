import { DisjointSets } from "../../support/disjoint-sets.ts";
import type { Mesh } from "../mesh.ts";
import { Bends } from "./bends.ts";

/** A side in fewer pieces than this is cut on purpose, as "abs(x) > 0.5" cuts it. */
const SEVERAL_PIECES = 3;

/** So many are worth a note, whatever their size. */
const MANY_PIECES = 5;

/** A piece or a gap of at most so many simplices is a speck, and so many specks make several pieces suspect. */
const SPECK_SIZE = 2;
const SEVERAL_SPECKS = 2;

/** A clean cut through triangles leaves a few loose ones, but less than this share is outside the two main pieces. */
const LOOSE_SHARE = 0.2;

export interface Side {
  /** How many simplices are in each piece that was taken, and in each that was not. */
  pieces: number[];
  gaps: number[];
  /** A simplex that was left out, next to one that was taken. */
  hole: number;
  missed: boolean;
}

export const total = (sizes: number[]): number => sizes.reduce((sum, size) => sum + size, 0);

function isBroken({ pieces, gaps }: Pick<Side, "pieces" | "gaps">): boolean {
  const specks = [...pieces, ...gaps].filter((size) => size <= SPECK_SIZE).length;
  return pieces.length >= MANY_PIECES || (pieces.length >= SEVERAL_PIECES && specks >= SEVERAL_SPECKS);
}

function isScattered(pieces: number[]): boolean {
  const loose = pieces.toSorted((a, b) => b - a).slice(2);
  return isBroken({ pieces, gaps: [] }) && total(loose) > LOOSE_SHARE * total(pieces);
}

/**
 * The first smooth side, among these k-simplices, of which those `taken` are a patchy part: in many pieces, or cut short
 * at a simplex that is a near miss.
 */
export function patchySide(
  mesh: Mesh,
  k: number,
  simplices: Uint32Array,
  taken: Uint8Array,
  isNearMiss: (simplex: number, bends: Bends) => boolean,
): Side | undefined {
  if (k === 0 || !taken.includes(0) || !taken.includes(1)) return undefined;
  const count = taken.length;
  const bends = new Bends(mesh, k, simplices);
  const sides = new DisjointSets(count);
  const pieces = new DisjointSets(count);
  const borders = new Uint8Array(count);
  for (let s = 0; s < count; s++) {
    for (const { neighbour } of bends.of(s)) {
      sides.join(s, neighbour);
      if (taken[s] === taken[neighbour]) pieces.join(s, neighbour);
      else borders[s] = 1;
    }
  }
  const sizes = new Uint32Array(count);
  for (let s = 0; s < count; s++) sizes[pieces.find(s)]++;
  const found = new Map<number, Side>();
  for (let s = 0; s < count; s++) {
    const side = found.get(sides.find(s)) ?? { pieces: [], gaps: [], hole: s, missed: false };
    found.set(sides.find(s), side);
    if (borders[s] && !taken[s] && !side.missed) {
      side.hole = s;
      side.missed = isNearMiss(s, bends);
    }
    if (sizes[s] > 0) side[taken[s] ? "pieces" : "gaps"].push(sizes[s]);
  }
  // A surface may be full of holes and still in one piece.
  const isPatchy = (side: Side) => (k === 1 ? isBroken(side) : isScattered(side.pieces) || isScattered(side.gaps));
  return [...found.values()].find((side) => side.missed || isPatchy(side));
}
