import { type Coefficient, meanOn, polynomialOf, sampleCount, tabulate, valueAt } from "../assembly/coefficient.ts";
import { type Kind, productsOf, type Slot, slot, type Term } from "../assembly/form.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { SimplexGeometry } from "../mesh/simplex.ts";
import { CellMap } from "../space/cell-map.ts";
import type { Space } from "../space/space.ts";
import { type Support, shapeElement, sizeOf } from "../space/support.ts";

/** One component's convection against its diffusion, one value a simplex. */
export interface Convection {
  /** The cell Péclet number |β| h / 2κ, with κ and the spacing h of the nodes taken along the flow β = b + c. */
  peclet: Float64Array;
  /** τ β, by axis, with τ = (h / 2|β|)(coth Pe − 1/Pe), which makes linear solutions in 1D exact at the nodes. */
  upwind: Float64Array[];
}

/** Undefined where the component is not convected. */
export function convectionOf(
  { mesh, degree }: Space,
  support: Support,
  terms: Term[],
  component: number,
): Convection | undefined {
  const own = terms.filter(({ row, column }) => row === component && column === component);
  const carriers = own.filter(({ kind }) => kind === "b" || kind === "c");
  if (carriers.length === 0) return undefined;
  const { dim } = mesh;
  const geometry = new SimplexGeometry(mesh, support.dimension);
  const peclet = new Float64Array(sizeOf(support));
  const upwind = Array.from({ length: dim }, () => new Float64Array(peclet.length));
  const beta = new Float64Array(dim);
  for (let s = 0; s < peclet.length; s++) {
    geometry.load(support.simplices, s);
    beta.fill(0);
    for (const { p, coefficient } of carriers) beta[p] += meanOn(coefficient, support, s);
    // `rate` is 2|β| / h, for the simplex's length along β over the degree.
    let [rate, square, diffusion] = [0, 0, 0];
    for (let i = 0; i <= support.dimension; i++) {
      let along = 0;
      for (let p = 0; p < dim; p++) along += beta[p] * geometry.gradients[i * dim + p];
      rate += degree * Math.abs(along);
    }
    if (!(rate > 0)) continue;
    for (let p = 0; p < dim; p++) square += beta[p] * beta[p];
    for (const { kind, p, q, coefficient } of own) {
      if (kind === "diffusion") diffusion += meanOn(coefficient, support, s);
      if (kind === "A") diffusion += (meanOn(coefficient, support, s) * beta[p] * beta[q]) / square;
    }
    const pe = diffusion > 0 ? square / (rate * diffusion) : Infinity;
    const tau = (pe < 1e-3 ? pe / 3 : 1 / Math.tanh(pe) - 1 / pe) / rate;
    peclet[s] = pe;
    for (let p = 0; p < dim; p++) upwind[p][s] = tau * beta[p];
  }
  return { peclet, upwind };
}

/** sign · ∂g/∂x_axis; undefined where g is constant on each simplex. */
function derivative(mesh: Mesh, support: Support, g: Coefficient, axis: number, sign: number): Coefficient | undefined {
  if (g.at === "constant" || g.at === "simplex") return undefined;
  const element = shapeElement(mesh, support.dimension);
  const lambda = g.at === "point" ? g.rule.points : element.nodes;
  const polynomial = polynomialOf(g, mesh, support);
  const map = new CellMap(mesh, support.dimension);
  let nodal: Float64Array = new Float64Array(0);
  return tabulate(g, support, (s, place) => {
    if (place === 0) {
      nodal = polynomial(s);
      map.load(support.members[s]);
    }
    const at = place * (support.dimension + 1);
    map.moveTo(lambda, at);
    let slope = 0;
    for (let i = 1; i < element.size; i++) slope += (nodal[i] - nodal[0]) * map.slope(element, i, axis, lambda, at);
    return sign * slope;
  });
}

/** sign · g · (a derivative of u), or the source: an addend of the equation itself, not of its weak form. */
interface Addend {
  column: number;
  u?: readonly number[];
  sign: number;
  coefficient: Coefficient;
}

/** Inside a simplex, ∫ g u ∂_p v = −∫ ∂_p (g u) v, for any derivative u. */
function strongForm(spaces: Space[], support: Support, term: Term): Addend[] {
  const { column, coefficient } = term;
  const { mesh, degree } = spaces[column];
  return productsOf(term, mesh.dim).flatMap(({ u, v, sign = 1 }): Addend[] => {
    if (v.length === 0) return [{ column, u, sign, coefficient }];
    const slope = derivative(mesh, support, coefficient, v[0], -sign);
    return [
      ...(u && u.length < degree ? [{ column, u: [...u, ...v], sign: -sign, coefficient }] : []),
      ...(slope ? [{ column, u, sign: 1, coefficient: slope }] : []),
    ];
  });
}

/** The kinds that test with ∂_p v, by the order of the derivative of u, and the signs that they have of their own. */
const TESTED: [Kind, number][] = [
  ["b", -1],
  ["A", 1],
  ["curvature", 1],
];

function testedSlot(row: number, p: number, { column, u }: Addend): [Slot, number] {
  if (!u) return [slot("flux", row, column, p), 1];
  const [kind, sign] = TESTED[u.length];
  return [slot(kind, row, column, p, ...u), sign];
}

/**
 * SUPG (Brooks and Hughes, 1982): Σ_T ∫ τ ⟨β, ∇v⟩ (L u − f), written as ordinary terms, so both backends have it.
 * `terms` give β and τ, and `tested` the addends of L u − f.
 */
export function streamlineTerms(spaces: Space[], support: Support, terms: Term[], tested = terms): Term[] {
  return [...new Set(terms.map(({ row }) => row))].flatMap((row) => {
    const upwind = convectionOf(spaces[row], support, terms, row)?.upwind;
    if (!upwind) return [];
    const strong = tested.filter((term) => term.row === row).flatMap((term) => strongForm(spaces, support, term));
    return strong.flatMap((addend) =>
      upwind.map((factors, p): Term => {
        const [where, sign] = testedSlot(row, p, addend);
        const n = sampleCount(addend.coefficient, support);
        const product = (s: number, i: number) =>
          sign * addend.sign * factors[s] * valueAt(addend.coefficient, support.simplices, n, s, i);
        return { ...where, coefficient: tabulate(addend.coefficient, support, product) };
      }),
    );
  });
}
