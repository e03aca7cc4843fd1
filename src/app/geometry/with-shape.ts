import type { Mesh } from "../../mesh/mesh.ts";
import { defaultSize } from "../../mesh/shapes/outline.ts";
import type { ShapeSpec, ShapesSpec } from "../../problem/mesh-schema.ts";
import type { Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { RECTANGLE_SIDES } from "../model/domains.ts";
import { asShapes } from "./as-shapes.ts";
import type { Role } from "./drawing-state.ts";
import { inherited } from "./inherit.ts";
import { freeLabel, pinned } from "./pinned.ts";
import { curvesOf, MOST_SIDES } from "./ring.ts";

/** A shape that makes the domain so many times as wide would swamp it in cells of the size that suited it before. */
const OUTGROWN = 3;

/** A label for each side, so that the Boundary tab lists them. */
function ownSides(shape: ShapeSpec): ShapeSpec["sides"] {
  if (shape.shape === "rectangle") return RECTANGLE_SIDES;
  if (shape.shape !== "polygon" || shape.points.length > MOST_SIDES) return undefined;
  // A bridge out to a hole and back would become a crack if it had labels of its own.
  return new Set(shape.points.map(String)).size < shape.points.length ? undefined : shape.points.map((_, k) => k + 1);
}

/** On a blank canvas, label 1 stands for the whole outline to come. */
function withFirstShape(before: Problem, spec: ShapesSpec, shape: ShapeSpec): Problem {
  const sides = ownSides(shape);
  let problem: Problem = { ...before, mesh: { ...spec, shapes: [{ ...shape, sides, label: sides ? undefined : 1 }] } };
  for (let label = sides?.length ?? 1; label > 1; label--)
    problem = inherited(problem, (one) => one === 1, label, 1 / label);
  return problem;
}

/** The problem with a new shape in front of the others. `mesh` is the one that it has so far. */
export function withShape(problem: Problem, shape: ShapeSpec, role: Role, mesh?: Mesh): Problem {
  const scope = scopeOf(problem);
  const spec = { ...pinned(asShapes(problem.mesh), scope, mesh), adapted: undefined };
  if (spec.shapes.length === 0) return withFirstShape(problem, spec, shape);
  const label = freeLabel(spec, mesh);
  const added = {
    ...shape,
    role: role === "region" ? undefined : role,
    label,
    region: role === "inclusion" ? label : undefined,
  };
  const shapes = [...spec.shapes, added];
  const sound = spec.shapes.filter((one) => (one.role ?? "region") === "region" && curvesOf(one, scope).length > 0);
  const outgrown = sound.length > 0 && defaultSize([...sound, added], scope) > OUTGROWN * defaultSize(sound, scope);
  return { ...problem, mesh: { ...spec, shapes, size: outgrown ? undefined : spec.size } };
}
