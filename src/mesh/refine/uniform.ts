import { type Mesh, nodeCount, range, simplexCount } from "../mesh.ts";
import { linearMesh } from "../quadratic/quadratic.ts";
import { SimplexTable } from "../simplex-table.ts";
import { checkSize } from "../size-limits.ts";
import { type Refinement, subdivide } from "./subdivision.ts";

/**
 * Freudenthal's 2^k children of a k-simplex. A child's vertex is the midpoint of the parent's vertices i ≤ j, coded as
 * i (k + 1) + j. Each child starts at some (0, m), and raises i or j at each step until it reaches (m, k).
 */
function pattern(k: number): Uint8Array {
  const children = Array.from({ length: 2 ** k }, (_, bits) => {
    const raisesI = Array.from({ length: k }, (_, step) => (bits >> step) & 1);
    const m = raisesI.filter(Boolean).length;
    return raisesI.reduce((path, raise, step) => path.concat(path[step] + (raise ? k + 1 : 1)), [m]);
  });
  return Uint8Array.from(children.flat());
}

/** The same children of a triangle, all facing its way. */
const TRIANGLES = Uint8Array.of(0, 1, 2, 1, 4, 5, 1, 5, 2, 2, 5, 8);

/** Reorders a tetrahedron so that the inner edge of its children, from midpoint 02 to midpoint 13, is the shortest. */
function shortenDiagonal({ points, dim }: Mesh, nodes: Uint32Array): void {
  let [least, partner] = [Infinity, 2];
  for (let turn = 0; turn < 3; turn++) {
    const other = 1 + ((turn + 1) % 3);
    let square = 0;
    for (let k = 0; k < dim; k++) {
      let sum = 0;
      for (let i = 1; i < 4; i++)
        sum += (i === other ? 1 : -1) * (points[nodes[i] * dim + k] - points[nodes[0] * dim + k]);
      square += sum * sum;
    }
    if (square >= least * (1 - 1e-6)) continue;
    least = square;
    partner = other;
  }
  const node = nodes[partner];
  nodes[partner] = nodes[2];
  nodes[2] = node;
}

/** Numbers each old node followed by the midpoints of its edges to later nodes, which keeps neighbours near in memory. */
function numberNodes(edges: SimplexTable, nodes: number) {
  const next = new Uint32Array(nodes + 1);
  for (let e = 0; e < edges.count; e++) next[Math.min(edges.nodes[2 * e], edges.nodes[2 * e + 1]) + 1]++;
  for (let node = 0; node < nodes; node++) next[node + 1] += next[node] + 1;
  const ofNode = next.slice(0, nodes);
  const ofEdge = new Uint32Array(edges.count);
  const parents = new Uint32Array(2 * (nodes + edges.count));
  for (let node = 0; node < nodes; node++) parents.fill(node, 2 * ofNode[node], 2 * ofNode[node] + 2);
  for (let e = 0; e < edges.count; e++) {
    ofEdge[e] = ++next[Math.min(edges.nodes[2 * e], edges.nodes[2 * e + 1])];
    parents[2 * ofEdge[e]] = edges.nodes[2 * e];
    parents[2 * ofEdge[e] + 1] = edges.nodes[2 * e + 1];
  }
  return { ofNode, ofEdge, parents };
}

function edgesOf(mesh: Mesh): SimplexTable {
  const edges = new SimplexTable(2, nodeCount(mesh) * (2 ** Math.min(mesh.d, 3) - 1));
  const pair = new Uint32Array(2);
  mesh.simplices.forEach((simplices, k) => {
    for (let i = 0; i < simplices.length; i++) {
      pair[1] = simplices[i];
      for (let j = i - (i % (k + 1)); j < i; j++) {
        pair[0] = simplices[j];
        edges.add(pair);
      }
    }
  });
  return edges;
}

/**
 * Halves every edge, cutting each cell into 2^d. Above three dimensions, neighbours must list their shared nodes in the
 * same order, as those of a box do.
 */
export function refineUniformly(given: Mesh): Refinement {
  const mesh = linearMesh(given);
  const cells = simplexCount(mesh) * 2 ** mesh.d;
  checkSize(nodeCount(mesh), cells);
  const edges = edgesOf(mesh);
  checkSize(nodeCount(mesh) + edges.count, cells);
  const { ofNode, ofEdge, parents } = numberNodes(edges, nodeCount(mesh));
  const pair = new Uint32Array(2);
  const simplices = mesh.simplices.map((coarse, k) => {
    const children = k === 2 && mesh.d < 4 ? TRIANGLES : pattern(k);
    const fine = new Uint32Array(coarse.length * 2 ** k);
    const [nodes, midpoints] = [new Uint32Array(k + 1), new Uint32Array((k + 1) ** 2)];
    for (let first = 0, next = 0; first < coarse.length; first += k + 1) {
      for (let i = 0; i <= k; i++) nodes[i] = coarse[first + i];
      if (k === 3 && mesh.d === 3) shortenDiagonal(mesh, nodes);
      for (let i = 0; i <= k; i++) {
        pair[0] = nodes[i];
        for (let j = i; j <= k; j++) {
          pair[1] = nodes[j];
          midpoints[i * (k + 1) + j] = i === j ? ofNode[nodes[i]] : ofEdge[edges.find(pair)];
        }
      }
      for (let i = 0; i < children.length; i++) fine[next++] = midpoints[children[i]];
    }
    return fine;
  });
  const firstChild = simplices.map((_, k) => range(0, simplexCount(mesh, k) + 1).map((s) => s << k));
  return subdivide(given, { parents, simplices, firstChild });
}
