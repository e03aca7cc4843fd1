import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { boxMesh } from "../../mesh/box.ts";
import { findPart } from "../../mesh/mesh.ts";
import { buildMesh } from "../../problem/build-mesh.ts";
import { scopeOf } from "../../problem/scope.ts";
import { validateProblem } from "../../problem/validate.ts";
import { solveProblem } from "../../run/runner.ts";
import { DOMAINS } from "./domains.ts";
import { fitToMesh } from "./fit.ts";
import { renameLabel, splitLabel } from "./label-rules.ts";
import { nameRefusal, ownNames, rename, renameRefusal } from "./names.ts";
import { converted } from "./operators.ts";
import { renameOutput } from "./outputs.ts";
import { setIn, shareEqual } from "./paths.ts";
import { addSolveStep, withFields } from "./steps.ts";
import { SUBJECT_TEMPLATES } from "./subject-templates.ts";
import { fromTemplate, MATHEMATICAL_TEMPLATES, meshAlone } from "./templates.ts";

const read = (path) => validateProblem(JSON.parse(readFileSync(path, "utf8")));
const wall = read("test/fixtures/version-1/problem.json");
const solve = (problem) => solveProblem(problem, { backend: "cpu" });
const meshOf = (problem) => buildMesh(problem.mesh, { scope: scopeOf(problem) });

async function expectWall(problem, field = "u") {
  const { mesh, fields } = await solve(problem);
  fields[field].forEach((u, node) => {
    const x = mesh.points[2 * node];
    expect(u).toBeCloseTo(x < 1 ? 3 * x : 2 + x, 7);
  });
  return mesh;
}

describe("renaming", () => {
  test("every name of a problem leaves its solution alone", async () => {
    const renamed = ownNames(wall).reduce((problem, name) => rename(problem, name, `${name}_2`), wall);
    expect(renamed.view.show).toBe("w_2");
    await expectWall(renamed, "u_2");
  });

  test("spares labels, functions and numbers that are spelt the same", () => {
    const problem = { ...wall, definitions: { a: "1e3*e + exp(e) + e2", b: "min*min(1, 2)" } };
    expect(rename(problem, "e", "q").definitions.a).toBe("1e3*q + exp(q) + e2");
    expect(rename(problem, "min", "q").definitions.b).toBe("q*min(1, 2)");
    expect(rename(problem, "metal", "q")).toEqual(problem);
    expect(rename(problem, "cold", "q")).toEqual(problem);
  });

  test("spares the record of adaptive refinement, whose base64 may spell a name", () => {
    const adapted = [{ cells: 8, marked: "Y2+k/AAA" }];
    expect(rename({ ...wall, mesh: { ...wall.mesh, adapted } }, "k", "q").mesh.adapted).toEqual(adapted);
  });

  test("refuses a name that is taken or that expressions could not use", () => {
    for (const name of ["k", "flux", "u", "x", "nx", "sin", "and", "2a", ""])
      expect(nameRefusal(wall, name)).toBeDefined();
    for (const name of ["E", "λ", "k_2"]) expect(nameRefusal(wall, name)).toBeUndefined();
  });

  test("refuses a built-in name only where the problem uses it", () => {
    expect(renameRefusal(wall, "e")).toBeUndefined();
    expect(renameRefusal({ ...wall, definitions: { growth: "e^x" } }, "e")).toMatch(/built-in/);
  });

  test("a label keeps the conditions that used its old name", async () => {
    let problem = wall;
    for (const [dimension, old] of [
      [1, "cold"],
      [1, "upper"],
      [2, "metal"],
      [1, 3],
    ]) {
      const mesh = await meshOf(problem);
      problem = renameLabel(problem, mesh, findPart(mesh, dimension, old), `new ${old}`);
    }
    const names = (await expectWall(problem)).parts.flatMap(({ name }) => name ?? []);
    expect(names.sort()).toEqual(["new 3", "new cold", "new metal", "new upper"]);
  });
});

test("a split label passes its conditions on to the new one", async () => {
  const mesh = await meshOf(wall);
  const split = splitLabel(wall, mesh, findPart(mesh, 1, "cold"));
  expect(split.mesh.labels.at(-1)).toMatchObject({ where: "y > 0.5", of: [1] });
  expect((await expectWall(split)).parts).toHaveLength(mesh.parts.length + 1);
});

test("outputs keep their values when a label that they name is renamed or split", async () => {
  const outputs = {
    lost: { flux: "u", labels: ["cold"] },
    length: { integral: 1, labels: ["cold"], dimension: 1 },
    area: { integral: 1, labels: ["metal"] },
    gained: { flux: "u", labels: [2], region: "metal" },
  };
  const problem = { ...wall, outputs };
  const mesh = await meshOf(problem);
  const [cold, metal] = [findPart(mesh, 1, "cold"), findPart(mesh, 2, "metal")];
  const before = (await solve(problem)).outputs;
  expect(before.length).toBeCloseTo(1, 9);
  for (const edited of [
    renameLabel(problem, mesh, cold, "chilled"),
    renameLabel(problem, mesh, metal, "steel"),
    splitLabel(problem, mesh, cold),
  ]) {
    const after = (await solve(edited)).outputs;
    for (const name of Object.keys(outputs)) expect(after[name]).toBeCloseTo(before[name], 7);
  }
});

test("a field is added and removed without touching the others", async () => {
  const scalar = { ...wall, steps: [wall.steps[0]] };
  const system = withFields(scalar.steps[0], ["u", "v"]);
  await expectWall({ ...scalar, steps: [system] });
  await expectWall({ ...scalar, steps: [withFields(system, ["u"])] });
});

test("elastic constants convert both ways", () => {
  expect(converted({ E: 2.6, nu: 0.3 })).toEqual({ lambda: 1.5, mu: 1 });
  expect(converted({ E: 3, nu: 0.5, plane: "stress" })).toEqual({ lambda: 2, mu: 1 });
  expect(converted({ lambda: 1.5, mu: 1 })).toEqual({ E: 2.6, nu: 0.3 });
  expect(converted({ E: "a+b", nu: 0.25 }).mu).toBe("(a+b)/(2*(1+0.25))");
});

test.each([
  ["stress", 0.01, 0.01],
  ["stress", "0.005*2", 0.01],
  ["strain", 0.01, 0.013],
])("a free body in plane %s expands as far by either pair of constants", async (plane, expansion, stretch) => {
  const young = { E: 2.6, nu: 0.3, plane, expansion };
  const boundary = [
    { labels: [1], components: ["u"], dirichlet: 0 },
    { labels: [3], components: ["v"], dirichlet: 0 },
  ];
  for (const elasticity of [young, converted(young), converted(converted(young))]) {
    const steps = [{ solve: ["u", "v"], equations: [{ operator: { elasticity } }], boundary }];
    const { fields } = await solve({ version: 1, mesh: { type: "box", cells: [2, 2] }, steps });
    expect(Math.max(...fields.u)).toBeCloseTo(stretch, 9);
  }
});

test("a plane elastic body gains a displacement when it is extruded", async () => {
  const bar = setIn(read("test/cases/elasticity-2d.json"), ["mesh", "cells"], [4, 2]);
  const solid = setIn(bar, ["mesh", "extrude"], { to: 1 });
  const { problem, dropped } = fitToMesh(solid, await meshOf(solid));
  expect(dropped).toEqual([]);
  expect(problem.steps[0].equations[0].f).toEqual([0, -1, 0]);
  expect(Object.keys((await solve(problem)).fields)).toEqual(["u1", "u2", "u3"]);
});

test("fitting to a mesh drops, and names, the labels that it lacks", async () => {
  const square = { ...wall, mesh: { type: "box", cells: [2, 2] } };
  const { problem, dropped } = fitToMesh(square, await meshOf(square));
  expect(dropped).toEqual(["metal", "cold", "upper"]);
  expect(problem.steps[0].equations).toHaveLength(1);
  expect(problem.steps[0].boundary.map(({ labels }) => labels)).toEqual([[2]]);
});

test.each([
  ...Object.entries(DOMAINS).map(([name, mesh]) => [name, { version: 1, mesh, steps: [] }]),
  ["a mesh with parameters", wall],
])("every mathematical template on %s has a solution that is not zero", async (_, source) => {
  const base = meshAlone(source);
  const mesh = await meshOf(base);
  for (const template of MATHEMATICAL_TEMPLATES) {
    const { fields } = await solveProblem(fromTemplate(template, base, mesh), { backend: "cpu", mesh });
    expect(Math.max(...Object.values(fields).at(-1).map(Math.abs))).toBeGreaterThan(1e-6);
  }
});

test("equal branches are shared, so that an edit of the title is seen to leave the solution alone", () => {
  const next = shareEqual(wall, { ...structuredClone(wall), title: "Other" });
  expect(next.steps).toBe(wall.steps);
  expect(next.title).toBe("Other");
  expect(shareEqual(wall, structuredClone(wall))).toBe(wall);
});

test("starts every new problem and step with its data read by quadrature", () => {
  const base = { version: 1, mesh: { type: "box", cells: [2, 2] }, steps: [] };
  for (const template of [...SUBJECT_TEMPLATES, ...MATHEMATICAL_TEMPLATES]) {
    const { steps } = addSolveStep(fromTemplate(template, base, boxMesh(base.mesh)));
    expect(steps.map(({ data }) => data)).toEqual(["quadrature", "quadrature"]);
  }
});

test("carries a new name into the outputs, and an output's own into the formulas that use it", () => {
  const stored = read("test/fixtures/version-1/elements-and-outputs.json");
  const { outputs } = renameOutput(rename(rename(stored, "u", "right"), "q", "power"), "lost", "gone");
  expect(outputs.crossing).toEqual({ flux: "right", labels: ["middle"], region: "right half" });
  expect([outputs.least.min, outputs.top.reference.value, outputs.ratio]).toEqual([
    "dx(right)",
    "power/4",
    "gone/power",
  ]);
  expect(withFields(stored.steps[1], ["w", "new", "v"]).degree).toEqual([1, 1, 2]);
});
