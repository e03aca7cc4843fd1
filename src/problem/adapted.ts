import { deflateSync, inflateSync } from "fflate";
import { type Mesh, range, simplexCount } from "../mesh/mesh.ts";
import { toRefine } from "../mesh/quadratic/quadratic.ts";
import { bisect } from "../mesh/refine/bisect.ts";
import { fromBase64, toBase64 } from "../support/base64.ts";
import { withEngineMath } from "../support/elementary.ts";
import { VfemError } from "../support/errors.ts";
import { type Pace, pacer } from "../support/pacer.ts";

/** One round of adaptive refinement: how many cells the mesh had, and which were marked, one bit a cell, deflated. */
export interface AdaptedRound {
  cells: number;
  marked: string;
  /** Set if the mesh was made with `elementary`. Without it, the round was made with its engine's own functions. */
  portable?: true;
}

export function adaptedRound(cells: number, marked: Iterable<number>): AdaptedRound {
  const bits = new Uint8Array(Math.ceil(cells / 8));
  for (const cell of marked) bits[cell >> 3] |= 1 << (cell & 7);
  return { cells, marked: toBase64(deflateSync(bits)), portable: true };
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

/** Gives nothing if the rounds were made for another mesh. */
async function replay(
  start: Mesh,
  rounds: readonly AdaptedRound[],
  degree: number,
  pace: Pace,
): Promise<Mesh | undefined> {
  let mesh = start;
  for (const round of rounds) {
    if (round.cells !== simplexCount(mesh)) return undefined;
    await pace();
    mesh = bisect(toRefine(mesh, degree), markedCells(round)).mesh;
  }
  return mesh;
}

/**
 * Builds a mesh and repeats the rounds on it, which keeps its shapes editable and its curves known. If they were made for
 * another mesh, they are left out with a note.
 *
 * Rounds that are not portable are tried with this engine's functions first, which is exact if it made them. Failing that
 * the portable ones serve, since they repeat Node's.
 */
export async function adaptedMesh(
  build: (signal?: AbortSignal) => Promise<Mesh>,
  rounds: readonly AdaptedRound[],
  { degree = 1, signal }: { degree?: number; signal?: AbortSignal },
): Promise<Mesh> {
  const pace = pacer(signal);
  const older = rounds.findLastIndex(({ portable }) => !portable) + 1;
  if (older > 0) {
    await pace();
    // With no signal, nothing yields to other work while the functions are swapped.
    const native = await withEngineMath(async () => replay(await build(), rounds.slice(0, older), degree, pacer()));
    const mesh = native && (await replay(native, rounds.slice(older), degree, pace));
    if (mesh) return mesh;
  }
  const start = await build(signal);
  return (await replay(start, rounds, degree, pace)) ?? { ...start, notes: [...start.notes, OUTDATED_NOTE] };
}
