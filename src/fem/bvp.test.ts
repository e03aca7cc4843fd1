import { describe, expect, it } from "vitest";
import { BACKENDS, difference, sides } from "../../test/problems.ts";
import {
  BVP,
  boxMesh,
  elasticityOperator,
  interpolate,
  normH1,
  normL2,
  normMax,
  PDE,
  readMesh,
  scalarOperator,
  systemOperator,
} from "../index.ts";
import { maxAbs } from "../solver/vectors.ts";

const laplacian = scalarOperator({ A: 1 });
const errorOf = (mesh, u, exact) => difference(u, interpolate(mesh, exact));

function dense({ start, columns, values }) {
  return Array.from({ length: start.length - 1 }, (_, i) => {
    const row = new Array(start.length - 1).fill(0);
    for (let e = start[i]; e < start[i + 1]; e++) row[columns[e]] = values[e];
    return row;
  });
}

const expectClose = (found, wanted) =>
  expect([...found].flat()).toEqual(wanted.flat().map((x) => expect.closeTo(x, 12)));

describe.each(BACKENDS)("on the %s, the L2 error", (backend) => {
  it.each([
    [1, [8, 16, 32]],
    [2, [8, 16, 32]],
    [3, [6, 12, 18]],
    [4, [5, 7, 9]],
  ])("falls as h² in %iD with every term and every condition", async (d, sizes) => {
    // u = sin(p) with p = Σ x_k / k, under A = 1 + x1, b = x1 e1, c = (1, …, 1) and a0 = 2.
    const axes = Array.from({ length: d }, (_, k) => k + 1);
    const total = (term) => `(${axes.map(term).join("+")})`;
    const definitions = { p: total((k) => `x${k}/${k}`) };
    const f = `(1+x1)*${total((k) => `1/${k}^2`)}*sin(p) - cos(p) + sin(p) + x1*cos(p) + ${total((k) => `1/${k}`)}*cos(p) + 2*sin(p)`;
    const g = `(1+x1)*cos(p)*${total((k) => `n${k}/${k}`)} - x1*sin(p)*n1 + 3*sin(p)`;
    const operator = scalarOperator({
      A: "1+x1",
      b: axes.map((k) => (k === 1 ? "x1" : 0)),
      c: axes.map(() => 1),
      a0: 2,
    });
    const errors = [];
    for (const n of sizes) {
      const mesh = boxMesh({ cells: axes.map(() => n) });
      const bvp = new BVP(mesh, new PDE(operator, f), { definitions })
        .setRobin(sides(d), { a: 3, g })
        .setDirichlet(1, "sin(p)");
      const { fields, report } = await bvp.solve({ backend });
      expect(report.backend).toBe(backend);
      errors.push(normL2(mesh, difference(fields[0], interpolate(mesh, "sin(p)", { definitions }))));
    }
    const order = Math.log(errors[0] / errors[2]) / Math.log(sizes[2] / sizes[0]);
    expect(Math.abs(order - 2)).toBeLessThan(0.15);
  });
});

it("assembles the textbook matrices of an interval", () => {
  const bvp = (coefficients, f) => new BVP(boxMesh({ cells: [2] }), new PDE(scalarOperator(coefficients), f));
  const matrix = (coefficients) => dense(bvp(coefficients).assemble().matrix);
  expectClose(matrix({ A: 1 }), [2, -2, 0, -2, 4, -2, 0, -2, 2]);
  expectClose(matrix({ a0: 12 }), [2, 1, 0, 1, 4, 1, 0, 1, 2]);
  expectClose(matrix({ c: [2] }), [-1, 1, 0, -1, 0, 1, 0, -1, 1]);
  expectClose(matrix({ b: [2] }), [1, 1, 0, -1, 0, 1, 0, -1, -1]);
  const held = bvp({ A: 1 }, 4).setDirichlet(1, 5);
  expectClose(dense(held.assemble().matrix), [1, 0, 0, 0, 4, -2, 0, -2, 2]);
  expectClose(held.assemble().rhs, [5, 12, 1]);
  expectClose(held.assemble({ dirichlet: false }).rhs, [1, 2, 1]);
  expectClose(held.elementMatrix(1).matrix, [2, -2, -2, 2]);
});

it.each([true, false])("gives the caller arrays of its own, with dirichlet: %s", async (dirichlet) => {
  const bvp = new BVP(boxMesh({ cells: [2] }), new PDE(laplacian, 2)).setDirichlet([1, 2], 0);
  const { matrix } = bvp.assemble({ dirichlet });
  const columns = matrix.columns.slice();
  // As for a program that counts from 1.
  matrix.columns.set(columns.map((column) => column + 1));
  expect(bvp.assemble({ dirichlet }).matrix.columns).toEqual(columns);
  expectClose((await bvp.solve()).fields[0], [0, 0.25, 0]);
});

it("takes a number, an expression, a function, nodal values and cell values alike", async () => {
  const mesh = boxMesh({ cells: [4, 3] });
  const load = (f) => new BVP(mesh, new PDE(laplacian, f)).assemble().rhs;
  const nodal = interpolate(mesh, "x + 2*y");
  for (const f of [(x, y) => x + 2 * y, nodal, { nodes: [...nodal] }]) expectClose(load(f), [...load("x + 2*y")]);
  expectClose(load({ cells: new Array(24).fill(3) }), [...load(3)]);
  expect(() => load({ cells: [1, 2] })).toThrow(/2 values for 24 cells/);

  const line = boxMesh({ cells: [2] });
  const layered = new BVP(line, new PDE(scalarOperator({ A: { cells: [1, 3] } })))
    .setDirichlet(1, 0)
    .setDirichlet(2, 4);
  expectClose((await layered.solve()).fields[0], [0, 3, 4]);
});

it("lets a later condition replace an earlier one, and Dirichlet win at shared nodes", async () => {
  const mesh = boxMesh({ cells: [1, 1] });
  const bvp = new BVP(mesh, new PDE(laplacian))
    .setDirichlet(2, 9)
    .setDirichlet(1, 1)
    .setDirichlet(3, 2)
    .setRobin([2, 4], { a: 1, g: 7 });
  const [u] = (await bvp.solve()).fields;
  // The free corner: (1 + 2/3) u − (1/2 − 1/6)(1 + 2) = 7.
  expectClose(u, [2, 2, 1, 4.8]);
});

const TWO_REGIONS = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes
$Elements\n5\n1 2 2 1 1 1 2 3\n2 2 2 2 1 1 2 3\n3 2 2 2 2 1 3 4\n4 1 2 5 1 1 2\n5 1 2 6 1 1 2\n$EndElements\n`;

it("counts a simplex with two labels once", () => {
  const bvp = new BVP(readMesh(TWO_REGIONS), new PDE(laplacian, 1)).setRobin(5, { g: 100 }).setRobin(6, { g: 10 });
  expect(bvp.assemble().rhs.reduce((sum, value) => sum + value)).toBeCloseTo(11, 12);
});

it("leaves nodes that no equation touches without a value", async () => {
  const mesh = readMesh(TWO_REGIONS);
  const { fields, report } = await new BVP(mesh).setPDE(2, 1, new PDE(scalarOperator({ a0: 2 }), 6)).solve();
  expect([...fields[0]].toSorted()).toEqual([...new Array(3).fill(expect.closeTo(3, 12)), Number.NaN]);
  expect(report.unknowns).toBe(3);
  expect(normL2(mesh, fields[0])).toBeCloseTo(3 * Math.sqrt(0.5), 12);
});

it.each([
  ["plane strain", [3, 3], {}, [1 - 0.3 ** 2, -0.3 * 1.3]],
  ["plane stress", [3, 3], { plane: "stress" }, [1, -0.3]],
  ["3D", [2, 2, 2], {}, [1, -0.3, -0.3]],
])("follows Hooke's law in %s", async (_, cells, plane, strains) => {
  const mesh = boxMesh({ cells });
  const bvp = new BVP(mesh, new PDE(elasticityOperator({ E: 200, nu: 0.3, ...plane }))).setRobin(
    2,
    { g: 200 },
    { components: 0 },
  );
  for (const k of cells.keys()) bvp.setDirichlet(2 * k + 1, 0, { components: k });
  const { fields } = await bvp.solve();
  for (const [k, strain] of strains.entries())
    expect(maxAbs(errorOf(mesh, fields[k], `${strain}*x${k + 1}`))).toBeLessThan(1e-12);
});

it.each(BACKENDS)("applies an operator on the %s", async (backend) => {
  const mesh = boxMesh({ cells: [5, 4] });
  const u = interpolate(mesh, "3*x - 2*y");
  const operator = systemOperator([
    [{ c: [1, 0] }, null],
    [scalarOperator({ c: [0, "k"] }), { a0: 1 }],
  ]);
  const { fields, report } = await operator.apply(mesh, [u, u], { backend, parameters: { k: 2 } });
  expect(report.backend).toBe(backend);
  expect(maxAbs([...errorOf(mesh, fields[0], 3), ...errorOf(mesh, fields[1], "3*x - 2*y - 4")])).toBeLessThan(1e-10);
});

it("measures norms exactly", () => {
  const mesh = boxMesh({ cells: [3, 2], max: [2, 1] });
  const u = interpolate(mesh, "x - 3*y");
  expect(normL2(mesh, u) ** 2).toBeCloseTo(8 / 3, 12);
  expect(normH1(mesh, [u, u]) ** 2).toBeCloseTo(2 * (8 / 3 + 20), 12);
  expect(normMax(mesh, u)).toBe(3);
});

describe.each(BACKENDS)("a long solve on the %s", (backend) => {
  const bvp = () => new BVP(boxMesh({ cells: [70, 70] }), new PDE(laplacian, 1)).setDirichlet(1, 0);

  it("reports every iteration", async () => {
    const heard = [];
    const { report } = await bvp().solve({
      backend,
      preconditioner: "multigrid",
      onProgress: (progress) => heard.push(progress),
    });
    expect([...new Set(heard.map(({ phase }) => phase))]).toEqual(["assemble", "precondition", "iterate"]);
    expect(heard.filter(({ phase }) => phase === "iterate")).toHaveLength(report.iterations);
    expect(heard.at(-1).residual).toBeLessThan(1e-9);
  });

  it("stops when it is aborted", async () => {
    const controller = new AbortController();
    const onProgress = ({ iterations }) => iterations === 5 && controller.abort(new Error("enough"));
    await expect(
      bvp().solve({ backend, preconditioner: "jacobi", onProgress, signal: controller.signal }),
    ).rejects.toThrow("enough");
  });
});

it.each([
  ["a misspelt plane", () => elasticityOperator({ E: 1, nu: 0.3, plane: "Stress" }), /Did you mean "stress"/],
  ["an unknown stabilization", (mesh) => new BVP(mesh, null, { stabilization: "none" }), /choices are supg/],
  ["a misspelt option", (mesh) => new BVP(mesh, new PDE(laplacian)).solve({ tolerence: 1e-3 }), /"tolerance"/],
  [
    "a field of another mesh",
    (mesh) => interpolate(mesh, "u", { fields: { u: new Float64Array(99) } }),
    /99 values for 9 nodes/,
  ],
  ["coefficients for an operator", () => new PDE({ A: 1 }), /takes an operator/],
  ["Robin data that are not {a, g}", (mesh) => new BVP(mesh, new PDE(laplacian)).setRobin(1, null), /keys a and g/],
  ["one datum for a vector", (mesh) => new BVP(mesh, new PDE(scalarOperator({ b: "xy" }))), /needs 2/],
])("refuses %s from plain JavaScript", async (_, misuse, message) => {
  await expect((async () => misuse(boxMesh({ cells: [2, 2] })))()).rejects.toThrow(message);
});
