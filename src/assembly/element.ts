import { Basis } from "../space/basis.ts";
import { addProduct, type Column, columns, ONES, setProduct } from "../space/columns.ts";
import type { Rule } from "../space/quadrature.ts";
import { shapeElement } from "../space/support.ts";
import { ClosedForm } from "./closed-form.ts";
import { valueAtPoint } from "./coefficient.ts";
import { type Form, type Patch, type Product, productsOf, type Term } from "./form.ts";
import { LocalSystems } from "./local.ts";
import { type Pass, passesOf } from "./passes.ts";

/** Integrates a patch's terms over one batch of its simplices at a time. */
export class Elements {
  readonly local: LocalSystems;
  private readonly form: Form;
  private readonly patch: Patch;
  private readonly basis: Basis;
  private readonly closedForm: ClosedForm;
  private readonly passes: Record<"straight" | "curved", Pass[]>;
  private readonly products: Map<Term, Product[]>;
  private readonly scratch = columns(3);

  constructor(form: Form, patch: Patch) {
    const { mesh, m } = form;
    this.form = form;
    this.patch = patch;
    this.local = new LocalSystems(shapeElement(mesh, patch.dimension).size, m);
    this.basis = new Basis(mesh, patch);
    this.closedForm = new ClosedForm(this.basis, this.local, patch);
    this.passes = { straight: passesOf(form, patch, false), curved: passesOf(form, patch, true) };
    this.products = new Map(patch.terms.map((term) => [term, productsOf(term, mesh.dim)]));
  }

  /** Fills `local` for `count` ≤ BATCH simplices from `first` on. */
  integrate(first: number, count: number): void {
    const { basis, passes } = this;
    basis.load(first, count);
    this.local.clear();
    for (const { rule, terms } of basis.curved ? passes.curved : passes.straight) {
      if (rule) this.byQuadrature(rule, terms, first, count);
      else for (const term of terms) this.closedForm.add(term, first, count);
    }
  }

  private byQuadrature(rule: Rule, terms: Term[], first: number, count: number): void {
    const { basis, patch, scratch } = this;
    const g = scratch[0];
    for (let q = 0; q < rule.count; q++) {
      basis.moveTo(rule, q);
      for (const term of terms) {
        const { coefficient } = term;
        if (coefficient.at === "constant") g.fill(coefficient.values[0]);
        else for (let s = 0; s < count; s++) g[s] = valueAtPoint(coefficient, patch, first + s, rule, q);
        const gdx = setProduct(scratch[1], 1, g, basis.dx);
        for (const product of this.products.get(term) as Product[]) this.add(term, product, gdx);
      }
    }
  }

  /** One quadrature point's share of K_ij = ∫ g u_j v_i, or of F_i = ∫ g v_i, for derivatives u and v of the basis. */
  private add(term: Term, product: Product, gdx: Column): void {
    const { basis, local, form, patch } = this;
    const v = basis.functions(form.spaces[term.row].element(patch.dimension), product.v);
    const u = product.u && basis.functions(form.spaces[term.column].element(patch.dimension), product.u);
    for (let i = 0; i < v.length; i++) {
      const gvdx = setProduct(this.scratch[2], product.sign ?? 1, gdx, v[i]);
      if (!u) addProduct(local.load[i][term.row], 1, gvdx, ONES);
      for (let j = 0; u && j < u.length; j++) if (j !== i) addProduct(local.entry(term, i, j), 1, gvdx, u[j]);
      // The u_j add up to 1, and their derivatives to exactly 0.
      if (product.u?.length === 0) addProduct(local.rowSum(term, i), 1, gvdx, ONES);
    }
  }
}
