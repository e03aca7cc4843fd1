import { sidesOf } from "../../check/manufacture/borders.ts";
import { coordinateNames } from "../../expression/tree.ts";
import { bounds, type Mesh, type Part, simplexCount } from "../../mesh/mesh.ts";
import { partMeasure } from "../../mesh/quality.ts";
import type { Flow } from "../../problem/flow.ts";
import type { Problem, SolveStep } from "../../problem/schema.ts";
import { nodesIn } from "../../problem/step.ts";
import { indices } from "../../support/numbers.ts";
import { conditionOn, setCondition } from "./conditions.ts";
import { type Datum, isZero } from "./data.ts";
import { outputName, withOutput } from "./outputs.ts";

export const FLOW_KINDS = [
  ["no-slip", "No slip"],
  ["inflow", "Inflow or moving wall"],
  ["outflow", "Outflow"],
  ["slip", "Slip"],
  ["other", "Field by field"],
] as const;

export type FlowKind = (typeof FLOW_KINDS)[number][0];

/** Coordinates that differ by less than this share of a facet's size are the same. */
const FLAT = 1e-9;

/** The axis that every facet of a boundary faces, if there is one. */
export function facingAxis({ dim, d, points, simplices }: Mesh, { members }: Part): number | undefined {
  const spread = (facet: number, p: number) => {
    const places = Array.from(simplices[d - 1].subarray(facet * d, (facet + 1) * d), (node) => points[node * dim + p]);
    return Math.max(...places) - Math.min(...places);
  };
  const axes = indices(dim);
  return axes.find((p) =>
    members.every((facet) => spread(facet, p) <= FLAT * Math.max(...axes.map((q) => spread(facet, q)))),
  );
}

export function boundsOf(mesh: Mesh, { dimension, members }: Part): { min: number[]; max: number[] } {
  const { dim } = mesh;
  const places = nodesIn(mesh, dimension, members).flatMap((node) => [
    ...mesh.points.subarray(node * dim, (node + 1) * dim),
  ]);
  return bounds({ dim, points: Float64Array.from(places) });
}

const tidy = (value: number) => Number(value.toPrecision(10)) + 0;

/** `(x - 0.5)`, `(x + 1)` or `x`. */
export const from = (name: string, origin: number) =>
  tidy(origin) === 0 ? name : `(${name} ${origin > 0 ? "-" : "+"} ${tidy(Math.abs(origin))})`;

/** A profile that is 1 in the middle of a flat opening and 0 at its rim, if that is an interval, a rectangle or an ellipse. */
function profileOf(mesh: Mesh, part: Part, normal: number[]): string | undefined {
  const { min, max } = boundsOf(mesh, part);
  const sizes = normal.map(Math.abs);
  const facing = sizes.indexOf(Math.max(...sizes));
  const across = indices(mesh.dim).filter((p) => p !== facing);
  const names = coordinateNames(mesh.dim);
  const filled = across.reduce((share, p) => share / (max[p] - min[p]), partMeasure(mesh, part) * sizes[facing]);
  if (Math.abs(filled - 1) < 1e-6) {
    const scale = across.reduce((factor, p) => (4 * factor) / (max[p] - min[p]) ** 2, 1);
    return [tidy(scale), ...across.map((p) => `${from(names[p], min[p])}*(${tidy(max[p])} - ${names[p]})`)].join("*");
  }
  if (mesh.dim < 3 || Math.abs(filled - Math.PI / 4) > 0.08) return undefined;
  const squares = across.map((p) => `(${from(names[p], (min[p] + max[p]) / 2)}/${tidy((max[p] - min[p]) / 2)})^2`);
  return `max(0, 1 - ${squares.join(" - ")})`;
}

/** A velocity of size 1 into the domain through a flat boundary. Any other boundary moves along x. */
export function inflowThrough(mesh: Mesh, part: Part): Datum[] {
  const normals = sidesOf(mesh, part, new Int32Array(simplexCount(mesh))).map(([{ normal }]) => normal);
  const [normal] = normals;
  const flat = normal && normals.every((other) => other.every((n, p) => Math.abs(n - normal[p]) < 1e-6));
  if (!flat) return indices(mesh.dim).map((p) => Number(p === 0));
  const profile = profileOf(mesh, part, normal);
  return normal.map((n) => {
    const inward = Math.abs(n) < FLAT ? 0 : tidy(-n);
    if (!profile || inward === 0) return inward;
    return Math.abs(inward) === 1 ? `${inward < 0 ? "-" : ""}${profile}` : `${inward}*${profile}`;
  });
}

/** What the conditions of a flow's fields on one boundary come to. `axis` is the one that it faces. */
export function flowKindOn(step: SolveStep, flow: Flow, mesh: Mesh, part: Part, axis?: number): FlowKind {
  const [pressure, ...velocity] = [flow.pressure, ...flow.velocity].map((name) => conditionOn(step, mesh, part, name));
  const are = (kindOf: (p: number) => string) => velocity.every(({ kind }, p) => kind === kindOf(p));
  const still = velocity.every(({ g }) => isZero(g));
  if (pressure.kind !== "neumann" || !isZero(pressure.g)) return "other";
  if (are(() => "dirichlet")) return still ? "no-slip" : "inflow";
  if (still && are(() => "neumann")) return "outflow";
  return still && are((p) => (p === axis ? "dirichlet" : "neumann")) ? "slip" : "other";
}

export function withFlowKind(step: SolveStep, flow: Flow, mesh: Mesh, part: Part, kind: FlowKind): SolveStep {
  if (kind === "other") return step;
  const values = kind === "inflow" ? inflowThrough(mesh, part) : [];
  const axis = kind === "slip" ? facingAxis(mesh, part) : undefined;
  const held = (p: number) => kind === "no-slip" || kind === "inflow" || p === axis;
  const set = (next: SolveStep, field: string, p: number) =>
    setCondition(next, mesh, part, field, { kind: held(p) ? "dirichlet" : "neumann", g: values[p] ?? 0, a: 1 });
  const moved = flow.velocity.reduce(set, step);
  if (conditionOn(step, mesh, part, flow.pressure).entry === undefined) return moved;
  return setCondition(moved, mesh, part, flow.pressure, { kind: "neumann", g: 0, a: 1 });
}

const FORCES = ["drag", "lift", "side_force"];

export const hasForces = ({ outputs = {} }: Problem, { velocity }: Flow, { label, name }: Part): boolean =>
  Object.values(outputs).some(
    (spec) =>
      typeof spec === "object" &&
      "flux" in spec &&
      velocity.includes(spec.flux) &&
      spec.labels.some((other) => other === label || other === name),
  );

/** Adds the force of the fluid on a boundary as outputs, one for each axis. A flux is the force on the fluid. */
export const withForces = (problem: Problem, { velocity }: Flow, { label, name }: Part): Problem =>
  velocity.reduce(
    (next, field, p) =>
      withOutput(next, outputName(next, [FORCES[p]]), { flux: field, labels: [name ?? label], factor: -1 }),
    problem,
  );
