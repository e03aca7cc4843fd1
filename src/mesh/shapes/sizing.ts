import { compile, type Scope } from "../../expression/compile.ts";
import { pointFunction } from "../../expression/evaluate.ts";
import { at, type Path, VfemError } from "../../support/errors.ts";
import { formatNumber } from "../../support/words.ts";
import type { SizeField } from "../delaunay/triangle.ts";
import { describePoint } from "../mesh.ts";
import { positiveOf, type Scalar } from "../values.ts";
import { type Curve, curveLength, pointOn, radiusOfCurvature, TURN } from "./curve.ts";
import { defaultSize } from "./outline.ts";
import { graded } from "./probe.ts";
import type { Shapes } from "./shape.ts";

export interface Sizing {
  /** The general size. */
  sizeAt: SizeField;
  /** The size on a curve of a shape's outline, before smaller ones nearby have their say. */
  sizeOn: (shape: number, curve: Curve, t: number) => number;
}

const DEFAULT_SEGMENTS = 24;
const FEWEST_SEGMENTS = 8;

/** A size that varies may fall to 0, as it does towards a corner; it counts as `least` there. */
function sizeField(source: Scalar, scope: Scope, least: number, path: Path): SizeField {
  const program = at(path, () => compile(source, { ...scope, dim: 2 }));
  if (program.constant !== undefined) {
    const size = at(path, () => positiveOf(source, scope));
    return () => size;
  }
  const valueAt = pointFunction(program);
  const point = new Float64Array(2);
  return (x, y) => {
    point[0] = x;
    point[1] = y;
    const size = valueAt(point);
    if (size > -least) return Math.max(size, least);
    const place = describePoint(point);
    throw new VfemError("input", `The size must be above 0, but it is ${formatNumber(size)} at ${place}.`, { path });
  };
}

export function sizingOf(spec: Shapes, outlines: Curve[][], scope: Scope, tolerance: number): Sizing {
  const { shapes, size = defaultSize(shapes, scope), circleSegments = DEFAULT_SEGMENTS } = spec;
  const least = 8 * tolerance;
  const given = sizeField(size, scope, least, ["size"]);
  const varies = compile(size, { ...scope, dim: 2 }).constant === undefined;
  const sizeAt = varies ? graded(given, shapes, outlines) : given;
  const segments = at(["circleSegments"], () => positiveOf(circleSegments, scope));
  if (segments < FEWEST_SEGMENTS) {
    const reason = `A circle needs at least ${FEWEST_SEGMENTS} segments, not ${formatNumber(segments)}.`;
    throw new VfemError("input", reason, { path: ["circleSegments"] });
  }
  const own = shapes.map(({ size }, k) =>
    size === undefined ? sizeAt : sizeField(size, scope, least, ["shapes", k, "size"]),
  );
  // A small hole or inclusion with straight sides is resolved too, with half as many edges as a circle.
  const caps = shapes.map(({ role = "region" }, k) =>
    role === "region" ? Infinity : (2 * outlines[k].reduce((sum, side) => sum + curveLength(side), 0)) / segments,
  );
  const sizeOn = (shape: number, curve: Curve, t: number) => {
    const [x, y] = pointOn(curve, t);
    const geometric = Math.min(caps[shape], (radiusOfCurvature(curve, t) * TURN) / segments);
    return Math.min(sizeAt(x, y), own[shape](x, y), Math.max(geometric, least));
  };
  return { sizeAt, sizeOn };
}
