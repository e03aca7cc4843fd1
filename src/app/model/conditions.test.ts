import fc from "fast-check";
import { expect, test } from "vitest";
import { boxMesh } from "../../mesh/box.ts";
import { partsOf } from "../../mesh/mesh.ts";
import { validateProblem } from "../../problem/validate.ts";
import { solveProblem } from "../../run/runner.ts";
import { conditionOn, setCondition } from "./conditions.ts";

const spec = { type: "box", cells: [2, 2] };
const mesh = boxMesh(spec);
const sides = partsOf(mesh, 1);
const problemOf = (step) => ({ version: 1, mesh: spec, steps: [step] });

test("setting one condition changes no other, however the file groups them", () => {
  const solve = ["u", "v", "w"];
  const datum = fc.integer({ min: 1, max: 99 });
  const entry = fc.option(fc.shuffledSubarray(solve, { minLength: 1 }), { nil: undefined }).chain((components) => {
    const length = (components ?? solve).length;
    const data = fc.oneof(datum, fc.array(datum, { minLength: length, maxLength: length }));
    const labels = fc.shuffledSubarray([1, 2, 3, 4], { minLength: 1 });
    const robin = fc.record({ a: data, g: data }, { requiredKeys: [] });
    return fc
      .oneof(fc.record({ labels, dirichlet: data }), fc.record({ labels, robin }))
      .map((rest) => ({ ...rest, components }));
  });
  const table = (step) =>
    sides.flatMap((part) =>
      solve.map((field) => {
        const { kind, a, g } = conditionOn(step, mesh, part, field);
        return { kind, a, g };
      }),
    );
  const kinds = fc.constantFrom("dirichlet", "neumann", "robin");
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 4 }), fc.nat(3), fc.nat(2), kinds, (boundary, side, k, kind) => {
      const step = { solve, equations: [{}], boundary };
      const condition = { kind, g: "x", a: kind === "robin" ? "y" : 1 };
      const after = setCondition(step, mesh, sides[side], solve[k], condition);
      expect(table(after)).toEqual(table(step).with(3 * side + k, condition));
      validateProblem(problemOf(after));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("an edited label keeps its precedence at the corners that it shares", async () => {
  const boundary = [
    { labels: [1, 2], dirichlet: 5 },
    { labels: [3], dirichlet: 7 },
  ];
  const step = { solve: ["u"], equations: [{ operator: { A: 1 } }], boundary };
  const after = setCondition(step, mesh, sides[0], "u", { kind: "dirichlet", g: 6, a: 0 });
  const { fields } = await solveProblem(problemOf(after), { backend: "cpu" });
  // Node 0 is the corner of sides 1 and 3.
  expect(fields.u[0]).toBe(7);
  expect(new Set(fields.u)).toContain(6);
});
