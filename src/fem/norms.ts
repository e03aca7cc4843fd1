import { type Mesh, range, simplexCount } from "../mesh/mesh.ts";
import { SimplexGeometry } from "../mesh/simplex.ts";
import { Field, measuresAt } from "../space/field.ts";
import { ruleOf } from "../space/quadrature.ts";
import { isList } from "./datum.ts";

/** One value a node, or a list of such components. Cells and nodes without a value (NaN) are left out. */
export type NodalValues = Float64Array | readonly Float64Array[];

/** ∫u² and ∫|∇u|². */
interface Squares {
  values: number;
  slopes: number;
}

const componentsOf = (mesh: Mesh, field: NodalValues): Field[] =>
  (isList(field) ? field : [field]).map((values) => new Field(mesh, values));

/** ∫u² = |T| (Σ u_i² + (Σ u_i)²) / (n(n+1)), and the gradient is constant on a cell. */
function addLinear({ mesh, values: u }: Field, squares: Squares): void {
  const { dim, d } = mesh;
  const cells = mesh.simplices[d];
  const n = d + 1;
  const geometry = new SimplexGeometry(mesh, d);
  for (let cell = 0; cell < simplexCount(mesh); cell++) {
    let sum = 0;
    let square = 0;
    for (let i = 0; i < n; i++) {
      sum += u[cells[cell * n + i]];
      square += u[cells[cell * n + i]] ** 2;
    }
    if (Number.isNaN(sum)) continue;
    geometry.load(cells, cell);
    squares.values += (geometry.measure * (square + sum * sum)) / (n * (n + 1));
    for (let p = 0; p < dim; p++) {
      let slope = 0;
      for (let i = 1; i < n; i++)
        slope += (u[cells[cell * n + i]] - u[cells[cell * n]]) * geometry.gradients[i * dim + p];
      squares.slopes += geometry.measure * slope * slope;
    }
  }
}

const CELLS_AT_A_TIME = 1024;

/** The rule is exact on straight cells. */
function addByQuadrature(field: Field, squares: Squares): void {
  const { mesh } = field;
  const { count, points, weights } = ruleOf(mesh.d, 5);
  for (let first = 0; first < simplexCount(mesh); first += CELLS_AT_A_TIME) {
    const members = range(first, Math.min(first + CELLS_AT_A_TIME, simplexCount(mesh)));
    const spots = { dimension: mesh.d, members, each: count, lambda: points };
    const measures = measuresAt(mesh, spots);
    const integral = (values: Float64Array) =>
      values.reduce(
        (sum, u, spot) => (Number.isNaN(u) ? sum : sum + weights[spot % count] * measures[spot] * u * u),
        0,
      );
    squares.values += integral(field.at(spots));
    for (const slopes of field.gradientAt(spots)) squares.slopes += integral(slopes);
  }
}

function squaresOf(mesh: Mesh, field: NodalValues): Squares {
  const squares = { values: 0, slopes: 0 };
  for (const component of componentsOf(mesh, field))
    (component.mesh.quadratic || mesh.axisymmetric ? addByQuadrature : addLinear)(component, squares);
  return squares;
}

export const normL2 = (mesh: Mesh, field: NodalValues): number => Math.sqrt(squaresOf(mesh, field).values);

/** √(∫ u² + |∇u|²) */
export function normH1(mesh: Mesh, field: NodalValues): number {
  const { values, slopes } = squaresOf(mesh, field);
  return Math.sqrt(values + slopes);
}

/** The largest absolute value of any component at any node. */
export function normMax(mesh: Mesh, field: NodalValues): number {
  let most = 0;
  for (const { values } of componentsOf(mesh, field)) {
    for (const value of values) if (Math.abs(value) > most) most = Math.abs(value);
  }
  return most;
}
