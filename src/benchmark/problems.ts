import type { Problem, ScalarOperatorSpec } from "../problem/schema.ts";

/** The relative residual to which every benchmark solves. */
export const TOLERANCE = 1e-8;

function inBox(cells: number[], operator: ScalarOperatorSpec, f: string | number): Problem {
  const labels = cells.flatMap((_, k) => [2 * k + 1, 2 * k + 2]);
  return {
    version: 1,
    mesh: { type: "box", cells },
    steps: [{ solve: ["u"], equations: [{ operator, f }], boundary: [{ labels, dirichlet: 0 }] }],
  };
}

/** −Δu = 1 in the unit box, u = 0 on its boundary. */
export const poisson = (...cells: number[]): Problem => inBox(cells, { A: 1 }, 1);

/** The same with a parameter, which changes the shape of the solution, in the coefficient or in the source. */
export function varied(cells: number[], where: "coefficient" | "source", k: number): Problem {
  const problem = where === "source" ? inBox(cells, { A: 1 }, "1 + k*x") : inBox(cells, { A: "1 + k*x" }, 1);
  return { ...problem, parameters: { k } };
}

/** The gallery's rubber bar or beam, clamped at one end under its own weight. */
export const rubber = (...cells: number[]): Problem => rubberOf(2.1e6, cells);

function rubberOf(E: number | string, cells: number[]): Problem {
  const [max, f] =
    cells.length === 2
      ? [
          [20, 2],
          [0, -1],
        ]
      : [
          [5, 1, 1],
          [0, 0, -1],
        ];
  const equations = [{ operator: { elasticity: { E, nu: 0.45 } }, f }];
  const boundary = [{ labels: [1], dirichlet: 0 }];
  return {
    version: 1,
    mesh: { type: "box", cells, max },
    steps: [{ solve: cells.map((_, k) => `u${k + 1}`), equations, boundary }],
  };
}

/** Poisson's equation with A = 1 + k·x·y, for a slider to move. */
export const slidingPoisson = (cells: number[], k: number): Problem => ({
  ...inBox(cells, { A: "1 + k*x*y" }, 1),
  parameters: { k },
});

/** The rubber bar or beam, with a modulus that grows with k·x·y. */
export function slidingRubber(cells: number[], k: number): Problem {
  const area = cells.length === 2 ? 40 : 5;
  return { ...rubberOf(`2.1e6*(1 + k*x*y/${area})`, cells), parameters: { k } };
}

export const quadratic = (problem: Problem): Problem => ({
  ...problem,
  steps: problem.steps.map((step) => ("solve" in step ? { ...step, degree: 2 } : step)),
});
