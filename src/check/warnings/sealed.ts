import { coordinateNames } from "../../expression/tree.ts";
import { isPeriodic } from "../../fem/periodic.ts";
import { liesOnAxis } from "../../mesh/axisymmetric.ts";
import { labelledSides } from "../../mesh/facets.ts";
import { partsOf } from "../../mesh/mesh.ts";
import type { Flow } from "../../problem/flow.ts";
import { conditionsByPart } from "../../problem/step.ts";
import { maxAbs } from "../../solver/vectors.ts";
import { nodesOf, supportOf } from "../../space/support.ts";
import { sideOf } from "../manufacture/borders.ts";
import type { Finding, Subject } from "./finding.ts";

/** A wall that moves along a curve crosses its straight facets by less than this share of the greatest speed. */
const TANGENTIAL = 0.05;

/** Whether the velocity is given on every boundary, and lies along it. */
function isClosed({ statement, discretization: { prescribed } }: Subject, velocity: string[]): boolean {
  const { mesh, components } = statement;
  const { d } = mesh;
  const rows = velocity.map((name) => components.indexOf(name));
  const holding = rows.map((row) => conditionsByPart(statement, row));
  const most = TANGENTIAL * maxAbs(prescribed.filter((_, k) => rows.includes(k % components.length)));
  const sides = labelledSides(mesh);
  const crosses = (facet: number) => {
    const { normal } = sideOf(mesh, sides[2 * facet], 0);
    const across = (node: number) =>
      rows.reduce((sum, row, p) => sum + prescribed[node * components.length + row] * normal[p], 0);
    const nodes = nodesOf(mesh, d - 1, facet);
    return Math.abs(nodes.reduce((sum, node) => sum + across(node), 0)) > nodes.length * most;
  };
  return partsOf(mesh, d - 1).every((part) => {
    const outer = part.members.filter((facet) => sides[2 * facet] >= 0 && sides[2 * facet + 1] < 0);
    if (rows.every((row) => isPeriodic(statement, row, part))) return true;
    const held = holding.every((conditions) => "dirichlet" in (conditions.get(part) ?? {}));
    return (
      outer.length === 0 || liesOnAxis(mesh, supportOf(mesh, d - 1, outer).nodes) || (held && !outer.some(crosses))
    );
  });
}

/** Continuity written as div(…) has the velocity for its flux, and with no condition a flux through a boundary is 0. */
export function sealed(subject: Subject, flow: Flow | undefined): Finding | undefined {
  if (!flow) return undefined;
  const { components, conditions } = subject.statement;
  const { velocity, pressure } = flow;
  const row = components.indexOf(pressure);
  const inFlux = subject.patches.some(({ terms }) => terms.some((term) => term.row === row && term.kind === "b"));
  if (!inFlux || conditions.some(({ component }) => component === row) || isClosed(subject, velocity)) return undefined;
  const line = coordinateNames(velocity.length).map((axis, p) => `d${axis}(${velocity[p]})`);
  return {
    kind: "sealed",
    title: "This form of continuity closes the boundary",
    value: 0,
    text: `The equation for ${pressure} lets nothing cross the boundary. Write it as ${line.join(" + ")} = 0.`,
    lesson:
      "What stands inside div is a flux, and where a field has no condition its flux through the boundary is 0. Here " +
      `that flux is (${velocity.join(", ")}), so what should come in turns into a source, and an opening into a wall. First derivatives ` +
      "outside div carry no such condition.",
  };
}
