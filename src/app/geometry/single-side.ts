import type { Point } from "../../mesh/ellipse.ts";
import { splitTag, type Tag } from "../../mesh/label-book.ts";
import { type Label, type Mesh, type Part, partsOf } from "../../mesh/mesh.ts";
import { boundsOf, type Curve, extentOf, nearest, pointOn } from "../../mesh/shapes/curve.ts";
import { problemDegree } from "../../problem/degrees.ts";
import type { ShapesSpec } from "../../problem/mesh-schema.ts";
import type { Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { listOfLength } from "../model/data.ts";
import type { SideRef } from "./drawing-state.ts";
import { inherited, isPeriodic, mapBoundaries } from "./inherit.ts";
import { freeLabel, nameOfLabel, pinned, sideLabels } from "./pinned.ts";
import { curvesOf, sideCount, slotOf } from "./ring.ts";

/** A problem whose mesh is drawn. */
export type Drawn = Problem & { mesh: ShapesSpec };

/** A node is on a side within this share of the drawing's width: twice the gap across which the mesher joins outlines. */
const ON_SIDE = 2e-6;

/** Tells the number and the names by which the problem may speak of a boundary. */
function meaning(problem: Drawn, label: number): (one: Label) => boolean {
  const { shapes, labels = [], extrude } = problem.mesh;
  const wall = extrude ? 2 : 1;
  const rules = labels.filter((rule) => rule.label === label && !rule.at && (rule.dimension ?? wall) === wall);
  const names = [String(label), nameOfLabel(shapes, scopeOf(problem), label), ...rules.map(({ name }) => name)];
  return (one) => one === label || names.includes(one as string);
}

function withTag(problem: Drawn, { shape: index, side }: SideRef, tag: Tag): Drawn {
  const shape = problem.mesh.shapes[index];
  const given = (slot: number) => (slot === slotOf(shape, side) ? tag : (shape.sides?.[slot] ?? null));
  const sides = listOfLength(sideCount(shape, scopeOf(problem)), given);
  return { ...problem, mesh: { ...problem.mesh, shapes: problem.mesh.shapes.with(index, { ...shape, sides }) } };
}

/** The nodes of each of a boundary's facets. */
const facetsOf = ({ simplices, points, dim }: Mesh, { members, dimension }: Part): number[][][] =>
  [...members].map((member) =>
    [...simplices[dimension].subarray(member * (dimension + 1), (member + 1) * (dimension + 1))].map((node) => [
      ...points.subarray(node * dim, (node + 1) * dim),
    ]),
  );

const seenFromAbove = (node: number[]): Point => [node[0], node[1]];

/** What a total is spread by: the length or the area of some facets, with the weight r in a body of revolution. */
function measureOf(problem: Drawn, facets: number[][][], curveUnder: (facet: number[][]) => Curve | undefined): number {
  const curved = problemDegree(problem) === 2;
  return facets.reduce((sum, facet) => {
    const [a, ...others] = facet;
    const [u, v = [0, 0, 0]] = others.map((node) => node.map((x, k) => x - a[k]));
    const area = Math.hypot(...[0, 1, 2].map((k) => u[k] * v[(k + 1) % 3] - u[(k + 1) % 3] * v[k])) / 2;
    const size = facet.length === 2 ? Math.hypot(...u) : area;
    // Quadratic cells follow an arc, which is longer than its chord by θ/sin θ.
    const radius = (curved && curveUnder(facet)?.arc?.ellipse.radii[0]) || Infinity;
    const sine = Math.min(1, Math.max(Math.hypot(u[0], u[1]), Math.hypot(v[0], v[1])) / (2 * radius));
    return sum + size * (sine > 0 ? Math.asin(sine) / sine : 1) * (problem.axisymmetric ? a[0] + u[0] / 2 : 1);
  }, 0);
}

/** The side with this label that is nearest to a point. Of two that coincide, the later shape's is in the mesh. */
export function sideNear(problem: Drawn, label: number, point: Point): SideRef | undefined {
  const scope = scopeOf(problem);
  const labels = sideLabels(problem.mesh.shapes, scope);
  const gaps = problem.mesh.shapes.flatMap((spec, shape) =>
    curvesOf(spec, scope).flatMap((curve, side) =>
      labels[shape][side] === label ? { shape, side, gap: nearest(curve, point).gap } : [],
    ),
  );
  const best = gaps.reverse().sort((a, b) => a.gap - b.gap)[0];
  return best && { shape: best.shape, side: best.side };
}

/**
 * The label of the boundary that runs along a side, and the problem in which no other side has it. That problem has the
 * same solution and outputs. `mesh` is the linear mesh of `before`. Gives nothing for a side that is not in it.
 */
export function singledOut(before: Drawn, mesh: Mesh, ref: SideRef, near?: Point) {
  const scope = scopeOf(before);
  const curves = before.mesh.shapes.map((shape) => curvesOf(shape, scope));
  const tolerance = ON_SIDE * extentOf(boundsOf(curves.flat()));
  const along = (curve: Curve) => (facet: number[][]) =>
    facet.every((node) => nearest(curve, seenFromAbove(node)).gap <= tolerance) &&
    (facet.length === 2 || facet.some((node) => node[2] !== facet[0][2]));
  const curve = curves[ref.shape][ref.side];
  if (!curve) return undefined;
  const own = sideLabels(before.mesh.shapes, scope)[ref.shape][ref.side];
  const point = near ?? pointOn(curve, 0.5);
  const gapTo = ([a, ...others]: number[][]) =>
    Math.min(...others.map((b) => nearest({ from: seenFromAbove(a), to: seenFromAbove(b) }, point).gap));
  // Rules, and shapes in front, may have given stretches of it other labels. A crack's faces are equally near.
  const [found] = partsOf(mesh, mesh.d - 1)
    .map((part) => ({ part, facets: facetsOf(mesh, part) }))
    .flatMap((boundary) => boundary.facets.filter(along(curve)).map((facet) => ({ ...boundary, gap: gapTo(facet) })))
    .sort((a, b) =>
      Math.abs(a.gap - b.gap) > tolerance ? a.gap - b.gap : Number(b.part.label === own) - Number(a.part.label === own),
    );
  if (!found) return undefined;

  const { label } = found.part;
  const whole = { problem: before, label, side: ref };
  const side = label === own ? ref : sideNear(before, label, point);
  const taken = side ? found.facets.filter(along(curves[side.shape][side.side])) : [];
  if (!side || taken.length === 0 || taken.length === found.facets.length) return whole;
  const problem = { ...before, mesh: pinned(before.mesh, scope, mesh) };
  const means = meaning(problem, label);
  if (isPeriodic(problem, means)) return whole;

  const heir = freeLabel(problem.mesh, mesh);
  const arcs = curves.flat().filter(({ arc }) => arc);
  const [piece, all] = [taken, found.facets].map((facets) =>
    measureOf(problem, facets, (facet) => arcs.find((arc) => along(arc)(facet))),
  );
  return {
    problem: inherited(withTag(problem, side, heir), means, heir, piece / all || 0) as Drawn,
    label: heir,
    side,
  };
}

/** The names that a first rectangle's sides are given, which would mislead once another side has joined them. */
const COMPASS = /^(left|right|bottom|top)( and (left|right|bottom|top))*$/;

/** The problem in which a side belongs to the boundary `label`, and so has its conditions. */
export function joined(before: Drawn, ref: SideRef, label: number, mesh?: Mesh): Drawn {
  const scope = scopeOf(before);
  const spec = pinned(before.mesh, scope, mesh);
  const own = sideLabels(spec.shapes, scope)[ref.shape][ref.side];
  const [name = "", other = ""] = [label, own].map((one) => nameOfLabel(spec.shapes, scope, one));
  if (!COMPASS.test(name)) return withTag({ ...before, mesh: spec }, ref, label);
  const renamed = { label, name: COMPASS.test(other) ? `${name} and ${other}` : undefined };
  const shapes = spec.shapes.map((shape) => ({
    ...shape,
    name: shape.label === label ? renamed.name : shape.name,
    sides: shape.sides?.map((tag) => (splitTag(tag ?? {}).label === label ? renamed : tag)),
  }));
  const problem = withTag({ ...before, mesh: { ...spec, shapes } }, ref, label);
  return mapBoundaries(problem, (labels) => labels.map((one) => (one === name ? label : one))) as Drawn;
}
