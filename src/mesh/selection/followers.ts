import { neighbours, sideNodes } from "../facets.ts";
import { type Mesh, partsOf, simplexCount } from "../mesh.ts";
import { SimplexTable } from "../simplex-table.ts";
import { dot, SMOOTH_COSINE } from "./bends.ts";

/* Of the faces whose nodes all lie on a curved line or surface, some follow it, and others cut across. */

/** Adds the facets between cells of different regions. */
function addInterfaces(mesh: Mesh, table: SimplexTable): void {
  const { d } = mesh;
  const regionOf = new Int32Array(simplexCount(mesh));
  for (const { label, members } of partsOf(mesh, d)) for (const cell of members) regionOf[cell] = label;
  const across = neighbours(mesh);
  const nodes = new Uint32Array(d);
  for (let side = 0; side < across.length; side++) {
    if (across[side] < side) continue;
    if (regionOf[Math.floor(side / (d + 1))] === regionOf[Math.floor(across[side] / (d + 1))]) continue;
    sideNodes(mesh.simplices[d], d + 1, side, nodes);
    table.add(nodes);
  }
}

/** Whether an edge passes a node by: a shorter one then leaves one of its ends in much the same direction. */
function shortcutTest({ points, dim }: Mesh, edges: Uint32Array): (edge: number) => boolean {
  const ends = new Map<number, number[]>();
  for (let i = 0; i < edges.length; i++) ends.set(edges[i], [...(ends.get(edges[i]) ?? []), edges[i ^ 1]]);
  const vector = (from: number, to: number) =>
    Array.from({ length: dim }, (_, k) => points[to * dim + k] - points[from * dim + k]);
  const passesBy = (from: number, to: number) => {
    const long = vector(from, to);
    return (ends.get(from) ?? []).some((other) => {
      const short = vector(from, other);
      const [a, b] = [dot(short, short), dot(long, long)];
      return a < b && dot(short, long) > SMOOTH_COSINE * Math.sqrt(a * b);
    });
  };
  return (edge) => passesBy(edges[2 * edge], edges[2 * edge + 1]) || passesBy(edges[2 * edge + 1], edges[2 * edge]);
}

/** Tells whether each of these k-faces may follow a curve or a surface. It does no work until it is first asked. */
export function followerTest(mesh: Mesh, k: number, faces: Uint32Array): (face: number) => boolean {
  let sides: SimplexTable | undefined;
  let isShortcut: ((edge: number) => boolean) | undefined;
  return (face) => {
    if (!sides) {
      sides = SimplexTable.of(mesh.simplices[k], k + 1);
      if (k === mesh.d - 1) addInterfaces(mesh, sides);
    }
    if (sides.find(faces, face * (k + 1)) >= 0) return true;
    if (k !== 1) return false;
    isShortcut ??= shortcutTest(mesh, faces);
    return !isShortcut(face);
  };
}
