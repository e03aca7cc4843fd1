import { DisjointSets } from "../support/disjoint-sets.ts";
import { rowCount } from "./sparse.ts";
import type { Structure } from "./structure.ts";
import type { LinearSystem } from "./system.ts";

/** Groups of nodes that are tied far more tightly to one another than to the rest: a conductor in an insulator. */
export interface Islands {
  islandOf: Uint32Array;
  /** By island · m + component: the stiffness that resists shifting the island as a whole. Infinite if none is free. */
  anchoring: Float64Array;
  /** The island's largest pivot, and the unknown that has it. */
  stiffness: Float64Array;
  stiffest: Uint32Array;
}

/** A coupling above this share of the larger pivot at its ends puts both in one island. */
const STRONG = 1e-3;

export function findIslands({ matrix, fixed }: LinearSystem, { pivots }: Structure): Islands {
  const { start, columns, values, width: m } = matrix;
  const nodes = rowCount(matrix);
  const sets = new DisjointSets(nodes);
  for (let i = 0; i < nodes; i++) {
    for (let e = start[i]; columns[e] < i; e++) {
      for (let a = 0, u = i * m, v = columns[e] * m; a < m; a++, u++, v++) {
        const tie = Math.abs(values[(e * m + a) * m + a]);
        if (!fixed[u] && !fixed[v] && tie > STRONG * Math.max(pivots[u], pivots[v])) sets.join(i, columns[e]);
      }
    }
  }
  const { count, setOf: islandOf } = sets.number();
  const anchoring = new Float64Array(count * m);
  const stiffness = new Float64Array(count * m);
  const stiffest = new Uint32Array(count * m);
  for (let i = 0; i < nodes; i++) {
    for (let a = 0, u = i * m, k = islandOf[i] * m; a < m; a++, u++, k++) {
      if (fixed[u]) continue;
      if (pivots[u] > stiffness[k]) [stiffness[k], stiffest[k]] = [pivots[u], u];
      for (let e = start[i]; e < start[i + 1]; e++) {
        const j = columns[e];
        if (j === i || islandOf[j] !== islandOf[i] || fixed[j * m + a])
          anchoring[k] += Math.abs(values[(e * m + a) * m + a]);
      }
    }
  }
  return { islandOf, anchoring: anchoring.map((value) => value || Infinity), stiffness, stiffest };
}
