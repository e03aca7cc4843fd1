import { expect, it } from "vitest";
import { maxGap } from "../../test/problems.ts";
import { BVP, boxMesh, PDE, scalarOperator } from "../index.ts";
import { fillNoise, maxAbs } from "../solver/vectors.ts";
import { pacer } from "../support/pacer.ts";
import { Assembler, assemble } from "./assemble.ts";
import { slot } from "./form.ts";
import { isIsotropic } from "./isotropic.ts";

const formOn = (mesh, A = 1) => new BVP(mesh, new PDE(scalarOperator({ A }))).discretize().form;

it.each([[[5, 4]], [[3, 2, 3]]])(
  "agrees with the general integrals on %j cells, wherever the data are known",
  (cells) => {
    const mesh = boxMesh({ cells });
    const shifts = fillNoise(new Float64Array(mesh.points.length));
    const form = formOn({ ...mesh, points: mesh.points.map((x, k) => x + 0.03 * shifts[k]) });
    const [patch] = form.patches;
    const values = fillNoise(new Float64Array(patch.simplices.length));
    const withTerms = (terms) => ({ ...form, patches: [{ ...patch, terms }] });
    for (const at of ["constant", "node", "simplex", "corner"]) {
      const terms = ["diffusion", "a0", "f"].map((kind) => ({ ...slot(kind), coefficient: { at, values } }));
      const calm = { ...slot("c"), coefficient: { at: "constant", values: Float64Array.of(0) } };
      const forms = [withTerms(terms), withTerms([...terms, calm])];
      expect(forms.map((form) => isIsotropic(form, form.patches[0]))).toEqual([true, false]);
      const [quick, general] = forms.map(assemble);
      expect(maxGap(quick.matrix.values, general.matrix.values)).toBeLessThan(1e-14 * maxAbs(general.matrix.values));
      expect(maxGap(quick.load, general.load)).toBeLessThan(1e-14 * maxAbs(general.load));
    }
  },
);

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
