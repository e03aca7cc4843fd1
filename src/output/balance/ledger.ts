import { floatingOf } from "../../fem/anchors.ts";
import { type Discretization, discretize, unknownsFrom } from "../../fem/discretize.ts";
import { cutOpen } from "../../fem/periodic.ts";
import { type Condition, RATES, type Statement } from "../../fem/statement.ts";
import { combine } from "../../fem/time/state.ts";
import { storageOf } from "../../fem/time/storage.ts";
import { type Label, nodeCount, type Part } from "../../mesh/mesh.ts";
import { onNodesOf } from "../../mesh/quadratic/quadratic.ts";
import { realProblem } from "../../problem/complex/real-problem.ts";
import { findReactions, findUnanchored, keptOf } from "../../problem/equilibrium.ts";
import type { Problem, SolveStep } from "../../problem/schema.ts";
import { chooseStep, hasNode, nodesIn, type Solved, statementOf, unknownsOf } from "../../problem/step.ts";
import { VfemError } from "../../support/errors.ts";
import { restrictTo } from "./region.ts";

/** A solved step, or one region of it, with all that its balance is drawn up from. */
export interface Ledger {
  statement: Statement;
  discretization: Discretization;
  fields: Float64Array[];
  /** K u − F, by unknown, and in a step with `time` the storage too. */
  reactions: Float64Array;
  /** M₁ ∂u/∂t + M₂ ∂²u/∂t², by unknown. It is assembled when it is asked for. */
  storage(): Float64Array;
  /** The components that the solver gave zero mean. */
  floating: number[];
  /** Where a region meets the rest of the domain. */
  borders: Part[];
  /** The periodic conditions, which `statement` has as held boundaries. */
  periodic: Statement["periodic"];
}

/** Mass holds a field in place, whatever its conditions. */
const ANCHORED = { shiftable: [], conserved: [] };

function storageIn(
  step: SolveStep,
  statement: Statement,
  discretization: Discretization,
  { rates }: Solved,
): Float64Array {
  if (!step.time) return new Float64Array(discretization.fixed.length);
  if (!rates) throw new VfemError("input", 'The balance of a step with "time" needs the "rates" of its result.');
  const { mesh } = statement;
  const [dt, dtt] = RATES.map((rate) => {
    const fields = step.solve.map((name) =>
      onNodesOf(mesh, rates[`${rate}(${name})`] ?? new Float64Array(nodeCount(mesh))),
    );
    return unknownsFrom(discretization, fields);
  });
  return storageOf(statement, { dt, dtt }, step.time.scheme === "forward-euler");
}

export function ledgerOf(stated: Problem, solved: Solved, wanted?: number, region?: Label): Ledger {
  const problem = realProblem(stated);
  const { index, step } = chooseStep(problem, wanted);
  if (step.modes) {
    const reason = 'A step with "modes" has no sources and no size of its own, so it has no balance and no flux.';
    throw new VfemError("input", reason, { path: ["steps", index, "modes"] });
  }
  const fields = unknownsOf(step, solved);
  const whole = statementOf(problem, index, solved);
  const open = cutOpen(whole);
  const { statement, borders } = region === undefined ? { statement: open, borders: [] } : restrictTo(open, region);
  const discretization = discretize(statement);
  const kept = keptOf(problem, index, solved);
  let stored: Float64Array | undefined;
  const storage = () => {
    stored ??= storageIn(step, statement, discretization, solved);
    return stored;
  };
  const reactions =
    (statement === whole && kept?.reactions) || combine([1, findReactions(discretization, fields)], [1, storage()]);
  const unanchored =
    kept?.unanchored ??
    (step.time ? ANCHORED : findUnanchored(statement === whole ? discretization : discretize(whole)));
  return {
    statement,
    discretization,
    fields,
    reactions,
    storage,
    floating: floatingOf(unanchored),
    borders,
    periodic: whole.periodic,
  };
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
