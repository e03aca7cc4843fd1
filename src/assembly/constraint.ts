import type { Mesh } from "../mesh/mesh.ts";
import type { Constraint, PressureOperators } from "../solver/saddle/constraint.ts";
import { Space } from "../space/space.ts";
import { sizeOf, supportOf } from "../space/support.ts";
import { indices } from "../support/numbers.ts";
import { assemble, assembleLoad } from "./assemble.ts";
import { meanOn } from "./coefficient.ts";
import { type Form, isLoad, type Patch, type Slot, slot, type Term } from "./form.ts";
import { cornerLeaders, type Ties, tiesOf } from "./ties.ts";

const isFirstOrder = ({ kind }: Slot) => kind === "b" || kind === "c";
const isSecondOrder = ({ kind }: Slot) => kind === "A" || kind === "diffusion";

/** The coefficients that `PressureOperators` names, as their means over each cell of a patch and over the velocities. */
function coefficientsOn(patch: Patch, multiplier: number, velocities: number[], dim: number) {
  const sumOf = (share: (term: Term) => number | boolean) => {
    const sums = new Float64Array(sizeOf(patch));
    for (const term of patch.terms) {
      const factor = Number(share(term));
      for (let s = 0; factor !== 0 && s < sums.length; s++) sums[s] += factor * meanOn(term.coefficient, patch, s);
    }
    return sums;
  };
  const meanOf = (share: (term: Term) => number | boolean) =>
    sumOf((term) =>
      term.row === term.column && velocities.includes(term.row) ? Number(share(term)) / velocities.length : 0,
    );
  const beta = new Float64Array(sizeOf(patch));
  for (const a of velocities) {
    for (const axis of indices(dim)) {
      const block = (row: number, column: number) =>
        sumOf((term) => isFirstOrder(term) && term.row === row && term.column === column && term.p === axis);
      const [gradient, divergence] = [block(a, multiplier), block(multiplier, a)];
      for (let s = 0; s < beta.length; s++) beta[s] += (gradient[s] * divergence[s]) / dim;
    }
  }
  const nu = meanOf(({ kind, p, q }) => (kind === "A" && p === q ? 1 / dim : kind === "diffusion"));
  const c = sumOf(({ kind, row, column }) => kind === "a0" && row === multiplier && column === multiplier);
  return {
    beta,
    schur: beta.map((value, s) => value / nu[s] + c[s]),
    sigma: meanOf(({ kind }) => kind === "a0"),
    w: indices(dim).map((axis) => meanOf((term) => isFirstOrder(term) && term.p === axis)),
  };
}

function pressureOperators(
  mesh: Mesh,
  domain: Patch[],
  multiplier: number,
  velocities: number[],
  ties?: Ties,
): PressureOperators {
  const all = domain.map((patch) => coefficientsOn(patch, multiplier, velocities, mesh.dim));
  const formOf = (termsOf: (own: (typeof all)[number]) => [Slot, Float64Array][]): Form => ({
    mesh,
    m: 1,
    ties,
    spaces: [new Space(mesh, 1)],
    patches: domain.map(({ dimension, members }, k) => ({
      ...supportOf(mesh, dimension, members),
      origin: "equation",
      terms: termsOf(all[k]).map(([place, values]) => ({ ...place, coefficient: { at: "simplex", values } })),
    })),
  });
  return {
    viscousMass: assemble(formOf(({ schur }) => [[slot("a0"), schur]])).matrix,
    laplacian: assemble(formOf(({ beta }) => [[slot("diffusion"), beta.map(() => 1)]])).matrix,
    convection: assemble(formOf(({ w }) => w.map((values, axis) => [slot("b", 0, 0, axis), values]))).matrix,
    reaction: assembleLoad(formOf(({ sigma }) => [[slot("f"), sigma]])),
    coupling: assembleLoad(formOf(({ beta }) => [[slot("f"), beta]])),
    volumes: assembleLoad(formOf(({ beta }) => [[slot("f"), beta.map(() => 1)]])),
  };
}

/** The form's one linear field that does not diffuse, and whose equation is a divergence of quadratic fields that do. */
export function constraintOf({ mesh, m, spaces, patches, ties }: Form): Constraint | undefined {
  const domain = patches.filter(({ origin, dimension }) => origin === "equation" && dimension === mesh.dim);
  const terms = domain.flatMap((patch) => patch.terms).filter((term) => !isLoad(term));
  const has = (test: (term: Term) => boolean, row: number, column: number) =>
    terms.some((term) => term.row === row && term.column === column && test(term));
  const [multiplier, ...more] = indices(m).filter((a) => !has(isSecondOrder, a, a));
  const linear = mesh.quadratic?.linear;
  if (!linear || multiplier === undefined || more.length > 0 || spaces[multiplier].degree !== 1) return undefined;
  const velocities = indices(m).filter((a) => has(isFirstOrder, a, multiplier) && has(isFirstOrder, multiplier, a));
  if (velocities.length === 0 || velocities.some((a) => spaces[a].degree === 1)) return undefined;
  const convected = velocities.some((a) => has(isFirstOrder, a, a));
  return {
    multiplier,
    velocities,
    convected,
    operators: () =>
      pressureOperators(
        linear,
        domain,
        multiplier,
        velocities,
        ties && tiesOf(linear, cornerLeaders(mesh, ties, m, multiplier)),
      ),
  };
}
