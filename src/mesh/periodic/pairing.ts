import { VfemError } from "../../support/errors.ts";
import { IndexList, selectSimplices } from "../lists.ts";
import { bounds, describeNode, describePart, describePoint, type Mesh, type Part, pointOf } from "../mesh.ts";
import { PointTree } from "../point-tree.ts";
import { nodesOfSimplices } from "../quadratic/quadratic.ts";
import { SimplexTable } from "../simplex-table.ts";

/** How a shift carries one part of a mesh onto another. */
export interface Pairing {
  shift: number[];
  /** For each node of the first part, the node of the second that it falls on. */
  partners: Map<number, number>;
}

/** Nodes match within this share of the mesh's size, which allows for a file with single precision. */
const MATCH = 1e-6;

export function matchTolerance(mesh: Mesh): number {
  const { min, max } = bounds(mesh);
  return MATCH * Math.hypot(...max.map((x, p) => x - min[p]));
}

function nodesOfPart(mesh: Mesh, { dimension, members }: Part): Uint32Array {
  const all = nodesOfSimplices(mesh, dimension);
  const size = (all.length * (dimension + 1)) / mesh.simplices[dimension].length;
  const nodes = new IndexList();
  for (const node of selectSimplices(all, size, members)) nodes.push(node);
  return nodes.toSet();
}

/** The corners of the box round a part. */
export const boundsOfPart = (mesh: Mesh, part: Part): ReturnType<typeof bounds> =>
  bounds({
    dim: mesh.dim,
    points: Float64Array.from([...nodesOfPart(mesh, part)].flatMap((node) => pointOf(mesh, node))),
  });

/** For each of these nodes, the nearest of the others to where the shift takes it, if any is within the tolerance. */
export function partnersOf(
  mesh: Pick<Mesh, "points" | "dim">,
  [nodes, others]: Uint32Array[],
  shift: number[],
  tolerance: number,
): Map<number, number> {
  const tree = new PointTree(mesh.points, mesh.dim, others);
  const partners = new Map<number, number>();
  for (const node of nodes) {
    const place = pointOf(mesh, node).map((x, p) => x + shift[p]);
    let least = Infinity;
    const [min, max] = [-tolerance, tolerance].map((margin) => place.map((x) => x + margin));
    tree.search(min, max, (other) => {
      const distance = pointOf(mesh, other).reduce((sum, x, p) => sum + (x - place[p]) ** 2, 0);
      if (distance < least) partners.set(node, other);
      least = Math.min(least, distance);
    });
  }
  return partners;
}

function match(mesh: Mesh, first: Part, second: Part): Pairing {
  const refuse = (reason: string) =>
    new VfemError(
      "mesh",
      `The labels ${describePart(first)} and ${describePart(second)} cannot be periodic: ${reason}`,
    );
  const tolerance = matchTolerance(mesh);
  const [from, to] = [first, second].map((part) => boundsOfPart(mesh, part));
  const shift = from.min.map((x, p) => to.min[p] - x);
  if (from.max.some((x, p) => !(Math.abs(x + shift[p] - to.max[p]) <= 2 * tolerance))) {
    const [a, b] = [from, to].map(({ min, max }) => `from ${describePoint(min, 6)} to ${describePoint(max, 6)}`);
    throw refuse(`no shift carries one onto the other. The first reaches ${a}, and the second ${b}.`);
  }
  if (Math.hypot(...shift) <= tolerance) throw refuse("they lie in the same place.");
  const cure = "Mesh both sides alike. In Gmsh, declare them Periodic.";
  const nodes = [first, second].map((part) => nodesOfPart(mesh, part));
  const partners = partnersOf(mesh, nodes, shift, tolerance);
  const reached = new Set(partners.values());
  const lone = nodes[0].find((node) => !partners.has(node)) ?? nodes[1].find((node) => !reached.has(node));
  if (lone !== undefined) throw refuse(`the node at ${describeNode(mesh, lone)} has no partner on the other. ${cure}`);

  const size = first.dimension + 1;
  const [own, others] = [first, second].map(({ members }) => selectSimplices(mesh.simplices[size - 1], size, members));
  const table = SimplexTable.of(others, size);
  for (let k = 0; k < own.length; k += size) {
    if (table.find(own.subarray(k, k + size).map((node) => partners.get(node) as number)) >= 0) continue;
    throw refuse(`their nodes match, but are joined differently near ${describeNode(mesh, own[k])}. ${cure}`);
  }
  return { shift, partners };
}

const known = new WeakMap<Mesh, Map<string, Pairing>>();

/** Matches two parts node for node, or says where they differ. */
export function pairingOf(mesh: Mesh, first: Part, second: Part): Pairing {
  const pairings = known.get(mesh) ?? new Map<string, Pairing>();
  const key = `${first.dimension} ${first.label} ${second.label}`;
  const pairing = pairings.get(key) ?? match(mesh, first, second);
  known.set(mesh, pairings.set(key, pairing));
  return pairing;
}

/** The same, or nothing where they differ. */
export function pairingIfAny(mesh: Mesh, first: Part, second: Part): Pairing | undefined {
  try {
    return pairingOf(mesh, first, second);
  } catch (error) {
    if (error instanceof VfemError) return undefined;
    throw error;
  }
}
