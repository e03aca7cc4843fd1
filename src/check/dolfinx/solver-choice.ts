import { isZero, negative } from "../../expression/algebra.ts";
import { compile } from "../../expression/compile.ts";
import type { Expression } from "../../expression/tree.ts";
import type { Statement } from "../../fem/statement.ts";
import { Calculus } from "../../pde/calculus.ts";
import { slopeName } from "../../pde/jets.ts";
import { mentions, partial } from "../../pde/trees.ts";
import { isPaired } from "../../problem/complex/parts.ts";
import { equationLaws, settingOf } from "../../problem/equation-laws.ts";
import { isElastic, type SolveStep } from "../../problem/schema.ts";
import { indices } from "../../support/numbers.ts";
import { comment } from "./names.ts";
import type { Setting } from "./setting.ts";

const iterative = (method: string, more: string[]) => [
  `"ksp_type": "${method}"`,
  '"ksp_rtol": 1e-11',
  '"ksp_max_it": 500',
  ...more,
];

/** BoomerAMG's default threshold suits the plane. In space it would make dense coarse levels. */
const hypre = (d: number) => [
  '"pc_type": "hypre"',
  ...(d === 3
    ? [
        '"pc_hypre_boomeramg_strong_threshold": 0.5',
        '"pc_hypre_boomeramg_coarsen_type": "HMIS"',
        '"pc_hypre_boomeramg_interp_type": "ext+i"',
        '"pc_hypre_boomeramg_P_max": 4',
      ]
    : []),
];

/** Why each solver is taken, and its options for PETSc. With none it is MUMPS. */
const SOLVERS = {
  diffusion: {
    reason: "The matrix is symmetric, so conjugate gradients solve it, with hypre's algebraic multigrid.",
    options: (d: number) => iterative("cg", hypre(d)),
  },
  transport: {
    reason: "The matrix need not be symmetric, so GMRES solves it, with hypre's algebraic multigrid.",
    options: (d: number) => iterative("gmres", hypre(d)),
  },
  elasticity: {
    reason: "Conjugate gradients, with PETSc's multigrid GAMG. The tools give it the body's rigid motions.",
    options: () =>
      iterative("cg", ['"pc_type": "gamg"', '"pc_gamg_coarse_eq_limit": 1000', '"mg_levels_pc_type": "jacobi"']),
  },
  projection: {
    reason: "A mass matrix is well conditioned, so conjugate gradients need only its diagonal.",
    options: () => iterative("cg", ['"pc_type": "jacobi"']),
  },
  direct: { reason: "MUMPS factors the matrix in parallel, which asks nothing of its structure.", options: () => [] },
};

function kindOf({ problem, mesh, statements }: Setting, index: number): keyof typeof SOLVERS {
  const step = problem.steps[index] as SolveStep;
  const statement = statements[index];
  if (!statement) return "projection";
  const { nonlinear, nonlinearMass, degrees, equations }: Statement = statement;
  const isLinear = !nonlinear && !nonlinearMass;
  // One factorization serves many steps in time, and below three dimensions it is cheap.
  if (mesh.d === 1 || step.modes || (step.time && mesh.d === 2)) return "direct";
  if (isElastic(step) && !isPaired(step) && isLinear && new Set(degrees).size === 1) return "elasticity";
  if (degrees.length > 1) return "direct";

  const [field] = step.solve;
  const setting = settingOf(problem, step, mesh.dim);
  const { context } = new Calculus(setting);
  const laws = equations.map(({ laws }, k) => (laws ?? equationLaws(step.equations[k], setting))[0]);
  const slopes = indices(mesh.dim).map((axis) => slopeName(field, axis, mesh.dim));
  const isPositive = (tree: Expression) => (compile(tree, context).constant ?? 0) > 0;
  const isWave = laws.some(({ rest }) => isPositive(negative(partial(rest, field))));
  if ((isWave && isLinear && !step.time) || laws.every(({ flux }) => !flux.some((part) => mentions(part, slopes))))
    return "direct";
  const isDiagonal = (part: Expression, axis: number) =>
    [field, ...slopes.toSpliced(axis, 1)].every((name) => isZero(partial(part, name)));
  const isSymmetric = laws.every(({ flux, rest }) => flux.every(isDiagonal) && !mentions(rest, slopes));
  return isLinear && isSymmetric ? "diffusion" : "transport";
}

/** The lines that put PETSc's options for a step into a variable. */
export function solverLines(setting: Setting, index: number, variable: string): string[] {
  const { reason, options } = SOLVERS[kindOf(setting, index)];
  const entries = options(setting.mesh.d).map((entry) => `    ${entry},`);
  return [
    ...comment(reason),
    ...(entries.length > 0 ? [`${variable} = {`, ...entries, "}"] : [`${variable} = tools.MUMPS`]),
  ];
}
