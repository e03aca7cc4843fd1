import { Arena, addressesOf, inRuns } from "../kernels/arena.ts";
import type { BlockMatrix } from "../sparse.ts";
import type { Aggregates } from "./aggregate.ts";
import { type Level, spectralRadius } from "./level.ts";

/** `count` vectors that cost little energy, as one row an unknown. */
export interface NearNullSpace {
  count: number;
  values: Float64Array;
}

/** The products of columns p and q within each aggregate. */
function dots(
  { count, aggregateOf }: Aggregates,
  m: number,
  { count: k, values }: NearNullSpace,
  p: number,
  q: number,
) {
  const sums = new Float64Array(count);
  for (let i = 0; i < aggregateOf.length; i++) {
    if (aggregateOf[i] < 0) continue;
    let sum = 0;
    for (let row = i * m * k, a = 0; a < m; a++, row += k) sum += values[row + p] * values[row + q];
    sums[aggregateOf[i]] += sum;
  }
  return sums;
}

/**
 * Cuts the near null space into aggregates and orthogonalises each piece, B = T B_coarse. T takes the place of B, and
 * B_coarse is returned. The columns are not normalised, so a constant stays a constant on every level, and the
 * difference form keeps it exact in f32.
 */
export function orthogonalise(aggregates: Aggregates, m: number, modes: NearNullSpace): NearNullSpace {
  const { count, aggregateOf } = aggregates;
  const { count: k, values } = modes;
  /** Column q −= factor · column p, with one factor an aggregate. */
  const subtract = (q: number, factors: Float64Array, p: number) => {
    for (let i = 0; i < aggregateOf.length; i++) {
      const factor = aggregateOf[i] < 0 ? 0 : factors[aggregateOf[i]];
      for (let row = i * m * k, a = 0; factor !== 0 && a < m; a++, row += k)
        values[row + q] -= factor * values[row + p];
    }
  };
  const coarse = Arena.of(values).filled(Float64Array, count * k * k, 0);
  const squares: Float64Array[] = [];
  for (let q = 0; q < k; q++) {
    const before = dots(aggregates, m, modes, q, q);
    for (let p = 0; p < q; p++) {
      const factors = dots(aggregates, m, modes, p, q).map((dot, g) => squares[p][g] && dot / squares[p][g]);
      for (let g = 0; g < count; g++) coarse[(g * k + p) * k + q] = factors[g];
      subtract(q, factors, p);
    }
    if (q === 0) squares.push(before);
    else {
      // A column that depends on those before it, like a rotation about a line of nodes, is cleared.
      squares.push(dots(aggregates, m, modes, q, q).map((square, g) => (square > 1e-20 * before[g] ? square : 0)));
      const dependent = squares[q].map((square) => (square ? 0 : 1));
      subtract(q, dependent, q);
    }
    for (let g = 0; g < count; g++) coarse[(g * k + q) * k + q] = squares[q][g] ? 1 : 0;
  }
  return { count: k, values: coarse };
}

/** P = (I − ω D⁻¹A) T, for the T that `orthogonalise` leaves. Its rows are not sorted. */
export function smoothProlongation(
  level: Level,
  strong: Uint8Array,
  { count, aggregateOf }: Aggregates,
  { count: k, values: tentative }: NearNullSpace,
): BlockMatrix {
  const { matrix, own, inverse } = level;
  const m = matrix.width;
  const arena = Arena.of(own);
  const { kernels } = arena;
  const omega = 1.5 / spectralRadius(level);
  const pattern = [matrix.start.byteOffset, matrix.columns.byteOffset] as const;
  const groups = [strong.byteOffset, aggregateOf.byteOffset] as const;
  const start = arena.filled(Uint32Array, own.length + 1, 0);
  const marks = arena.filled(Int32Array, count, -1);
  inRuns(own.length, (from, to) =>
    kernels.countProlongation(...pattern, ...groups, marks.byteOffset, start.byteOffset, m, from, to),
  );
  const columns = arena.allocate(Uint32Array, start[own.length]);
  const values = arena.allocate(Float64Array, columns.length * m * k);
  const prolongation = { start, columns, values, height: m, width: k };
  const inputs = [...addressesOf(matrix), inverse.byteOffset, ...groups, tentative.byteOffset, omega] as const;
  marks.fill(-1);
  inRuns(own.length, (from, to) =>
    kernels.smoothProlongation(...inputs, marks.byteOffset, ...addressesOf(prolongation), m, k, from, to),
  );
  arena.free(marks);
  return prolongation;
}
