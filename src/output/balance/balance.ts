import { isPeriodic } from "../../fem/periodic.ts";
import { isRadial, type Statement } from "../../fem/statement.ts";
import { axisNodes } from "../../mesh/axisymmetric.ts";
import { type Label, type Part, partsOf } from "../../mesh/mesh.ts";
import type { Problem } from "../../problem/schema.ts";
import {
  chooseStep,
  conditionsByPart,
  equationPatches,
  nodesIn,
  type Solved,
  type StepOption,
} from "../../problem/step.ts";
import { FREE, HELD } from "../../solver/system.ts";
import { inputs } from "./inputs.ts";
import { type ConditionKind, kindsOf } from "./kinds.ts";
import { claimed, type Ledger, ledgerOf } from "./ledger.ts";
import { reactionsByPart } from "./reactions.ts";
import { sidesInside } from "./sides.ts";

export interface LabelFlux extends Pick<Part, "dimension" | "label" | "name"> {
  condition: ConditionKind | "interface" | "periodic";
  /** ∫ (A∇u − b u)·n, the operator's conormal derivative: what flows in, or the force that the outside exerts. */
  flux: number;
}

/** One equation integrated over the domain. Every entry counts what enters, so they add up to `total`, which is 0. */
export interface FieldBalance {
  labels: LabelFlux[];
  /** ∫ f, with loads on edges and points. In a nonlinear step it is −∫ R, and takes in absorption and convection. */
  sources: number;
  /** −∫ a0 u */
  absorption: number;
  /** −∫ ⟨c, ∇u⟩ */
  convection: number;
  /** −∫ (M₁ ∂u/∂t + M₂ ∂²u/∂t²): what is being stored counts as leaving. It is 0 in a steady step. */
  stored: number;
  /** In a pure Neumann problem, the uniform source that the solver added to make the data compatible. */
  spread: number;
  total: number;
  /** The sum of the sizes of everything that enters or leaves, to judge `total` by. */
  turnover: number;
}

export interface BalanceOptions extends StepOption {
  /** Balance this region alone, with what crosses its interfaces. A border with no label is listed as −1. */
  region?: Label;
}

/** Boundaries of the domain with no condition. An interface is none, and nor is a label whose facets others decide. */
function freeBoundaries(statement: Statement, owners: Map<number, Part>[]): Part[] {
  const { mesh } = statement;
  const sidesOf = sidesInside(statement);
  const free = (s: number) => !owners[mesh.d - 1].has(s) && sidesOf(s) === 1;
  return partsOf(mesh, mesh.d - 1).filter(({ members }) => members.some(free));
}

function balanceOf(ledger: Ledger, row: number, complex: boolean): FieldBalance {
  const { statement, discretization, fields, reactions, floating, borders } = ledger;
  const { form, fixed } = discretization;
  const { mesh, patches } = form;
  const conditions = conditionsByPart(statement, row);
  const { owners, held, deciding } = claimed(discretization, conditions);
  const fluxes = reactionsByPart(ledger, row, held);
  const inside = { f: 0, a0: 0, c: 0 };
  const storage = ledger.storage();
  let [turnover, spread, stored] = [0, 0, 0];
  for (let u = row; u < reactions.length; u += form.m) {
    stored -= storage[u];
    turnover += Math.abs(storage[u]);
    if (fixed[u] === HELD) turnover += Math.abs(reactions[u]);
    if (fixed[u] === FREE && floating.includes(row)) spread += reactions[u];
  }
  for (const patch of equationPatches(discretization)) {
    inputs(form, patch, row, fields, (kind, _, amount) => {
      // The tangent's terms mean nothing apart.
      inside[statement.nonlinear ? "f" : kind] += amount;
      turnover += Math.abs(amount);
    });
  }
  for (const patch of patches.filter(({ origin }) => origin === "robin")) {
    inputs(form, patch, row, fields, (_, s, amount) => {
      const part = owners[patch.dimension].get(patch.members[s]) as Part;
      fluxes.set(part, (fluxes.get(part) ?? 0) + amount);
      turnover += Math.abs(amount);
    });
  }
  if (isRadial(statement, row)) {
    // What keeps the axis in place is the last of the hoop stress.
    const taken = new Set([...held].flatMap(([{ dimension }, members]) => nodesIn(mesh, dimension, members)));
    for (const node of axisNodes(mesh)) if (!taken.has(node)) inside.a0 += reactions[node * form.m + row];
  }
  const listed = new Set([...deciding, ...freeBoundaries(statement, owners)]);
  const kindOf = kindsOf(statement, row, complex);
  const labels = mesh.parts
    .filter((part) => listed.has(part))
    .map((part): LabelFlux => {
      const { members: _, ...named } = part;
      const stated = isPeriodic(ledger, row, part) ? "periodic" : kindOf(part);
      const condition = borders.includes(part) ? "interface" : stated;
      return { ...named, condition, flux: fluxes.get(part) ?? 0 };
    });
  const total = labels.reduce((sum, { flux }) => sum + flux, inside.f + inside.a0 + inside.c + stored);
  return {
    labels,
    sources: inside.f,
    absorption: inside.a0,
    convection: inside.c,
    stored,
    spread,
    total: total + spread,
    turnover,
  };
}

/**
 * The flux through each label beside the sources, for each field of a solve step. Through Dirichlet labels it is taken
 * from the residual of the equations there, not from the gradient, so the entries add up to the solver's accuracy.
 */
export function balance(problem: Problem, solved: Solved, options: BalanceOptions = {}): Record<string, FieldBalance> {
  const ledger = ledgerOf(problem, solved, options.step, options.region);
  const { complex = false } = chooseStep(problem, options.step).step;
  return Object.fromEntries(ledger.statement.components.map((name, row) => [name, balanceOf(ledger, row, complex)]));
}
