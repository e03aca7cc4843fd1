import type { Ties } from "../../assembly/ties.ts";
import { range } from "../../mesh/mesh.ts";
import { Space } from "../../space/space.ts";
import { LONGEST_LIST } from "./data.ts";
import type { Setting } from "./step-script.ts";

/** Statements that give each follower of one component its leader. */
function leaderLines({ mesh, degrees, numbering }: Setting, { leaders }: Ties, a: number): string[] {
  const m = degrees.length;
  const space = new Space(mesh, degrees[a]);
  const leaderOf = (node: number) => leaders[node * m + a];
  const followers = range(0, leaders.length / m).filter((node) => leaderOf(node) !== node && space.hasUnknownAt(node));
  const tie = `leader[${numbering.unknown("from[k]", a)}] = ${numbering.unknown("to[k]", a)};`;
  return Array.from({ length: Math.ceil(followers.length / LONGEST_LIST) }, (_, k) => {
    const some = followers.subarray(LONGEST_LIST * k, LONGEST_LIST * (k + 1));
    const lists = `int[int] from = [${some.join(", ")}], to = [${some.map(leaderOf).join(", ")}];`;
    return `{ ${lists} for (int k = 0; k < from.n; k++) ${tie} }`;
  });
}

/**
 * Turns K and F into those of the periodic problem, and leaves the matrix `copy`. FreeFEM's own periodic spaces cannot
 * tie some fields and not others.
 */
export function tieLines(setting: Setting, ties: Ties): string[] {
  return [
    "// Periodic sides: the matrix copy gives each unknown the value of its leader, which is itself or its partner.",
    "int[int] self(0:F.n - 1), leader(0:F.n - 1);",
    ...setting.degrees.flatMap((_, a) => leaderLines(setting, ties, a)),
    "real[int] ones(F.n);",
    "ones = 1.;",
    "matrix copy = [self, leader, ones];",
    "copy.resize(F.n, F.n);",
    "{ matrix right = K*copy; K = copy'*right; real[int] whole = F; F = copy'*whole; }",
    "for (int i = 0; i < F.n; i++) if (leader[i] != i) K(i, i) = 1.;",
  ];
}
