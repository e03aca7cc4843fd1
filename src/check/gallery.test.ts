import { expect, test } from "vitest";
import { EXAMPLES, example } from "../../test/examples.ts";
import { buildMesh } from "../problem/build-mesh.ts";
import { scopeOf } from "../problem/scope.ts";
import { solveProblem } from "../run/runner.ts";
import { referenceOf } from "./tables.ts";
import { findWarnings } from "./warnings/warnings.ts";

test.each([
  ["bratu", { peak: 1e-4 }],
  ["soap-film", { height: 1e-4 }],
  ["radiating-fin", {}],
  ["cavity", { back: 3e-3, down: 3e-3 }],
  ["cylinder-flow", { drag: 5e-4, lift: 0.02 }],
  ["heated-cavity", { Nusselt: 3e-3 }],
  // The strip also stretches and shears, which a thin rod does not.
  ["rubber-strip", { drop: 0.01 }],
])("the gallery's %s opens without a warning, near its published values", async (name, shares) => {
  const problem = example(name);
  const result = await solveProblem(problem, { backend: "cpu" });
  expect([...findWarnings(problem, result), ...result.mesh.notes, ...result.outputNotes]).toEqual([]);
  for (const [output, share] of Object.entries(shares))
    expect(Math.abs(result.outputs[output] / referenceOf(problem, output).value - 1)).toBeLessThan(share);
});

/** The warnings that a problem is there to show. */
const TAUGHT = { "boundary-layer": ["peclet"] };

// A first step that is linear can be judged by its mesh alone. Steady nonlinear ones are solved above.
// A run in time is checked only when it ends, which this does not wait for.
test.each(EXAMPLES)("the gallery's %s opens with no warning that it is not meant to teach", async (name) => {
  const problem = example(name);
  const solved =
    problem.steps.length > 1
      ? await solveProblem({ ...problem, outputs: undefined }, { backend: "cpu" })
      : { mesh: await buildMesh(problem.mesh, { scope: scopeOf(problem) }), fields: {} };
  expect([...solved.mesh.notes, ...findWarnings(problem, solved).map(({ kind }) => kind)]).toEqual(TAUGHT[name] ?? []);
});

test("a published value is not shown for other parameters than its own", () => {
  expect(referenceOf(example("cylinder-flow", { Re: 21 }), "drag")).toBeUndefined();
});
