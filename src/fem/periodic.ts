import { type Ties, tiesOf } from "../assembly/ties.ts";
import { describePart, type Part } from "../mesh/mesh.ts";
import { ABSENT, HELD } from "../solver/system.ts";
import { DisjointSets } from "../support/disjoint-sets.ts";
import { VfemError } from "../support/errors.ts";
import type { Periodicity, Statement } from "./statement.ts";

function refuseOtherCondition({ conditions, components }: Statement, { parts, component, path }: Periodicity): void {
  const taken = parts.find((part) => conditions.some((one) => one.component === component && one.parts.includes(part)));
  if (!taken) return;
  const reason = `${components[component]} is periodic on the label ${describePart(taken)}, and has another condition there.`;
  throw new VfemError("input", `${reason} Remove one, or narrow them by "components".`, { path });
}

/**
 * Ties the unknowns that periodic conditions make equal, through corners too, and marks the followers ABSENT in `fixed`.
 * An unknown with a Dirichlet value keeps it, and leads those that have none.
 */
export function tieUnknowns(statement: Statement, active: Uint8Array, fixed: Uint8Array): Ties | undefined {
  const { mesh, components, periodic = [] } = statement;
  if (periodic.length === 0) return undefined;
  const m = components.length;
  const sets = new DisjointSets(fixed.length);
  for (const periodicity of periodic) {
    refuseOtherCondition(statement, periodicity);
    const { partners, component } = periodicity;
    for (const [i, j] of partners) if (active[i] && active[j]) sets.join(i * m + component, j * m + component);
  }
  const held = new Map<number, number>();
  for (let u = fixed.lastIndexOf(HELD); u >= 0; u--) if (fixed[u] === HELD) held.set(sets.find(u), u);
  const leaders = new Uint32Array(fixed.length);
  for (let u = 0; u < fixed.length; u++) {
    const root = sets.find(u);
    const leader = fixed[u] === HELD ? u : (held.get(root) ?? root);
    leaders[u] = Math.floor(leader / m);
    if (leader !== u) fixed[u] = ABSENT;
  }
  return tiesOf(mesh, leaders);
}

/** The statement cut open: its periodic boundaries count as held, so what crosses them shows as a reaction. */
export function cutOpen(whole: Statement): Statement {
  const { periodic, ...statement } = whole;
  if (!periodic) return whole;
  const held = periodic.map(({ parts, component, path }) => ({
    dimension: parts[0].dimension,
    parts,
    component,
    dirichlet: { datum: 0, path },
  }));
  return { ...statement, conditions: [...held, ...statement.conditions] };
}

export const isPeriodic = ({ periodic = [] }: Pick<Statement, "periodic">, component: number, part: Part): boolean =>
  periodic.some((one) => one.component === component && one.parts.includes(part));
