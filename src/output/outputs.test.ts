import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { benchmark, knownOutputs } from "../../scripts/manual/benchmark-rows.js";
import { example } from "../../test/examples.ts";
import { BACKENDS, onBox, sides, solveOn } from "../../test/problems.ts";
import * as assembly from "../assembly/assemble.ts";
import { balance, boxMesh, buildMesh, parseProblem, solveProblem } from "../index.ts";
import { decodeLink, encodeLink } from "../problem/link.ts";

/** Those of the manual that are about elements and outputs. */
const BENCHMARKS = [
  "bratu",
  "coax",
  "cook",
  "cylinder",
  "nafems-le1",
  "nafems-le10",
  "nafems-t2",
  "nafems-t4",
  "rod",
  "scherk",
];

// The thick plate takes half a minute on a software GPU, and has nothing that the others lack. Flow goes to the
// direct solver, which runs on the CPU.
const runs = BACKENDS.flatMap((backend) => BENCHMARKS.map((name) => [name, backend])).filter(
  (run) => !["nafems-le10,gpu", "cylinder,gpu"].includes(`${run}`),
);

it.each(runs)("gives the published outputs of %s on the %s", async (name, backend) => {
  const { outputs } = await solveOn(backend, benchmark(name));
  for (const [key, { value, within }] of Object.entries(knownOutputs(name))) {
    expect(Math.abs(outputs[key] - value)).toBeLessThanOrEqual(within);
  }
});

it.each([
  ["cook-membrane", "deflection", 0.002],
  ["nafems-le1", "stress", 0.005],
])("opens the gallery's %s near its published value", async (name, output, share) => {
  const problem = example(name);
  const { outputs } = await solveProblem(problem);
  expect(Math.abs(outputs[output] / problem.outputs[output].reference.value - 1)).toBeLessThan(share);
});

const read = async (problem, spec, options) =>
  (await solveProblem({ ...problem, outputs: { it: spec } }, options)).outputs.it;

/** u = x² + xy + 2y² with A = 3 on [0, 2] × [0, 1], whose right half is region 2. */
const known = onBox(
  {
    cells: [4, 3],
    max: [2, 1],
    labels: [
      { label: 2, dimension: 2, where: "x >= 1" },
      { name: "middle", dimension: 1, where: "x == 1", interior: true },
      { name: "corner", at: [2, 1] },
    ],
  },
  {
    degree: 2,
    equations: [{ operator: { A: 3 }, f: -18 }],
    boundary: [{ labels: sides(2), dirichlet: "x^2 + x*y + 2*y^2" }],
  },
  { parameters: { a: 0.3 } },
);

it.each([
  [{ value: "u", at: ["a", "2*a"] }, 0.99],
  [{ value: "dx(u)", at: [1, 1 / 3] }, 2 + 1 / 3],
  [{ value: "grad(u)", at: [2, 1] }, Math.hypot(5, 6)],
  [{ value: "div(flux(u))", at: [0.7, 0.2] }, -18],
  [{ value: "dy(x*u)", at: [2, 0] }, 4],
  [{ integral: "u" }, 5],
  [{ integral: 1, labels: [2] }, 1],
  [{ mean: "u", labels: [3], dimension: 1 }, 4 / 3],
  [{ mean: "u", labels: [1, 1], dimension: 1 }, 2 / 3],
  [{ integral: "dot(flux(u), vector(nx, ny))", labels: sides(2), dimension: 1 }, -36],
  [{ integral: "dx(u)", labels: ["middle"], dimension: 1 }, 2.5],
  [{ max: "dy(u)", labels: ["corner"], dimension: 0 }, 6],
  [{ max: "u" }, 8],
  [{ min: "u - 0.9*x - y" }, -(0.9 * 2.6 + 1.1) / 14],
  [{ max: "-u", labels: [2], dimension: 1 }, -4],
  [{ flux: "u", labels: [2] }, 13.5],
  [{ flux: "u", labels: [1, 3] }, -7.5],
  [{ flux: "u", labels: ["middle"], region: 2 }, -7.5],
  ["2*a + pi", 0.6 + Math.PI],
])("reads %j", async (spec, value) => {
  expect(await read(known, spec)).toBeCloseTo(value, 8);
});

it("reads formulas of outputs in any order", async () => {
  const outputs = { ratio: "twice/top", twice: "2*top + a", top: { max: "u" } };
  expect((await solveProblem({ ...known, outputs })).outputs.ratio).toBeCloseTo(16.3 / 8, 9);
});

it("takes a derivative at a node as the mean over its cells, and a flux as each cell has it", async () => {
  const rod = benchmark("rod");
  expect(await read(rod, { value: "dx(T)", at: [0.5] })).toBeCloseTo(-100, 8);
  expect(await read(rod, { value: "dx(T)^2", at: [0.5] })).toBeCloseTo(1e4, 5);
  expect(await read(rod, { value: "flux(T)", at: [0.5] })).toBeCloseTo(2000 / 11, 8);
});

it("finds the flux through a label that is only a part of a condition's", async () => {
  const box = boxMesh({ cells: [4, 4] });
  const left = box.parts.find(({ dimension, label }) => dimension === 1 && label === 1);
  const mesh = { ...box, parts: [...box.parts, { ...left, label: 7, name: "low", members: left.members.slice(0, 2) }] };
  for (const condition of [{ dirichlet: 1 }, { robin: { g: 1 } }]) {
    const boundary = [
      { labels: [1], ...condition },
      { labels: [2], dirichlet: 0 },
    ];
    expect(
      await read(
        onBox([4, 4], { equations: [{ operator: { A: 1 } }], boundary }),
        { flux: "u", labels: ["low"] },
        { mesh },
      ),
    ).toBeCloseTo(0.5, 9);
  }
});

it("shares the flux at the edges of a cube exactly", async () => {
  const step = {
    degree: 2,
    equations: [{ operator: { A: 1 }, f: -2 }],
    boundary: [{ labels: sides(3), dirichlet: "x^2 + x*y + 3*z" }],
  };
  expect(await read(onBox([2, 2, 2], step), { flux: "u", labels: [2] })).toBeCloseTo(2.5, 9);
});

it("reads a field that lives on a boundary alone", async () => {
  const step = { equations: [{ dimension: 1, regions: [3], operator: { a0: 1 }, f: "2*x" }] };
  const problem = onBox([4, 4], step);
  expect(await read(problem, { value: "u + dx(u)", at: [0.3, 0] })).toBeCloseTo(2.6, 9);
  expect(await read(problem, { mean: "u" })).toBeCloseTo(1, 9);
  await expect(read(problem, { value: "u", at: [0.3, 0.1] })).rejects.toThrow(
    /outside the part of the mesh where "u" has values/,
  );
});

describe.each([1, 2])("with degree %i, a point", (degree) => {
  const step = { solve: ["u"], degree, equations: [{ operator: { a0: 1 }, f: "x" }] };
  const disk = {
    version: 1,
    mesh: { type: "shapes", size: 0.3, shapes: [{ shape: "disk", radius: 1 }] },
    steps: [step],
  };
  const sphere = { ...disk, mesh: { type: "sphere", size: 0.3 } };

  it("on the true curve or surface counts as inside", async () => {
    for (const angle of [0.1, 1, 2.2, 4]) {
      const [x, y] = [Math.cos(angle), Math.sin(angle)];
      expect(Math.abs((await read(disk, { value: "u", at: [x, y] })) - x)).toBeLessThan(degree === 1 ? 0.02 : 1e-4);
      expect(Math.abs((await read(sphere, { value: "u", at: [0.6 * x, 0.6 * y, 0.8] })) - 0.6 * x)).toBeLessThan(0.02);
    }
    expect(await read(disk, { value: "x", at: ["7071/1e4", "7072/1e4"] })).toBeCloseTo(Math.SQRT1_2, 1);
  });

  it("on a curve that an imported mesh only suggests does too", async () => {
    const { geometry: _, ...mesh } = await buildMesh(disk.mesh);
    expect(await read(disk, { value: "u", at: ["cos(1)", "sin(1)"] }, { mesh })).toBeCloseTo(Math.cos(1), 1);
    await expect(read(disk, { value: "u", at: ["1.05*cos(1)", "1.05*sin(1)"] }, { mesh })).rejects.toThrow(/outside/);
  });

  it("a little further out is refused by name, before the solve", async () => {
    const onProgress = ({ phase }) => expect(phase).toBe("mesh");
    const refused = (problem, at) => expect(read(problem, { value: "u", at }, { onProgress })).rejects;
    await refused(disk, ["1.005*cos(1)", "1.005*sin(1)"]).toThrow(
      /^outputs\.it\.at: The point .* is outside the mesh, by 0\.005/,
    );
    await refused(sphere, [0, 0, 0]).toThrow(/outside the mesh/);
    await refused(onBox([4, 4], step), [1.0001, 0.5]).toThrow(/outside the mesh, by 0\.0001/);
    await refused(onBox([4, 4], step), [7, 0.5]).toThrow(/reaches from \(0, 0\) to \(1, 1\)/);
  });
});

it.each([
  [{ value: "v", at: [0, 0] }, /outputs\.it\.value: Unknown name "v"/],
  [{ value: "u", at: [0] }, /outputs\.it\.at: The point has 1 coordinate, but the mesh has 2/],
  [{ value: "u" }, /outputs\.it\.at: The key "at" is missing/],
  [{ value: "nx", at: [0, 0] }, /A point has no normal/],
  [{ value: "1/x", at: [0, 0] }, /outputs\.it: It has no finite value/],
  [{ integral: "dx(dx(dx(u)))" }, /no third derivatives/],
  [{ integral: "u", labels: [3] }, /outputs\.it\.labels\[0\].*That label exists in dimension 1/],
  [{ integral: "u", dimension: 3 }, /dimension 0 to 2, not 3/],
  [{ integrall: "u" }, /Did you mean "integral"/],
  [{ flux: "U", labels: [1] }, /outputs\.it\.flux: No step solves for "U"/],
  [{ flux: "u", labels: ["middle"] }, /runs through the domain.*"region"/],
  ["it + 1", /The outputs form a cycle: it → it/],
  ["u", /outputs\.it: Unknown name "u"/],
])("refuses %j", async (spec, message) => {
  await expect(read(known, spec)).rejects.toThrow(message);
});

it("says so when an integral may diverge", async () => {
  const { outputNotes } = await solveProblem({ ...known, outputs: { sharp: { integral: "1/(x^2 + y^2)" } } });
  expect(outputNotes).toEqual([expect.stringMatching(/^The output sharp is good to about/)]);
});

it("balances a result without assembling again, unless its fields or its problem have changed", async () => {
  const result = await solveProblem(known);
  const assemble = vi.spyOn(assembly, "assemble");
  const right = (problem, solved) => balance(problem, solved).u.labels.find(({ label }) => label === 2).flux;
  expect(right(known, structuredClone(result))).toBeCloseTo(13.5, 9);
  expect(assemble).not.toHaveBeenCalled();
  const other = structuredClone(known);
  other.steps[0].equations[0] = { operator: { A: 6 }, f: -36 };
  expect(right(other, result)).toBeCloseTo(27, 9);
  for (const [node, u] of result.fields.u.entries()) result.fields.u[node] = u + result.mesh.points[2 * node];
  expect(right(known, result)).toBeCloseTo(16.5, 9);
  expect(assemble).toHaveBeenCalledTimes(2);
  assemble.mockRestore();
});

it("opens the stored file that has every key for elements and outputs, as a file and as a link", async () => {
  const problem = parseProblem(readFileSync("test/fixtures/version-1/elements-and-outputs.json"));
  expect(await decodeLink(encodeLink(problem))).toEqual(problem);
  // u = 4x(1 − x)
  const exact = { top: 2, heat: 1 / 3, level: 0.5, most: 1, least: -4, lost: -8, crossing: 0, ratio: -1 };
  const close = Object.entries(exact).map(([name, value]) => [name, expect.closeTo(value, 8)]);
  expect((await solveProblem(problem)).outputs).toEqual(Object.fromEntries(close));
});

it("an output reads a typed step that uses an earlier field", async () => {
  const boundary = [{ labels: [1, 2], dirichlet: 0 }];
  const steps = [
    { solve: ["k"], equations: [{ operator: { a0: 1 }, f: 2 }] },
    { solve: ["w"], degree: 2, equations: [{ pde: "-div(k*grad(w)) = 1" }], boundary },
  ];
  const problem = { version: 1, mesh: { type: "box", cells: [2] }, steps, outputs: { total: { integral: "w" } } };
  // w = x(1 − x)/4
  expect((await solveProblem(problem, { backend: "cpu" })).outputs.total).toBeCloseTo(1 / 24, 9);
});

it("says when a maximum leaves out places where its expression has no value", async () => {
  const { outputs, outputNotes } = await solveProblem(
    {
      version: 1,
      mesh: { type: "box", cells: [8] },
      steps: [{ solve: ["u"], equations: [{ operator: { A: 1 } }], boundary: [{ labels: [1, 2], dirichlet: "x" }] }],
      outputs: { part: { max: "sqrt(u - 0.36)" }, whole: { max: "sin(x)/x" } },
    },
    { backend: "cpu" },
  );
  expect(outputs).toEqual({ part: expect.closeTo(0.8, 9), whole: expect.closeTo(1, 9) });
  expect(outputNotes).toEqual([expect.stringMatching(/part leaves out the places/)]);
});
