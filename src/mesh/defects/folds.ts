import { neighbours, sideNodes } from "../facets.ts";
import { simplexCount } from "../mesh.ts";
import { Frame } from "./frame.ts";
import type { Rim } from "./rim.ts";
import { centreOf, MOST_FOUND } from "./scales.ts";

/** A neighbour that reaches over a cell by less than this share of its height is flat, which is the assembly's to refuse. */
const FLAT = 1e-9;
/** A surface or a curve that turns back to within this angle, in radians, lies on itself. */
const CREASE = 1e-4;

/**
 * The centres of the facets whose two cells lie on the same side of them, and of those that are `crowded` with more than
 * two. A surface or a curve may branch, so it has none of the latter.
 */
export function findFolds({ mesh, rounding }: Rim): { folded: number[][]; crowded: number[][] } {
  const { d, dim, points } = mesh;
  const cells = mesh.simplices[d];
  const across = neighbours(mesh);
  const cell = new Frame(mesh, d, cells);
  const nodes = new Uint32Array(d);
  const folded: number[][] = [];
  const crowded: number[][] = [];
  const record = (places: number[][], side: number) => {
    if (places.length >= MOST_FOUND) return;
    sideNodes(cells, d + 1, side, nodes);
    places.push(centreOf(mesh, nodes));
  };
  for (let index = 0, count = simplexCount(mesh); index < count; index++) {
    if (!(cell.load(index).thickness > rounding)) continue;
    for (let i = 0; i <= d; i++) {
      const side = index * (d + 1) + i;
      const other = across[side];
      if (other < 0) continue;
      const branches = across[other] !== side;
      if (branches && dim === d) record(crowded, side);
      if (branches ? dim === d : other < side) continue;
      const weight = cell.weight(i, points, cells[other] * dim);
      if (!(weight > FLAT)) continue;
      const reach = weight * cell.height(i);
      if (reach > rounding && (dim === d || cell.offset(points, cells[other] * dim) <= CREASE * reach))
        record(folded, side);
    }
  }
  return { folded, crowded };
}
