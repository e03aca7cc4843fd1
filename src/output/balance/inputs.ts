import { valueAtPoint } from "../../assembly/coefficient.ts";
import { type Form, type Patch, productsOf } from "../../assembly/form.ts";
import { dataRule } from "../../assembly/passes.ts";
import { Field, measuresAt } from "../../space/field.ts";

type Kind = "f" | "a0" | "c";

const SIMPLICES_AT_A_TIME = 2048;

/**
 * What the terms of one row put into each simplex of a patch, by the rule that the assembly is exact to. These are the
 * terms that a constant test function sees: those of A and b only move things between simplices.
 */
export function inputs(
  { mesh }: Form,
  patch: Patch,
  row: number,
  fields: Float64Array[],
  add: (kind: Kind, s: number, amount: number) => void,
): void {
  const { dimension } = patch;
  const rule = dataRule(mesh, dimension);
  const terms = patch.terms.filter((term) => term.row === row && productsOf(term, mesh.dim)[0].v.length === 0);
  for (let first = 0; terms.length > 0 && first < patch.members.length; first += SIMPLICES_AT_A_TIME) {
    const members = patch.members.subarray(first, first + SIMPLICES_AT_A_TIME);
    const spots = { dimension, members, each: rule.count, lambda: rule.points };
    const measures = measuresAt(mesh, spots);
    for (const term of terms) {
      const [{ u }] = productsOf(term, mesh.dim);
      const taken = u && new Field(mesh, fields[term.column]).at(spots, u);
      for (let s = 0, spot = 0; s < members.length; s++) {
        let amount = 0;
        for (let q = 0; q < rule.count; q++, spot++) {
          const g = valueAtPoint(term.coefficient, patch, first + s, rule, q);
          amount += rule.weights[q] * measures[spot] * (taken ? -g * taken[spot] : g);
        }
        add(term.kind as Kind, first + s, amount);
      }
    }
  }
}
