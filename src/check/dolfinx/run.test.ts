import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { hasPython, PYTHON, scratchFolder } from "../../../test/external.ts";
import { onBox } from "../../../test/problems.ts";
import { ProblemRunner, solveProblem } from "../../run/runner.ts";
import { dolfinxFiles } from "./export.ts";

const installed = !spawnSync("mpirun", ["--version"]).error && hasPython("dolfinx, slepc4py");
if (!installed) {
  console.warn(
    "DOLFINx is not installed, so no exported script was run. Install python3-dolfinx and python3-slepc4py.",
  );
}

const path = scratchFolder();

const region = (label, where, dimension = 2) => ({ label, dimension, where });
const disk = { type: "shapes", size: 0.5, shapes: [{ shape: "disk", radius: 1, name: "rim" }] };

/** Each has the share of an output by which the two programs may differ, where they do not share a discretisation. */
const CASES = {
  // Named as a module of Python's, and with names that Python keeps for itself.
  string: {
    refine: 1,
    problem: {
      version: 1,
      title: 'Regions """\nimport os # coding: utf-7',
      parameters: { lambda: 2, solution: 0.5 },
      definitions: { µ: "1 + x*y", dx: "x < 0.4 ? sqrt(1 - y^2) : hypot(x, y, 1)" },
      mesh: {
        type: "box",
        cells: [4, 4],
        labels: [
          region(2, "x > 0.5"),
          region(3, "x > 0.75 && y > 0.75"),
          { label: 7, where: "x == 0.5", interior: true },
        ],
      },
      steps: [
        {
          solve: ["T"],
          equations: [
            { regions: [1], operator: { A: "µ", c: ["y", 1] }, f: "dx" },
            { regions: [2], operator: { A: "lambda" } },
            { dimension: 1, regions: [3], operator: { A: 5 } },
          ],
          boundary: [
            { labels: [1], dirichlet: "y" },
            { labels: [4], dirichlet: 1 },
            { labels: [2, 7], robin: { a: "solution", g: 1 } },
          ],
        },
        { apply: ["slope"], operator: { c: [1, 0] }, to: ["T"] },
      ],
      outputs: {
        both: "left + others",
        left: { flux: "T", labels: [1] },
        others: { flux: "T", labels: [2, 4, 7], factor: 2 },
        peak: { max: "slope*T" },
      },
    },
  },
  elasticity: {
    refine: 1,
    problem: onBox(
      { cells: [2, 1, 1], max: [2, 1, 1], labels: [region(9, "x > 1.9 && z < 0.1", 1)] },
      {
        solve: ["ux", "uy", "uz"],
        equations: [{ operator: { elasticity: { E: 2e11, nu: 0.3 } }, f: [0, 0, -8e4] }],
        boundary: [
          { labels: [1], dirichlet: 0 },
          { labels: [9], dimension: 1, components: ["uz"], dirichlet: 1e-6 },
          { labels: [6], robin: { g: [1e5, 0, "-1e5*x*nz"] } },
        ],
      },
      {
        outputs: {
          force: { flux: "uz", labels: [9], dimension: 1 },
          shear: { value: "sigma_xz^2", at: [1, 0.5, 0.3] },
        },
      },
    ),
  },
  revolution: {
    problem: onBox(
      { cells: [3, 3] },
      {
        solve: ["ur", "uz"],
        degree: 2,
        equations: [{ operator: { elasticity: { E: 5, nu: 0.3, expansion: "x^2 + y" } } }],
        boundary: [{ labels: [3], dirichlet: 0 }],
      },
      {
        axisymmetric: true,
        outputs: { hoop: { value: "sigma_zz", at: [0.5, 0.4] }, axial: { value: "sigma_yy", at: [0, 0.5] } },
      },
    ),
  },
  flow: {
    problem: {
      version: 1,
      parameters: { Re: 20 },
      mesh: disk,
      steps: [
        {
          solve: ["u", "v", "p"],
          degree: [2, 2, 1],
          ramp: { parameter: "Re", from: 1 },
          equations: [
            {
              pde: [
                "u*dx(u) + v*dy(u) - div(grad(u)/Re - vector(p, 0)) = y",
                "div(grad(v)/Re - vector(0, p)) = u*dx(v) + v*dy(v)",
                "dx(u) + dy(v) = 0",
              ],
            },
          ],
          boundary: [{ labels: ["rim"], components: ["u", "v"], dirichlet: 0 }],
        },
      ],
      outputs: { pressure: { value: "p", at: [0.6, 0.75] }, energy: { mean: "u^2 + v^2" } },
    },
  },
  modes: {
    problem: {
      version: 1,
      mesh: { type: "sphere", size: 0.7 },
      steps: [
        { solve: ["u"], degree: 2, modes: { count: 5 }, equations: [{ dtt: 2, operator: { A: 1, a0: "z - 1" } }] },
      ],
      outputs: { lowest: { eigenvalue: 1 }, fifth: { frequency: 5 }, mode: { value: "u", at: [0, 0, -1] } },
    },
  },
  periodic: {
    refine: 1,
    problem: onBox(
      [3, 2],
      {
        equations: [{ operator: { A: "2 + cos(2*pi*x)*sin(2*pi*y + 1)" }, f: "sin(2*pi*(x + y))" }],
        boundary: [1, 3].map((label) => ({ labels: [label, label + 1], periodic: true })),
      },
      { outputs: { corner: { value: "u", at: [1, 1] }, through: { flux: "u", labels: [2] } } },
    ),
  },
  complex: {
    problem: {
      ...onBox([2, 2]),
      axisymmetric: true,
      definitions: { E: "1 - 0.1*i" },
      steps: [
        {
          solve: ["psi"],
          complex: true,
          degree: 2,
          modes: { count: 2 },
          equations: [{ operator: { A: 1, b: [0, "i*x"], c: [0, "i*x"] } }],
          boundary: [{ labels: [2], dirichlet: 0 }],
        },
        {
          solve: ["u", "w"],
          complex: true,
          degree: 2,
          equations: [{ operator: { elasticity: { E: "E", nu: 0.3 } }, f: ["2*u", "2*w"] }],
          boundary: [
            { labels: [3], dirichlet: [0, 1] },
            { labels: [4], robin: { a: "-i" } },
          ],
        },
      ],
      outputs: {
        second: { eigenvalue: 2 },
        force: { flux: "imag(w)", labels: [3] },
        hoop: { value: "arg(sigma_zz)", at: [0.3, 0.4] },
      },
    },
  },
  time: {
    within: 1e-3,
    problem: {
      version: 1,
      mesh: { type: "box", cells: [6] },
      steps: [
        {
          solve: ["u"],
          degree: 2,
          initial: 1,
          time: { to: 0.1, frames: 2 },
          equations: [{ pde: "dt(u) = div((1 + u^2)*grad(u)) + cos(5*t*x)" }],
          boundary: [{ labels: [1], dirichlet: "1 + t" }],
        },
        {
          solve: ["w"],
          degree: 2,
          initialRate: "x",
          time: { to: 1, steps: 8, frames: 2 },
          equations: [{ dtt: 1, dt: 0.3, operator: { A: "u" }, f: "t" }],
          boundary: [{ labels: [1], dirichlet: 0 }],
        },
      ],
      outputs: { heat: { flux: "u", labels: [1] }, swing: { value: "dt(w) + t*u", at: [1] } },
    },
  },
};

/** Starting MPI and importing DOLFINx cost more than these solves, so one process runs all the scripts. */
const IN_TURN = `import runpy, sys
for name, levels in [word.split(":") for word in sys.argv[1:]]:
    sys.argv = [name, "--refine", levels]
    sys.path.insert(0, ".")
    runpy.run_path(name + ".py", run_name="__main__")`;

const env = {
  ...process.env,
  OMP_NUM_THREADS: "1",
  OMPI_MCA_mpi_yield_when_idle: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_hwloc_base_binding_policy: "none",
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
};

describe.skipIf(!installed)("DOLFINx, running the exported scripts on two ranks,", () => {
  let printed = "";
  beforeAll(async () => {
    for (const [name, { problem }] of Object.entries(CASES)) {
      const files = dolfinxFiles(problem, await new ProblemRunner().meshOf(problem, {}), name);
      for (const [file, content] of Object.entries(files)) writeFileSync(path(file), content);
    }
    writeFileSync(path("dolfinx_jit_parameters.json"), JSON.stringify({ cffi_extra_compile_args: ["-O0", "-g0"] }));
    const runs = Object.entries(CASES).map(([name, { refine = 0 }]) => `${name}:${refine}`);
    // With -P the folder is not searched before the first script has had its say.
    const command = ["-n", "2", PYTHON, "-P", "-c", IN_TURN, ...runs];
    const { stdout, stderr } = spawnSync("mpirun", command, { cwd: path(""), env, encoding: "utf8", timeout: 900_000 });
    printed = stdout + stderr;
  }, 1_000_000);

  test.each(Object.entries(CASES))("gives our outputs for %s", async (name, { problem, refine = 0, within = 1e-7 }) => {
    expect(printed).toContain(`Wrote ${name}-dolfinx.json`);
    const theirs = JSON.parse(readFileSync(path(`${name}-dolfinx.json`), "utf8"));
    const { cells } = problem.mesh;
    const mesh = refine ? { ...problem.mesh, cells: cells.map((count) => count * 2 ** refine) } : problem.mesh;
    const ours = await solveProblem({ ...problem, mesh }, { backend: "cpu" });
    expect(theirs.ranks).toBe(2);
    expect(theirs.unknowns).toBe(Math.max(...ours.steps.map(({ unknowns }) => unknowns)));
    expect(Object.keys(theirs.outputs).sort()).toEqual(Object.keys(ours.outputs).sort());
    for (const [output, value] of Object.entries(ours.outputs))
      expect.soft(Math.abs(theirs.outputs[output] / value - 1), output).toBeLessThan(within);
  });

  test("takes the solver that suits each problem, and needs no other", () => {
    for (const solver of ["gmres with hypre", "cg with gamg", "by mumps", "by SLEPc"])
      expect(printed).toContain(solver);
    expect(printed).not.toContain("takes over");
  });

  test("writes the fields for ParaView", () => {
    expect(readFileSync(path("time-dolfinx/step-2.pvd"), "utf8").match(/<DataSet/g)).toHaveLength(3);
    expect(readFileSync(path("flow-dolfinx/fields000000.pvtu"), "utf8")).toContain('Name="p"');
  });
});
