import { floatingOf } from "../../fem/anchors.ts";
import { type Discretization, discretize } from "../../fem/discretize.ts";
import type { Condition, Statement } from "../../fem/statement.ts";
import type { Label, Part } from "../../mesh/mesh.ts";
import { findReactions, findUnanchored, keptOf } from "../../problem/equilibrium.ts";
import type { Problem } from "../../problem/schema.ts";
import { chooseStep, hasNode, nodesIn, type Solved, statementOf, unknownsOf } from "../../problem/step.ts";
import { restrictTo } from "./region.ts";

/** A solved step, or one region of it, with all that its balance is drawn up from. */
export interface Ledger {
  statement: Statement;
  discretization: Discretization;
  fields: Float64Array[];
  /** K u − F, by unknown. */
  reactions: Float64Array;
  /** The components that the solver gave zero mean. */
  floating: number[];
  /** Where a region meets the rest of the domain. */
  borders: Part[];
}

export function ledgerOf(problem: Problem, solved: Solved, wanted?: number, region?: Label): Ledger {
  const { index, step } = chooseStep(problem, wanted);
  const fields = unknownsOf(step, solved);
  const whole = statementOf(problem, index, solved);
  const { statement, borders } = region === undefined ? { statement: whole, borders: [] } : restrictTo(whole, region);
  const discretization = discretize(statement);
  const kept = keptOf(problem, index, solved);
  const reactions = (statement === whole && kept?.reactions) || findReactions(discretization, fields);
  const unanchored = kept?.unanchored ?? findUnanchored(statement === whole ? discretization : discretize(whole));
  return { statement, discretization, fields, reactions, floating: floatingOf(unanchored), borders };
}

/** The ledgers of one solution, each drawn up once. */
export class Ledgers {
  private readonly known = new Map<string, Ledger>();
  private readonly make: (step: number, region?: Label) => Ledger;

  constructor(problem: Problem, solved: Solved) {
    this.make = (step, region) => ledgerOf(problem, solved, step, region);
  }

  of(step: number, region?: Label): Ledger {
    const key = JSON.stringify([step, region]);
    if (!this.known.has(key)) this.known.set(key, this.make(step, region));
    return this.known.get(key) as Ledger;
  }
}

/**
 * The part whose condition decides each simplex: Dirichlet beats Robin, and later beats earlier. A Dirichlet simplex
 * outside the domain still holds the nodes at which it touches, and counts where no simplex inside does.
 */
export function claimed({ form: { mesh }, active }: Discretization, conditions: Map<Part, Condition>) {
  const owners = mesh.simplices.map(() => new Map<number, Part>());
  const ordered = [...conditions].sort(([, a], [, b]) => Number("dirichlet" in a) - Number("dirichlet" in b));
  for (const [part] of ordered) for (const s of part.members) owners[part.dimension].set(s, part);
  const owned = (part: Part) => part.members.filter((s) => owners[part.dimension].get(s) === part);
  const within = (part: Part, s: number) => !hasNode(mesh, part, s, (node) => !active[node]);
  const holding = ordered.filter(([, condition]) => "dirichlet" in condition).map(([part]) => part);
  const inside = (part: Part) => owned(part).filter((s) => within(part, s));
  const taken = new Set(holding.flatMap((part) => nodesIn(mesh, part.dimension, inside(part))));
  const holds = (part: Part, s: number) =>
    within(part, s) || hasNode(mesh, part, s, (node) => active[node] > 0 && !taken.has(node));
  const held = new Map(holding.map((part) => [part, owned(part).filter((s) => holds(part, s))]));
  const deciding = ordered.map(([part]) => part).filter((part) => (held.get(part) ?? inside(part)).length > 0);
  return { owners, held, deciding };
}
