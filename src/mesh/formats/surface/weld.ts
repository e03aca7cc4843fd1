import { bounds } from "../../mesh.ts";

/** Files of surfaces hold single precision, or six or seven digits, so copies of a vertex may differ by this share. */
const ROUNDING = 1e-6;

/** Vertices nearer than this share of the whole are one, however short the edges are. */
const NOISE = 1e-13;

/** Otherwise no vertex moves by more than this share of the shortest edge, so that fine detail survives. */
const EDGE_SHARE = 1e-2;

/** A box of the search grid is this many tolerances wide, so that most searches look into only one. */
const BOX = 32;

/** Faces as runs of `corners`, each up to its entry of `ends`. */
export interface Faces {
  corners: Uint32Array;
  ends: Uint32Array;
}

function distance(points: Float64Array, a: number, b: number): number {
  let most = 0;
  for (let k = 0; k < 3; k++) most = Math.max(most, Math.abs(points[3 * a + k] - points[3 * b + k]));
  return most;
}

function toleranceOf(points: Float64Array, { corners, ends }: Faces): number {
  const { min, max } = bounds({ points, dim: 3 });
  const scale = Math.max(...min.map(Math.abs), ...max.map(Math.abs)) || 1;
  let shortest = Infinity;
  for (let face = 0, start = 0; face < ends.length; start = ends[face++]) {
    for (let i = start; i < ends[face]; i++) {
      const length = distance(points, corners[i], corners[i + 1 < ends[face] ? i + 1 : start]);
      if (length > NOISE * scale) shortest = Math.min(shortest, length);
    }
  }
  return Math.max(NOISE * scale, Math.min(ROUNDING * scale, EDGE_SHARE * shortest));
}

/** For each vertex, the first one that is at the same place, but for rounding. */
export function weld(points: Float64Array, faces: Faces): Uint32Array {
  const count = points.length / 3;
  const tolerance = toleranceOf(points, faces);
  // The half keeps round coordinates, such as 0, away from the walls of the boxes.
  const box = (x: number) => Math.floor(x / (BOX * tolerance) + 0.5);
  /** Chains of vertices, numbered from 1 so that 0 ends a chain. */
  const heads = new Uint32Array(2 ** Math.ceil(Math.log2(count + 1)));
  const next = new Uint32Array(count);
  const bucket = (i: number, j: number, k: number) => {
    const mix = Math.imul(i, 0x9e3779b1) ^ Math.imul(j, 0x85ebca6b) ^ Math.imul(k, 0xc2b2ae35);
    return (mix ^ (mix >>> 15)) & (heads.length - 1);
  };
  const find = (vertex: number, x: number, y: number, z: number) => {
    for (let i = box(x - tolerance); i <= box(x + tolerance); i++) {
      for (let j = box(y - tolerance); j <= box(y + tolerance); j++) {
        for (let k = box(z - tolerance); k <= box(z + tolerance); k++) {
          for (let entry = heads[bucket(i, j, k)]; entry > 0; entry = next[entry - 1]) {
            if (distance(points, vertex, entry - 1) <= tolerance) return entry - 1;
          }
        }
      }
    }
    return vertex;
  };
  const firsts = new Uint32Array(count);
  for (let vertex = 0; vertex < count; vertex++) {
    const x = points[3 * vertex];
    const y = points[3 * vertex + 1];
    const z = points[3 * vertex + 2];
    firsts[vertex] = find(vertex, x, y, z);
    if (firsts[vertex] !== vertex) continue;
    const own = bucket(box(x), box(y), box(z));
    next[vertex] = heads[own];
    heads[own] = vertex + 1;
  }
  return firsts;
}
