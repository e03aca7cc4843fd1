import { DisjointSets } from "../../support/disjoint-sets.ts";
import { neighbours } from "../facets.ts";
import { type Mesh, simplexCount } from "../mesh.ts";
import { Frame } from "./frame.ts";
import { cellOfSide, type Rim } from "./rim.ts";
import { MOST_FOUND } from "./scales.ts";
import { TOUCHING } from "./seams.ts";
import { SimplexTree } from "./simplex-tree.ts";

/** How far from its side a probe lies, as a share of its cell's height: well clear of a seam that merely touches. */
const DEPTH = 0.01;
/** The sine of the greatest angle between cells that continue each other, or lie on each other. Steeper ones cross. */
const ALONG = 0.6;
/** A chord of length h leaves its arc by hθ/8 where the next turns by θ. Two layers may differ by twice that. */
const SAGITTA = 1 / 4;

/** The sine of the greatest angle by which a neighbour continues the loaded cell, times the cell's height towards it. */
function bendOf(mesh: Mesh, cell: Frame, index: number): number {
  const { d, dim, points, simplices } = mesh;
  const across = neighbours(mesh);
  let bend = 0;
  for (let i = 0; i <= d; i++) {
    const other = across[index * (d + 1) + i];
    if (other < 0) continue;
    const at = simplices[d][other] * dim;
    const onward = -cell.weight(i, points, at) * cell.height(i);
    const offset = cell.offset(points, at);
    const sine = offset / Math.sqrt(offset * offset + onward * onward);
    if (onward > 0 && sine < ALONG) bend = Math.max(bend, sine * cell.height(i));
  }
  return bend;
}

/** One side from each connected piece of the mesh, since a closed piece has no boundary to give it away. */
function sideOfEachPiece(mesh: Mesh): number[] {
  const across = neighbours(mesh);
  const pieces = new DisjointSets(simplexCount(mesh));
  for (let side = 0; side < across.length; side++) {
    if (across[side] >= 0) pieces.join(cellOfSide(mesh, side), cellOfSide(mesh, across[side]));
  }
  const sides: number[] = [];
  for (let cell = 0; cell < simplexCount(mesh); cell++) if (pieces.find(cell) === cell) sides.push(cell * (mesh.d + 1));
  return sides;
}

/** A point in the cell of each side, and how far off another layer may be. Those of inner sides are at the centre. */
function probesOf({ mesh, rounding }: Rim, sides: number[]) {
  const { d, dim } = mesh;
  const cell = new Frame(mesh, d, mesh.simplices[d]);
  const across = neighbours(mesh);
  const points = new Float64Array(sides.length * dim);
  const margins = new Float64Array(sides.length);
  const owners: number[] = [];
  for (const side of sides) {
    const owner = cellOfSide(mesh, side);
    if (!(DEPTH * cell.load(owner).thickness > rounding)) continue;
    const depth = across[side] < 0 ? DEPTH : 1 / (d + 1);
    for (let i = 0; i <= d; i++) {
      const weight = i === side % (d + 1) ? depth : (1 - depth) / d;
      for (let k = 0; k < dim; k++) points[owners.length * dim + k] += weight * cell.corners[i * dim + k];
    }
    // The triangle beside a boundary cell may be its flat other half, so the bend of the next cells counts too.
    let bend = bendOf(mesh, cell, owner);
    const least = rounding + TOUCHING * cell.thickness;
    for (const other of across.subarray(owner * (d + 1), (owner + 1) * (d + 1))) {
      if (other < 0) continue;
      const next = cellOfSide(mesh, other);
      if (d > 1 && cell.load(next).thickness > rounding) bend = Math.max(bend, bendOf(mesh, cell, next));
    }
    margins[owners.length] = least + SAGITTA * bend;
    owners.push(owner);
  }
  return { owners, points, margins: margins.subarray(0, owners.length) };
}

/**
 * Points where a surface or a curve lies on itself. Its layers are chords of one shape, so they may be apart by as much
 * as a chord is from its arc. Crossing itself, as a figure of eight does, is no defect.
 */
export function findLayers(rim: Rim): number[][] {
  const { mesh, rounding } = rim;
  const { d, dim, simplices } = mesh;
  const { owners, points, margins } = probesOf(rim, [...rim.sides, ...sideOfEachPiece(mesh)]);
  const tree = new SimplexTree(points, 1, dim, margins);
  const cell = new Frame(mesh, d, simplices[d]);
  const owner = new Frame(mesh, d, simplices[d]);
  const found = new Set<number>();
  let index = 0;

  const liesAlong = (probe: number) => {
    owner.load(owners[probe]);
    for (let i = 0; i <= d; i++) {
      let square = 0;
      for (let k = 0; k < dim; k++) square += (owner.corners[i * dim + k] - points[probe * dim + k]) ** 2;
      if (cell.offset(owner.corners, i * dim) > margins[probe] + ALONG * Math.sqrt(square)) return false;
    }
    return true;
  };
  const visit = (probe: number) => {
    if (owners[probe] === index || found.has(probe)) return false;
    for (let i = 0; i <= d; i++) if (cell.weight(i, points, probe * dim) * cell.height(i) < -rounding) return false;
    if (cell.offset(points, probe * dim) <= margins[probe] && liesAlong(probe)) found.add(probe);
    return found.size >= MOST_FOUND;
  };
  for (; index < simplexCount(mesh); index++)
    if (cell.load(index).thickness > rounding && tree.some(cell, visit)) break;
  return Array.from(found, (probe) => [...points.subarray(probe * dim, (probe + 1) * dim)]);
}
