import { sidesOf } from "../../check/manufacture/borders.ts";
import { coordinateNames } from "../../expression/tree.ts";
import { FLAT } from "../../mesh/facing.ts";
import { type Mesh, type Part, simplexCount } from "../../mesh/mesh.ts";
import { boundsOfPart } from "../../mesh/periodic/pairing.ts";
import { partMeasure } from "../../mesh/quality.ts";
import type { Problem } from "../../problem/schema.ts";
import { indices } from "../../support/numbers.ts";
import type { Datum } from "./data.ts";
import { outputName, withOutput } from "./outputs.ts";

const tidy = (value: number) => Number(value.toPrecision(10)) + 0;

/** `(x - 0.5)`, `(x + 1)` or `x`. */
const from = (name: string, origin: number) =>
  tidy(origin) === 0 ? name : `(${name} ${origin > 0 ? "-" : "+"} ${tidy(Math.abs(origin))})`;

/** A profile that is 1 in the middle of a flat opening and 0 at its rim, if that is an interval, a rectangle or an ellipse. */
function profileOf(mesh: Mesh, part: Part, normal: number[]): string | undefined {
  const { min, max } = boundsOfPart(mesh, part);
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

const FORCES = ["drag", "lift", "side_force"];

export const hasForces = ({ outputs = {} }: Problem, velocity: string[], { label, name }: Part): boolean =>
  Object.values(outputs).some(
    (spec) =>
      typeof spec === "object" &&
      "flux" in spec &&
      velocity.includes(spec.flux) &&
      spec.labels.some((other) => other === label || other === name),
  );

/** Adds the force of the fluid on a boundary as outputs, one for each axis. A flux is the force on the fluid. */
export const withForces = (problem: Problem, velocity: string[], { label, name }: Part): Problem =>
  velocity.reduce(
    (next, field, p) =>
      withOutput(next, outputName(next, [FORCES[p]]), { flux: field, labels: [name ?? label], factor: -1 }),
    problem,
  );
