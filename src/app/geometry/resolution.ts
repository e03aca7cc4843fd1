import { defaultSize } from "../../mesh/shapes/outline.ts";
import type { MeshSpec, ShapeSpec } from "../../problem/mesh-schema.ts";
import type { Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { VfemError } from "../../support/errors.ts";
import { type Datum, operand } from "../model/data.ts";

const rounded = (value: number) => Number(value.toPrecision(3));

/** A length times `factor`. An expression stays, and gets a factor in front. */
function times(datum: Datum, factor: number): Datum {
  if (typeof datum === "number") return rounded(datum * factor);
  const [, before = 1, rest = operand(datum)] = /^([\d.]+)\*(\([^()]*\)|[\p{L}\d_]+)$/u.exec(datum) ?? [];
  return `${rounded(Number(before) * factor)}*${rest}`;
}

/** A count times `factor`, which stays whole. */
function countTimes(datum: Datum, factor: number): Datum {
  if (typeof datum === "number") return Math.max(1, Math.round(datum * factor));
  const [, before = 1, rest = operand(datum)] = /^ceil\(([\d.]+)\*(\([^()]*\)|[\p{L}\d_]+)\)$/u.exec(datum) ?? [];
  return `ceil(${rounded(Number(before) * factor)}*${rest})`;
}

/** The mesh with `finer` times as many cells along every length. */
export function refined(problem: Problem, finer: number): MeshSpec {
  const { mesh } = problem;
  const layers = mesh.extrude?.layers;
  const spec: MeshSpec = {
    ...mesh,
    extrude: mesh.extrude && { ...mesh.extrude, layers: layers && countTimes(layers, finer) },
  };
  if (spec.type === "box") spec.cells = spec.cells.map((count) => countTimes(count, finer));
  if (spec.type === "sphere") spec.size = times(spec.size ?? times(spec.radius ?? 1, 0.1), 1 / finer);
  if (spec.type === "shapes") {
    spec.size = times(spec.size ?? defaultSize(spec.shapes, scopeOf(problem)), 1 / finer);
    spec.shapes = spec.shapes.map((shape) => ({ ...shape, size: shape.size && times(shape.size, 1 / finer) }));
  }
  return spec;
}

/** The size that the cells of shapes have when none is given. */
export function automaticSize(problem: Problem): number | undefined {
  try {
    return problem.mesh.type === "shapes" ? rounded(defaultSize(problem.mesh.shapes, scopeOf(problem))) : undefined;
  } catch (error) {
    // The mistake has its message at its field.
    if (error instanceof VfemError) return undefined;
    throw error;
  }
}

export const isRound = ({ shape }: ShapeSpec): boolean => shape !== "rectangle" && shape !== "polygon";
