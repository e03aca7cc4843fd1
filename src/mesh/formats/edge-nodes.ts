import { withRoom } from "../lists.ts";
import type { Bulges } from "../mesh.ts";
import { SimplexTable } from "../simplex-table.ts";

/** The corners that the further nodes of a second-order element lie between, in the order of the file. */
export type EdgeOrder = readonly (readonly [number, number])[];

const pairs = (text: string): EdgeOrder => text.split(" ").map((pair) => [Number(pair[0]), Number(pair[1])]);

/** For a segment, a triangle and a tetrahedron. Medit agrees with VTK. */
export const EDGE_ORDERS = {
  gmsh: [[], pairs("01"), pairs("01 12 02"), pairs("01 12 02 03 23 13")],
  vtk: [[], pairs("01"), pairs("01 12 02"), pairs("01 12 02 03 13 23")],
} satisfies Record<string, EdgeOrder[]>;

export const QUADRILATERAL_EDGES = pairs("01 12 23 03");

/** The points that the edges of a file's second-order elements pass through. */
export class EdgeNodes {
  private readonly table = new SimplexTable(2);
  private points = new Float64Array(48);
  private readonly pair = new Uint32Array(2);

  /** The point has three coordinates, from `first` on. */
  add(a: number, b: number, point: ArrayLike<number>, first = 0): void {
    if (a === b) return;
    this.pair[0] = a;
    this.pair[1] = b;
    const edge = this.table.add(this.pair);
    this.points = withRoom(this.points, 3 * edge + 3);
    for (let k = 0; k < 3; k++) this.points[3 * edge + k] = point[first + k];
  }

  /** Those off the middle of their edge, for a mesh in which node i of the file became `numbers[i]`, or −1. */
  bulges(points: Float64Array, dim: number, numbers: Int32Array): Bulges | undefined {
    const edges: number[] = [];
    const offsets: number[] = [];
    const offset = new Float64Array(dim);
    for (let edge = 0; edge < this.table.count; edge++) {
      const a = numbers[this.table.nodes[2 * edge]];
      const b = numbers[this.table.nodes[2 * edge + 1]];
      if (a < 0 || b < 0) continue;
      for (let k = 0; k < dim; k++)
        offset[k] = this.points[3 * edge + k] - (points[a * dim + k] + points[b * dim + k]) / 2;
      if (offset.every((x) => x === 0)) continue;
      edges.push(a, b);
      offsets.push(...offset);
    }
    return edges.length > 0 ? { edges: Uint32Array.from(edges), offsets: Float64Array.from(offsets) } : undefined;
  }
}
