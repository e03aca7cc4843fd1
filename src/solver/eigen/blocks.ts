/** A list of long vectors, or a small matrix by columns. */
export type Block = Float64Array[];

/** Long vectors are worked through in strips of this many rows, of which some dozens fit in the cache. */
const STRIP = 1024;

/** Stands in for the vectors that a last tile of four by two lacks: one is only read, and the other only written. */
const NOTHING = new Float64Array(STRIP);
const IGNORED = new Float64Array(STRIP);
const tile = new Float64Array(8);

const stripsOf = (block: Block, from: number): Block => block.map((vector) => vector.subarray(from, from + STRIP));

/** `tile` = [a b c d]ᵀ [x y], where the four begin at `first` in the basis. */
function tileProducts(basis: Block, first: number, x: Float64Array, y: Float64Array): void {
  const a = basis[first];
  const b = basis[first + 1] ?? NOTHING;
  const c = basis[first + 2] ?? NOTHING;
  const d = basis[first + 3] ?? NOTHING;
  let [ax, bx, cx, dx, ay, by, cy, dy] = tile.fill(0);
  for (let i = 0; i < x.length; i++) {
    const p = x[i];
    const q = y[i];
    ax += a[i] * p;
    ay += a[i] * q;
    bx += b[i] * p;
    by += b[i] * q;
    cx += c[i] * p;
    cy += c[i] * q;
    dx += d[i] * p;
    dy += d[i] * q;
  }
  tile.set([ax, bx, cx, dx, ay, by, cy, dy]);
}

/** [x y] += [a b c d] `tile` */
function addTile(basis: Block, first: number, x: Float64Array, y: Float64Array): void {
  const a = basis[first];
  const b = basis[first + 1] ?? NOTHING;
  const c = basis[first + 2] ?? NOTHING;
  const d = basis[first + 3] ?? NOTHING;
  const [ax, bx, cx, dx, ay, by, cy, dy] = tile;
  for (let i = 0; i < a.length; i++) {
    const p = a[i];
    const q = b[i];
    const r = c[i];
    const s = d[i];
    x[i] += ax * p + bx * q + (cx * r + dx * s);
    y[i] += ay * p + by * q + (cy * r + dy * s);
  }
}

/** For each of the vectors, its dot products with the basis. */
export function products(basis: Block, vectors: Block): Block {
  const result = vectors.map(() => new Float64Array(basis.length));
  for (let from = 0; from < (vectors[0]?.length ?? 0); from += STRIP) {
    const left = stripsOf(basis, from);
    const right = stripsOf(vectors, from);
    for (let j = 0; j < right.length; j += 2) {
      for (let i = 0; i < left.length; i += 4) {
        tileProducts(left, i, right[j], right[j + 1] ?? NOTHING);
        for (let k = 0; k < 4 && i + k < left.length; k++) {
          result[j][i + k] += tile[k];
          if (j + 1 < right.length) result[j + 1][i + k] += tile[4 + k];
        }
      }
    }
  }
  return result;
}

function addOnStrip(targets: Block, basis: Block, coefficients: Block, sign: number): void {
  for (let j = 0; j < coefficients.length; j += 2) {
    const paired = j + 1 < coefficients.length;
    for (let i = 0; i < basis.length; i += 4) {
      for (let k = 0; k < 4; k++) {
        tile[k] = i + k < basis.length ? sign * coefficients[j][i + k] : 0;
        tile[4 + k] = paired && i + k < basis.length ? sign * coefficients[j + 1][i + k] : 0;
      }
      addTile(basis, i, targets[j], paired ? targets[j + 1] : IGNORED);
    }
  }
}

/** vectors[j] −= Σ_i coefficients[j][i] basis[i] */
export function subtractCombinations(vectors: Block, basis: Block, coefficients: Block): void {
  for (let from = 0; from < (vectors[0]?.length ?? 0); from += STRIP) {
    addOnStrip(stripsOf(vectors, from), stripsOf(basis, from), coefficients, -1);
  }
}

/** Overwrites the first vectors of the basis with the combinations Σ_i coefficients[j][i] basis[i], and returns them. */
export function recombine(basis: Block, coefficients: Block): Block {
  const sums = coefficients.map(() => new Float64Array(STRIP));
  for (let from = 0; from < (basis[0]?.length ?? 0); from += STRIP) {
    const strips = stripsOf(basis, from);
    addOnStrip(sums, strips, coefficients, 1);
    for (const [j, sum] of sums.entries()) {
      strips[j].set(sum.subarray(0, strips[j].length));
      sum.fill(0);
    }
  }
  return basis.slice(0, coefficients.length);
}

export const copyOf = (block: Block): Block => block.map((vector) => vector.slice());

/** Hands out vectors of one length, and takes them back: the first write to new memory is slow. */
export class Pool {
  private readonly length: number;
  private readonly spare: Block = [];

  constructor(length: number) {
    this.length = length;
  }

  /** With whatever was in it before. */
  take(): Float64Array {
    return this.spare.pop() ?? new Float64Array(this.length);
  }

  give(vectors: Block): void {
    this.spare.push(...vectors);
  }
}
