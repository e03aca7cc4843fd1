import { expect, it } from "vitest";
import { maxGap } from "../../test/problems.ts";
import { BVP, boxMesh, elasticityOperator, PDE, scalarOperator } from "../index.ts";
import { fillNoise, maxAbs } from "../solver/vectors.ts";
import { pacer } from "../support/pacer.ts";
import { Assembler, assemble } from "./assemble.ts";
import { slot } from "./form.ts";
import { materialOf } from "./isotropic.ts";

const formOn = (mesh, A = 1) => new BVP(mesh, new PDE(scalarOperator({ A }))).discretize().form;

/** A box with its nodes moved about, and numbered backwards if `reversed`. */
function unevenBox(cells, reversed = false) {
  const mesh = boxMesh({ cells });
  const shifts = fillNoise(new Float64Array(mesh.points.length));
  const last = mesh.points.length / mesh.dim - 1;
  const simplices = mesh.simplices.map((list) => (reversed ? list.map((node) => last - node) : list));
  return { ...mesh, simplices, points: mesh.points.map((x, k) => x + 0.03 * shifts[k]) };
}

/** A term of 0 that the quick integrals do not know sends the whole patch the general way. */
function expectGeneralIntegrals(form, terms) {
  const calm = { ...slot("c"), coefficient: { at: "constant", values: Float64Array.of(0) } };
  const forms = [terms, [...terms, calm]].map((terms) => ({ ...form, patches: [{ ...form.patches[0], terms }] }));
  expect(forms.map((form) => Boolean(materialOf(form, form.patches[0])))).toEqual([true, false]);
  const [quick, general] = forms.map(assemble);
  expect(maxGap(quick.matrix.values, general.matrix.values)).toBeLessThan(1e-14 * maxAbs(general.matrix.values));
  expect(maxGap(quick.load, general.load)).toBeLessThan(1e-14 * maxAbs(general.load));
}

const CELLS = [[[15, 9]], [[3, 4, 3]]];

it.each(CELLS)("agrees with the general integrals on %j cells, wherever the data are known", (cells) => {
  const form = formOn(unevenBox(cells));
  const values = fillNoise(new Float64Array(form.patches[0].simplices.length));
  for (const at of ["constant", "node", "simplex", "corner"]) {
    const terms = ["diffusion", "a0", "f"].map((kind) => ({ ...slot(kind), coefficient: { at, values } }));
    expectGeneralIntegrals(form, terms);
  }
});

it.each(CELLS)("does so for Hooke's law on %j cells, and leaves any other law to them", (cells) => {
  for (const reversed of [false, true]) {
    const pde = new PDE(
      elasticityOperator({ lambda: "2 + x", mu: "1 + y^2" }),
      cells.map((_, k) => `${k + 1} - x`),
    );
    const { form } = new BVP(unevenBox(cells, reversed), pde).discretize();
    const [patch] = form.patches;
    expectGeneralIntegrals(form, patch.terms);
    for (const [k, term] of patch.terms.entries()) {
      const changed = patch.terms.with(k, { ...term, coefficient: { at: "constant", values: Float64Array.of(7) } });
      expect(Boolean(materialOf(form, { ...patch, terms: changed }))).toBe(term.kind === "f");
    }
  }
});

it("writes a matrix over the last only when told that nothing reads that", async () => {
  const mesh = boxMesh({ cells: [150, 150] });
  const assembler = new Assembler();
  const values = async (A) => (await assembler.assemble(formOn(mesh, A), pacer())).matrix.values;
  const [first, second] = [await values(1), await values(2)];
  expect(maxAbs(second) / maxAbs(first)).toBeCloseTo(2, 14);
  assembler.recycle();
  const third = await values(4);
  expect(third.buffer === second.buffer).toBe(true);
  expect(
    maxGap(
      third,
      first.map((value) => 4 * value),
    ),
  ).toBe(0);
});
