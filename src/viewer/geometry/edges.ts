import { memo } from "./memo.ts";
import { type Piece, restrict } from "./piece.ts";

/** Faces that meet at a greater angle than 35° form a crease. */
const CREASE = Math.cos((35 * Math.PI) / 180);
const NONE = -1;
const MANY = -2;

interface Edges {
  /** Two vertices an edge. */
  ends: Uint32Array;
  /** Two triangles an edge; the second may be NONE or MANY. */
  faces: Int32Array;
}

/** The edges of a piece's triangles, each once. */
function edgesOf({ simplices, vertexCount }: Piece): Edges {
  const latest = new Int32Array(vertexCount).fill(-1);
  const previous = new Int32Array(simplices.length);
  const ends = new Uint32Array(2 * simplices.length);
  const faces = new Int32Array(2 * simplices.length);
  let count = 0;
  for (let c = 0; c < simplices.length; c++) {
    const next = simplices[c % 3 === 2 ? c - 2 : c + 1];
    const a = Math.min(simplices[c], next);
    const b = Math.max(simplices[c], next);
    const face = Math.floor(c / 3);
    let edge = latest[a];
    while (edge >= 0 && ends[2 * edge + 1] !== b) edge = previous[edge];
    if (edge >= 0) faces[2 * edge + 1] = faces[2 * edge + 1] === NONE ? face : MANY;
    else {
      previous[count] = latest[a];
      ends[2 * count] = a;
      ends[2 * count + 1] = b;
      faces[2 * count] = face;
      faces[2 * count + 1] = NONE;
      latest[a] = count++;
    }
  }
  return { ends: ends.slice(0, 2 * count), faces: faces.slice(0, 2 * count) };
}

/**
 * Two vertices for each edge of the mesh that a piece shows, where a cell is drawn in so many `pieces`. A cut through a
 * cell is one polygon, with no diagonal.
 */
export function wiresOf(piece: Piece, pieces = 1): Uint32Array {
  const { ends, faces } = edgesOf(piece);
  const { cells, parts } = piece;
  const cellOf = (face: number) => Math.floor(cells[face] / pieces);
  return parts && pieces === 1 ? ends : ends.filter((_, end) => cellOf(faces[end & ~1]) !== cellOf(faces[end | 1]));
}

/** Unit normals of triangles in space, in either direction; zero where a triangle has no area. */
function faceNormals({ simplices }: Piece, x: Float64Array): Float64Array {
  const normals = new Float64Array(simplices.length);
  for (let c = 0; c < simplices.length; c += 3) {
    const o = 3 * simplices[c];
    const a = 3 * simplices[c + 1];
    const b = 3 * simplices[c + 2];
    let square = 0;
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
      normals[c + k] = (x[a + i] - x[o + i]) * (x[b + j] - x[o + j]) - (x[a + j] - x[o + j]) * (x[b + i] - x[o + i]);
      square += normals[c + k] ** 2;
    }
    if (square > 0) for (let k = 0; k < 3; k++) normals[c + k] /= Math.sqrt(square);
  }
  return normals;
}

const dot = (a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number) =>
  a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];

/** The lines that a draughtsman would draw of a surface: its rim, its creases and the borders between labels. */
export const outlineOf = memo((piece: Piece, space: Float64Array): Piece => {
  const positions = piece.sample(space, 3);
  const { ends, faces } = edgesOf(piece);
  const normals = faceNormals(piece, positions);
  const [corners, cells]: number[][] = [[], []];
  for (let e = 0; e < ends.length; e += 2) {
    const f = faces[e];
    const g = faces[e + 1];
    if (g >= 0 && piece.parts?.[f] === piece.parts?.[g]) {
      const sizes = dot(normals, f, normals, f) * dot(normals, g, normals, g);
      if (Math.abs(dot(normals, f, normals, g)) >= CREASE * sizes) continue;
    }
    corners.push(ends[e], ends[e + 1]);
    cells.push(piece.cells[f]);
  }
  return restrict(piece, 1, corners, cells);
});

/** Normals for smooth shading, in either direction. They are zero on creases, where each face keeps its own. */
export function vertexNormals(piece: Piece, positions: Float64Array): Float64Array {
  const { simplices } = piece;
  const faces = faceNormals(piece, positions);
  const normals = new Float64Array(3 * piece.vertexCount);
  for (let c = 0; c < simplices.length; c++) {
    const face = Math.floor(c / 3);
    const sign = dot(normals, simplices[c], faces, face) < 0 ? -1 : 1;
    for (let k = 0; k < 3; k++) normals[3 * simplices[c] + k] += sign * faces[3 * face + k];
  }
  for (let v = 0; v < piece.vertexCount; v++) {
    const length = Math.sqrt(dot(normals, v, normals, v)) || 1;
    for (let k = 0; k < 3; k++) normals[3 * v + k] /= length;
  }
  for (let c = 0; c < simplices.length; c++) {
    const face = Math.floor(c / 3);
    const v = simplices[c];
    if (Math.abs(dot(normals, v, faces, face)) < CREASE * dot(faces, face, faces, face)) {
      normals.fill(0, 3 * v, 3 * v + 3);
    }
  }
  return normals;
}
