import { next, previous } from "../delaunay/triangulation.ts";

/** Counter-clockwise triangles, and some of their edges. */
interface Sheet {
  points: Float64Array;
  cells: Uint32Array;
  facets: Uint32Array;
}

/**
 * Gives the faces of the slits their own nodes: a node on a slit gets one copy for each sector that slits and the
 * boundary leave round it, so a tip stays single. `slits` lists facets. Each becomes its left face, and the right faces
 * are appended in the same order.
 */
export function openSlits(sheet: Sheet, slits: number[]): Sheet {
  if (slits.length === 0) return sheet;
  const { points, cells, facets } = sheet;
  const nodes = points.length / 2;
  const key = (from: number, to: number) => from * nodes + to;
  const endsOf = (facet: number) => [facets[2 * facet], facets[2 * facet + 1]];
  const onSlit = new Set(slits.flatMap(endsOf));
  const cut = new Set(slits.map(endsOf).flatMap(([a, b]) => [key(a, b), key(b, a)]));

  // A half-edge has the number of the corner that it leaves.
  const halfEdges = new Map<number, number>();
  const corners: number[] = [];
  for (let corner = 0; corner < cells.length; corner++) {
    const [from, to] = [cells[corner], cells[next(corner)]];
    if (onSlit.has(from)) corners.push(corner);
    if (onSlit.has(from) || onSlit.has(to)) halfEdges.set(key(from, to), corner);
  }
  const across = (from: number, to: number) => (cut.has(key(from, to)) ? undefined : halfEdges.get(key(to, from)));

  const opened = cells.slice();
  const copies: number[] = [];
  const [placed, seen] = [new Set<number>(), new Set<number>()];
  for (const start of corners) {
    if (seen.has(start)) continue;
    const node = cells[start];
    const number = placed.has(node) ? nodes + copies.push(node) - 1 : node;
    placed.add(node);
    const sector = new Set([start]);
    for (const corner of sector) {
      seen.add(corner);
      opened[corner] = number;
      const clockwise = across(node, cells[next(corner)]);
      const counter = across(cells[previous(corner)], node);
      if (clockwise !== undefined) sector.add(next(clockwise));
      if (counter !== undefined) sector.add(counter);
    }
  }

  /** The edge from a to b as the cell on its left now has it. */
  const leftFace = (a: number, b: number) => {
    const edge = halfEdges.get(key(a, b));
    return edge === undefined ? undefined : [opened[edge], opened[next(edge)]];
  };
  const fronts = Array.from({ length: facets.length / 2 }, (_, facet) => {
    const [a, b] = endsOf(facet);
    return leftFace(a, b) ?? leftFace(b, a)?.reverse() ?? [a, b];
  });
  const backs = slits.map(endsOf).map(([a, b]) => leftFace(b, a) as number[]);
  const allPoints = new Float64Array(points.length + 2 * copies.length);
  allPoints.set(points);
  for (const [k, node] of copies.entries()) allPoints.set(points.subarray(2 * node, 2 * node + 2), 2 * (nodes + k));
  return { points: allPoints, cells: opened, facets: Uint32Array.from([...fronts, ...backs].flat()) };
}
