import { expect, it } from "vitest";
import { maxGap, onBox, sides } from "../../../test/problems.ts";
import { interpolate, solveProblem } from "../../index.ts";
import { elementMatrix, sparsity } from "../cards/system.ts";
import { bodyOf } from "../geometry/body.ts";
import { wiresOf } from "../geometry/edges.ts";
import { spotsAlong } from "../picture/line.ts";
import { inspectionAt, pinAt } from "../picture/probe.ts";
import { Quantities } from "./quantities.ts";

const shown = async (problem) => new Quantities(problem, await solveProblem(problem));
const gap = (quantities, expression, exact) =>
  maxGap(quantities.scalar(expression).data, interpolate(quantities.domain.mesh, exact));
const projected = (mesh, f) => onBox(mesh, { degree: 2, equations: [{ operator: { a0: 1 }, f }] });

it.each([[[3]], [[3, 2]], [[2, 1, 2]]])(
  "draws a quadratic and its gradient exactly between the nodes of %j cells",
  async (cells) => {
    const last = `x${cells.length}`;
    const quantities = await shown(projected(cells, `x^2 + 3*x*${last}`));
    expect(quantities.domain.lattice.steps).toBeGreaterThanOrEqual(4);
    expect(gap(quantities, "u", `x^2 + 3*x*${last}`)).toBeLessThan(1e-8);
    expect(gap(quantities, "dx(u)", cells.length === 1 ? "8*x" : `2*x + 3*${last}`)).toBeLessThan(1e-7);
  },
);

it("draws curved cells, with the true gradient in them", async () => {
  const problem = {
    ...projected([1], "2*x - y"),
    mesh: { type: "shapes", size: 0.5, shapes: [{ shape: "disk", radius: 1 }] },
  };
  const quantities = await shown(problem);
  const { domain } = quantities;
  const rim = bodyOf(domain).boundary.sample(domain.points, 2);
  for (let k = 0; k < rim.length; k += 2) expect(Math.hypot(rim[k], rim[k + 1])).toBeCloseTo(1, 3);
  expect(gap(quantities, "dy(u)", -1)).toBeLessThan(1e-7);
  expect(maxGap(quantities.scalar("raw(dx(u))").data, new Float64Array(domain.cellZone.length).fill(2))).toBeLessThan(
    1e-7,
  );
});

it("draws the edges of the real cells alone", async () => {
  const { domain } = await shown(projected([3, 2], 1));
  const { pieces, steps } = domain.lattice;
  const edges = 3 * 3 + 4 * 2 + 3 * 2;
  expect(wiresOf(bodyOf(domain).piece, pieces)).toHaveLength(2 * steps * edges);
});

it("shows a corner's basis function, which dips to −1/8, and picks nodes, cells and pins", async () => {
  const quantities = await shown(projected([2, 2], 1));
  const { domain } = quantities;
  expect(Math.min(...quantities.scalar("hat(1)").data)).toBeCloseTo(-1 / 8, 12);
  const at = (x, y) =>
    spotsAlong(
      bodyOf(domain),
      [
        [x, y],
        [1, 1],
      ],
      2,
    )[0];
  const { node } = inspectionAt(domain, at(0.26, 0.01));
  expect([...domain.source.points.subarray(2 * node - 2, 2 * node)]).toEqual([0.25, 0]);
  expect(inspectionAt(domain, at(0.33, 0.17))).toHaveProperty("cell");
  expect(pinAt(domain, at(0.99, 0.005), 0.002)).toEqual([1, 0]);
  expect(pinAt(domain, at(0.31234, 0.1049), 0.002)).toEqual([0.312, 0.105]);
});

it("draws a flux with no spike where its coefficient jumps inside one formula", async () => {
  const step = {
    data: "quadrature",
    equations: [{ operator: { A: "x < 0.5 ? 1 : 10" } }],
    boundary: [{ labels: [1, 2], dirichlet: "11*x" }],
  };
  expect(gap(await shown(onBox([4, 2], step)), "flux(u)", 20)).toBeLessThan(1e-8);
});

it("leaves the edges out of the matrices of a linear field", async () => {
  const operator = [
    [{ a0: 1 }, null],
    [null, { a0: 1 }],
  ];
  const problem = onBox([1, 1], {
    solve: ["u", "p"],
    degree: [2, 1],
    equations: [{ operator }],
    boundary: [{ labels: sides(2), dirichlet: 0 }],
  });
  const system = { problem, step: 0, result: await solveProblem(problem) };
  expect(sparsity(system).unknowns).toBe(9 + 4);
  expect(elementMatrix(system, 0).present).toEqual([0, 1, 2, 3, 4, 5, 6, 8, 10]);
});
