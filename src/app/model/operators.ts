import type { MaterialSpec, OperatorSpec, ScalarOperatorSpec } from "../../problem/schema.ts";
import { type Datum, isZero, listOfLength, operand } from "./data.ts";

export type Grid = (ScalarOperatorSpec | null)[][];

export const TERMS = ["A", "b", "c", "a0"] as const;
export type Term = (typeof TERMS)[number];

export const materialOf = (operator: OperatorSpec | undefined): MaterialSpec | undefined =>
  operator && "elasticity" in operator ? operator.elasticity : undefined;

export const hasTerm = (block: ScalarOperatorSpec | null | undefined, term: Term): boolean =>
  ![block?.[term]].flat(2).every(isZero);

/** Any operator as an m×m grid. A single L stands on the diagonal, and so does a Laplacian in place of elasticity. */
export function gridOf(operator: OperatorSpec | undefined, m: number): Grid {
  const block = (row: number, column: number) => {
    if (Array.isArray(operator)) return operator[row]?.[column] ?? null;
    if (row !== column || !operator) return null;
    return "elasticity" in operator ? { A: 1 } : operator;
  };
  return listOfLength(m, (row) => listOfLength(m, (column) => block(row, column)));
}

/** A grid as the file writes it: a 1×1 one is its single L. */
export const fromGrid = (grid: Grid): OperatorSpec => (grid.length === 1 ? (grid[0][0] ?? {}) : grid);

/** A as a matrix of this size. A single datum is that multiple of the identity, and new axes diffuse as the first does. */
export function matrixOf(A: ScalarOperatorSpec["A"], dim: number): Datum[][] {
  const [rows, diagonal] = Array.isArray(A) ? [A, A[0]?.[0]] : [[], A];
  return listOfLength(dim, (p) => listOfLength(dim, (q) => rows[p]?.[q] ?? (p === q ? diagonal : 0) ?? 0));
}

/** The operator with its vectors and matrices cut or padded for another dimension. */
export function inDimension(operator: OperatorSpec, dim: number): OperatorSpec {
  const resized = ({ A, b, c, a0 }: ScalarOperatorSpec): ScalarOperatorSpec => ({
    A: Array.isArray(A) ? matrixOf(A, dim) : A,
    b: b && listOfLength(dim, (k) => b[k] ?? 0),
    c: c && listOfLength(dim, (k) => c[k] ?? 0),
    a0,
  });
  if (Array.isArray(operator)) return operator.map((row) => row.map((block) => block && resized(block)));
  if (!("elasticity" in operator)) return resized(operator);
  return "E" in operator.elasticity && dim !== 2
    ? { elasticity: { ...operator.elasticity, plane: undefined } }
    : operator;
}

/**
 * The same material by its other pair of constants. λ and μ always mean plane strain, so a thin plate gets those, and the
 * expansion, that give it the same displacements.
 */
export function converted(material: MaterialSpec): MaterialSpec {
  const pair = "E" in material ? [material.E, material.nu] : [material.lambda, material.mu];
  const [p, q] = pair.map(operand);
  const [x, y] = pair.map((datum) => (typeof datum === "number" ? datum : Number.NaN));
  const either = (value: number, text: string) => (Number.isFinite(value) ? Number(value.toPrecision(12)) : text);
  const { expansion } = material;
  if (!("E" in material)) {
    return {
      E: either((y * (3 * x + 2 * y)) / (x + y), `${q}*(3*${p}+2*${q})/(${p}+${q})`),
      nu: either(x / (2 * (x + y)), `${p}/(2*(${p}+${q}))`),
      expansion,
    };
  }
  const mu = either(x / (2 * (1 + y)), `${p}/(2*(1+${q}))`);
  if (material.plane !== "stress") {
    return { lambda: either((x * y) / ((1 + y) * (1 - 2 * y)), `${p}*${q}/((1+${q})*(1-2*${q}))`), mu, expansion };
  }
  // The thermal stress is (2λ + 2μ) e in a thin plate, and (3λ + 2μ) e in plane strain.
  const thinned = (e: Datum) => either((Number(e) * (1 + y)) / (1 + 2 * y), `${operand(e)}*(1+${q})/(1+2*${q})`);
  return {
    lambda: either((x * y) / (1 - y * y), `${p}*${q}/(1-${q}^2)`),
    mu,
    expansion: expansion && thinned(expansion),
  };
}
