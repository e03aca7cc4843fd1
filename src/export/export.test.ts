import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hasGmsh, hasPython, PYTHON, run, scratchFolder } from "../../test/external.ts";
import { nodal } from "../../test/viewer-fixtures.ts";
import { boxMesh } from "../mesh/box.ts";
import { readMesh } from "../mesh/formats/read.ts";
import { stepBVP } from "../problem/step-bvp.ts";
import { solveProblem } from "../run/runner.ts";
import { csvText } from "./csv.ts";
import { matrixMarket, matrixMarketColumn } from "./matrix-market.ts";
import { resultFile } from "./result-file.ts";

const scratch = scratchFolder();
const withMeshio = it.skipIf(!hasPython("meshio"));

function saved(name, text) {
  writeFileSync(scratch(name), text);
  return scratch(name);
}

/** Runs Python, which leaves its findings in `found`. NaN comes back as null. */
const python = (code, ...args) =>
  JSON.parse(
    run(PYTHON, "-c", `import sys, json\n${code}\nprint(json.dumps(found).replace("NaN", "null"))`, ...args)
      .trim()
      .split("\n")
      .at(-1),
  );

const listed = (values) => Array.from(values, (x) => (Number.isNaN(x) ? null : x));
const HOSTILE = `<b a='1'> & φ`;

function resultOn(box) {
  const mesh = boxMesh(box);
  const fields = {
    u: nodal(mesh, (x) => 310 + Math.sin(x) / 3e4),
    [HOSTILE]: nodal(mesh, (x, y = 1) => (x === mesh.points[0] ? Number.NaN : (-1e-200 * y) / 7 + 0)),
  };
  return { mesh, fields, steps: [{ fields: ["u", HOSTILE] }] };
}

const BOXES = [
  ["line", { cells: [3] }],
  ["triangle", { cells: [30, 20], min: [500_000.1, 5_400_000.1], max: [500_001, 5_400_001] }],
  ["triangle", { cells: [2, 2], map: ["x", "y", "x*y"] }],
  ["tetra", { cells: [2, 3, 2] }],
];

describe.each([".vtu", ".msh"])("a %s file", (ending) => {
  const results = BOXES.map(([, box]) => resultOn(box));
  const write = () => results.map((result, k) => saved(k + ending, resultFile(result, `OUT${ending.toUpperCase()}`)));

  withMeshio("gives meshio the same points, cells, names and values, to the last digit", () => {
    const read = python(
      `import meshio
meshes = [meshio.read(path, "vtu" if path.endswith("vtu") else "gmsh") for path in sys.argv[1:]]
found = [dict(points=m.points.tolist(), cells={k: v.tolist() for k, v in m.cells_dict.items()},
              fields={k: v.tolist() for k, v in m.point_data.items()}) for m in meshes]`,
      ...write(),
    );
    for (const [k, { mesh, fields }] of results.entries()) {
      expect(read[k].points.flatMap((point) => point.slice(0, mesh.dim))).toEqual([...mesh.points]);
      const cells = read[k].cells[BOXES[k][0]];
      const own = cells.map((_, c) => [...mesh.simplices[mesh.d].subarray(c * (mesh.d + 1), (c + 1) * (mesh.d + 1))]);
      expect(cells.map((cell) => cell.toSorted())).toEqual(own.map((cell) => cell.toSorted()));
      expect(cells.flat()).toHaveLength(mesh.simplices[mesh.d].length);
      for (const name of ["u", HOSTILE]) expect(read[k].fields[name]).toEqual(listed(fields[name]));
    }
    if (ending === ".vtu")
      expect(read[1].fields[`(u, ${HOSTILE})`][5]).toEqual([results[1].fields.u[5], results[1].fields[HOSTILE][5], 0]);
  });

  it("is refused above three dimensions, with the way out", () => {
    expect(() => resultFile(resultOn({ cells: [1, 1, 1, 1] }), ending)).toThrow(/this mesh has 4\. Use \.csv/);
  });
});

withMeshio("gives ParaView tetrahedra of positive volume, with their regions", () => {
  const found = python(
    `import meshio, numpy
m = meshio.read(sys.argv[1]); p = m.points[m.cells_dict["tetra"]]
volumes = numpy.linalg.det(p[:, 1:] - p[:, :1]) / 6
found = [volumes.sum(), sorted(set(m.cell_data["region"][0].tolist()))]`,
    saved("cube.vtu", resultFile(resultOn({ cells: [2, 2, 2] }), ".vtu")),
  );
  expect(found).toEqual([expect.closeTo(1, 12), [1]]);
});

it.skipIf(!hasGmsh)("writes a .msh file whose views Gmsh opens, and that imports again with its labels", () => {
  const result = resultOn({ cells: [3, 2] });
  const text = resultFile(result, ".msh");
  const script = `Merge "${saved("views.msh", text)}";\nPrintf("views %g, max %.17g", PostProcessing.NbViews, View[0].Max);\n`;
  expect(run("gmsh", saved("views.geo", script), "-parse_and_exit")).toContain(
    `views 2, max ${Math.max(...result.fields.u).toPrecision(17)}`,
  );
  expect(readMesh(text).parts).toHaveLength(result.mesh.parts.length);
});

describe("a .csv file", () => {
  it.skipIf(!hasPython())("gives Python the same values in any dimension, with an empty cell for no value", () => {
    const result = resultOn({ cells: [1, 2, 1, 1] });
    const [header, ...rows] = python(
      `import csv
head, *rows = csv.reader(open(sys.argv[1], encoding="utf-8-sig"))
found = [head] + [[float(x) if x else None for x in row] for row in rows]`,
      saved("out.csv", resultFile(result, "out.csv")),
    );
    expect(header).toEqual(["x1", "x2", "x3", "x4", "u", HOSTILE]);
    expect(rows.flatMap((row) => row.slice(0, 4))).toEqual([...result.mesh.points]);
    expect(rows.map((row) => row[4])).toEqual([...result.fields.u]);
    expect(rows.map((row) => row[5])).toEqual(listed(result.fields[HOSTILE]));
  });

  it("keeps names as text in a spreadsheet", () => {
    const names = ["=1+1", "-dx(u)", "@sum", 'max(u, "v")', "u"];
    expect(csvText(names.map((name) => [name, [-1]]))).toBe(`'=1+1,'-dx(u),'@sum,"max(u, ""v"")",u\n-1,-1,-1,-1,-1\n`);
    expect(csvText([["φ", []]])).toBe("\ufeffφ\n");
  });
});

it("names the endings when it gets another", () => {
  expect(() => resultFile(resultOn({ cells: [1] }), "out.vtk")).toThrow(/\.vtu, \.msh and \.csv/);
});

it.skipIf(!hasPython("scipy"))(
  "writes a system that scipy reads digit for digit, and solves to the same solution",
  async () => {
    const operator = [
      [{ A: 1, c: ["y", 2] }, { a0: 0.3 }],
      [null, { A: "1+x" }],
    ];
    const steps = [
      { solve: ["u", "v"], equations: [{ operator, f: [1, "x"] }], boundary: [{ labels: [1], dirichlet: "y" }] },
    ];
    const problem = { version: 1, mesh: { type: "box", cells: [4, 3] }, steps };
    const result = await solveProblem(problem, { backend: "cpu", tolerance: 1e-12 });
    const { matrix, rhs } = stepBVP(problem, 0, result).assemble();
    const found = python(
      `import scipy.io, scipy.sparse.linalg
A, b = scipy.io.mmread(sys.argv[1]).tocsr(), scipy.io.mmread(sys.argv[2]).ravel()
found = dict(values=A.data.tolist(), b=b.tolist(), x=scipy.sparse.linalg.spsolve(A, b).tolist())`,
      saved("A.mtx", matrixMarket(matrix)),
      saved("b.mtx", matrixMarketColumn(rhs)),
    );
    expect(found.values).toEqual([...matrix.values.filter((value) => value !== 0)]);
    expect(found.b).toEqual([...rhs].map((x) => x + 0));
    for (const [k, x] of found.x.entries()) expect(x).toBeCloseTo(result.fields["uv"[k % 2]][k >> 1], 9);
  },
);
