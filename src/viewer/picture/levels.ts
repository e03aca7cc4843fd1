import { type ColourScale, fractionOf, valueAlong } from "../colour/colour-scale.ts";
import { memo } from "../geometry/memo.ts";
import { type Piece, sampler } from "../geometry/piece.ts";
import { section } from "../geometry/section.ts";

/** Pieces of one dimension that were derived from `parent`, as one. */
function joined(parent: Piece, pieces: Piece[]): Piece {
  const total = (size: (piece: Piece) => number) => pieces.reduce((sum, piece) => sum + size(piece), 0);
  const simplices = new Uint32Array(total((piece) => piece.simplices.length));
  const cells = new Uint32Array(total((piece) => piece.cells.length));
  let [vertexCount, count] = [0, 0];
  for (const piece of pieces) {
    const shifted = piece.simplices.map((vertex) => vertex + vertexCount);
    simplices.set(shifted, count * parent.d);
    cells.set(piece.cells, count);
    vertexCount += piece.vertexCount;
    count += piece.cells.length;
  }
  const sample = sampler(parent, (values, width) => {
    const all = new Float64Array(vertexCount * width);
    let at = 0;
    for (const piece of pieces) {
      all.set(piece.sample(values, width), at);
      at += piece.vertexCount * width;
    }
    return all;
  });
  return { d: parent.d - 1, vertexCount, simplices, cells, sample };
}

export interface Levels {
  data: Float64Array;
  scale: ColourScale;
  values: number[];
}

/** On a plateau at a round value, such as a floating conductor, the exact level would trace the solver's noise. */
export const OFF_THE_PLATEAU = 1e-6;

/** Contours of triangles, or isosurfaces of tetrahedra. */
export const levelSets = memo((piece: Piece, { data, scale, values }: Levels): Piece => {
  const own: Piece = { ...piece, sample: (atVertices) => atVertices };
  const nudged = (value: number) =>
    scale.min < scale.max ? valueAlong(scale, fractionOf(scale, value) + OFF_THE_PLATEAU) : value;
  const sections = values.map((value) => section(own, piece.sample(data), nudged(value)));
  return joined(piece, sections);
});
