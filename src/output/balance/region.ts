import type { Condition, Statement } from "../../fem/statement.ts";
import { labelledSides, neighbours, sideNodes } from "../../mesh/facets.ts";
import {
  findPart,
  type Label,
  type Mesh,
  nodeCount,
  type Part,
  partsOf,
  range,
  simplexCount,
} from "../../mesh/mesh.ts";
import { numberEdges } from "../../mesh/quadratic/edges.ts";
import { equationIndices, hasNode } from "../../problem/step.ts";
import { nodesOf } from "../../space/support.ts";
import { VfemError } from "../../support/errors.ts";

/** The mesh with these sides of its cells added to its labelled facets. */
function withFacets(mesh: Mesh, sides: Uint32Array): Mesh {
  const { d, simplices, quadratic } = mesh;
  const facets = new Uint32Array(simplices[d - 1].length + sides.length * d);
  facets.set(simplices[d - 1]);
  for (const [k, side] of sides.entries())
    sideNodes(simplices[d], d + 1, side, facets, simplices[d - 1].length + k * d);
  const widened = { ...mesh, simplices: simplices.with(d - 1, facets) };
  if (!quadratic) return widened;
  const linear = withFacets(quadratic.linear, sides);
  return { ...widened, quadratic: { ...quadratic, ...numberEdges(linear), linear } };
}

/**
 * A step's statement for one region alone. Its `borders` with the rest of the domain become Dirichlet parts, so that
 * what crosses them shows as a reaction: one for each label there, and one with the label −1 for what has none.
 */
export function restrictTo(statement: Statement, label: Label): { statement: Statement; borders: Part[] } {
  const { mesh, components } = statement;
  const { d } = mesh;
  const equationOf = equationIndices(statement, d);
  const inside = new Uint8Array(equationOf.length);
  const reached = new Uint8Array(nodeCount(mesh));
  for (const cell of findPart(mesh, d, label).members.filter((cell) => equationOf[cell] >= 0)) {
    inside[cell] = 1;
    for (const node of nodesOf(mesh, d, cell)) reached[node] = 1;
  }
  if (!inside.includes(1)) throw new VfemError("input", `The step has no equation in the region ${label}.`);

  const [across, sides] = [neighbours(mesh), labelledSides(mesh)];
  const cellOf = (side: number) => Math.floor(side / (d + 1));
  const crosses = (side: number) =>
    side >= 0 &&
    inside[cellOf(side)] > 0 &&
    across[side] >= 0 &&
    !inside[cellOf(across[side])] &&
    equationOf[cellOf(across[side])] >= 0;
  const labelled = new Set(sides);
  const bare = range(0, across.length).filter((side) => crosses(side) && !labelled.has(side));
  const known = simplexCount(mesh, d - 1);
  const borders: Part[] = [
    ...partsOf(mesh, d - 1).map((part) => ({
      ...part,
      members: part.members.filter((s) => crosses(sides[2 * s]) || crosses(sides[2 * s + 1])),
    })),
    { dimension: d - 1, label: -1, name: "other regions", members: range(known, known + bare.length) },
  ].filter(({ members }) => members.length > 0);

  const within = (part: Part) => (s: number) =>
    part.dimension === d ? inside[s] : !hasNode(mesh, part, s, (node) => !reached[node]);
  const equations = statement.equations.map((equation) => ({
    ...equation,
    parts: equation.parts.map((part) => ({ ...part, members: part.members.filter(within(part)) })),
  }));
  const held = components.map(
    (_, component): Condition => ({ dimension: d - 1, parts: borders, component, dirichlet: { datum: 0, path: [] } }),
  );
  const widened = { ...withFacets(mesh, bare), parts: [...mesh.parts, ...borders] };
  return {
    statement: { ...statement, mesh: widened, equations, conditions: [...held, ...statement.conditions] },
    borders,
  };
}
