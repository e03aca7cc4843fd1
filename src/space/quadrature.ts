import { indices } from "../support/numbers.ts";

/** Points of a simplex in barycentric coordinates, one after another. */
export interface Points {
  count: number;
  points: Float64Array;
}

/** Its weights are positive and add up to 1, and its points lie strictly inside. */
export interface Rule extends Points {
  weights: Float64Array;
}

/** A point and the weight of each of its permutations. */
type Orbit = [point: number[], weight: number];

const near = (a: number, k: number): number[] => [...new Array<number>(k).fill(a), 1 - k * a];
const ROOT_15 = Math.sqrt(15);
const TETRAHEDRON_EDGE = 0.04550370412564965;

/** Symmetric rules by dimension, so that results do not depend on the order of a cell's corners. */
const SYMMETRIC: Record<number, { degree: number; orbits: Orbit[] }[]> = {
  2: [
    { degree: 2, orbits: [[near(1 / 6, 2), 1 / 3]] },
    {
      degree: 4,
      orbits: [
        [near(0.4459484909159649, 2), 0.22338158967801147],
        [near(0.09157621350977074, 2), 0.10995174365532187],
      ],
    },
    {
      degree: 5,
      orbits: [
        [[1 / 3, 1 / 3, 1 / 3], 9 / 40],
        [near((6 - ROOT_15) / 21, 2), (155 - ROOT_15) / 1200],
        [near((6 + ROOT_15) / 21, 2), (155 + ROOT_15) / 1200],
      ],
    },
  ],
  3: [
    { degree: 2, orbits: [[near((5 - Math.sqrt(5)) / 20, 3), 1 / 4]] },
    {
      degree: 3,
      orbits: [
        [near(0.3281633025163817, 3), 0.1362178425370874],
        [near(0.1080472498984286, 3), 0.1137821574629126],
      ],
    },
    {
      degree: 5,
      orbits: [
        [near(0.3108859192633006, 3), 0.11268792571801585],
        [near(0.09273525031089122, 3), 0.07349304311636196],
        [[TETRAHEDRON_EDGE, TETRAHEDRON_EDGE, 0.5 - TETRAHEDRON_EDGE, 0.5 - TETRAHEDRON_EDGE], 0.042546020777081466],
      ],
    },
  ],
};

function permutations(point: number[]): number[][] {
  if (point.length === 0) return [[]];
  return [...new Set(point)].flatMap((first) =>
    permutations(point.toSpliced(point.indexOf(first), 1)).map((rest) => [first, ...rest]),
  );
}

/** Halvings that bring a root in (0, 1) to the precision of f64. */
const BISECTIONS = 60;

/** Gauss's rule with `count` points for the weight (1 − t)^α on [0, 1], with weights that add up to 1. */
function gaussJacobi(count: number, alpha: number): [t: number, weight: number][] {
  const centre = (j: number) => (alpha === 0 ? 0.5 : 0.5 - alpha ** 2 / (2 * (2 * j + alpha) * (2 * j + alpha + 2)));
  const link = (j: number) =>
    j === 0 ? 0 : (j * (j + alpha)) / ((2 * j + alpha) * Math.sqrt((2 * j + alpha) ** 2 - 1));
  /** The orthonormal polynomials up to degree `count`, by their recurrence. */
  const polynomials = (t: number) =>
    indices(count).reduce((p, j) => p.concat(((t - centre(j)) * p[j] - link(j) * (p[j - 1] ?? 0)) / link(j + 1)), [1]);
  /** They form a Sturm sequence: each change of sign is a root above t. */
  const rootsAbove = (t: number) => polynomials(t).filter((p, j, all) => j > 0 && p < 0 !== all[j - 1] < 0).length;
  return indices(count).map((k) => {
    let t = 0.5;
    for (let halving = 2; halving < BISECTIONS; halving++) t += (rootsAbove(t) > k ? 1 : -1) * 2 ** -halving;
    const squares = polynomials(t).reduce((sum, p) => sum + p * p, 0);
    return [t, 1 / squares];
  });
}

/** Stroud's conical product: a k-simplex is a cone over one of dimension k − 1. */
function conical(k: number, count: number): Orbit[] {
  if (k === 0) return [[[1], 1]];
  const base = conical(k - 1, count);
  return gaussJacobi(count, k - 1).flatMap(([t, weight]) =>
    base.map(([point, share]): Orbit => [[t, ...point.map((x) => (1 - t) * x)], weight * share]),
  );
}

function build(k: number, degree: number): Rule {
  const symmetric = degree > 1 ? SYMMETRIC[k]?.find((rule) => rule.degree >= degree) : undefined;
  const entries = symmetric
    ? symmetric.orbits.flatMap(([point, weight]) => permutations(point).map((image): Orbit => [image, weight]))
    : conical(k, Math.floor(degree / 2) + 1);
  return {
    count: entries.length,
    points: Float64Array.from(entries.flatMap(([point]) => point)),
    weights: Float64Array.from(entries, ([, weight]) => weight),
  };
}

const rules = new Map<string, Rule>();

/** A rule on the k-simplex that is exact for polynomials of this degree. The same arguments give the same object. */
export function ruleOf(k: number, degree: number): Rule {
  const key = `${k} ${degree}`;
  if (!rules.has(key)) rules.set(key, build(k, degree));
  return rules.get(key) as Rule;
}
