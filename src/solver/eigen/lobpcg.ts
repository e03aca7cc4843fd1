import { VfemError } from "../../support/errors.ts";
import { addScaled, dot, norm } from "../vectors.ts";
import { type Block, copyOf, products, recombine, subtractCombinations } from "./blocks.ts";
import { extendBasis, orthonormalizer, symmetricEigen } from "./dense.ts";
import type { Pencil } from "./pencil.ts";

/** Roughly (K − shift · M)⁻¹ times each vector. */
export type Corrector = (residuals: Block) => Promise<Block>;

/** Vectors with their products by A = K − shift · M and by M. */
type Triple = [vectors: Block, energies: Block, masses: Block];

/** A direction with less than this share of the squared length only repeats the others. */
const DEPENDENT = 1e-12;
/** Below this share, orthonormalizing loses so many digits that it is done again. */
const POORLY_CONDITIONED = 1e-4;

/**
 * Knyazev's locally optimal block preconditioned conjugate gradients, for the largest θ of M x = θ A x, where
 * A = K − shift · M is positive definite and θ = 1 / (λ − shift). That way round M may be singular. The basis holds the
 * Ritz vectors and then their last moves, and is orthonormal in A.
 */
export class Lobpcg {
  /** Falling, one for each Ritz vector. */
  thetas: number[] = [];
  private readonly pencil: Pencil;
  private readonly shift: number;
  private readonly correct: Corrector;
  private basis: Triple = [[], [], []];
  /** M in the basis. */
  private projected: Block = [];
  /** Each residual's size in A⁻¹ over its plain length, when it was last corrected. */
  private gains: number[] = [];

  constructor(pencil: Pencil, shift: number, correct: Corrector) {
    this.pencil = pencil;
    this.shift = shift;
    this.correct = correct;
  }

  get vectors(): Block {
    return this.basis[0].slice(0, this.thetas.length);
  }

  /** Grows the block to `size`, with these vectors and then with smoothed noise. It takes them over. */
  async widen(size: number, given: Block = []): Promise<void> {
    const { pencil } = this;
    const noise = pencil.noise(size - this.thetas.length - given.length);
    this.search([...given, ...(await this.correct(pencil.timesMass(noise)))], size, []);
  }

  /** Improves the vectors whose relative residual is above their tolerance, and returns all residuals as they were. */
  async step(tolerances: number[]): Promise<number[]> {
    const { thetas, gains, pencil } = this;
    const [, energies, masses] = this.basis;
    const residuals = thetas.map((theta, j) => {
      const residual = pencil.pool.take();
      residual.set(energies[j]);
      addScaled(residual, -1 / theta, masses[j]);
      return residual;
    });
    const sizes = residuals.map(norm);
    const active = [...thetas.keys()].filter((j) => !(gains[j] * sizes[j] <= tolerances[j]));
    const corrections = await this.correct(active.map((j) => residuals[j]));
    for (const [k, j] of active.entries()) {
      gains[j] = sizes[j] && Math.sqrt(Math.abs(dot(residuals[j], corrections[k]))) / sizes[j];
    }
    pencil.pool.give(residuals);
    if (active.length > 0) this.search(corrections, thetas.length, active);
    return sizes.map((size, j) => gains[j] * size);
  }

  /** The new directions, orthonormal and orthogonal to the basis. */
  private orthonormalize(directions: Block): Triple {
    const { pencil, shift } = this;
    const [basis, basisEnergies] = this.basis;
    let vectors = directions;
    for (let pass = 0; ; pass++) {
      for (let twice = 0; twice < 2; twice++) subtractCombinations(vectors, basis, products(basisEnergies, vectors));
      const masses = pencil.timesMass(vectors);
      const energies = pencil.timesStiffness(vectors);
      for (const [j, energy] of energies.entries()) addScaled(energy, -shift, masses[j]);
      const { combinations, smallest } = orthonormalizer(products(vectors, energies), DEPENDENT);
      if (!(smallest > -POORLY_CONDITIONED)) throw new VfemError("convergence", "the matrix is not positive definite");
      vectors = recombine(vectors, combinations);
      if (pass > 0 || smallest > POORLY_CONDITIONED) {
        return [vectors, recombine(energies, combinations), recombine(masses, combinations)];
      }
      pencil.pool.give([...energies, ...masses]);
    }
  }

  /** Rayleigh-Ritz in the basis and the directions. Keeps `size` Ritz vectors, and the moves of the `active` ones. */
  private search(directions: Block, size: number, active: number[]): void {
    const { projected: old, thetas } = this;
    const added = this.orthonormalize(directions);
    const whole = this.basis.map((block, k) => [...block, ...added[k]]);
    const fresh = products(whole[0], added[2]);
    const n = whole[0].length;
    const entry = (i: number, j: number) => (i < old.length ? old[j][i] : fresh[i - old.length][j]);
    const { values, vectors } = symmetricEigen(n, entry);
    const kept = vectors.reverse().slice(0, size);
    this.thetas = values.reverse().slice(0, size);
    for (const move of copyOf(active.map((j) => kept[j]))) {
      move.fill(0, 0, thetas.length);
      extendBasis(kept, move, 1e-8 * norm(move));
    }
    const matrix = whole[0].map((_, j) => Float64Array.from(whole[0], (_, i) => entry(Math.max(i, j), Math.min(i, j))));
    this.projected = products(kept, products(matrix, kept));
    this.basis = whole.map((block) => recombine(block, kept)) as Triple;
    this.pencil.pool.give(whole.slice(1).flatMap((block) => block.slice(kept.length)));
  }
}
