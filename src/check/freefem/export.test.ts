import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { coarseExample, LINEAR_EXAMPLES } from "../../../test/examples.ts";
import { hasFreeFem, scratchFolder } from "../../../test/external.ts";
import { onBox } from "../../../test/problems.ts";
import { solveProblem } from "../../run/runner.ts";
import { freefemFiles } from "./export.ts";

const installed = hasFreeFem();
if (!installed) console.warn("FreeFem++ is not installed, so no exported script was run. Install Debian's freefem++.");

const path = scratchFolder();

/** Runs the script, and returns the largest gap from our values as a share of each field's size, and what it printed. */
async function secondOpinion(problem, spoil = (_result) => {}) {
  const result = await solveProblem(problem, { backend: "cpu" });
  spoil(result);
  for (const [name, text] of Object.entries(freefemFiles(problem, result, "case"))) writeFileSync(path(name), text);
  const printed = execFileSync("FreeFem++", ["-nw", "-ne", "-v", "0", "case.edp"], { cwd: path(""), encoding: "utf8" });
  const rows = readFileSync(path("case-freefem.txt"), "utf8").trim().split("\n");
  const theirs = rows.map((row) => row.split(" ").map(Number));
  const { dim, points } = result.mesh;
  expect(theirs.flatMap((row) => row.slice(0, dim))).toEqual([...points].map((x) => x + 0));
  const gaps = Object.values(result.fields).map((field, k) => {
    const known = [...field.keys()].filter((node) => !Number.isNaN(field[node]));
    const size = Math.max(...known.map((node) => Math.abs(theirs[node][dim + k])));
    return Math.max(...known.map((node) => Math.abs(theirs[node][dim + k] - field[node]))) / size;
  });
  return { gap: Math.max(...gaps), printed };
}

describe.skipIf(!installed)("FreeFEM, running the exported script,", () => {
  test.each(LINEAR_EXAMPLES.filter((name) => !/-[14]d|nafems|pressure-vessel|thermal-stress/.test(name)))(
    "gives our nodal values for %s",
    async (name) => {
      const { gap } = await secondOpinion(coarseExample(name));
      // With conductivities 1e8 apart, FreeFEM's own rounding is what is left.
      expect(gap).toBeLessThan(name.includes("floating") ? 1e-5 : 1e-8);
    },
  );

  test("agrees on an axisymmetric body with thermal stress", async () => {
    const heat = {
      solve: ["T"],
      equations: [{ operator: { A: 1 }, f: 4 }],
      boundary: [{ labels: [2], robin: { a: 1 } }],
    };
    const stress = {
      solve: ["u", "w"],
      degree: 2,
      equations: [{ operator: { elasticity: { E: 1, nu: 0.3, expansion: "T" } } }],
      boundary: [{ labels: [3], components: ["w"], dirichlet: 0 }],
    };
    const problem = { version: 1, axisymmetric: true, mesh: { type: "box", cells: [4, 4] }, steps: [heat, stress] };
    expect((await secondOpinion(problem)).gap).toBeLessThan(1e-7);
  });

  const diffusion = { operator: { A: 1 }, f: 1 };
  const halves = { cells: [8, 6], labels: [{ label: 2, dimension: 2, where: "x > 0.5" }] };
  const quadratic = {
    degree: 2,
    equations: [{ operator: { A: "x < 0.3 ? 1 : 2 + y", c: ["y", 1], a0: "exp(x)" }, f: "sin(3*x)" }],
    boundary: [
      { labels: [1], dirichlet: "cos(4*y)" },
      { labels: [2, 3], robin: { a: "1 + x", g: "y^3*nx" } },
    ],
  };
  const periodic = (count, more) =>
    Array.from({ length: count }, (_, k) => ({ labels: [2 * k + 1, 2 * k + 2], periodic: true, ...more }));
  const cases = {
    "quadratic elements": onBox([7, 6], quadratic),
    "quadratic elements with interpolated data": onBox([7, 6], { ...quadratic, data: "interpolated" }),
    "quadratic elements in 3D": onBox([3, 2, 2], {
      ...quadratic,
      equations: [{ operator: { A: "2 + sin(x*z)" }, f: "y" }],
    }),
    "linear elements by quadrature": onBox([7, 6], {
      ...quadratic,
      degree: 1,
      data: "quadrature",
      boundary: [],
      equations: [{ operator: { A: "1 + x*y", a0: 1 }, f: "x^2" }],
    }),
    "Taylor-Hood elements on half of the mesh, with a pinned pressure, and steps after them": {
      version: 1,
      mesh: {
        type: "box",
        cells: [8, 4],
        labels: [
          ...halves.labels,
          { label: 1, at: [1, 0] },
          { label: 9, dimension: 1, where: "x == 0.5", interior: true },
        ],
      },
      steps: [
        {
          solve: ["u", "v", "p"],
          degree: [2, 2, 1],
          equations: [
            {
              regions: [2],
              operator: [
                [{ A: 1 }, null, { b: [1, 0] }],
                [null, { A: 1 }, { b: [0, 1] }],
                [{ c: [-1, 0] }, { c: [0, -1] }, null],
              ],
              f: ["y", "x*x", 0],
            },
          ],
          boundary: [
            { labels: [2, 3, 4, 9], components: ["u", "v"], dirichlet: 0 },
            { labels: [1], dimension: 0, components: ["p"], dirichlet: "1 + x" },
          ],
        },
        { apply: ["w"], operator: { c: [0, 1] }, to: ["u"] },
        { solve: ["T"], equations: [{ regions: [2], operator: { A: 1, a0: 1 }, f: "p + u" }] },
      ],
    },
    "SUPG with every coefficient variable": onBox([7, 6], {
      equations: [
        {
          operator: {
            A: [
              ["0.01+0.01*x", 0.002],
              ["0.001*y", 0.02],
            ],
            b: ["y", "x*y"],
            c: ["1+x", -0.5],
            a0: "1+y",
          },
          f: "exp(x)",
        },
      ],
      boundary: [{ labels: [1, 4], dirichlet: "x" }],
      stabilization: "supg",
    }),
    "SUPG for a system in 3D": onBox([4, 3, 3], {
      solve: ["u", "v"],
      equations: [
        {
          operator: [
            [{ A: "0.01*(1+z)", c: [1, "x", 0] }, { a0: 1 }],
            [{ c: [0, 0, 1] }, { A: 0.02, c: [0, -1, 2] }],
          ],
          f: [1, "x"],
        },
      ],
      boundary: [{ labels: [1, 4, 5], dirichlet: 0 }],
      stabilization: "supg",
    }),
    "a periodic cell that floats, typed and quadratic": onBox([5, 4], {
      degree: 2,
      equations: [{ pde: "-div((2 + sin(2*pi*x)*cos(2*pi*y))*(grad(u) + vector(1, 0))) = 0" }],
      boundary: periodic(2),
    }),
    "a system in 3D of which one field is periodic, beside Dirichlet values": onBox([3, 2, 2], {
      solve: ["u", "v"],
      equations: [
        {
          operator: [
            [{ A: 1, c: [1, 0, 0] }, { a0: 1 }],
            [{ a0: -2 }, { A: "1 + x" }],
          ],
          f: ["x*y", "z"],
        },
      ],
      boundary: [...periodic(2, { components: ["u"] }), { labels: [5], dirichlet: "1 + x" }],
    }),
    "a complex wave in a periodic guide with an absorbing end, and its slope": {
      ...onBox([4, 5]),
      definitions: { s: "1 + 0.3*i*y" },
      steps: [
        {
          solve: ["u"],
          complex: true,
          degree: 2,
          equations: [{ operator: { A: "1/s", a0: "-9*s" }, f: "i*x" }],
          boundary: [
            ...periodic(1),
            { labels: [3], dirichlet: "exp(2*pi*i*x)" },
            { labels: [4], robin: { a: "-3*i", g: "i*ny" } },
          ],
        },
        { apply: ["w"], operator: { c: [0, "i"] }, to: ["u"] },
      ],
    },
    "a shaken cylinder with a complex modulus": onBox(
      [3, 3],
      {
        solve: ["u", "w"],
        complex: true,
        degree: 2,
        equations: [{ operator: { elasticity: { E: "1 - 0.1*i", nu: 0.3, expansion: "i*y" } }, f: ["2*u", "2*w"] }],
        boundary: [{ labels: [3], dirichlet: [0, 1] }],
      },
      { axisymmetric: true },
    ),
    "a pure Neumann problem": onBox([9, 7], { equations: [{ operator: { A: "1+x" }, f: "cos(pi*x)" }] }),
    "Dirichlet values that clash": onBox([4, 4], {
      equations: [diffusion],
      boundary: [
        { labels: [4], dirichlet: 1 },
        { labels: [1], dirichlet: 2 },
        { labels: [3], dirichlet: 3 },
        { labels: [2], dirichlet: 4 },
      ],
    }),
    "Dirichlet values that clash in 3D, and a normal there": onBox([3, 3, 3], {
      equations: [diffusion, { dimension: 2, regions: [6], operator: { A: "2+x", c: [1, 0, 1] }, f: "y" }],
      boundary: [
        { labels: [4], dirichlet: 1 },
        { labels: [1], dirichlet: 2 },
        { labels: [3, 5, 2], robin: { a: "2+nx", g: "x^2*nx-(y+1)*ny/2+z*z*nz-nz+1" } },
      ],
    }),
    "a point load, a spring and a held point": onBox(
      {
        cells: [6, 6],
        labels: [
          [0.5, 0.5],
          [1, 1],
          [0, 0],
        ].map((at, k) => ({ label: k + 1, at })),
      },
      {
        equations: [diffusion, { dimension: 0, regions: [1], f: "3+x" }],
        boundary: [
          { labels: [2], dimension: 0, robin: { a: 5, g: 1 } },
          { labels: [3], dimension: 0, dirichlet: "2+x" },
        ],
      },
    ),
    "an equation on half of the mesh, with data that are undefined on the rest": {
      ...onBox(halves, {
        equations: [{ regions: [2], operator: { A: "1/x" }, f: "log(x-0.25)+(y>0?x/y:0)" }],
        boundary: [
          { labels: [2], dirichlet: "1/x" },
          { labels: [3], robin: { a: 1 } },
        ],
      }),
    },
    "special functions, beside parameters of the same names": onBox(
      [5, 5],
      {
        equations: [
          {
            operator: { A: 1, a0: "sqr*sqr(x-2)" },
            f: "erfc(x)+heaviside(x-0.4)+besselj(0,9*x-4)+besselj(-sqr,3*y)+bessely(2,1+x)+heaviside",
          },
        ],
      },
      { parameters: { sqr: 3 }, definitions: { heaviside: "y" } },
    ),
    "roots and arcs at the edge of their domains": {
      version: 1,
      mesh: { type: "shapes", size: 0.2, shapes: [{ shape: "disk", radius: 1 }] },
      steps: [
        {
          solve: ["u"],
          equations: [{ operator: { A: 1 }, f: "sqrt(1-x^2-y^2)^3+(1-x^2-y^2)^1.5+acos(x^2+y^2)^2+(x-2)^3" }],
          boundary: [{ labels: [1], dirichlet: 0 }],
        },
      ],
    },
    "names that FreeFEM reserves, and every function": onBox(
      [5, 5],
      {
        solve: ["region"],
        equations: [
          {
            operator: { A: "mesh+N" },
            f: "2/3+cbrt(x-0.5)+round(4.1*y-2)+mod(x-0.45,0.3)+log2(1+x)+sign(x-y-0.1)+erf(x)+hypot(x,y,1)+min(x,y,0.5)+(0.1<x<0.7||!(y>0.3))+(-2)^2-2^2+e+atan2(y+1,x)+asinh(x)+floor(3.3*x)+ceil(y-0.1)+(x>0.5?α_1:α1)+1e-7",
          },
        ],
        boundary: [{ labels: [1], dirichlet: 0 }],
      },
      { title: 'a\n"title" \\', parameters: { mesh: 2, N: -0.5, α_1: 3 }, definitions: { α1: "α_1*y" } },
    ),
  };

  test.each(Object.entries(cases))("agrees on %s", async (_, problem) => {
    expect((await secondOpinion(problem)).gap).toBeLessThan(1e-9);
  });

  test("prints how far our values are from its own, which do not depend on ours", async () => {
    const problem = cases["Dirichlet values that clash"];
    const { gap, printed } = await secondOpinion(problem, ({ fields }) => (fields.u[12] += 0.25));
    expect(gap).toBeCloseTo(0.25 / 4, 9);
    expect(printed).toContain("u: FreeFEM and vfem differ by at most 0.25, in values up to 4");
  });
});

test.each([
  [onBox([4], { equations: [{ operator: { a0: 1 } }] }), /triangles or tetrahedra/],
  [
    onBox([2, 2], { equations: [{ operator: { a0: 1 } }], boundary: [{ labels: [1], robin: { g: "nx^2" } }] }),
    /steps\[0\].*linear in the normal/,
  ],
  [onBox([2, 2], { equations: [{ operator: { a0: 1 }, f: "besselk(0, 1+x)" }] }), /no function like besselk/],
  [onBox([2, 2], { equations: [{ operator: { a0: 1 }, f: "besselj(0.5, x)" }] }), /besselj only for a fixed, whole/],
])("what a script could not say is refused (%#)", async (problem, message) => {
  const result = await solveProblem(problem);
  expect(() => freefemFiles(problem, result)).toThrow(message);
});

test("refuses quadratic elements on curved cells, which FreeFEM lacks", async () => {
  const problem = coarseExample("nafems-le1");
  const result = await solveProblem(problem);
  expect(() => freefemFiles(problem, result)).toThrow(/FreeFEM has no curved cells/);
});
