import { incidence } from "../mesh/incidence.ts";
import { withRoom } from "../mesh/lists.ts";
import { type Mesh, nodeCount } from "../mesh/mesh.ts";
import { type Pattern, sortRow } from "../solver/sparse.ts";
import { shapeElement } from "../space/support.ts";

function build(mesh: Mesh): Pattern {
  const nodes = nodeCount(mesh);
  // Simplices of lower dimension are nearly always faces of cells, but a tie between two nodes need not be.
  const lists = (mesh.quadratic?.nodes ?? mesh.simplices).flatMap((simplices, k) =>
    k > 0 && simplices.length > 0 ? [{ simplices, n: shapeElement(mesh, k).size, ...incidence(simplices, nodes) }] : [],
  );
  const start = new Uint32Array(nodes + 1);
  let columns = new Uint32Array(nodes * (2 ** Math.min(mesh.d + 1, 5) + 1) * shapeElement(mesh, mesh.d).degree);
  const seenIn = new Int32Array(nodes).fill(-1);
  let count = 0;
  for (let i = 0; i < nodes; i++) {
    let most = 1;
    for (let l = 0; l < lists.length; l++) most += (lists[l].start[i + 1] - lists[l].start[i]) * lists[l].n;
    columns = withRoom(columns, count + most);
    seenIn[i] = i;
    columns[count++] = i;
    for (let l = 0; l < lists.length; l++) {
      const { simplices, n, start: first, corners } = lists[l];
      for (let c = first[i], end = first[i + 1]; c < end; c++) {
        for (let v = corners[c] - (corners[c] % n), stop = v + n; v < stop; v++) {
          const j = simplices[v];
          if (seenIn[j] === i) continue;
          seenIn[j] = i;
          columns[count++] = j;
        }
      }
    }
    sortRow(columns, start[i], count);
    start[i + 1] = count;
  }
  return { start, columns: columns.subarray(0, count) };
}

const patterns = new WeakMap<Mesh, Pattern>();

/** Which nodes share a simplex. Built once for each mesh. */
export function patternOf(mesh: Mesh): Pattern {
  const pattern = patterns.get(mesh) ?? build(mesh);
  patterns.set(mesh, pattern);
  return pattern;
}
