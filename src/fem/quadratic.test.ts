import { describe, expect, it } from "vitest";
import { BACKENDS, maxError, maxGap, onBox, sides, solveOn } from "../../test/problems.ts";
import { ALL } from "../../test/tier.ts";
import {
  BVP,
  balance,
  boxMesh,
  buildMesh,
  convergenceStudy,
  interpolate,
  manufacture,
  normL2,
  PDE,
  scalarOperator,
  solveProblem,
} from "../index.ts";

const made = async (problem, exact) => manufacture(problem, await buildMesh(problem.mesh), exact);

/** Every term, on a box of d dimensions with Dirichlet, Robin and Neumann sides. */
function everyTerm(d, more = {}) {
  const axes = Array.from({ length: d }, (_, k) => k + 1);
  const operator = {
    A: axes.map((p) => axes.map((q) => (p === q ? `2 + x${p}` : `0.1*x${p}`))),
    b: axes.map((p) => `x${p} - 0.5`),
    c: axes.map((p) => `${p}*(1 + x1)`),
    a0: "1 + x1",
  };
  const boundary = [
    { labels: [1], dirichlet: 0 },
    { labels: [2], robin: { a: 3 } },
  ];
  return onBox(new Array(d).fill(d < 3 ? 4 : 2), { degree: 2, equations: [{ operator }], boundary, ...more });
}

const STOKES = [
  [{ A: 1 }, null, { b: [1, 0] }],
  [null, { A: 1 }, { b: [0, 1] }],
  [{ c: [-1, 0] }, { c: [0, -1] }, null],
];
const stokes = (boundary) =>
  onBox([5, 4], { solve: ["u", "v", "p"], degree: [2, 2, 1], equations: [{ operator: STOKES }], boundary });

describe.each(BACKENDS)("quadratic elements on the %s", (backend) => {
  it.each(ALL || backend === "cpu" ? [1, 2, 3, 4] : [1, 2, 3])(
    "hold a quadratic exactly in %iD, with every term and condition",
    async (d) => {
      const exact = `1 + x1^2 - 2*x1*x${d} + 3*x${d}^2 + x${d}`;
      expect(maxError(await solveOn(backend, await made(everyTerm(d), exact)), exact)).toBeLessThan(1e-9);
    },
  );

  it("still hold it under SUPG, which takes their second derivatives", async () => {
    const operator = { A: "0.02*(1 + x)", b: ["y", "x"], c: ["1 + x", 2], a0: 1 };
    const step = {
      degree: 2,
      equations: [{ operator }],
      boundary: [{ labels: sides(2), dirichlet: 0 }],
      stabilization: "supg",
    };
    const exact = "x^2 + x*y - 2*y^2";
    expect(maxError(await solveOn(backend, await made(onBox([6, 5], step), exact)), exact)).toBeLessThan(1e-9);
  });

  it("bend a beam exactly, even where it is nearly incompressible", async () => {
    const nu = 0.499;
    const [u, v] = [`${1 - nu * nu}*x*y`, `-${(1 - nu * nu) / 2}*x^2 - ${(nu * (1 + nu)) / 2}*y^2`];
    const boundary = [
      { labels: [1], dirichlet: [u, v] },
      { labels: [2], robin: { g: ["y", 0] } },
    ];
    const step = { solve: ["u", "v"], degree: 2, equations: [{ operator: { elasticity: { E: 1, nu } } }], boundary };
    const result = await solveOn(backend, onBox({ cells: [6, 2], min: [0, -1], max: [6, 1] }, step));
    expect(maxError(result, v, "v")).toBeLessThan(1e-7);
  });

  it("give Poiseuille's flow as Taylor-Hood elements, with a pressure at every node", async () => {
    const boundary = [{ labels: [1, 3, 4], components: ["u", "v"], dirichlet: ["y*(1 - y)", 0] }];
    // Left to itself, the solver keeps a flow on the CPU.
    const result = await solveOn(backend, stokes(boundary), backend === "gpu" ? { method: "bicgstab" } : {});
    expect(maxError(result, "y*(1 - y)")).toBeLessThan(1e-9);
    expect(maxError(result, "2*(1 - x)", "p")).toBeLessThan(1e-8);
    expect(result.steps[0].unknowns).toBe(2 * 11 * 9 + 6 * 5);
  });

  it("take at most 30 iterations of multigrid for Poisson's equation", async () => {
    for (const cells of [
      [60, 60],
      [10, 10, 10],
    ]) {
      const step = {
        degree: 2,
        equations: [{ operator: { A: 1 }, f: 1 }],
        boundary: [{ labels: sides(cells.length), dirichlet: 0 }],
      };
      const { steps } = await solveOn(backend, onBox(cells, step), {
        method: "cg",
        preconditioner: "multigrid",
        tolerance: 1e-8,
      });
      expect(steps[0].iterations).toBeLessThanOrEqual(30);
    }
  });

  it("read a jump inside one formula by quadrature, as linear ones can", async () => {
    for (const elements of [{ degree: 2 }, { data: "quadrature" }]) {
      const step = {
        ...elements,
        equations: [{ operator: { A: "x < 0.5 ? 1 : 10" } }],
        boundary: [{ labels: [1, 2], dirichlet: "11*x" }],
      };
      expect(maxError(await solveOn(backend, onBox([4, 3], step)), "x < 0.5 ? 20*x : 9 + 2*x")).toBeLessThan(1e-9);
    }
  });
});

describe("the error falls with order 3 in L2 and 2 in H1", () => {
  const boundary = [
    { labels: [1], dirichlet: 0 },
    { labels: [2], robin: { a: 1 } },
  ];
  const ring = [
    { shape: "ellipse", radii: [1.3, 1], label: 1 },
    { shape: "disk", role: "hole", radius: 0.45, label: 2 },
  ];
  const diffusion = { solve: ["u"], degree: 2, equations: [{ operator: { A: "2 + x", a0: 1 } }] };
  const elastic = { solve: ["u", "v"], degree: 2, equations: [{ operator: { elasticity: { E: 1, nu: 0.3 } } }] };
  const stabilised = {
    ...diffusion,
    equations: [{ operator: { A: 0.2, c: ["1 + y^2", "x"] } }],
    stabilization: "supg",
  };
  const plane = { type: "shapes", size: 0.3, shapes: ring };
  const pipe = { type: "shapes", size: 0.6, shapes: ring, extrude: { to: 0.6, layers: 2 } };
  it.each([
    ["between two curves", plane, { ...diffusion, boundary }, "sin(2*x)*exp(y)", 4],
    ["for elasticity there", plane, { ...elastic, boundary }, ["sin(2*x)*y", "cos(x + y)"], 4],
    ["under SUPG there", plane, { ...stabilised, boundary }, "sin(2*x)*exp(y)", 4],
    ...(ALL ? [["in a curved pipe", pipe, { ...diffusion, boundary }, "sin(x + z)*exp(y)", 3]] : []),
    ["on the sphere", { type: "sphere", size: 0.5 }, diffusion, "sin(2*x)*z + y", 3],
  ])("%s", async (_, mesh, step, exact, levels) => {
    const { orders, theory, notes } = await convergenceStudy(await made({ version: 1, mesh, steps: [step] }, exact), {
      levels,
    });
    expect(theory).toEqual({ L2: 3, H1: 2 });
    expect(Math.abs(orders.L2 - 3)).toBeLessThan(0.15);
    expect(Math.abs(orders.H1 - 2)).toBeLessThan(0.15);
    expect(notes[0]).toMatch(/as high as theory/);
  });

  // Data that vanish on the true curve only. Straight cells would give order 2.
  const disk = { type: "shapes", size: 0.4, shapes: [{ shape: "disk", radius: 1, label: 1 }] };
  const held = (f, exact) => ({
    solve: ["u"],
    degree: 2,
    equations: [{ operator: { A: 1 }, f }],
    boundary: [{ labels: [1], dirichlet: 0 }],
    exact,
  });
  it.each([
    ["in a disk whose rim is held at 0", disk, held("16*(x^2 + y^2)", "1 - (x^2 + y^2)^2")],
    [
      "in such a cylinder",
      { ...disk, size: 0.6, extrude: { to: 0.5, layers: 1 } },
      held("16*(x^2 + y^2)", "1 - (x^2 + y^2)^2"),
    ],
    ["from level to level, with no exact solution", disk, held("exp(x)")],
    [
      "on a circle in space",
      { type: "box", cells: [6], max: [3], map: ["cos(x)", "sin(x)", 1] },
      { ...held("y", "y"), boundary: [{ labels: [1, 2], dirichlet: "y" }] },
    ],
  ])("%s", async (_, mesh, step) => {
    const { orders } = await convergenceStudy({ version: 1, mesh, steps: [step] }, { levels: mesh.extrude ? 3 : 4 });
    expect(orders.L2).toBeGreaterThan(2.85);
    expect(orders.H1).toBeGreaterThan(1.85);
  });
});

it("gives a pure Neumann problem zero mean, and a balance that adds up", async () => {
  const problem = onBox([3, 3, 3], {
    degree: 2,
    equations: [{ operator: { A: 1 }, f: -2 }],
    boundary: [{ labels: [2], robin: { g: 2 } }],
  });
  const result = await solveProblem(problem);
  expect(maxError(result, "x^2 - 1/3")).toBeLessThan(1e-9);
  expect(balance(problem, result).u.sources).toBeCloseTo(-2, 12);
});

it("gives the pressure of an enclosed flow zero mean, and refuses an inflow with no way out", async () => {
  const walls = (u) => stokes([{ labels: sides(2), components: ["u", "v"], dirichlet: [u, 0] }]);
  const result = await solveProblem(walls("y*(1 - y)"));
  expect(maxError(result, "1 - 2*x", "p")).toBeLessThan(1e-8);
  expect(result.steps[0].notes.join()).toMatch(/Nothing anchors p/);
  await expect(solveProblem(walls("y*(1 - y)*(1 - x)"))).rejects.toThrow(/no solution/);
});

it("does not take a reaction on tetrahedra for a wave, though some basis functions have negative integrals", async () => {
  const { steps } = await solveProblem(
    onBox([7, 7, 7], { degree: 2, equations: [{ operator: { A: 1, a0: "x < 0.01 ? -1e-30 : 50" }, f: 1 }] }),
  );
  expect(steps[0]).toMatchObject({ method: "cg", notes: [] });
});

it("refuses a curved body that is free to turn", async () => {
  const mesh = {
    type: "shapes",
    size: 0.4,
    shapes: [{ shape: "disk", radius: 1 }],
    labels: [{ label: 1, at: [0, 0] }],
  };
  const boundary = [{ labels: [1], dimension: 0, dirichlet: 0 }];
  const step = { solve: ["u", "v"], degree: 2, equations: [{ operator: { elasticity: { E: 1, nu: 0.3 } } }], boundary };
  await expect(solveProblem({ version: 1, mesh, steps: [step] })).rejects.toThrow(/free to rotate/);
});

it("chains steps of both degrees, each as it would be alone", async () => {
  const mesh = { type: "shapes", size: 0.3, shapes: [{ shape: "disk", radius: 1, label: 1 }] };
  const linear = { solve: ["u"], equations: [{ operator: { A: 1 }, f: 4 }], boundary: [{ labels: [1], dirichlet: 0 }] };
  const copy = { solve: ["w"], degree: 2, equations: [{ operator: { a0: 1 }, f: "3*x - y" }] };
  const steps = [linear, copy, { apply: ["wx"], operator: { c: [1, 0] }, to: ["w"] }];
  const [alone, chained] = [
    await solveProblem({ version: 1, mesh, steps: [linear] }),
    await solveProblem({ version: 1, mesh, steps }),
  ];
  const atCorners = Float64Array.from(chained.mesh.quadratic.vertices, (node) => chained.fields.u[node]);
  expect(maxGap(atCorners, alone.fields.u)).toBe(0);
  expect(chained.fields.u).toHaveLength(chained.fields.w.length);
  expect(maxError(chained, 3, "wx")).toBeLessThan(1e-8);
});

it("leaves no values where a quadratic step has no equation", async () => {
  const mesh = { cells: [4], labels: [{ label: 2, dimension: 1, where: "x <= 0.5" }] };
  const step = {
    degree: 2,
    equations: [{ regions: [2], operator: { A: 1 }, f: 2 }],
    boundary: [{ labels: [1], dirichlet: 0 }],
  };
  const { fields } = await solveProblem(onBox(mesh, step));
  expect([...fields.u].map((u) => Number(u.toFixed(9)))).toEqual([
    0,
    0.109375,
    0.1875,
    0.234375,
    0.25,
    ...new Array(4).fill(Number.NaN),
  ]);
});

it("solves for a quadratic field in the library, with any kind of datum", async () => {
  const corners = boxMesh({ cells: [3, 2] });
  const operator = scalarOperator({ A: (x) => 1 + x, a0: interpolate(corners, "1 + y") });
  const bvp = new BVP(corners, new PDE(operator, "-2 - 4*x + (1 + y)*x^2"), { degree: 2 }).setDirichlet(
    [1, 2],
    (x) => x * x,
  );
  const { mesh, fields } = await bvp.solve();
  expect(maxGap(fields[0], interpolate(mesh, "x^2"))).toBeLessThan(1e-12);
  expect(normL2(corners, fields[0]) ** 2).toBeCloseTo(1 / 5, 12);
  // The element matrix of −u″ on an interval of length 1, as in any textbook.
  const { matrix } = new BVP(boxMesh({ cells: [1] }), new PDE(scalarOperator({ A: 3 })), { degree: 2 }).elementMatrix(
    0,
  );
  expect(maxGap(matrix, [7, 1, -8, 1, 7, -8, -8, -8, 16])).toBeLessThan(1e-13);
});

it.each([
  [{ degree: 3 }, /steps\[0\]\.degree.*(1 or 2|1 and 2)/],
  [{ degree: [2, 1] }, /steps\[0\]\.degree: This list has 2 entries, but needs 1/],
  [{ data: "gauss" }, /interpolated and quadrature/],
  [{ degree: 2, equations: [{ operator: { A: "sqrt(x - 0.5)" } }] }, /operator\.A.*is not finite at \(0\.0\d+\)/],
])("refuses %j", async (keys, message) => {
  await expect(solveProblem(onBox([4], { equations: [{ operator: { a0: 1 } }], ...keys }))).rejects.toThrow(message);
});
