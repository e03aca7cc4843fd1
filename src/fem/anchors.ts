import type { Form } from "../assembly/form.ts";
import { Modes, rotationForce } from "../solver/modes.ts";
import { diagonalEntries } from "../solver/sparse.ts";
import { FREE, HELD, type LinearSystem } from "../solver/system.ts";
import { norm } from "../solver/vectors.ts";
import { VfemError } from "../support/errors.ts";
import { listOf } from "../support/words.ts";
import type { Discretization } from "./discretize.ts";
import { findPieces, isChain, placeOf, rigidPieces } from "./pieces.ts";

/** The components that are fixed only up to a constant, or whose equations add up to 0 = total source. */
export interface Unanchored {
  /** Adding a constant changes nothing. */
  shiftable: number[];
  /** Testing with a constant leaves no unknown. */
  conserved: number[];
  /** Parts of an elastic body meet only at a node or an edge, so it may be a mechanism. */
  hinged?: boolean;
}

/** The components that the solver gives zero mean. */
export const floatingOf = ({ shiftable, conserved }: Unanchored): number[] =>
  shiftable.length > conserved.length ? shiftable : conserved;

/** A share of a constraint that is smaller than this is rounding. */
const NEGLIGIBLE = 1e-8;

/** An orthonormal basis of the constraints that one piece of the domain puts on its modes. */
class Constraints {
  private readonly basis: Float64Array[] = [];

  get rank(): number {
    return this.basis.length;
  }

  /** Overwrites `row`. */
  add(row: Float64Array): void {
    let before = 0;
    for (let k = 0; k < row.length; k++) before = Math.max(before, Math.abs(row[k]));
    if (before === 0) return;
    for (const earlier of this.basis) {
      let along = 0;
      for (let k = 0; k < row.length; k++) along += row[k] * earlier[k];
      for (let k = 0; k < row.length; k++) row[k] -= along * earlier[k];
    }
    const after = norm(row);
    if (after > NEGLIGIBLE * before) this.basis.push(row.map((value) => value / after));
  }

  /** Whether mode k meets every constraint. */
  allows(k: number): boolean {
    return this.basis.every((row) => Math.abs(row[k]) < NEGLIGIBLE);
  }
}

/** Sums that cancel to this share of their entries are 0 but for rounding. */
const CANCELLED = 1e-11;

/**
 * What a constant in component b does to row a of a node. Without an a0 in that block it is ∫ b·∇v, which for a
 * pressure cancels at every inner node.
 */
function rowSums({ matrix }: LinearSystem, { patches }: Form): (i: number, a: number, b: number) => number {
  const { start, columns, values, width: m } = matrix;
  const own = diagonalEntries(matrix);
  const reacting = new Set(
    patches.flatMap(({ terms }) => terms.flatMap((t) => (t.kind === "a0" ? t.row * m + t.column : []))),
  );
  return (i, a, b) => {
    const sum = values[(own[i] * m + a) * m + b];
    if (sum === 0 || a === b || reacting.has(a * m + b)) return sum;
    // On a regular mesh a corner's own entries may all cancel too, so its neighbours' give the scale.
    for (let e = start[i]; e < start[i + 1]; e++) {
      for (let f = start[columns[e]]; f < start[columns[e] + 1]; f++) {
        if (Math.abs(sum) <= CANCELLED * Math.abs(values[(f * m + a) * m + b])) return 0;
      }
    }
    return sum;
  };
}

/** Gives each piece the constraints of its held unknowns and of its reactions. With no `pieceOf`, all is piece 0. */
function constrain(
  system: LinearSystem,
  form: Form,
  modes: Modes,
  pieceOf: Uint32Array | undefined,
  pieces: Map<number, Constraints>,
): void {
  const { matrix, fixed } = system;
  const m = matrix.width;
  const rowSum = rowSums(system, form);
  const [row, mode] = [new Float64Array(modes.count), new Float64Array(modes.count)];
  // Dirichlet values go first, since they usually settle the matter.
  for (const kind of [HELD, FREE]) {
    if ([...pieces.values()].every(({ rank }) => rank === modes.count)) return;
    let [piece, constraints] = [-1, pieces.get(-1)];
    for (let u = 0; u < fixed.length; u++) {
      if (fixed[u] !== kind) continue;
      const i = Math.floor(u / m);
      const a = u % m;
      const here = pieceOf ? pieceOf[i] : 0;
      if (here !== piece) [piece, constraints] = [here, pieces.get(here)];
      if (pieces.size === 1 && constraints?.rank === modes.count) return;
      if (!constraints || constraints.rank === modes.count) continue;
      if (kind === HELD) modes.at(i, a, row);
      else {
        for (let k = 0; k < row.length; k++)
          row[k] = k < m ? 0 : rotationForce(system, i, a, modes.planes[k - m]) / modes.radius;
        for (let b = 0; b < m; b++) {
          const reaction = rowSum(i, a, b);
          if (reaction === 0) continue;
          modes.at(i, b, mode);
          for (let k = 0; k < row.length; k++) row[k] += reaction * mode[k];
        }
      }
      constraints.add(row);
    }
  }
}

function describeFreedom(constraints: Constraints, modes: Modes, components: string[], displacement: number[]): string {
  const free = components.filter((_, a) => constraints.allows(a));
  const turns = modes.count - constraints.rank > free.length;
  if (modes.planes.length === 0 || !(turns || displacement.some((a) => constraints.allows(a)))) {
    const what = free.length > 0 ? listOf(free) : `a combination of ${listOf(components)}`;
    return `nothing anchors ${what}, so any constant could be added. Give that part a Dirichlet or Robin condition`;
  }
  const motions = [...(free.length > 0 ? [`translate (${listOf(free)})`] : []), ...(turns ? ["rotate"] : [])];
  return `the elastic body is free to ${listOf(motions)} as a rigid body. Fix a boundary, or hold it with more rollers or springs (Dirichlet or Robin conditions)`;
}

function conservedComponents({ form, fixed }: Discretization): number[] {
  const sinks = new Set(
    form.patches.flatMap(({ terms }) => terms.flatMap(({ kind, row }) => (kind === "c" || kind === "a0" ? row : []))),
  );
  for (let u = fixed.indexOf(HELD); u >= 0 && sinks.size < form.m; u = fixed.indexOf(HELD, u + 1))
    sinks.add(u % form.m);
  return Array.from({ length: form.m }, (_, a) => a).filter((a) => !sinks.has(a));
}

/** The pieces that have a free unknown, with no constraint yet, and whether all active nodes are in one piece. */
function piecesToHold({ fixed, matrix: { width: m } }: LinearSystem, active: Uint8Array, pieceOf: Uint32Array) {
  const pieces = new Map<number, Constraints>();
  const firstPiece = pieceOf[active.indexOf(1)];
  let whole = true;
  for (let i = 0, last = -1; i < active.length; i++) {
    if (active[i] && pieceOf[i] !== firstPiece) whole = false;
    for (let a = 0; a < m && pieceOf[i] !== last; a++) {
      if (fixed[i * m + a]) continue;
      last = pieceOf[i];
      if (!pieces.has(last)) pieces.set(last, new Constraints());
    }
  }
  return { pieces, whole };
}

const onePiece = ({ fixed }: LinearSystem) => ({
  pieces: new Map(fixed.includes(FREE) ? [[0, new Constraints()]] : []),
  whole: true,
});

/**
 * Refuses a problem in which a constant or a rigid motion of some connected piece costs nothing. The exception is the
 * pure Neumann problem on a connected domain, which it reports instead.
 */
export function checkAnchors(system: LinearSystem, discretization: Discretization): Unanchored {
  const { form, active, components } = discretization;
  const { displacement } = system.traits;
  const setOf = isChain(system) ? undefined : findPieces(system, form, components).setOf;
  const { pieces, whole } = setOf ? piecesToHold(system, active, setOf) : onePiece(system);
  const modes = new Modes(system);
  constrain(system, form, modes, setOf, pieces);
  const conserved = conservedComponents(discretization);
  for (const [piece, constraints] of pieces) {
    const shiftable = components.map((_, a) => a).filter((a) => constraints.allows(a));
    const freedom = modes.count - constraints.rank;
    if (freedom === 0 && conserved.length === 0) continue;
    const nested = shiftable.every((a) => conserved.includes(a)) || conserved.every((a) => shiftable.includes(a));
    // A periodic solid is meant to be free to shift.
    const moves = !form.ties && [...shiftable, ...conserved].some((a) => displacement.includes(a));
    if (whole && nested && !moves && freedom === shiftable.length) return { shiftable, conserved };
    const place = whole ? "" : ` on the part of the domain ${placeOf(form.mesh, setOf?.indexOf(piece) ?? 0)}`;
    throw new VfemError(
      "singular",
      `The problem is singular${place}: ${describeFreedom(constraints, modes, components, displacement)}.`,
    );
  }
  return { shiftable: [], conserved: [], hinged: modes.planes.length > 0 && rigidPieces(form) > pieces.size };
}
