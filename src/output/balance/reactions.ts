import { polynomialOf } from "../../assembly/coefficient.ts";
import { type Patch, productsOf, type Term } from "../../assembly/form.ts";
import { labelledSides } from "../../mesh/facets.ts";
import { type Mesh, nodeCount } from "../../mesh/mesh.ts";
import { SimplexGeometry } from "../../mesh/simplex.ts";
import { equationPatches, nodesIn } from "../../problem/step.ts";
import { ABSENT } from "../../solver/system.ts";
import { CellMap } from "../../space/cell-map.ts";
import { Field } from "../../space/field.ts";
import { ruleOf } from "../../space/quadrature.ts";
import { ringOf } from "../../space/ring.ts";
import { nodesOf, shapeElement } from "../../space/support.ts";
import type { Ledger } from "./ledger.ts";

/** Some simplices with a Dirichlet condition. */
interface Holder {
  dimension: number;
}

/** Where `member` is in an ascending list, or −1. */
function positionOf(members: Uint32Array, member: number): number {
  let [low, high] = [0, members.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (members[middle] < member) low = middle + 1;
    else high = middle;
  }
  return members[low] === member ? low : -1;
}

/** Gives ∫ ⟨A ∇u − b u, n⟩ φ over a side of a patch's cell, from that cell alone, for the basis function φ of a node. */
function sideFluxes({ discretization: { form }, fields }: Ledger, patch: Patch, row: number) {
  const { mesh } = form;
  const { d, dim } = mesh;
  const [shape, element] = [shapeElement(mesh, d), form.spaces[row].element(d)];
  const map = new CellMap(mesh, d);
  const ring = ringOf(mesh, d);
  const terms = patch.terms.filter((term) => term.row === row && productsOf(term, dim)[0].v.length > 0);
  const polynomials = new Map<Term, (s: number) => Float64Array>(
    terms.map((term) => [term, polynomialOf(term.coefficient, mesh, patch)]),
  );

  /** |F| ⟨A ∇u − b u, n⟩ at a point, where |F| n = −d |T| ∇λ of the opposite corner. */
  const fluxAt = (s: number, opposite: number, lambda: Float64Array) => {
    const spots = { dimension: d, members: patch.members.subarray(s, s + 1), each: 1, lambda };
    map.moveTo(lambda);
    let along = 0;
    for (const [term, polynomial] of polynomials) {
      const g = polynomial(s).reduce((sum, value, i) => sum + value * shape.value(i, lambda, 0), 0);
      for (const { u, v, sign = 1 } of productsOf(term, dim)) {
        const trial = u ? new Field(mesh, fields[term.column]).at(spots, u)[0] : -1;
        along += sign * g * trial * map.gradients[opposite * dim + v[0]];
      }
    }
    return -d * map.measure * ring(patch.members[s], lambda) * along;
  };

  return (s: number, opposite: number, node: number): number => {
    const i = nodesOf(mesh, d, patch.members[s]).indexOf(node);
    map.load(patch.members[s]);
    // For a hat function the value at its own node is enough.
    if (!mesh.quadratic) return fluxAt(s, opposite, shape.nodes.subarray(i * (d + 1), (i + 1) * (d + 1))) / d;
    const { points, weights } = ruleOf(d - 1, 2 * shape.degree);
    return weights.reduce((sum, weight, q) => {
      const lambda = Float64Array.from([...points.subarray(q * d, (q + 1) * d)].toSpliced(opposite, 0, 0));
      return sum + weight * element.value(i, lambda, 0) * fluxAt(s, opposite, lambda);
    }, 0);
  };
}

/** A Dirichlet simplex's claim on the reaction at one of its nodes. */
interface Claim<H> {
  holder: H;
  /** What the cells beside it say flows through, if it is a facet. */
  guess: number;
  weight: number;
}

function claimsOf<H extends Holder>(
  mesh: Mesh,
  held: Map<H, Uint32Array>,
  guess: (facet: number, node: number) => number,
) {
  const claims = new Map<number, Claim<H>[]>();
  for (const [holder, members] of held) {
    const { dimension } = holder;
    const geometry = new SimplexGeometry(mesh, dimension);
    for (const s of members) {
      geometry.load(mesh.simplices[dimension], s);
      for (const node of nodesOf(mesh, dimension, s)) {
        const claim = { holder, weight: geometry.measure, guess: dimension === mesh.d - 1 ? guess(s, node) : 0 };
        if (!claims.get(node)?.push(claim)) claims.set(node, [claim]);
      }
    }
  }
  return claims;
}

/**
 * Hands one component's reactions to the Dirichlet parts, of which `held` gives the simplices. Where parts share a node,
 * each gets what the cells beside it say, and the rest of the reaction is divided by measure. Equal shares would be
 * wrong by O(h) at every corner.
 */
export function reactionsByPart<H extends Holder>(
  ledger: Ledger,
  component: number,
  held: Map<H, Uint32Array>,
): Map<H, number> {
  const { discretization, reactions } = ledger;
  const { mesh, m } = discretization.form;
  const n = mesh.d + 1;
  const absent = (node: number) => discretization.fixed[node * m + component] === ABSENT;
  const patches = equationPatches(discretization)
    .filter(({ dimension }) => dimension === mesh.d)
    .map((patch) => ({ members: patch.members, sideFlux: sideFluxes(ledger, patch, component) }));
  const partsAt = new Uint8Array(nodeCount(mesh));
  for (const [{ dimension: k }, members] of held) {
    for (const node of nodesIn(mesh, k, members)) partsAt[node] = Math.min(2, partsAt[node] + 1);
  }
  const guess = (facet: number, node: number) => {
    let sum = 0;
    for (const side of partsAt[node] > 1 && !absent(node)
      ? labelledSides(mesh).subarray(2 * facet, 2 * facet + 2)
      : []) {
      for (const { members, sideFlux } of side < 0 ? [] : patches) {
        const s = positionOf(members, Math.floor(side / n));
        if (s >= 0) sum += sideFlux(s, side % n, node);
      }
    }
    return sum;
  };
  const totals = new Map([...held.keys()].map((holder) => [holder, 0]));
  for (const [node, all] of claimsOf(mesh, held, guess)) {
    if (absent(node)) continue;
    // Measures of different dimensions do not compare: a point on a held side carries nothing of its own.
    const top = Math.max(...all.map(({ holder }) => holder.dimension));
    const claims = all.filter(({ holder }) => holder.dimension === top);
    const rest = claims.reduce((sum, claim) => sum - claim.guess, reactions[node * m + component]);
    const weight = claims.reduce((sum, claim) => sum + claim.weight, 0);
    for (const claim of claims) {
      totals.set(claim.holder, (totals.get(claim.holder) as number) + claim.guess + (rest * claim.weight) / weight);
    }
  }
  return totals;
}
