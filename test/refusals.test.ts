import { describe, expect, it } from "vitest";
import { solveProblem, VfemError } from "../src/index.ts";
import { BACKENDS, maxError, onBox, sides, solveOn } from "./problems.ts";

const held = [{ labels: [1], dirichlet: 0 }];
const laplace = [{ operator: { A: 1 } }];
const poisson = (equation, more) => onBox([4, 4], { equations: [equation], boundary: held }, more);
const steel = { elasticity: { E: 2e11, nu: 0.3 } };
const elastic = (boundary, mesh = [6, 4]) =>
  onBox(mesh, { solve: ["u", "v"], equations: [{ operator: steel }], boundary });
const regions = (...wheres) => ({
  cells: [8, 8],
  labels: wheres.map((where, k) => ({ dimension: 2, label: k + 2, where })),
});

const names = (count) => Object.fromEntries(Array.from({ length: count }, (_, k) => [`k${k}`, 1]));

it("refuses MINRES with multigrid, and for a system that is not symmetric", async () => {
  const flow = poisson({ operator: { A: 1, c: [1, 0] } });
  expect(await refusal(flow, { method: "minres" })).toMatch(/MINRES needs a symmetric system/);
  expect(await refusal(flow, { method: "minres", preconditioner: "multigrid" })).toMatch(/"jacobi" or "none"/);
});

async function refusal(problem, options) {
  const error = await solveProblem(problem, options).then(
    () => "It was solved.",
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(VfemError);
  return error.message;
}

it.each([
  ["a later version", { version: 2 }, /version 2.*newer/],
  ["a list for a problem", [], /Expected an object, but found a list/],
  ["a missing key", { version: 1, steps: [] }, /^mesh: .*missing/],
  ["a misspelt key", { ...poisson({}), titel: "" }, /Unknown key "titel"\. Did you mean "title"/],
  [
    "a misspelt coefficient",
    poisson({ operator: { a: 1 } }),
    /^steps\[0\].equations\[0\].operator.a: Unknown key "a"\. Did you mean "a0"/,
  ],
  [
    "a misspelt condition",
    onBox([4], { equations: laplace, boundary: [{ labels: [1], dirichet: 0 }] }),
    /Did you mean "dirichlet"/,
  ],
  ["null for a free component", elastic([{ labels: [1], dirichlet: [0, null] }]), /dirichlet\[1\]: .*in "components"/],
  [
    "a condition of neither kind",
    onBox([4], { equations: laplace, boundary: [{ labels: [1] }] }),
    /boundary\[0\]: .*either/,
  ],
  ["an unknown mesh type", { ...poisson({}), mesh: { type: "bax" } }, /^mesh.type: .*Did you mean "box"/],
  ["a datum of the wrong type", poisson({ operator: { A: true } }), /operator.A: Expected one datum.*Found true/],
  ["half a material", poisson({ operator: { elasticity: { lambda: 1 } } }), /elasticity.mu: .*missing/],
  ["too many steps", { ...poisson({}), steps: Array(101).fill(poisson({}).steps[0]) }, /^steps: .*at most 100 /],
  ["too many equations", onBox([4], { equations: Array(1001).fill({}) }), /^steps\[0\].equations: .*at most 1,000 /],
  ["too many parameters", poisson({}, { parameters: names(1001) }), /^parameters: .*at most 1,000 names/],
  ["too many definitions", poisson({}, { definitions: names(1001) }), /^definitions: .*at most 1,000 names/],
  ["a bad name", poisson({}, { parameters: { "2k": 1 } }), /parameters.2k: A name is a letter/],
  ["a name used twice", poisson({}, { parameters: { u: 1 } }), /"u" already belongs to a parameter/],
  ["a parameter named as a coordinate", poisson({}, { parameters: { y: 1 } }), /parameters.y: .*coordinate/],
  [
    "an unknown name",
    poisson({ operator: { A: "kapa" } }, { parameters: { kappa: 1 } }),
    /operator.A: Unknown name "kapa"\. Did you mean "kappa"/,
  ],
  [
    "a mistake in an unused definition",
    poisson({}, { definitions: { g: "2x" } }),
    /^definitions.g: An operator is missing/,
  ],
  [
    "a field in its own Dirichlet value",
    onBox([4, 4], { equations: laplace, boundary: [{ labels: [1], dirichlet: "1+u" }] }),
    /Unknown name "u"/,
  ],
  ["a normal outside Robin data", poisson({ operator: { A: 1 }, f: "nx" }), /only in Robin data/],
  [
    "an unknown label",
    onBox([4, 4], { equations: laplace, boundary: [{ labels: [1, 7], dirichlet: 0 }] }),
    /labels\[1\]: .*no boundary label 7.*1.*2.*3.*4/,
  ],
  ["an unknown region", poisson({ regions: [5] }), /regions\[0\]: .*no region label 5/],
  [
    "an unknown component",
    onBox([4], { equations: laplace, boundary: [{ labels: [1], components: ["w"], dirichlet: 0 }] }),
    /no component "w".*fields are u/,
  ],
  ["a dimension that the mesh lacks", poisson({ dimension: 3 }), /dimension: .*0 to 2, not 3/],
  ["a short vector", poisson({ operator: { A: 1, c: [1] } }), /operator.c: This list has 1 entry, but needs 2/],
  ["a ragged matrix", poisson({ operator: { A: [[1, 0], [1]] } }), /operator.A\[1\]: This list has 1 entry/],
  ["too many sources", poisson({ operator: { A: 1 }, f: [1, 2] }), /\.f: This list has 2 entries, but needs 1/],
  ["elasticity for one field", poisson({ operator: steel }), /acts on 2 fields, but there is 1/],
  [
    "an incompressible material",
    onBox([2, 2], { solve: ["u", "v"], equations: [{ operator: { elasticity: { E: 1, nu: 0.5 } } }] }),
    /nu: Poisson's ratio/,
  ],
  [
    "an infinite datum",
    poisson({ operator: { A: 1 }, f: "1/(x-0.5)" }),
    /\.f: "1\/\(x-0.5\)" is not finite at the node \(0.5, 0\)/,
  ],
  [
    "an undefined boundary value",
    onBox([4, 4], { equations: laplace, boundary: [{ labels: [2], dirichlet: "sqrt(y-1)" }] }),
    /dirichlet: .*not finite at the node \(1, /,
  ],
  [
    "a flat cell",
    onBox({ cells: [2, 2], map: ["x*y", "y", "0"] }, { equations: laplace, boundary: held }),
    /^mesh.*(zero measure|flat)/,
  ],
  ["a huge mesh", onBox([100000, 100000], { equations: laplace }), /limit/],
  [
    "an apply step on an unknown field",
    { ...poisson({}), steps: [{ apply: ["w"], operator: { a0: 1 }, to: ["u"] }] },
    /to\[0\]: No earlier step/,
  ],
])("names the place and the cause of %s", async (_, problem, message) => {
  expect(await refusal(problem)).toMatch(message);
});

describe.each(BACKENDS)("on the %s", (backend) => {
  it.each([
    [
      "a part that nothing anchors",
      onBox(regions("x<=0.25", "x>=0.75"), { equations: [{ regions: [2, 3], operator: { A: 1 } }], boundary: held }),
      /singular on the part of the domain in region 3.*nothing anchors u/,
    ],
    ["a free elastic body", elastic([]), /singular.*free to translate \(u and v\) and rotate/],
    [
      "a body that can slide",
      elastic([{ labels: [1], components: ["u"], dirichlet: 0 }]),
      /free to translate \(v\) as a rigid body/,
    ],
    [
      "a body that can turn",
      elastic([{ labels: [7], dimension: 0, dirichlet: 0 }], {
        cells: [6, 4],
        labels: [{ dimension: 0, label: 7, at: [0, 0] }],
      }),
      /free to rotate/,
    ],
    [
      "a body on a hinge",
      onBox(regions("x<=0.5 && y<=0.5", "x>=0.5 && y>=0.5"), {
        solve: ["u", "v"],
        equations: [{ regions: [2, 3], operator: steel }],
        boundary: [{ labels: [1], dirichlet: 1 }],
      }),
      /singular/,
    ],
    ["an equation with no operator", poisson({ f: 1 }), /singular.*every coefficient of the equation for u is zero/],
    [
      "two fields that only hold each other",
      onBox([6], {
        solve: ["u", "v"],
        equations: [
          {
            operator: [
              [{ A: 1, a0: 1 }, { a0: -1 }],
              [{ a0: -1 }, { A: 1, a0: 1 }],
            ],
          },
        ],
      }),
      /singular.*a combination of u and v/,
    ],
    // The first eigenvalue of P1 elements on a uniform mesh is 6 (1 − cos πh) / (h² (2 + cos πh)).
    [
      "an exact resonance",
      onBox([8], {
        equations: [{ operator: { A: 1, a0: "-384*(1-cos(pi/8))/(2+cos(pi/8))" }, f: 1 }],
        boundary: [{ labels: [1, 2], dirichlet: 0 }],
      }),
      /singular/,
    ],
    [
      "incompatible Neumann data",
      onBox([10, 10], { equations: [{ operator: { A: 1 }, f: 1 }], boundary: [{ labels: [1], robin: { g: -0.75 } }] }),
      /incompatible.*imbalance is 0.25 /,
    ],
    [
      "Neumann data that are 1% off",
      onBox([40, 40], { equations: [{ operator: { A: 1 }, f: "cos(pi*x) + 0.01" }] }),
      /imbalance is 0.01 /,
    ],
  ])("refuses %s", async (_, problem, message) => {
    expect(await refusal(problem, { backend })).toMatch(message);
  });

  it("says which method did not converge", async () => {
    const options = { backend, method: "cg", preconditioner: "jacobi", maxIterations: 3 };
    const message = await refusal(
      onBox([20, 20], { equations: [{ operator: { A: 1 }, f: 1 }], boundary: held }),
      options,
    );
    expect(message).toMatch(/No convergence\. CG with Jacobi on .* used up its 3 iterations/);
  });

  it("refuses CG for a system that is not symmetric", async () => {
    expect(await refusal(poisson({ operator: { A: 1, c: [1, 0] } }), { backend, method: "cg" })).toMatch(
      /CG needs a symmetric/,
    );
  });

  it.each([
    ["exactly compatible data", { A: 1 }, 0, [{ labels: sides(2), robin: { g: "2*nx - ny" } }], "2*x - y - 0.5", 1e-10],
    ["data that are compatible before interpolation", { A: 1 }, "x^2 - 1/3", [], "x^2/6 - x^4/12 - 7/180", 2e-4],
    ["a source with a jump", { A: 1 }, "x < 0.5 ? 1 : -1", [], "x < 0.5 ? 1/8 - x^2/2 : (1-x)^2/2 - 1/8", 6e-3],
    ["convection by c", { A: 1, c: [2, 0] }, 2, [{ labels: sides(2), robin: { g: "nx" } }], "x - 0.5", 1e-10],
    [
      "convection by b",
      { A: 1, b: [2, 0] },
      2,
      [{ labels: sides(2), robin: { g: "(1 - 2*(x-0.5))*nx" } }],
      "x - 0.5",
      1e-10,
    ],
  ])("solves a pure Neumann problem with %s for zero mean", async (_, operator, f, boundary, exact, tolerance) => {
    const result = await solveOn(backend, onBox([32, 32], { equations: [{ operator, f }], boundary }));
    expect(maxError(result, exact)).toBeLessThan(tolerance);
    expect(result.steps[0].notes.join()).toMatch(/zero mean/);
    expect(result.steps[0].residual).toBeLessThan(1e-8);
  });
});

it("refuses options that do not exist or do not go together", async () => {
  const problem = poisson({ operator: { A: 1 } });
  expect(await refusal(problem, { preconditioner: "jacoby" })).toMatch(/Did you mean "jacobi"/);
  expect(await refusal(problem, { backend: "gpu", method: "direct" })).toMatch(/CPU only/);
  expect(await refusal(problem, { tolerance: 0 })).toMatch(/tolerance/);
});
