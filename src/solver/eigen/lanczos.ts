import { VfemError } from "../../support/errors.ts";
import type { Factorization } from "../direct/factorize.ts";
import { addScaled, dot, norm, scale } from "../vectors.ts";
import { type Block, products, recombine, subtractCombinations } from "./blocks.ts";
import { symmetricEigen } from "./dense.ts";
import type { Pencil } from "./pencil.ts";

export interface RitzPair {
  /** 1 / (λ − shift) */
  theta: number;
  /** The vector's coefficients in the basis, and its residual's in the vectors that are not yet expanded. */
  coefficients: Float64Array;
  coupling: Float64Array;
  residual: number;
}

/** A vector that keeps less of its length than this in a projection is projected again. */
const CANCELLATION = 0.1;
/** Vectors this nearly orthogonal to the basis are left as they are, which spares a pass over it in most steps. */
const ORTHOGONAL = 1e-11;
/** What is left of a vector that lay in the span of the basis. */
const ROUNDING = 1e-14;

/**
 * Block Lanczos for T = (K − shift · M)⁻¹ M in the inner product of M, with full reorthogonalization and thick restarts.
 * T takes each of the first `expanded` vectors of the basis to a known combination of all. Fresh vectors may join at
 * any time, which widens the block.
 */
export class Lanczos {
  private readonly pencil: Pencil;
  private readonly factors: Factorization;
  private basis: Block = [];
  /** T basis[j] = Σ_i columns[j][i] basis[i], where entries past the end are 0. */
  private columns: Block = [];
  /** M times the last vectors of the basis: those not yet expanded, and the block before them. */
  private images: Block = [];

  constructor(pencil: Pencil, factors: Factorization) {
    this.pencil = pencil;
    this.factors = factors;
  }

  get expanded(): number {
    return this.columns.length;
  }

  /** The vectors that the next step expands. None once the basis spans all modes. */
  get width(): number {
    return this.basis.length - this.expanded;
  }

  /** Adds T times what is new in these vectors, which it takes over. */
  widen(vectors: Block): void {
    const { pencil, basis } = this;
    if (basis.length > 0) this.project(vectors);
    const fresh = this.solve(pencil.timesMass(vectors));
    pencil.pool.give(vectors);
    const taken = fresh.map(() => new Float64Array(basis.length + fresh.length));
    this.append(fresh, taken);
  }

  step(): void {
    const { basis, images, width } = this;
    const { pool } = this.pencil;
    const next = images.slice(images.length - width).map((image) => {
      const copy = pool.take();
      copy.set(image);
      return copy;
    });
    this.solve(next);
    // Nearly all that must go lies along the last two blocks, so one pass over the whole basis is then enough.
    const first = basis.length - images.length;
    const local = products(images, next);
    subtractCombinations(next, basis.slice(first), local);
    pool.give(images.splice(0, images.length - width));
    const columns = next.map(() => new Float64Array(basis.length + width));
    for (const [j, column] of columns.entries()) column.set(local[j], first);
    this.append(next, columns);
    this.columns.push(...columns);
    // A block that lost a vector has found an invariant subspace, and there may be more.
    if (this.width < width) this.widen(this.pencil.noise(width - this.width));
  }

  ritzPairs(): RitzPair[] {
    const { columns, expanded, width } = this;
    const entry = (i: number, j: number) => columns[j][i] ?? 0;
    const { values, vectors } = symmetricEigen(expanded, entry);
    return vectors.map((coefficients, k) => {
      const coupling = new Float64Array(width);
      for (let i = 0; i < width; i++) {
        for (let j = 0; j < expanded; j++) coupling[i] += entry(expanded + i, j) * coefficients[j];
      }
      return { theta: values[k], coefficients, coupling, residual: norm(coupling) };
    });
  }

  /** Shrinks the expanded part of the basis to these Ritz vectors, and returns them. */
  restart(kept: RitzPair[]): Block {
    const { basis, images, expanded, width } = this;
    const old = basis.slice(0, expanded);
    const vectors = recombine(
      old,
      kept.map(({ coefficients }) => coefficients),
    );
    this.pencil.pool.give([...old.slice(kept.length), ...images.splice(0, images.length - width)]);
    this.basis = [...vectors, ...basis.slice(expanded)];
    this.columns = kept.map(({ theta, coupling }, j) => {
      const column = new Float64Array(kept.length + width);
      column[j] = theta;
      column.set(coupling, kept.length);
      return column;
    });
    return vectors;
  }

  /** The inner product cannot see the unknowns without mass, where rounding errors would grow unchecked. */
  private solve(loads: Block): Block {
    this.factors.solveAll(loads);
    for (const vector of loads) for (const u of this.pencil.massless) vector[u] = 0;
    return loads;
  }

  /** Makes the vectors orthogonal to the basis, and returns what it took from each. */
  private project(vectors: Block): Block {
    const images = this.pencil.timesMass(vectors);
    const taken = products(this.basis, images);
    subtractCombinations(vectors, this.basis, taken);
    this.pencil.pool.give(images);
    return taken;
  }

  /** Orthonormalizes the vectors into the basis, and adds the coefficients of each in the new basis to its column. */
  private append(vectors: Block, columns: Block): void {
    const { basis, pencil } = this;
    const before = basis.length;
    let images = pencil.timesMass(vectors);
    const taken = products(basis, images);
    if (taken.every((along, j) => norm(along) ** 2 < ORTHOGONAL ** 2 * dot(vectors[j], images[j]))) {
      for (const along of taken) along.fill(0);
    } else {
      subtractCombinations(vectors, basis, taken);
      pencil.pool.give(images);
      images = pencil.timesMass(vectors);
    }
    for (const [j, vector] of vectors.entries()) {
      let image = images[j];
      let removed: Float64Array = new Float64Array(columns[j].length);
      removed.set(taken[j]);
      for (let i = before; i < basis.length; i++) {
        const other = this.images[this.images.length - (basis.length - i)];
        removed[i] = dot(other, vector);
        addScaled(vector, -removed[i], basis[i]);
        addScaled(image, -removed[i], other);
      }
      let square = dot(vector, image);
      for (let pass = 0; ; pass++) {
        addScaled(columns[j].subarray(0, removed.length), 1, removed);
        if (pass === 3 || square > (CANCELLATION * norm(removed)) ** 2) break;
        [removed] = this.project([vector]);
        pencil.pool.give([image]);
        [image] = pencil.timesMass([vector]);
        square = dot(vector, image);
      }
      if (!Number.isFinite(square)) {
        throw new VfemError("input", "The modes overflow double precision. Use units that bring the data nearer to 1.");
      }
      const length = Math.sqrt(Math.max(0, square));
      if (basis.length === pencil.massive || length <= ROUNDING * norm(columns[j])) continue;
      columns[j][basis.length] = length;
      scale(vector, 1 / length);
      scale(image, 1 / length);
      basis.push(vector);
      this.images.push(image);
    }
  }
}
