import { expect, it } from "vitest";
import { kindOf, plan } from "./plan.ts";

const FLAGS = {
  symmetric: true,
  definite: true,
  saddle: false,
  oscillatory: false,
  massLike: false,
  deficit: 0,
  contrast: 1,
};
const structure = (unknowns, flags = {}) => ({ ...FLAGS, pivots: { length: unknowns }, weights: [1], ...flags });
const waves = (deficit) => ({ definite: false, oscillatory: true, deficit });
const SKEW = { symmetric: false, definite: false };
const SADDLE = { definite: false, saddle: true };

const attempts = (...args) =>
  plan(...args)
    .map(({ backend, method, preconditioner }) =>
      method === "direct" ? method : `${backend} ${method} ${preconditioner}`,
    )
    .join(", ");

it.each([
  ["definite", structure(2e6), "cpu cg multigrid, cpu cg jacobi, cpu minres jacobi, direct"],
  ["definite", structure(1e5), "cpu cg multigrid, direct, cpu cg jacobi, cpu minres jacobi"],
  ["easy", structure(900), "direct, cpu cg jacobi, cpu cg multigrid, cpu minres jacobi"],
  ["definite", structure(900, { contrast: 1e6 }), "direct, cpu cg multigrid, cpu cg jacobi, cpu minres jacobi"],
  ["mass", structure(900, { massLike: true }), "cpu cg jacobi, direct, cpu cg multigrid, cpu minres jacobi"],
  ["long waves", structure(2e6, waves(1e-6)), "cpu bicgstab multigrid, cpu minres jacobi, cpu bicgstab jacobi, direct"],
  ["indefinite", structure(2e6, waves(1e-2)), "cpu minres jacobi, cpu bicgstab multigrid, cpu bicgstab jacobi, direct"],
  ["indefinite", structure(1e5, SADDLE), "direct, cpu minres jacobi, cpu bicgstab multigrid, cpu bicgstab jacobi"],
  ["skew", structure(1e5, SKEW), "cpu bicgstab multigrid, direct, cpu bicgstab jacobi"],
  ["skew saddle", structure(2e6, { ...SADDLE, ...SKEW }), "cpu bicgstab jacobi, cpu bicgstab multigrid, direct"],
])("a plane system that is %s has its own order of attempts", (kind, system, expected) => {
  expect(kindOf(system, 2)).toBe(kind);
  expect(attempts(system, 2, "cpu", {})).toBe(expected);
});

it("keeps to the user's method and preconditioner, with the CPU behind the GPU", () => {
  expect(attempts(structure(1e5), 2, "gpu", { method: "cg", preconditioner: "none" })).toBe("gpu cg none, cpu cg none");
  expect(attempts(structure(900), 2, "cpu", { preconditioner: "multigrid" })).toBe(
    "cpu cg multigrid, direct, cpu bicgstab multigrid",
  );
  expect(attempts(structure(1e5, SADDLE), 2, "cpu", { method: "minres" })).toBe("cpu minres jacobi");
  expect(() => plan(structure(900, SKEW), 2, "cpu", { method: "cg" })).toThrow(/CG needs a symmetric system/);
});

it("passes over the GPU where a factorization is sure to win, unless the GPU is asked for", () => {
  for (const [system, d] of [
    [structure(1e5), 1],
    [structure(1e5, SADDLE), 2],
  ]) {
    expect(attempts(system, d, "gpu", {})).toMatch(/^direct(, cpu \w+ \w+)+$/);
    expect(attempts(system, d, "gpu", { backend: "gpu" })).toMatch(/^gpu/);
  }
});
