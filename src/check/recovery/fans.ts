import type { Statement } from "../../fem/statement.ts";
import { labelledSides, neighbours } from "../../mesh/facets.ts";
import { DisjointSets } from "../../support/disjoint-sets.ts";

export interface Fans {
  count: number;
  /** The fan of each corner of each cell. */
  setOf: Uint32Array;
}

/** What a recovery adds to. Cells with no equation are left alone. */
export interface Tally {
  /** By cell, the squared L2 distance between the computed gradient and the recovered one. */
  squares: Float64Array;
  /** The squared L2 norm of the computed gradient. */
  gradient: number;
  equationOf: Int32Array;
}

/**
 * Groups the corners of the cells at each node into fans, over which the true gradient is continuous. It may jump
 * between equations, and across an interface that has a condition or an equation of its own.
 */
export function fansOf(statement: Statement, equationOf: Int32Array): Fans {
  const { mesh, equations, conditions } = statement;
  const n = mesh.d + 1;
  const cells = mesh.simplices[mesh.d];
  const across = neighbours(mesh).slice();
  const sides = labelledSides(mesh);
  for (const { dimension, parts } of [...equations, ...conditions]) {
    for (const { members } of dimension === mesh.d - 1 ? parts : []) {
      for (const facet of members)
        for (const side of sides.subarray(2 * facet, 2 * facet + 2)) if (side >= 0) across[side] = -1;
    }
  }
  const fans = new DisjointSets(cells.length);
  for (let side = 0; side < across.length; side++) {
    const cell = Math.floor(side / n);
    const other = Math.floor(across[side] / n);
    if (other < cell || equationOf[cell] !== equationOf[other]) continue;
    for (let i = cell * n; i < (cell + 1) * n; i++) {
      for (let j = other * n; j < (other + 1) * n; j++) if (cells[i] === cells[j]) fans.join(i, j);
    }
  }
  return fans.number();
}
