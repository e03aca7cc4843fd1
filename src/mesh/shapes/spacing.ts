import Delaunator from "delaunator";
import { VfemError } from "../../support/errors.ts";
import { plural } from "../../support/words.ts";
import { Heap } from "../delaunay/heap.ts";
import { GROWTH } from "../delaunay/triangle.ts";
import { next } from "../delaunay/triangulation.ts";
import type { Point } from "../ellipse.ts";
import type { Arrangement } from "./arrangement.ts";
import { curveLength, distance, isClosed, pointOn, speed, TURN } from "./curve.ts";
import type { Border } from "./regions.ts";
import type { Sizing } from "./sizing.ts";

const MOST_SAMPLES = 1_000_000;

/** A slit opens only at the nodes between its tips, so even a short one gets a few. */
const SLIT_PIECES = 4;

/** The sizes along the borders, at points no farther apart than the sizes themselves. */
interface Samples {
  points: Point[];
  sizes: number[];
  /** By border: the parameter and the index of each of its samples, ends included. */
  along: { t: number; index: number }[][];
}

function sample({ vertices, edges }: Arrangement<Border>, { sizeOn }: Sizing): Samples {
  const points = [...vertices];
  const sizes = points.map(() => Infinity);
  const sizeOf = ({ sources, curve }: Border, t: number) =>
    Math.min(...sources.map(({ shape }) => sizeOn(shape, curve, t)));
  for (const border of edges) {
    const length = curveLength(border.curve);
    sizes[border.a] = Math.min(sizes[border.a], length, sizeOf(border, 0));
    sizes[border.b] = Math.min(sizes[border.b], length, sizeOf(border, 1));
  }
  const along = edges.map((border) => {
    const { curve } = border;
    const found = [{ t: 0, index: border.a }];
    const divide = (t0: number, t1: number, size0: number, size1: number) => {
      const t = (t0 + t1) / 2;
      const size = sizeOf(border, t);
      const bent = Math.abs(curve.arc?.sweep ?? 0) * (t1 - t0) > TURN / 16;
      if (!bent && speed(curve, t) * (t1 - t0) <= Math.min(size0, size, size1)) return;
      if (points.length > MOST_SAMPLES) {
        throw new VfemError("limit", `The outline would have over ${plural(MOST_SAMPLES / 2, "node")}.`, {
          path: ["size"],
        });
      }
      divide(t0, t, size0, size);
      found.push({ t, index: points.push(pointOn(curve, t)) - 1 });
      sizes.push(size);
      divide(t, t1, size, size1);
    };
    divide(0, 1, sizes[border.a], sizes[border.b]);
    return [...found, { t: 1, index: border.b }];
  });
  return { points, sizes, along };
}

/** Lowers the sizes until they grow no faster than GROWTH, spreading from the smallest to its Delaunay neighbours. */
function limitGrowth({ points, sizes, along }: Samples): void {
  const neighbours = points.map((): number[] => []);
  const { triangles } = Delaunator.from(points);
  const join = (a: number, b: number) => neighbours[a].push(b) && neighbours[b].push(a);
  for (let edge = 0; edge < triangles.length; edge++) join(triangles[edge], triangles[next(edge)]);
  for (const samples of along) for (let i = 1; i < samples.length; i++) join(samples[i - 1].index, samples[i].index);
  const queue = new Heap();
  for (const [index, size] of sizes.entries()) queue.push(size, index);
  while (queue.length > 0) {
    const [size, index] = [queue.leastKey, queue.pop()];
    if (size > sizes[index]) continue;
    for (const other of neighbours[index]) {
      const bound = size + GROWTH * distance(points[index], points[other]);
      if (bound >= sizes[other]) continue;
      sizes[other] = bound;
      queue.push(bound, other);
    }
  }
}

/** For each border, the parameters at which to put nodes, so that each piece spans the same share of ∫ ds / size. */
export function spaceNodes(arrangement: Arrangement<Border>, sizing: Sizing): number[][] {
  const samples = sample(arrangement, sizing);
  limitGrowth(samples);
  const { sizes } = samples;
  return arrangement.edges.map(({ curve, backLabel }, k) => {
    const along = samples.along[k];
    const integral = [0];
    for (let i = 1; i < along.length; i++) {
      const [from, to] = [along[i - 1], along[i]];
      const length = speed(curve, (from.t + to.t) / 2) * (to.t - from.t);
      integral.push(integral[i - 1] + (2 * length) / (sizes[from.index] + sizes[to.index]));
    }
    const total = integral[integral.length - 1];
    // An arc gets two pieces or more, so that it differs from its chord. A circle keeps its four extreme points.
    const fewest = backLabel === undefined ? 1 : SLIT_PIECES;
    const wanted = Math.max(curve.arc ? 2 : 1, fewest, Math.ceil(total - 0.01));
    const count = isClosed(curve) ? 4 * Math.ceil(wanted / 4) : wanted;
    let i = 1;
    return Array.from({ length: count - 1 }, (_, stop) => {
      const target = ((stop + 1) * total) / count;
      while (integral[i] < target) i++;
      const t =
        along[i - 1].t + ((along[i].t - along[i - 1].t) * (target - integral[i - 1])) / (integral[i] - integral[i - 1]);
      const even = (stop + 1) / count;
      return Math.abs(t - even) < 1e-10 ? even : t;
    });
  });
}
