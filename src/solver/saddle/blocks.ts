import { type BlockMatrix, entryOf } from "../sparse.ts";
import { FREE, type LinearSystem } from "../system.ts";

/** The system of every component but one. */
export function withoutComponent(system: LinearSystem, component: number): LinearSystem {
  const { matrix, traits } = system;
  const m = matrix.width;
  const others = <List extends Uint8Array | Float64Array>(list: List) =>
    list.filter((_, u) => u % m !== component) as List;
  const values = new Float64Array(matrix.columns.length * (m - 1) ** 2);
  for (let from = 0, to = 0; from < matrix.values.length; ) {
    for (let a = 0; a < m; a++)
      for (let b = 0; b < m; b++, from++) if (a !== component && b !== component) values[to++] = matrix.values[from];
  }
  const displacement = traits.displacement.map((a) => (a > component ? a - 1 : a));
  return {
    matrix: { start: matrix.start, columns: matrix.columns, values, height: m - 1, width: m - 1 },
    load: others(system.load),
    fixed: others(system.fixed),
    prescribed: others(system.prescribed),
    geometry: system.geometry,
    traits: { ...traits, displacement, constraint: undefined },
  };
}

/**
 * What joins a linear component to all m, with a row for each corner and m numbers an entry, in ordinary form. Fixed
 * unknowns take no part.
 */
export class Coupling {
  private readonly matrix: BlockMatrix;
  private readonly vertices: Uint32Array;
  private readonly component: number;
  /** The component's rows, and its columns in the rows of the others. */
  private readonly rows: Float64Array;
  private readonly columns: Float64Array;

  constructor({ matrix, fixed }: LinearSystem, component: number, vertices: Uint32Array) {
    const { start, columns, values, width: m } = matrix;
    this.matrix = matrix;
    this.vertices = vertices;
    this.component = component;
    const count = vertices.reduce((sum, i) => sum + start[i + 1] - start[i], 0);
    this.rows = new Float64Array(count * m);
    this.columns = new Float64Array(count * m);
    const entry = (i: number, j: number, a: number, b: number) => {
      if (fixed[i * m + a] !== FREE || fixed[j * m + b] !== FREE) return 0;
      let value = values[(entryOf(matrix, i, j) * m + a) * m + b];
      for (let e = start[i]; i === j && e < start[i + 1]; e++)
        if (columns[e] !== i) value -= values[(e * m + a) * m + b];
      return value;
    };
    let to = 0;
    for (const i of vertices) {
      for (let e = start[i]; e < start[i + 1]; e++) {
        for (let b = 0; b < m; b++, to++) {
          this.rows[to] = entry(i, columns[e], component, b);
          this.columns[to] = b === component ? 0 : entry(columns[e], i, b, component);
        }
      }
    }
  }

  /** The pivots, with the size of the Schur complement's diagonal for the component, whose own may be all but 0. */
  schurPivots(pivots: Float64Array): Float64Array {
    const { vertices, rows, component } = this;
    const { start, columns, width: m } = this.matrix;
    const sizes = pivots.map(Math.abs);
    for (let k = 0, v = 0; k < vertices.length; k++) {
      const i = vertices[k];
      for (let e = start[i]; e < start[i + 1]; e++)
        for (let u = columns[e] * m, stop = u + m; u < stop; u++, v++)
          sizes[i * m + component] += Math.abs((rows[v] * this.columns[v]) / pivots[u]);
    }
    return sizes;
  }

  /** Sets the component's own rows of y to those of K x. */
  constrain(x: Float64Array, y: Float64Array): void {
    const { vertices, rows, component } = this;
    const { start, columns, width: m } = this.matrix;
    for (let k = 0, v = 0; k < vertices.length; k++) {
      const i = vertices[k];
      let sum = 0;
      for (let e = start[i], end = start[i + 1]; e < end; e++)
        for (let u = columns[e] * m, stop = u + m; u < stop; u++) sum += rows[v++] * x[u];
      y[i * m + component] = sum;
    }
  }

  /** Adds to the other rows of y what the component of x does to them, times `sign`. */
  push(x: Float64Array, y: Float64Array, sign: number): void {
    const { vertices, columns: values, component } = this;
    const { start, columns, width: m } = this.matrix;
    for (let k = 0, v = 0; k < vertices.length; k++) {
      const i = vertices[k];
      const own = sign * x[i * m + component];
      for (let e = start[i], end = start[i + 1]; e < end; e++)
        for (let u = columns[e] * m, stop = u + m; u < stop; u++) y[u] += values[v++] * own;
    }
  }
}
