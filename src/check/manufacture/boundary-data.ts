import { difference, dot, ZERO } from "../../expression/algebra.ts";
import { type Context, compile } from "../../expression/compile.ts";
import { evaluate } from "../../expression/evaluate.ts";
import type { Expression } from "../../expression/tree.ts";
import { named } from "../../expression/tree.ts";
import { labelledSides, neighbours } from "../../mesh/facets.ts";
import { describePart, describePoint, type Mesh, type Part } from "../../mesh/mesh.ts";
import { normalNames } from "../../space/holders.ts";
import { VfemError } from "../../support/errors.ts";
import { normalFormula, type Side, sideOf, sidesOf } from "./borders.ts";
import type { Branch } from "./branches.ts";
import { nudged } from "./samples.ts";

/** The flux A ∇u − b u of one component, under each equation. */
export type Fluxes = Expression[][];

/** Formulas that differ by less than this share of their size are taken to agree. */
const AGREE = 1e-5;

/** The conormal derivative that a manufactured solution has on boundaries, and its jump across interfaces. */
export class BoundaryData {
  private readonly mesh: Mesh;
  private readonly context: Context;
  private readonly equationOf: Int32Array;
  private readonly branch: Branch;
  private readonly normal: Expression[];

  constructor(mesh: Mesh, context: Context, equationOf: Int32Array, branch: Branch) {
    this.mesh = mesh;
    this.context = context;
    this.equationOf = equationOf;
    this.branch = branch;
    // A user's own nx hides the normal, which then goes by n1.
    const { parameters, definitions, variables = [] } = context;
    const taken = [...Object.keys({ ...parameters, ...definitions }), ...variables];
    const names = normalNames(mesh.dim);
    this.normal = names.slice(-mesh.dim).map((numbered, p) => {
      const name = mesh.dim <= 3 && !taken.includes(names[p]) ? names[p] : numbered;
      if (taken.includes(name)) throw new VfemError("input", `Your "${name}" hides the normal. Rename it first.`);
      return named(name);
    });
  }

  /** The sum of the conormal derivatives out of the cells beside a part: what Neumann data must supply there. */
  conormal(part: Part, fluxes: Fluxes): Expression {
    const facets = sidesOf(this.mesh, part, this.equationOf);
    const [outer, inner] = [facets.filter((sides) => sides.length === 1), facets.filter((sides) => sides.length > 1)];
    const refuse = (why: string) =>
      new VfemError("input", `No single formula gives the flux through the label ${describePart(part)}: ${why}`);
    const advice = "Give it a Dirichlet condition, or split it into labels of their own.";
    const own = this.own(fluxes);
    const jumping = this.jumps(inner, own);
    if (jumping || this.jumps(inner, own, nudged(this.context))) {
      const source = outer.length === 0 && this.jumpAcross(part, inner, own);
      if (source) return source;
    }
    if (jumping) {
      const within = inner[0][0].equation === inner[0][1].equation;
      if (within) throw refuse("the flux jumps across it within one equation. Give each side its own.");
      if (this.switchesAt(inner, own))
        throw refuse("the formula switches there, and not by a condition that holds on one side alone.");
      throw refuse(`the flux jumps across it, and it is not one straight or round interface. ${advice}`);
    }
    if (outer.length === 0) return ZERO;
    if (inner.length > 0) throw refuse(`it lies partly inside the domain. ${advice}`);
    const [[{ equation }]] = outer;
    const others = outer.filter(([side]) => side.equation !== equation);
    const compared = others.map(([side]) => [side, { ...side, equation, normal: side.normal.map((n) => -n) }]);
    if (this.jumps(compared, fluxes)) throw refuse(`it borders regions with different operators. ${advice}`);
    return dot((others.length > 0 ? fluxes : own)[equation], this.normal);
  }

  /** Refuses an edge of the domain, or a jump of the flux between equations, that has no label to put data on. */
  refuseUnlabelled(fluxes: Fluxes): void {
    const { mesh, equationOf } = this;
    const labelled = new Set(labelledSides(mesh));
    const equation = (side: number) => (side < 0 ? -1 : equationOf[Math.floor(side / (mesh.d + 1))]);
    const bare: Side[][] = [];
    for (const [side, other] of neighbours(mesh).entries()) {
      if (equation(side) <= equation(other) || labelled.has(side)) continue;
      bare.push([side, other].filter((s) => equation(s) >= 0).map((s) => sideOf(mesh, s, equation(s))));
    }
    const found = this.jumps(bare, this.own(fluxes));
    if (!found) return;
    const place = describePoint(found.point, 4);
    throw new VfemError(
      "input",
      `This solution needs a flux at ${place}, where a region ends but the mesh has no label to put it on. ` +
        "Label that border, or choose a solution whose flux is continuous there.",
    );
  }

  private own(fluxes: Fluxes): Fluxes {
    return fluxes.map((flux, equation) => flux.map((component) => this.branch(component, equation)));
  }

  /** The jump of the flux across an interface between two equations, if one formula gives it. */
  private jumpAcross(part: Part, facets: Side[][], fluxes: Fluxes): Expression | undefined {
    const [first, second] = facets[0].map(({ equation }) => equation);
    const alike = first !== second && facets.every(([a, b]) => a.equation === first && b.equation === second);
    if (!alike || this.switchesAt(facets, fluxes)) return undefined;
    const firsts = facets.map(([side]) => side);
    const normal = normalFormula(this.mesh, part, firsts);
    const jump = fluxes[first].map((flux, p) => difference(flux, fluxes[second][p]));
    return normal && dot(normal, jump);
  }

  /** Whether one side's own formula jumps at these facets, so that it has no value on them. */
  private switchesAt(facets: Side[][], fluxes: Fluxes): boolean {
    const under = (k: number) => facets.map((sides) => sides.map((side) => ({ ...side, equation: sides[k].equation })));
    return [0, 1].some((k) => this.jumps(under(k), fluxes));
  }

  /** A facet, if there is one, at which the fluxes out of its sides do not add up to 0. */
  private jumps(facets: Side[][], fluxes: Fluxes, context = this.context): Side | undefined {
    const { dim } = this.mesh;
    const totals = new Map<Side, number>();
    let size = 0;
    for (const [equation, flux] of fluxes.entries()) {
      const sides = facets.flat().filter((side) => side.equation === equation);
      const samples = { count: sides.length, dim, points: Float64Array.from(sides.flatMap(({ point }) => point)) };
      for (const [p, component] of (sides.length > 0 ? flux : []).entries()) {
        for (const [k, value] of evaluate(compile(component, context), samples).entries()) {
          totals.set(sides[k], (totals.get(sides[k]) ?? 0) + value * sides[k].normal[p]);
          if (Number.isFinite(value)) size = Math.max(size, Math.abs(value));
        }
      }
    }
    const agree = (sides: Side[]) =>
      Math.abs(sides.reduce((sum, side) => sum + (totals.get(side) ?? 0), 0)) <= AGREE * size;
    return facets.find((sides) => !agree(sides))?.[0];
  }
}
