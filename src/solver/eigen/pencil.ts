import { bounds } from "../../mesh/mesh.ts";
import { freeMatrix } from "../direct/free-matrix.ts";
import { type BlockMatrix, type CsrMatrix, diagonalEntries } from "../sparse.ts";
import { type LinearSystem, multiplyDifferences } from "../system.ts";
import { dot } from "../vectors.ts";
import { type Block, Pool } from "./blocks.ts";

/** Sizes of eigenvalues, which make the solvers independent of the units. */
export interface Scales {
  /** That of a mode as long as the domain. */
  low: number;
  /** That of a mode as short as a typical cell. Rounding blurs a factorization's eigenvalues by about ε times this. */
  high: number;
  /** No finite eigenvalue is larger in size. */
  beyond: number;
}

/** A mass matrix is within this factor of its diagonal, with room to spare. */
const MASS_CONDITION = 1e3;

function withoutZeros({ start: from, columns: all, values: source }: CsrMatrix): CsrMatrix {
  const start = new Uint32Array(from.length);
  const columns = new Uint32Array(all.length);
  const values = new Float64Array(all.length);
  let count = 0;
  for (let i = 0, e = 0; i + 1 < from.length; i++) {
    for (; e < from[i + 1]; e++) {
      if (source[e] === 0) continue;
      columns[count] = all[e];
      values[count++] = source[e];
    }
    start[i + 1] = count;
  }
  return { start, columns: columns.subarray(0, count), values: values.subarray(0, count) };
}

/** Two products in one pass over the matrix. */
function multiplyTwo(
  { start, columns, values }: CsrMatrix,
  x: Float64Array,
  y: Float64Array,
  ax: Float64Array,
  ay: Float64Array,
): void {
  for (let i = 0, e = 0; i < ax.length; i++) {
    let first = 0;
    let second = 0;
    for (const end = start[i + 1] | 0; e < end; e++) {
      const j = columns[e] | 0;
      first += values[e] * x[j];
      second += values[e] * y[j];
    }
    ax[i] = first;
    ay[i] = second;
  }
}

/** K x = λ M x, with K symmetric and M symmetric and never negative. Vectors are 0 at the fixed unknowns. */
export class Pencil {
  readonly system: LinearSystem;
  /** On one pattern, with 0 for the fixed unknowns. */
  readonly free: { stiffness: CsrMatrix; mass: CsrMatrix };
  /** M's diagonal. */
  readonly masses: Float64Array;
  /** How many free unknowns have a mass, which no number of modes can exceed, and those that have none. */
  readonly massive: number;
  readonly massless: Uint32Array;
  readonly scales: Scales;
  readonly pool: Pool;
  private readonly compactMass: CsrMatrix;
  private shiftedValues: Float64Array | undefined;
  private state = 0x2545f491;

  /** `mass` is in difference form, on the pattern of the system's matrix. */
  constructor(system: LinearSystem, mass: BlockMatrix) {
    const { fixed } = system;
    this.system = system;
    this.free = { stiffness: freeMatrix(system, 0), mass: freeMatrix({ matrix: mass, fixed }, 0) };
    this.compactMass = mass.width > 1 ? withoutZeros(this.free.mass) : this.free.mass;
    const own = diagonalEntries(this.free.mass);
    const massless: number[] = [];
    this.masses = new Float64Array(fixed.length);
    this.massive = 0;
    for (let u = 0; u < fixed.length; u++) {
      this.masses[u] = this.free.mass.values[own[u]];
      if (this.masses[u] > 0) this.massive++;
      else if (!fixed[u]) massless.push(u);
    }
    this.massless = Uint32Array.from(massless);
    this.pool = new Pool(fixed.length);
    this.scales = this.findScales(mass);
  }

  timesMass(vectors: Block): Block {
    const images = vectors.map(() => this.pool.take());
    for (let k = 0; k < vectors.length; k += 2) {
      const next = Math.min(k + 1, vectors.length - 1);
      multiplyTwo(this.compactMass, vectors[k], vectors[next], images[k], images[next]);
    }
    return images;
  }

  /** In difference form, which keeps the digits of a smooth vector's small energy. */
  timesStiffness(vectors: Block): Block {
    return vectors.map((vector) => {
      const image = this.pool.take();
      multiplyDifferences(this.system.matrix, vector, image, this.system.fixed);
      return image;
    });
  }

  /** K − shift · M, with 1 for the fixed unknowns. Each call overwrites the matrix of the one before. */
  shifted(shift: number): CsrMatrix {
    const { stiffness, mass } = this.free;
    const { fixed } = this.system;
    this.shiftedValues ??= new Float64Array(mass.values.length);
    const values = this.shiftedValues;
    for (let k = 0; k < values.length; k++) values[k] = stiffness.values[k] - shift * mass.values[k];
    for (let u = 0; u < fixed.length; u++) if (fixed[u]) values[mass.start[u]] = 1;
    return { ...mass, values };
  }

  /** Vectors with a like share of every mode. They differ from call to call, and are the same on every run. */
  noise(count: number): Block {
    const { masses } = this;
    return Array.from({ length: count }, () => {
      const vector = this.pool.take();
      let { state } = this;
      for (let u = 0; u < vector.length; u++) {
        state ^= state << 13;
        state ^= state >>> 17;
        state ^= state << 5;
        vector[u] = masses[u] > 0 ? state / 2 ** 31 / Math.sqrt(masses[u]) : 0;
      }
      this.state = state;
      return vector;
    });
  }

  private findScales(mass: BlockMatrix): Scales {
    const { masses } = this;
    const { start, columns, values } = this.free.stiffness;
    const own = diagonalEntries(this.free.stiffness);
    let [largest, stiffnesses, total] = [0, 0, 0];
    for (let u = 0; u < masses.length; u++) {
      if (!(masses[u] > 0)) continue;
      // Gershgorin's bound, with what eliminating an unknown without mass would add.
      let row = 0;
      for (let k = start[u]; k < start[u + 1]; k++) {
        const v = columns[k];
        if (masses[v] > 0) row += Math.abs(values[k]) * Math.sqrt(masses[u] / masses[v]);
        else if (values[own[v]] !== 0) row += Math.abs((values[k] / values[own[v]]) * values[k]);
      }
      largest = Math.max(largest, row / masses[u]);
      stiffnesses += Math.abs(values[own[u]]);
      total += masses[u];
    }
    const high = stiffnesses / total || largest || 1;
    const low = this.quotientOfRamp(mass) || high / this.massive;
    return { low, high, beyond: MASS_CONDITION * Math.max(largest, high) };
  }

  /** The size of the Rayleigh quotient of a ramp along the domain, which need not meet the boundary conditions. */
  private quotientOfRamp(mass: BlockMatrix): number {
    const { matrix, geometry, fixed } = this.system;
    const { min, max } = bounds(geometry);
    const widths = max.map((top, k) => top - min[k]);
    const axis = widths.indexOf(Math.max(...widths));
    const m = matrix.width;
    const weighty = new Uint8Array(m);
    for (let u = 0; u < fixed.length; u++) if (this.masses[u] > 0) weighty[u % m] = 1;
    const [ramp, image] = [this.pool.take(), this.pool.take()];
    for (let u = 0; u < ramp.length; u++) {
      ramp[u] =
        weighty[u % m] * ((geometry.points[Math.floor(u / m) * geometry.dim + axis] - min[axis]) / widths[axis] - 0.5);
    }
    const [energy, weight] = [matrix, mass].map((each) => {
      multiplyDifferences(each, ramp, image);
      return dot(ramp, image);
    });
    this.pool.give([ramp, image]);
    return weight > 0 ? Math.abs(energy / weight) : 0;
  }
}
