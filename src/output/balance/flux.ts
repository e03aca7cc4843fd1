import { conditionsByPart } from "../../problem/step.ts";
import { VfemError } from "../../support/errors.ts";
import { inputs } from "./inputs.ts";
import { claimed, type Ledger } from "./ledger.ts";
import { reactionsByPart } from "./reactions.ts";
import { sidesInside } from "./sides.ts";

/** What leaves one side of an interface enters the other, so without a side the answer would be a misleading 0. */
function refuseInterface({ statement }: Ledger, facets: Uint32Array): void {
  const sidesOf = sidesInside(statement);
  if (!facets.some((s) => sidesOf(s) === 2)) return;
  const reason =
    'This label runs through the domain, so a flux needs a side: add "region" with the region that it enters.';
  throw new VfemError("input", reason, { path: ["labels"] });
}

/** What enters through some labelled simplices, whichever labels their conditions were stated on. */
export function fluxThrough(ledger: Ledger, row: number, dimension: number, members: Uint32Array): number {
  const { statement, discretization, fields } = ledger;
  const { form } = discretization;
  const { owners, held } = claimed(discretization, conditionsByPart(statement, row));
  const bare = members.filter((s) => !owners[dimension].has(s));
  if (dimension === form.mesh.d - 1) refuseInterface(ledger, bare);

  const chosen = new Set(members);
  const shares = new Map<{ dimension: number; counts: boolean }, Uint32Array>();
  for (const [part, simplices] of held) {
    const counts = (s: number) => part.dimension === dimension && chosen.has(s);
    shares.set({ dimension: part.dimension, counts: true }, simplices.filter(counts));
    shares.set(
      { dimension: part.dimension, counts: false },
      simplices.filter((s) => !counts(s)),
    );
  }
  let flux = 0;
  for (const [{ counts }, amount] of reactionsByPart(ledger, row, shares)) if (counts) flux += amount;
  for (const patch of form.patches.filter((patch) => patch.origin === "robin" && patch.dimension === dimension)) {
    inputs(form, patch, row, fields, (_, s, amount) => {
      if (chosen.has(patch.members[s])) flux += amount;
    });
  }
  return flux;
}
