import { compile, type Scope } from "../expression/compile.ts";
import { evaluate } from "../expression/evaluate.ts";
import { at, VfemError, within } from "../support/errors.ts";
import { LIMITS } from "../support/limits.ts";
import { inspectMappedBox } from "./defects/inspect.ts";
import { joinNodes } from "./defects/join.ts";
import { describeNode, type Mesh, type Part, range, simplexCount } from "./mesh.ts";
import { determinants } from "./orientation.ts";
import { factorial } from "./simplex.ts";
import { checkSize } from "./size-limits.ts";
import { type Scalar, vectorOf, wholeNumberOf } from "./values.ts";

export interface Box {
  /** Cells along each axis. */
  cells: readonly Scalar[];
  min?: readonly Scalar[];
  max?: readonly Scalar[];
  /** Moves the nodes. Refinement follows a list of expressions, but not a function. */
  map?: readonly Scalar[] | ((point: number[]) => ArrayLike<number>);
  /** Merges the nodes that the map brings together, which closes a ring, a torus or a curve. */
  join?: boolean;
}

function permutations(items: number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

/** Kuhn's cut of a grid spanned by some of the axes: a simplex for each order in which a path can take them. */
function fillGrid(out: Uint32Array, first: number, origin: number, counts: number[], strides: number[]): number {
  const pattern = Uint32Array.from(
    permutations(strides.map((_, k) => k)).flatMap((order) =>
      order.reduce((path, axis, step) => path.concat(path[step] + strides[axis]), [0]),
    ),
  );
  const index = new Uint32Array(counts.length);
  let next = first;
  for (let left = counts.reduce((a, b) => a * b, 1), corner = origin; left > 0; left--) {
    for (let i = 0; i < pattern.length; i++) out[next++] = corner + pattern[i];
    for (let k = 0; k < counts.length; k++) {
      corner += strides[k];
      if (++index[k] < counts[k]) break;
      corner -= counts[k] * strides[k];
      index[k] = 0;
    }
  }
  return next;
}

function gridPoints(counts: number[], strides: number[], nodes: number, min: number[], max: number[]): Float64Array {
  const d = counts.length;
  const points = new Float64Array(nodes * d);
  for (let k = 0; k < d; k++) {
    const [count, stride, low, high] = [counts[k], strides[k], min[k], max[k]];
    for (let node = 0; node < nodes; ) {
      for (let i = 0; i <= count; i++) {
        const x = i === count ? high : low + ((high - low) * i) / count;
        for (let j = 0; j < stride; j++) points[node++ * d + k] = x;
      }
    }
  }
  return points;
}

/** The images of points of a d-dimensional box. */
export function mapPoints(map: readonly Scalar[], scope: Scope, points: Float64Array, d: number): Float64Array {
  const count = points.length / d;
  const images = new Float64Array(count * map.length);
  map.forEach((source, k) => {
    const program = at(["map", k], () => compile(source, { ...scope, dim: d }));
    const values = evaluate(program, { count, dim: d, points });
    for (let i = 0; i < count; i++) images[i * map.length + k] = values[i];
  });
  return images;
}

/** A map may mirror the whole box, but not turn only some of its cells over. Flat cells are the assembly's to refuse. */
function checkForFolds(box: Mesh, mapped: Float64Array): void {
  const { d, points, simplices } = box;
  const [before, after] = [determinants(points, d, simplices[d]), determinants(mapped, d, simplices[d])];
  const signs = Array.from({ length: factorial(d) }, (_, cell) => Math.sign(before(cell)));
  // The largest and the smallest determinant, with their cells. Rounding alone must not count as a fold.
  let [high, low, highCell, lowCell] = [0, 0, 0, 0];
  for (let cell = 0, count = simplexCount(box); cell < count; cell++) {
    const determinant = signs[cell % signs.length] * after(cell);
    if (determinant > high) [high, highCell] = [determinant, cell];
    if (determinant < low) [low, lowCell] = [determinant, cell];
  }
  if (Math.min(high, -low) <= 1e-12 * Math.max(high, -low)) return;
  const [one, other] = [highCell, lowCell].map((cell) => describeNode(box, simplices[d][cell * (d + 1)]));
  const reason = `The map folds the box over itself: it mirrors the cells at ${other}, but not those at ${one}.`;
  throw new VfemError("mesh", reason, { path: ["map"] });
}

function applyMap(box: Mesh, map: NonNullable<Box["map"]>, scope: Scope): Mesh {
  const { d, points: reference } = box;
  const pointAt = (node: number) => Array.from(reference.subarray(node * d, (node + 1) * d));
  const dim = typeof map === "function" ? map(pointAt(0)).length : map.length;
  if (dim < d || dim > LIMITS.dimension) {
    const reason = `The map of a ${d}D box gives ${d} to ${LIMITS.dimension} coordinates, not ${dim}.`;
    throw new VfemError("input", reason, { path: ["map"] });
  }
  const mesh = { ...box, dim };
  if (typeof map === "function") {
    mesh.points = new Float64Array((reference.length / d) * dim);
    for (let node = 0; node * d < reference.length; node++) {
      const image = map(pointAt(node));
      for (let k = 0; k < dim; k++) mesh.points[node * dim + k] = image[k];
    }
  } else {
    mesh.points = mapPoints(map, scope, reference, d);
    const { parameters, definitions } = scope;
    mesh.geometry = { kind: "map", map: [...map], scope: { parameters, definitions }, reference };
  }
  const bad = mesh.points.findIndex((x) => !Number.isFinite(x));
  if (bad >= 0) {
    const reason = `The map is ${mesh.points[bad]} at ${describeNode(box, Math.floor(bad / dim))}.`;
    throw new VfemError("input", reason, { path: ["map", bad % dim] });
  }
  if (dim === d) checkForFolds(box, mesh.points);
  return mesh;
}

/** The cells along each axis, evaluated and checked. */
export function boxCounts({ cells }: Pick<Box, "cells">, scope: Scope = {}): number[] {
  if (cells.length < 1 || cells.length > LIMITS.dimension) {
    const reason = `A box has 1 to ${LIMITS.dimension} dimensions, not ${cells.length}.`;
    throw new VfemError(cells.length ? "limit" : "input", reason, { path: ["cells"] });
  }
  return cells.map((count, k) => at(["cells", k], () => wholeNumberOf(count, scope, 1)));
}

/** A box cut into simplices. Its region is 1; the low and high sides of axis k = 1…d are 2k − 1 and 2k. */
export function boxMesh(box: Box, scope: Scope = {}): Mesh {
  const counts = boxCounts(box, scope);
  const d = counts.length;
  const nodes = counts.reduce((product, count) => product * (count + 1), 1);
  const blocks = counts.reduce((product, count) => product * count, 1);
  at(["cells"], () => checkSize(nodes, blocks * factorial(d)));
  const min = within(["min"], () => vectorOf(box.min ?? counts.map(() => 0), scope, d));
  const max = within(["max"], () => vectorOf(box.max ?? counts.map(() => 1), scope, d));
  const flat = max.findIndex((high, k) => !(high > min[k] && Number.isFinite(high - min[k])));
  if (flat >= 0) {
    const reason = `"max" must be above "min" on every axis, but axis ${flat + 1} runs from ${min[flat]} to ${max[flat]}.`;
    throw new VfemError("input", reason, { path: [box.max ? "max" : "min", flat] });
  }

  const strides = counts.map((_, k) => counts.slice(0, k).reduce((product, count) => product * (count + 1), 1));
  const simplices = Array.from({ length: d + 1 }, () => new Uint32Array(0));
  simplices[d] = new Uint32Array(blocks * factorial(d + 1));
  fillGrid(simplices[d], 0, 0, counts, strides);
  const parts: Part[] = [{ dimension: d, label: 1, members: range(0, blocks * factorial(d)) }];

  simplices[d - 1] = new Uint32Array(counts.reduce((sum, count) => sum + 2 * (blocks / count) * factorial(d), 0));
  for (let side = 0, first = 0; side < 2 * d; side++) {
    const axis = side >> 1;
    const origin = (side % 2) * counts[axis] * strides[axis];
    const end = fillGrid(simplices[d - 1], first, origin, counts.toSpliced(axis, 1), strides.toSpliced(axis, 1));
    parts.push({ dimension: d - 1, label: side + 1, members: range(first / d, end / d) });
    first = end;
  }
  const mesh = { dim: d, d, points: gridPoints(counts, strides, nodes, min, max), simplices, parts, notes: [] };
  const mapped = box.map ? applyMap(mesh, box.map, scope) : mesh;
  const steps = counts.map((count, k) => (max[k] - min[k]) / count);
  if (box.join) return at(["join"], () => joinNodes(mapped, steps));
  return box.map ? inspectMappedBox(mapped) : mesh;
}
