import { describe, expect, it } from "vitest";
import { loadProblem } from "../src/cli/files.ts";
import { solveProblem } from "../src/index.ts";
import { maxAbs } from "../src/solver/vectors.ts";
import { casePath, nearestNode } from "./cases.ts";
import { BACKENDS, maxError, maxGap, onBox, sides, solveOn } from "./problems.ts";

const ends = (low, high) => [
  { labels: [1], dirichlet: low },
  { labels: [2], dirichlet: high },
];

const cantilever = (cells, max, elasticity, f = [0, -1]) =>
  onBox(
    { cells, max },
    { solve: ["u", "v"], equations: [{ operator: { elasticity }, f }], boundary: [{ labels: [1], dirichlet: 0 }] },
  );

/** Three layers in series along x, the middle one with the conductivity `inner` and touching no electrode. */
const layers = (outer, inner) =>
  onBox(
    { cells: [30, 12], max: [3, 1], labels: [{ dimension: 2, label: 2, where: "1 <= x <= 2" }] },
    { equations: [{ operator: { A: outer } }, { regions: [2], operator: { A: inner } }], boundary: ends(0, 1) },
  );

describe.each(BACKENDS)("on the %s", (backend) => {
  // −k u'' = f with u = 0 at both ends. Linear elements must not feel the units, and quadratic ones hold u exactly.
  it.each([
    ["nanometres and the permittivity of vacuum", 1e-9, 8.85e-12, 1e7],
    ["light years", 1e16, 1e30, 1e-3],
    ["magnitudes beyond single precision", 1e-20, 1e-60, 1e-25],
  ])("solves in %s", async (_, size, A, f) => {
    const problem = onBox(
      { cells: [20, 6, 3], max: [size, size, size] },
      { equations: [{ operator: { A }, f }], boundary: ends(0, 0) },
    );
    const scale = (f * size * size) / A;
    const unit = await solveProblem(
      onBox([20, 6, 3], { equations: [{ operator: { A: 1 }, f: 1 }], boundary: ends(0, 0) }),
      { method: "direct" },
    );
    const linear = await solveOn(backend, problem);
    expect(
      maxGap(
        linear.fields.u.map((u) => u / scale),
        unit.fields.u,
      ),
    ).toBeLessThan(1e-10);
    const quadratic = await solveOn(backend, { ...problem, steps: [{ ...problem.steps[0], degree: 2 }] });
    expect(maxError(quadratic, `${f / A}*x*(${size} - x)/2`) / scale).toBeLessThan(1e-10);
  });

  it("solves in map coordinates", async () => {
    const mesh = { cells: [40, 40], map: ["512345.678 + 3*x + y", "5412345.678 + 2*y"] };
    const exact = "(x - 512345.678) - 2*(y - 5412345.678)";
    const result = await solveOn(
      backend,
      onBox(mesh, { equations: [{ operator: { A: 1 } }], boundary: [{ labels: sides(2), dirichlet: exact }] }),
    );
    expect(maxError(result, exact)).toBeLessThan(1e-9);
  });

  it("resolves a variation of 1e-4 on top of 310", async () => {
    const result = await solveOn(
      backend,
      onBox([60, 60], { equations: [{ operator: { A: 0.6 } }], boundary: ends(310, 310.0001) }),
    );
    expect(maxError(result, "310 + 0.0001*x")).toBeLessThan(2e-12);
  });

  it("solves a constant field, and a zero one", async () => {
    for (const value of [0, 5]) {
      const result = await solveOn(
        backend,
        onBox([50, 50], { equations: [{ operator: { A: "1+x" } }], boundary: ends(value, value) }),
      );
      expect(maxError(result, value)).toBeLessThan(1e-13);
    }
  });

  describe.each(["auto", "jacobi"])("with the preconditioner %s", (preconditioner) => {
    it.each([1e4, 1e7, 1e9, 1e12, 1e20, 1e-12])(
      "finds the level of a floating layer at a contrast of %s",
      async (contrast) => {
        const problem = layers(1e-6, 1e-6 * contrast);
        // Jacobi in f32 cannot take the last digits at 1e20, and hands over to the CPU.
        const handsOver = contrast === 1e20 && preconditioner === "jacobi";
        const result = await (handsOver
          ? solveProblem(problem, { backend, preconditioner })
          : solveOn(backend, problem, { preconditioner }));
        const flux = 1 / (2 + 1 / contrast);
        expect(maxError(result, `${flux}*(min(x,1) + (min(max(x,1),2)-1)/${contrast} + max(x,2)-2)`)).toBeLessThan(
          1e-9,
        );
      },
    );

    it("takes a Robin penalty of 1e30 for a Dirichlet condition", async () => {
      const boundary = [{ labels: [1, 2], robin: { a: 1e30, g: "1e30*(1+x)" } }];
      const result = await solveOn(backend, onBox([24, 24], { equations: [{ operator: { A: 1 } }], boundary }), {
        preconditioner,
      });
      expect(maxError(result, "1+x")).toBeLessThan(1e-9);
    });
  });

  it("finds the same potential for copper in glass as for a contrast of 1e8", async () => {
    const { problem, readFile } = await loadProblem(casePath("electrostatics-floating"));
    const mild = await solveProblem(problem, { readFile, method: "direct" });
    const { fields } = await solveOn(backend, { ...problem, parameters: { sigmaA: 1e-13, sigmaB: 6e7 } }, { readFile });
    expect(maxGap(fields.phi, mild.fields.phi)).toBeLessThan(1e-7);
  });

  it.each([
    ["a 400×40 rubber bar", cantilever([400, 40], [20, 2], { E: 2.1e6, nu: 0.45 })],
    [
      "a steel strip 300 times as long as it is thick",
      cantilever([900, 4], [3, 0.01], { E: 2.1e11, nu: 0.3 }, [0, -7.7e4]),
    ],
  ])("bends %s as the direct solver does", async (_, problem) => {
    const [{ fields }, direct] = [
      await solveOn(backend, problem, { preconditioner: "multigrid" }),
      await solveProblem(problem, { method: "direct" }),
    ];
    for (const name of ["u", "v"]) {
      expect(maxGap(fields[name], direct.fields[name])).toBeLessThan(1e-8 * maxAbs(direct.fields[name]));
    }
  });

  it("gives a slender beam the deflection of beam theory", async () => {
    const { mesh, fields } = await solveOn(
      backend,
      cantilever([480, 16], [30, 1], { E: 1e7, nu: 0.3, plane: "stress" }),
    );
    const tip = fields.v[nearestNode(mesh, [30, 0.5])];
    // q L⁴ / 8EI, which P1 cells of this size miss by under 1.5%.
    expect(Math.abs(tip / (-(30 ** 4) / (8 * 1e7 * (1 / 12))) - 1)).toBeLessThan(0.015);
  });

  it("stretches a bar whose second component is zero", async () => {
    const boundary = [
      { labels: [1], dirichlet: 0 },
      { labels: [2], robin: { g: ["3e6*nx", "3e6*ny"] } },
    ];
    const step = { solve: ["u", "v"], equations: [{ operator: { elasticity: { E: 2e11, nu: 0 } } }], boundary };
    const result = await solveOn(backend, onBox({ cells: [90, 15], max: [6, 1] }, step));
    expect(maxError(result, "1.5e-5*x")).toBeLessThan(1e-14);
    expect(maxError(result, 0, "v")).toBeLessThan(1e-14);
  });

  it("solves coupled fields whose units are 1e18 apart", async () => {
    const operator = [
      [{ A: 1e9 }, null],
      [{ a0: -1e-3 }, { A: 1e-9 }],
    ];
    const step = { solve: ["u", "v"], equations: [{ operator }], boundary: ends([1e-6, 0], [1e-6, 0]) };
    const result = await solveOn(backend, onBox([64], step));
    expect(maxError(result, 1e-6)).toBeLessThan(1e-18);
    expect(maxError(result, "x*(1-x)/2", "v")).toBeLessThan(1e-10);
  });

  it.each([
    ["short waves", [24, 24], 900, "minres"],
    ["short waves in a solid", [8, 8, 8], 150, "minres"],
    ["long waves on a fine mesh", [3000], 900, "bicgstab"],
  ])("iterates on %s with no failed attempt", async (_, cells, square, method) => {
    const equations = [{ operator: { A: 1, a0: -square }, f: `-${square}*(1 + 2*x)` }];
    const problem = onBox(cells, { equations, boundary: ends(1, 3) });
    const result = await solveOn(backend, problem, { preconditioner: method === "minres" ? "jacobi" : "multigrid" });
    expect(result.steps[0]).toMatchObject({ method, notes: [] });
    expect(maxError(result, "1 + 2*x")).toBeLessThan(1e-9);
  });

  it("iterates on a symmetric saddle point: a clamped beam as two equations", async () => {
    const operator = [
      [{ a0: -1 }, { A: 1 }],
      [{ A: 1 }, null],
    ];
    const boundary = [{ labels: [1, 2], components: ["u"], dirichlet: 0 }];
    const problem = onBox([20], { solve: ["moment", "u"], equations: [{ operator, f: [0, 24] }], boundary });
    const [result, direct] = [await solveOn(backend, problem, { method: "minres" }), await solveProblem(problem)];
    expect(maxGap(result.fields.u, direct.fields.u)).toBeLessThan(1e-10);
    // The exact deflection is x²(1 − x)², and P1 elements miss it by O(h²).
    expect(maxError(result, "x^2*(1-x)^2")).toBeLessThan(1 / 20 ** 2);
  });

  it("gives the Green's function for a point load", async () => {
    const mesh = { cells: [40], labels: [{ dimension: 0, label: 7, at: [0.25] }] };
    const equations = [{ operator: { A: 2 } }, { dimension: 0, regions: [7], f: 3 }];
    const result = await solveOn(backend, onBox(mesh, { equations, boundary: ends(0, 0) }));
    expect(maxError(result, "1.5*min(0.75*x, 0.25*(1-x))")).toBeLessThan(1e-11);
  });

  it("takes a source and a Dirichlet value on an interface", async () => {
    const mesh = {
      cells: [16, 8],
      labels: [{ label: 9, where: "x == 0.5", interior: true }],
    };
    const solve = (condition) =>
      solveOn(
        backend,
        onBox(mesh, { equations: [{ operator: { A: 1 } }], boundary: [...ends(0, 0), { labels: [9], ...condition }] }),
      );
    expect(maxError(await solve({ dirichlet: 1 }), "1 - abs(2*x-1)")).toBeLessThan(1e-10);
    // The jump of the flux, 4 u, and a u add up to g.
    expect(maxError(await solve({ robin: { a: 1, g: 10 } }), "2*(1 - abs(2*x-1))")).toBeLessThan(1e-10);
    await expect(solve({ robin: { g: "nx" } })).rejects.toThrow(/no outward normal.*both sides/);
  });

  it("solves along a helix by arc length", async () => {
    const mesh = { cells: [200], max: [10], map: ["cos(x)", "sin(x)", "x"] };
    const result = await solveOn(backend, onBox(mesh, { equations: [{ operator: { A: 1 } }], boundary: ends(0, 1) }));
    expect(maxError(result, "z/10")).toBeLessThan(1e-10);
  });
});

it.each([
  ["Helmholtz far above the first eigenvalue", { A: 1, a0: -9000 }],
  ["convection at a cell Péclet number of 1,000", { A: 1e-5, c: ["1+y", "0.5-x"] }],
])("solves %s whatever the iterations do", async (_, operator) => {
  const exact = "1 + 2*x - y";
  const f = operator.c ? "2*(1+y) - (0.5-x)" : `-9000*(${exact})`;
  const result = await solveProblem(
    onBox([121, 121], { equations: [{ operator, f }], boundary: [{ labels: sides(2), dirichlet: exact }] }),
  );
  expect(maxError(result, exact)).toBeLessThan(1e-8);
  expect(result.steps[0].iterations).toBeLessThan(110);
});

it.each([1e6, 1e8, 1e10])(
  "finds the levels of two conductors that float together, at contrasts of %s twice over",
  async (contrast) => {
    const labels = [
      { dimension: 2, label: 2, where: "1 < x < 4" },
      { dimension: 2, label: 3, where: "2 < x < 3" },
    ];
    const equations = [
      { operator: { A: 1 } },
      { regions: [2], operator: { A: contrast ** 2 } },
      { regions: [3], operator: { A: contrast } },
    ];
    const problem = onBox({ cells: [50, 7], max: [5, 1], labels }, { equations, boundary: ends(0, 1) });
    const resistance = `min(x,1) + max(x,4) - 4 + (min(max(x,2),3) - 2)/${contrast}`;
    expect(
      maxError(await solveProblem(problem, { preconditioner: "multigrid" }), `(${resistance})/${2 + 1 / contrast}`),
    ).toBeLessThan(1e-9);
  },
);

describe("a stiff block on a soft link, which f64 can resolve only to about 1e-15 of the contrast", () => {
  const hanging = (E) => {
    const problem = cantilever([12, 2], [7, 1], { E: 1, nu: 0.3 });
    problem.mesh.labels = [{ dimension: 2, label: 2, where: "2 < x < 5" }];
    problem.steps[0].equations.push({ regions: [2], operator: { elasticity: { E, nu: 0.3 } } });
    return solveProblem(problem);
  };

  it("is solved with a note of the error, at a contrast of 5e7", async () => {
    const [soft, mild] = [await hanging(2e-8), await hanging(1e-6)];
    expect(soft.steps[0].notes).toEqual([expect.stringMatching(/leaves an error of about \de-[78]/)]);
    // All the bending is in the link, so the deflection goes as 1 / E.
    expect(soft.fields.v.at(-1) / mild.fields.v.at(-1) / 50).toBeCloseTo(1, 4);
  });

  // Rounding decides whether the trial with noise or the solve itself is the first to fail.
  it("is refused at a contrast of 1e11", () =>
    expect(hanging(1e-11)).rejects.toThrow(/too (ill-conditioned|nearly so) for double precision/));
});
