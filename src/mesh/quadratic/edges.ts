import { type Mesh, nodeCount, type Quadratic } from "../mesh.ts";
import { checkSize } from "../size-limits.ts";

/** The corners at the ends of each edge of a k-simplex, in the order of its edge nodes: 01, 02, 12, 03, 13, 23, … */
export const edgesOf = (k: number): [number, number][] =>
  Array.from({ length: k + 1 }, (_, b) => Array.from({ length: b }, (_, a): [number, number] => [a, b])).flat();

/** How many corners and edges a k-simplex has together. */
export const quadraticSize = (k: number): number => ((k + 1) * (k + 2)) / 2;

/** Where the node between corners a and b stands among the nodes of a k-simplex. For a = b, that corner. */
export function nodeBetween(k: number, a: number, b: number): number {
  if (a === b) return a;
  const high = Math.max(a, b);
  return k + 1 + (high * (high - 1)) / 2 + Math.min(a, b);
}

function forEachEdge({ simplices }: Mesh, visit: (low: number, high: number) => void): void {
  for (const [k, corners] of simplices.entries()) {
    for (let first = 0; first < corners.length; first += k + 1) {
      for (let b = first + 1; b <= first + k; b++) {
        for (let a = first; a < b; a++) visit(Math.min(corners[a], corners[b]), Math.max(corners[a], corners[b]));
      }
    }
  }
}

/** Each corner is followed by the edges to its later neighbours, which keeps what is near in space near in memory. */
function numberNodes(mesh: Mesh): Pick<Quadratic, "vertices" | "parents"> {
  const count = nodeCount(mesh);
  const start = new Uint32Array(count + 1);
  forEachEdge(mesh, (low) => start[low + 1]++);
  for (let node = 0; node < count; node++) start[node + 1] += start[node];
  const next = start.slice();
  const later = new Uint32Array(start[count]);
  forEachEdge(mesh, (low, high) => {
    let at = start[low];
    while (at < next[low] && later[at] < high) at++;
    if (at < next[low] && later[at] === high) return;
    for (let hole = next[low]++; hole > at; hole--) later[hole] = later[hole - 1];
    later[at] = high;
  });
  const vertices = new Uint32Array(count);
  let total = 0;
  for (let node = 0; node < count; node++) {
    vertices[node] = total;
    total += 1 + next[node] - start[node];
  }
  checkSize(total, 0);
  const parents = new Uint32Array(2 * total);
  for (let node = 0, to = 0; node < count; node++) {
    parents[to++] = node;
    parents[to++] = node;
    for (let at = start[node]; at < next[node]; at++) {
      parents[to++] = node;
      parents[to++] = later[at];
    }
  }
  return { vertices, parents };
}

/** The node on the edge between two nodes of the linear mesh, or −1 if they share no edge. */
export function edgeNode({ vertices, parents }: Pick<Quadratic, "vertices" | "parents">, a: number, b: number): number {
  const low = Math.min(a, b);
  const high = Math.max(a, b);
  for (let node = vertices[low] + 1; parents[2 * node] === low; node++) if (parents[2 * node + 1] === high) return node;
  return -1;
}

/** Gives each edge a node. The numbers depend on the edges alone, not on the order or the labels of the simplices. */
export function numberEdges(mesh: Mesh): Pick<Quadratic, "vertices" | "parents" | "nodes"> {
  const numbering = numberNodes(mesh);
  const nodes = mesh.simplices.map((corners, k) => {
    const all = new Uint32Array((corners.length / (k + 1)) * quadraticSize(k));
    for (let first = 0, to = 0; first < corners.length; first += k + 1) {
      for (let a = first; a <= first + k; a++) all[to++] = numbering.vertices[corners[a]];
      for (let b = first + 1; b <= first + k; b++) {
        for (let a = first; a < b; a++) all[to++] = edgeNode(numbering, corners[a], corners[b]);
      }
    }
    return all;
  });
  return { ...numbering, nodes };
}
