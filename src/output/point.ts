import { boundaryFacets } from "../mesh/facets.ts";
import { bounds, describePoint, type Mesh } from "../mesh/mesh.ts";
import { quadraticMesh } from "../mesh/quadratic/quadratic.ts";
import { SimplexGeometry } from "../mesh/simplex.ts";
import { CellMap } from "../space/cell-map.ts";
import { type Location, locate } from "../space/locate.ts";
import { nodesOf, type Spots, type Support, supportOf } from "../space/support.ts";
import { VfemError } from "../support/errors.ts";
import { indices } from "../support/numbers.ts";
import { formatNumber } from "../support/words.ts";

/** How far a typed point may miss a straight side, and a curved one, as shares of the mesh's size: 6 digits, and 4. */
const TYPED = { straight: 1e-6, curved: 1e-4 };
/** A parabola misses the arc that it stands for by less than this share of its own height. */
const PARABOLA_MISS = 0.1;
/** Sides that meet at a greater angle form a corner, not a curve. */
const LEAST_CORNER = (40 * Math.PI) / 180;

/** The greatest bulge among the edges of the simplices. */
function bulgeOf(mesh: Mesh, { dimension, members }: Spots): number {
  const map = new CellMap(mesh, dimension);
  const bulges = Array.from(members, (simplex) => {
    map.load(simplex);
    return map.curved ? Math.hypot(...map.bulges) : 0;
  });
  return Math.max(...bulges);
}

/** The sine of the angle between a simplex and another of the same dimension. */
function tilt({ points, dim }: Mesh, own: Uint32Array, other: Uint32Array): number {
  const geometry = new SimplexGeometry({ points, dim }, own.length - 1);
  geometry.load(own, 0);
  const from = (origin: number, node: number) =>
    indices(dim).map((p) => points[node * dim + p] - points[origin * dim + p]);
  const shared = other.find((node) => own.includes(node)) as number;
  const sines = Array.from(other, (node) => {
    const edge = from(shared, node);
    const along = Array.from(own, (_, a) => edge.reduce((sum, x, p) => sum + x * geometry.gradients[a * dim + p], 0));
    const across = edge.map((x, p) => along.reduce((rest, weight, a) => rest - weight * from(own[0], own[a])[p], x));
    return Math.hypot(...across) / Math.hypot(...edge) || 0;
  });
  return Math.max(...sines);
}

/** For a mesh whose true shape is unknown, how far a smooth one through its nodes may stand off it near a place. */
function likelyBulge(mesh: Mesh, { spots, width }: Location): number {
  const { d, dim, simplices } = mesh;
  if (dim === 1 || spots.dimension < d) return 0;
  const size = d < dim ? d + 1 : d;
  const skin = d < dim ? simplices[d] : boundaryFacets(mesh).facets;
  const face = nodesOf(mesh, d, spots.members[0]).filter((_, a) => spots.lambda[a] > 0);
  const pieces = indices(skin.length / size).map((s) => skin.subarray(s * size, (s + 1) * size));
  const own = pieces.find((piece) => face.every((node) => piece.includes(node)));
  const beside = own ? pieces.filter((piece) => piece.some((node) => own.includes(node))) : [];
  const gentle = beside
    .map((piece) => tilt(mesh, own as Uint32Array, piece))
    .filter((sine) => sine < Math.sin(LEAST_CORNER));
  return (width * Math.max(0, ...gentle)) / 3;
}

/** Where the point is in the support. One on the true boundary counts as inside, though the cells may cut it off. */
function placePoint(mesh: Mesh, support: Support, point: number[]): Spots | { distance?: number } {
  const { min, max } = bounds(mesh);
  const size = Math.hypot(...max.map((x, p) => x - min[p]));
  const rounding = 8 * Number.EPSILON * Math.hypot(...point);
  const typed = (share: number, { width }: Location) => rounding + Math.min(share * size, width / 100);
  const found = locate(mesh, support, point);
  if (!found || found.distance <= typed(TYPED.straight, found)) return found?.spots ?? {};

  const known = mesh.geometry ?? (mesh.quadratic?.linear ?? mesh).bulges;
  if (!known) return found.distance <= likelyBulge(mesh.quadratic?.linear ?? mesh, found) ? found.spots : found;
  const curved = quadraticMesh(mesh);
  const onCurve = locate(curved, supportOf(curved, support.dimension, support.members), point) ?? found;
  const bulge = bulgeOf(curved, onCurve.spots);
  const allowed = bulge > 0 ? PARABOLA_MISS * bulge + typed(TYPED.curved, onCurve) : 0;
  return onCurve.distance <= allowed ? onCurve.spots : onCurve;
}

/** The same, or an error that says how far outside `what` it is. */
export function spotsOfPoint(mesh: Mesh, support: Support, point: number[], what: string): Spots {
  const placed = placePoint(mesh, support, point);
  if ("members" in placed) return placed;
  const { min, max } = bounds(mesh);
  const detail = placed.distance
    ? `, by ${formatNumber(placed.distance, 2)}.`
    : `. The mesh reaches from ${describePoint(min, 6)} to ${describePoint(max, 6)}.`;
  throw new VfemError("input", `The point ${describePoint(point)} is outside ${what}${detail}`);
}
