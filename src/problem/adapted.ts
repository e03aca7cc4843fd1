import { deflateSync, inflateSync } from "fflate";
import { type Mesh, range, simplexCount } from "../mesh/mesh.ts";
import { toRefine } from "../mesh/quadratic/quadratic.ts";
import { bisect } from "../mesh/refine/bisect.ts";
import { fromBase64, toBase64 } from "../support/base64.ts";
import { VfemError } from "../support/errors.ts";
import type { Pace } from "../support/pacer.ts";

/** One round of adaptive refinement: how many cells the mesh had, and which were marked, one bit a cell, deflated. */
export interface AdaptedRound {
  cells: number;
  marked: string;
}

export function adaptedRound(cells: number, marked: Iterable<number>): AdaptedRound {
  const bits = new Uint8Array(Math.ceil(cells / 8));
  for (const cell of marked) bits[cell >> 3] |= 1 << (cell & 7);
  return { cells, marked: toBase64(deflateSync(bits)) };
}

function markedCells({ cells, marked }: AdaptedRound): Uint32Array {
  const size = Math.ceil(cells / 8);
  try {
    // One byte to spare shows up data that go on too long, and no more than that is ever allocated.
    const bits = inflateSync(fromBase64(marked), { out: new Uint8Array(size + 1) });
    if (bits.length === size) return range(0, cells).filter((cell) => (bits[cell >> 3] >> (cell & 7)) & 1);
  } catch {
    // Reported below.
  }
  throw new VfemError("mesh", "The record of adaptive refinement is damaged. Remove it, and adapt again.", {
    path: ["adapted"],
  });
}

export const OUTDATED_NOTE =
  "The mesh has changed since it was adapted, so that refinement is left out. Undo the change, or adapt again.";

/**
 * Repeats the rounds on the mesh that they started from, which keeps its shapes editable and its curves known.
 * If they were made for another mesh, they are left out with a note.
 */
export async function replayRounds(
  start: Mesh,
  rounds: readonly AdaptedRound[],
  degree: number,
  pace: Pace,
): Promise<Mesh> {
  let mesh = start;
  for (const round of rounds) {
    if (round.cells !== simplexCount(mesh)) return { ...start, notes: [...start.notes, OUTDATED_NOTE] };
    await pace();
    mesh = bisect(toRefine(mesh, degree), markedCells(round)).mesh;
  }
  return mesh;
}
