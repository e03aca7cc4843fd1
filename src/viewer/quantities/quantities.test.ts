import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { nodal } from "../../../test/viewer-fixtures.ts";
import { boxMesh } from "../../mesh/box.ts";
import { validateProblem } from "../../problem/validate.ts";
import { solveProblem } from "../../run/runner.ts";
import { extent } from "../../support/numbers.ts";
import { shownOf, vectorFor } from "../picture/shown.ts";
import { catalogueOf } from "./catalogue.ts";
import { complaintOf, Quantities } from "./quantities.ts";

async function solved(problem) {
  const valid = validateProblem({ version: 1, ...problem });
  return new Quantities(valid, await solveProblem(valid, { backend: "cpu", tolerance: 1e-12 }));
}

/** Given fields, with no equation behind them. */
function given(box, functions, physics = {}, cellFields = {}) {
  const mesh = boxMesh(box);
  const fields = Object.fromEntries(Object.entries(functions).map(([name, f]) => [name, nodal(mesh, f)]));
  return new Quantities({ steps: [], ...physics }, { mesh, fields }, cellFields);
}

function expectConstant(quantities, text, value, region) {
  const { zones, nodeZone } = quantities.domain;
  const { data } = quantities.scalar(text);
  const values = region ? data.filter((_, node) => zones[nodeZone[node]].some(({ label }) => label === region)) : data;
  expect(values.length).toBeGreaterThan(0);
  for (const found of values) expect(found, text).toBeCloseTo(value, 7);
}

const halves = { type: "box", cells: [6, 3], max: [2, 1], labels: [{ label: 2, dimension: 2, where: "x > 1" }] };

describe("an expression", () => {
  const physics = { parameters: { k: 3 }, definitions: { w: "k*u" } };
  const plane = given({ cells: [5, 4], map: ["x+0.3*y^2", "y"] }, { u: (x, y) => 3 * x - 4 * y }, physics);

  it.each([
    ["dx(u)", 3],
    ["dx2(u)", -4],
    ["grad(u)", 5],
    ["norm(-2*grad(u))/k", 10 / 3],
    ["dy(w + y)", -11],
    ["dot(grad(u), vector(1, 2))", -5],
    ["div(vector(u, 2*y))", 5],
    ["dx(dx(u))", 0],
    ["raw(dx(u))", 3],
    ["u - 3*x + 4*y", 0],
  ])("%s is %f for a linear field", (text, value) => expectConstant(plane, text, value));

  it("from a link cannot ask for endless work", () => {
    const nested = (name, depth) => `${`${name}(`.repeat(depth)}u${")".repeat(depth)}`;
    expect(complaintOf(() => plane.scalar(nested("dx", 65)))).toMatch(/64 derivatives at most/);
    expect(plane.scalar(`dx(${nested("norm", 100)})`).data).toEqual(plane.scalar("dx(abs(u))").data);
  });

  it("made at random gives a value for each node or cell, or a reason", () => {
    const functions = "dx dz grad div norm dot vector raw hat flux error max sin".split(" ");
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("u", "x", "w", "2", "sigma_xx", "constructor"),
        fc.tuple(tie("tree"), fc.constantFrom(..."+-*/^<"), tie("tree")).map((parts) => parts.join("")),
        fc
          .tuple(fc.constantFrom(...functions), fc.array(tie("tree"), { maxLength: 2, minLength: 1 }))
          .map(([f, args]) => `${f}(${args})`),
      ),
    }));
    const shown = fc.sample(tree, { seed: 5, numRuns: 1000 }).filter((text) => !complaintOf(() => plane.scalar(text)));
    expect(shown.length).toBeGreaterThan(100);
    for (const { data, perCell } of shown.map((text) => plane.scalar(text)))
      expect(data).toHaveLength(perCell ? 40 : 30);
  });

  it("has tangential derivatives on a surface", () => {
    const ramp = given({ cells: [2, 2], map: ["x", "y", "x"] }, { u: (_x, _y, z) => z });
    expectConstant(ramp, "dx(u)", 0.5);
    expectConstant(ramp, "grad(u)", Math.SQRT1_2);
  });

  it("has a derivative on each cell with raw, and their mean at the nodes without", () => {
    const parabola = given({ cells: [4] }, { u: (x) => x * x });
    expect([...parabola.scalar("raw(dx(u))").data]).toEqual([0.25, 0.75, 1.25, 1.75]);
    expect([...parabola.scalar("dx(u)").data]).toEqual([0.25, 0.5, 1, 1.5, 1.75]);
    expect([...parabola.scalar("hat(2)").data]).toEqual([0, 1, 0, 0, 0]);
  });

  it("may use quantities that have one value a cell", () => {
    const cellFields = { eta: new Float64Array([1, 2]), "of another mesh": new Float64Array(3) };
    const bar = given({ cells: [2] }, { u: (x) => x }, {}, cellFields);
    expect(bar.scalar("eta*u")).toMatchObject({ data: new Float64Array([0.25, 1.5]), perCell: true });
    expect(Object.keys(bar.cellFields)).toEqual(["eta"]);
  });

  it.each([
    ["uu + 1", /Unknown name "uu"/],
    ["dz(u)", /no coordinate "z" in 2D/],
    ["sin(grad(u))", /cannot take these vectors/],
    ["grad(grad(u))", /takes a scalar/],
    ["div(u)", /vector of 2 components/],
    ["sinn(u)", /Did you mean "sin"/],
    ["error(u)", /a field that a step solves for/],
    ["hat(31)", /1 to 30/],
    ["vonMises", /Unknown name/],
    ["dx(u", /never closed/],
  ])("%s is refused with its reason", (text, reason) => {
    expect(complaintOf(() => plane.scalar(text))).toMatch(reason);
  });
});

describe("across regions", () => {
  it("the gradient jumps and the flux does not, with no smearing", async () => {
    const wall = await solved({
      mesh: halves,
      steps: [
        {
          solve: ["u"],
          equations: [{ operator: { A: 1 } }, { regions: [2], operator: { A: 3 } }],
          boundary: [
            { labels: [1], dirichlet: 0 },
            { labels: [2], dirichlet: 4 },
          ],
          exact: "x < 1 ? 3*x : x + 2",
        },
      ],
    });
    expectConstant(wall, "dx(u)", 3, 1);
    expectConstant(wall, "dx(u)", 1, 2);
    expectConstant(wall, "dot(flux(u), vector(1, 0))", -3);
    expectConstant(wall, "error(u)", 0);
  });

  it("a region with no equation has no values and spoils no derivative", async () => {
    const part = await solved({
      mesh: halves,
      steps: [{ solve: ["u"], equations: [{ regions: [2], operator: { a0: 1 }, f: "x" }] }],
    });
    expectConstant(part, "dx(u)", 1, 2);
    expect(part.scalar("u").data.filter(Number.isFinite)).toHaveLength(16);
  });
});

describe("stress", () => {
  /** A bar on rollers under a tension of 6. */
  const pulled = (mesh, equations) => {
    const fields = ["a", "b", "c"].slice(0, mesh.cells.length);
    const rollers = fields.map((field, k) => ({ labels: [2 * k + 1], components: [field], dirichlet: 0 }));
    const boundary = [...rollers, { labels: [2], components: ["a"], robin: { g: 6 } }];
    return solved({ mesh, steps: [{ solve: fields, equations, boundary }] });
  };
  const of = (elasticity, regions) => ({ operator: { elasticity }, regions });

  it.each([
    ["plane stress", [3, 2], { E: 100, nu: 0.25, plane: "stress" }, 0],
    ["plane strain", [3, 2], { E: 100, nu: 0.25 }, 1.5],
    ["plane strain by λ and μ", [3, 2], { lambda: 40, mu: 40 }, 1.5],
    ["3D", [2, 2, 2], { E: 100, nu: 0.25 }, 0],
  ])("of a bar in tension is uniaxial in %s", async (_, cells, material, zz) => {
    const bar = await pulled({ type: "box", cells }, [of(material)]);
    for (const [name, value] of Object.entries({ xx: 6, yy: 0, xy: 0, zz }))
      expectConstant(bar, `sigma_${name}`, value);
    expectConstant(bar, "vonMises", Math.sqrt(36 - 6 * zz + zz * zz));
  });

  it("uses each region's own material", async () => {
    const bar = await pulled(halves, [of({ E: 100, nu: 0 }), of({ E: 300, nu: 0 }, [2])]);
    expectConstant(bar, "dx(a)", 0.06, 1);
    expectConstant(bar, "dx(a)", 0.02, 2);
    expectConstant(bar, "vonMises", 6);
  });

  it("of simple shear has von Mises √3 τ", () => {
    const steps = [{ solve: ["a", "b"], equations: [of({ lambda: 7, mu: 5 })] }];
    const block = given({ cells: [2, 2] }, { a: (_x, y) => 0.1 * y, b: () => 0 }, { steps });
    expectConstant(block, "sigma_yx", 0.5);
    expectConstant(block, "vonMises", Math.sqrt(3) / 2);
    expect(catalogueOf(block)).toMatchObject({ first: "vector(a, b)", displacement: "vector(a, b)" });
  });
});

describe("a view", () => {
  const steps = [{ solve: ["T"], equations: [{ operator: { A: 2, c: ["-y", "x"] } }], exact: "x" }];
  const heat = given({ cells: [2, 2] }, { T: (x) => x }, { steps });
  const catalogue = catalogueOf(heat);

  it("is offered only quantities that can be shown", () => {
    for (const { expression } of catalogue.scalars)
      expect(shownOf(heat, catalogue, { show: expression }).note).toBeUndefined();
    for (const { expression } of catalogue.vectors) expect(extent(heat.vector(expression))).not.toEqual([0, 0]);
    expect(catalogue.vectors[0].expression).toBe("velocity(T)");
  });

  it("that names a field that is gone falls back, and says so", () => {
    const shown = shownOf(heat, catalogue, { show: "dx(u)", range: [5, 6] });
    expect(shown).toMatchObject({ expression: "T", field: { scale: { min: 0, max: 1 } } });
    expect(shown.note).toMatch(/^Showing T in place of "dx\(u\)"\. Unknown name "u"/);
    expect(vectorFor(heat, "vector(1, 2, 3)", "velocity(T)")).toMatchObject({
      expression: "velocity(T)",
      note: expect.stringContaining("2 components"),
    });
  });

  it("of a mesh with no fields shows its labels without complaint", () => {
    const bare = given({ cells: [2, 2] }, {}, { steps });
    expect(shownOf(bare, catalogueOf(bare), { show: "T" })).toEqual({ expression: "@labels", title: "labels" });
  });
});
