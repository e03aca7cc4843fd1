import type { Form } from "../assembly/form.ts";
import { neighbours } from "../mesh/facets.ts";
import { describeNode, describePart, type Mesh, partsOf, simplexCount } from "../mesh/mesh.ts";
import type { LinearSystem } from "../solver/system.ts";
import { DisjointSets } from "../support/disjoint-sets.ts";
import { VfemError } from "../support/errors.ts";
import type { Discretization } from "./discretize.ts";

/* The connected pieces of a problem, and the words that say where one is. */

/** `in region 2, at (0.5, 1)` */
export function placeOf(mesh: Mesh, node: number): string {
  const n = mesh.d + 1;
  const touches = (cell: number) => mesh.simplices[mesh.d].subarray(cell * n, (cell + 1) * n).includes(node);
  const region = partsOf(mesh, mesh.d).findLast(({ members }) => members.some(touches));
  return `${region ? `in region ${describePart(region)}, ` : ""}at ${describeNode(mesh, node)}`;
}

/** `u in region 2, at (0.5, 1)` */
export const describeUnknown = ({ form: { mesh, m }, components }: Discretization, unknown: number): string =>
  `${components[unknown % m]} ${placeOf(mesh, Math.floor(unknown / m))}`;

/** A bit for each row of block e that is not all zero. */
function rowsStated(values: Float64Array, e: number, m: number): number {
  let rows = 0;
  for (let a = 0, v = e * m * m; a < m; a++) for (let b = 0; b < m; b++) if (values[v++] !== 0) rows |= 1 << a;
  return rows;
}

/** Whether every equation of every node is coupled to an earlier node, as on a box, which makes them one piece. */
export function isChain({ matrix }: LinearSystem): boolean {
  const { start, columns, values, width: m } = matrix;
  const everyRow = 2 ** m - 1;
  if (start[1] < 2 || rowsStated(values, 1, m) !== everyRow) return false;
  for (let i = 1; i + 1 < start.length; i++) {
    let stated = 0;
    for (let e = start[i]; stated !== everyRow && columns[e] < i; e++)
      stated |= m === 1 ? Number(values[e] !== 0) : rowsStated(values, e, m);
    if (stated !== everyRow) return false;
  }
  return true;
}

/** Joins the nodes that the matrix couples, and refuses an unknown that has no equation. */
export function findPieces({ matrix, fixed, traits }: LinearSystem, { mesh, ties }: Form, components: string[]) {
  const { start, columns, values, width: m } = matrix;
  const sets = new DisjointSets(start.length - 1);
  for (const [leader, nodes] of ties?.followers ?? []) for (const node of nodes) sets.join(leader, node);
  const everyRow = 2 ** m - 1;
  for (let i = 0; i + 1 < start.length; i++) {
    let stated = 0;
    let root = sets.find(i);
    for (let e = start[i], end = start[i + 1]; e < end; e++) {
      // A later row of a symmetric matrix makes the same joins as the upper triangle.
      if (traits.symmetric && columns[e] >= i && stated === everyRow) break;
      const rows = m === 1 ? Number(values[e] !== 0) : rowsStated(values, e, m);
      if (rows) root = sets.join(root, columns[e]);
      stated |= rows;
    }
    for (let a = 0; a < m; a++) {
      if (fixed[i * m + a] || stated & (1 << a)) continue;
      const reason = `every coefficient of the equation for ${components[a]} is zero ${placeOf(mesh, i)}`;
      throw new VfemError("singular", `The problem is singular: ${reason}. Give it an operator there.`);
    }
  }
  return sets.number();
}

/** How many pieces all of a mesh's cells form, once that is known. */
const piecesOfMesh = new WeakMap<Mesh, number>();

/** How many pieces the cells with an equation form when only shared facets join them. */
export function rigidPieces(form: Form): number {
  const { mesh, patches } = form;
  const solids = patches.filter(({ dimension, origin }) => dimension === mesh.d && origin === "equation");
  if (solids.reduce((sum, { members }) => sum + members.length, 0) < simplexCount(mesh)) return countPieces(form);
  const count = piecesOfMesh.get(mesh) ?? countPieces(form);
  piecesOfMesh.set(mesh, count);
  return count;
}

function countPieces({ mesh, patches }: Form): number {
  const used = new Uint8Array(simplexCount(mesh));
  for (const { dimension, members } of patches) if (dimension === mesh.d) for (const cell of members) used[cell] = 1;
  const across = neighbours(mesh);
  const sets = new DisjointSets(used.length);
  for (let side = 0; side < across.length; side++) {
    const cell = Math.floor(side / (mesh.d + 1));
    const other = Math.floor(across[side] / (mesh.d + 1));
    if (other > cell && used[cell] && used[other]) sets.join(cell, other);
  }
  return used.reduce((count, flag, cell) => count + (flag && Number(sets.find(cell) === cell)), 0);
}
