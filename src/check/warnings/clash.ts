import { forDirichletValues } from "../../fem/discretize.ts";
import { normMax } from "../../fem/norms.ts";
import { describeNode, describePart, type Part } from "../../mesh/mesh.ts";
import { conditionsByPart } from "../../problem/step.ts";
import { supportOf } from "../../space/support.ts";
import { formatNumber } from "../../support/words.ts";
import type { Finding, Subject } from "./finding.ts";

/** A jump below this share of the spread of the values is taken for a rounded constant, such as 3.14159. */
const LEAST_JUMP = 1e-3;

interface Held {
  part: Part;
  value: number;
}

/** `field` is the solution, if there is one yet. It tells sin(π) from a value that was meant. */
export function clash({ statement, discretization }: Subject, row: number, field?: Float64Array): Finding | undefined {
  const { mesh, components } = statement;
  const held = new Map<number, Held>();
  let worst: { node: number; jump: number; loser: Held; winner: Held } | undefined;
  let [low, high] = [Infinity, -Infinity];
  for (const [part, condition] of conditionsByPart(statement, row)) {
    if (!("dirichlet" in condition)) continue;
    const support = supportOf(mesh, part.dimension, part.members);
    forDirichletValues(statement, condition, support, (node, value) => {
      if (!discretization.active[node]) return;
      const winner = { part, value };
      const loser = held.get(node) ?? winner;
      const jump = Math.abs(winner.value - loser.value);
      if (jump > (worst?.jump ?? 0)) worst = { node, jump, loser, winner };
      [low, high] = [Math.min(low, winner.value), Math.max(high, winner.value)];
      held.set(node, winner);
    });
  }
  const size = field ? normMax(mesh, field) : Math.max(1e-4, high, -low);
  if (!worst || worst.jump <= LEAST_JUMP * (high - low) + 1e-10 * size) return undefined;
  const [first, second] = [worst.loser, worst.winner].map(
    ({ part, value }) => `${formatNumber(value)} on label ${describePart(part)}`,
  );
  return {
    kind: "clash",
    title: "Dirichlet values clash at a corner",
    value: worst.jump,
    text: `At ${describeNode(mesh, worst.node)}, ${components[row]} is to be ${first} and ${second}.`,
    lesson:
      "The later condition wins at that node, but the true solution jumps there: its gradient and the flux through " +
      "both labels grow without bound as the mesh is refined. Values away from the corner are sound. Make the two " +
      "agree, or leave a gap between them.",
  };
}
