import { jetsOf } from "../../pde/jets.ts";
import { isAffine } from "../../pde/trees.ts";
import { problemDegree } from "../../problem/degrees.ts";
import { equationLaws, orMistake, settingOf } from "../../problem/equation-laws.ts";
import { meshDimensions } from "../../problem/estimate-mesh.ts";
import { periodicLabels } from "../../problem/periodic.ts";
import { solveSteps } from "../../problem/physics.ts";
import type { Problem, SolveStep } from "../../problem/schema.ts";
import { isSymbolic, isTyped, usesName } from "../../problem/symbolic.ts";

function isNonlinear(step: SolveStep, problem: Problem): boolean {
  if (!isSymbolic(step, problem)) return false;
  const radiates = usesName(
    step.boundary?.map(({ robin }) => robin),
    step.solve,
    problem.definitions,
  );
  const dim = meshDimensions(problem.mesh)?.dim ?? 2;
  const unknowns = jetsOf(step.solve, dim).map(({ name }) => name);
  const laws = () => step.equations.flatMap((equation) => equationLaws(equation, settingOf(problem, step, dim)));
  const bends = orMistake(() =>
    laws().some(({ rest, flux }) => [rest, ...flux].some((tree) => !isAffine(tree, unknowns))),
  );
  return radiates || bends === true;
}

const someStep = (test: (step: SolveStep, problem: Problem) => unknown) => (problem: Problem) =>
  solveSteps(problem).some((step) => test(step, problem));

const ofDimension = (d: number) => (problem: Problem) => meshDimensions(problem.mesh)?.d === d;

export interface Kind {
  /** Of its button. A kind with none is found by its words alone. */
  title?: string;
  words: string;
  holds: (problem: Problem) => boolean;
}

/** What sort of problem it is, whatever its subject. They are read from the problem, so that a new example needs no tags. */
export const KINDS: Kind[] = [
  {
    title: "In time",
    words: "transient unsteady time-dependent dynamics animation",
    holds: someStep(({ time }) => time),
  },
  {
    title: "Modes",
    words: "eigenvalues eigenmodes modal frequencies frequency vibration",
    holds: someStep(({ modes }) => modes),
  },
  { title: "Nonlinear", words: "non-linear Newton", holds: someStep(isNonlinear) },
  { title: "Complex", words: "time-harmonic", holds: someStep(({ complex }) => complex) },
  { title: "Axisymmetric", words: "symmetry revolution", holds: ({ axisymmetric = false }) => axisymmetric },
  { title: "Periodic", words: "symmetry", holds: (problem) => periodicLabels(problem).length > 0 },
  { title: "3D", words: "", holds: ofDimension(3) },
  { title: "Exact solution", words: "", holds: someStep(({ exact }) => exact !== undefined) },
  { words: "1D", holds: ofDimension(1) },
  { words: "2D", holds: ofDimension(2) },
  { words: "quadratic P2", holds: (problem) => problemDegree(problem) === 2 },
  { words: "typed", holds: someStep(isTyped) },
];
