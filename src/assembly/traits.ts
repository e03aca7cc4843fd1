import type { Traits } from "../solver/system.ts";
import { sameValues } from "../solver/vectors.ts";
import { extent, indices } from "../support/numbers.ts";
import { meanOn } from "./coefficient.ts";
import { constraintOf } from "./constraint.ts";
import { type Form, isLoad, type Patch, productsOf, type Term } from "./form.ts";
import { tiedParents } from "./ties.ts";

/** Stresses that cancel to this share of their size are 0 but for rounding. */
const CANCELLED = 1e-9;

function mirrors(a: Term, b: Term): boolean {
  const swapped = a.row === b.column && a.column === b.row && a.p === b.q && a.q === b.p;
  const same = a.coefficient.at === b.coefficient.at && a.kind === b.kind;
  return swapped && same && sameValues(a.coefficient.values, b.coefficient.values);
}

function isSymmetric({ terms }: Patch): boolean {
  const paired = (term: Term) =>
    ["diffusion", "A", "a0"].includes(term.kind) && terms.some((other) => mirrors(term, other));
  return terms.every((term) => isLoad(term) || paired(term));
}

/** Whether the term can only take away from a constant, or does not act on one at all. */
function absorbs({ kind, row, column, coefficient }: Term): boolean {
  return kind === "a0" ? row === column && extent(coefficient.values)[0] >= 0 : kind !== "b";
}

/** Whether a rotation of these components, one for each axis, causes no stress in the patch's first cell. */
function ignoresRotations(patch: Patch, components: number[]): boolean {
  const dim = components.length;
  const own = patch.terms.filter(({ row, column }) => components.includes(row) && components.includes(column));
  return indices(dim)
    .slice(1)
    .every((axis) => {
      const turn = (a: number, q: number) => Number(a === axis && q === 0) - Number(a === 0 && q === axis);
      const stress = new Float64Array(dim * dim);
      let size = 0;
      for (const term of own) {
        for (const { u, v } of productsOf(term, dim)) {
          if (u?.length !== 1 || v.length !== 1) continue;
          const g = meanOn(term.coefficient, patch, 0);
          stress[components.indexOf(term.row) * dim + v[0]] += g * turn(components.indexOf(term.column), u[0]);
          size += Math.abs(g * turn(components.indexOf(term.column), u[0]));
        }
      }
      return size > 0 && stress.every((entry) => Math.abs(entry) <= CANCELLED * size);
    });
}

/** The run of components that the form treats as a displacement, however its operator was written. */
function displacementOf({ mesh: { dim }, m, patches }: Form): number[] {
  const solids = patches.filter(({ dimension }) => dimension === dim && dim > 1);
  const runs = indices(Math.max(0, m - dim + 1)).map((first) => indices(dim).map((axis) => first + axis));
  return runs.find((run) => solids.some((patch) => ignoresRotations(patch, run))) ?? [];
}

/** What the solver can know of the matrix without looking at it. */
export function traitsOf(form: Form): Traits {
  const { mesh, m, patches, ties } = form;
  return {
    symmetric: patches.every(isSymmetric),
    absorbing: patches.every(({ terms }) => terms.every(absorbs)),
    displacement: displacementOf(form),
    constraint: constraintOf(form),
    linear: mesh.quadratic && {
      parents: ties ? tiedParents(mesh, ties, m) : mesh.quadratic.parents,
      vertices: mesh.quadratic.vertices,
    },
  };
}
