import { VfemError } from "../support/errors.ts";
import { clamp } from "../support/numbers.ts";
import type { Backend, Method, Preconditioner, SolveReport, SolverOptions } from "./report.ts";
import type { Structure } from "./structure.ts";
import type { LinearSystem } from "./system.ts";

export interface Attempt {
  backend: Backend;
  method: Method;
  preconditioner: Preconditioner;
}

type Choice = Omit<Attempt, "backend">;

const DIRECT: Attempt = { backend: "cpu", method: "direct", preconditioner: "none" };

/** The kinds of system that are solved differently. */
export type Kind =
  "mass" | "easy" | "definite" | "long waves" | "indefinite" | "skew" | "skew saddle" | "Stokes" | "Navier-Stokes";

interface Recipe {
  /** Each method is tried with each preconditioner, in these orders. */
  methods: Method[];
  preconditioners: Preconditioner[];
  /** A pair that goes before all others. */
  lead?: Choice;
  /** The direct solver goes first while it is the quickest, or while it is affordable, or never. */
  factorFirst: "quickest" | "affordable" | "never";
}

const MULTIGRID_FIRST: Preconditioner[] = ["multigrid", "jacobi"];
const JACOBI_FIRST: Preconditioner[] = ["jacobi", "multigrid"];

/** MINRES follows CG because a symmetric matrix with a positive diagonal may be indefinite all the same. */
const RECIPES: Record<Kind, Recipe> = {
  mass: { methods: ["cg", "minres"], preconditioners: JACOBI_FIRST, factorFirst: "never" },
  easy: { methods: ["cg", "minres"], preconditioners: JACOBI_FIRST, factorFirst: "quickest" },
  definite: { methods: ["cg", "minres"], preconditioners: MULTIGRID_FIRST, factorFirst: "quickest" },
  "long waves": {
    methods: ["minres", "bicgstab"],
    preconditioners: MULTIGRID_FIRST,
    lead: { method: "bicgstab", preconditioner: "multigrid" },
    factorFirst: "affordable",
  },
  indefinite: { methods: ["minres", "bicgstab"], preconditioners: MULTIGRID_FIRST, factorFirst: "affordable" },
  skew: { methods: ["bicgstab"], preconditioners: MULTIGRID_FIRST, factorFirst: "quickest" },
  "skew saddle": { methods: ["bicgstab"], preconditioners: JACOBI_FIRST, factorFirst: "affordable" },
  Stokes: { methods: ["gmres"], preconditioners: ["block"], factorFirst: "quickest" },
  "Navier-Stokes": { methods: ["gmres"], preconditioners: ["block"], factorFirst: "affordable" },
};

/** Unknowns up to which factoring is quickest, for cells of 1, 2 and more dimensions. */
const DIRECT_IS_QUICKEST = { scalar: [Infinity, 5_000, 1_000], system: [Infinity, 200_000, 5_000] };
/** Unknowns up to which factoring beats a long and uncertain iteration. */
const DIRECT_IS_AFFORDABLE = [Infinity, 1_000_000, 60_000];

/** Jacobi's iterations grow with the nodes along a side and with the contrast. Below these it beats multigrid's set-up. */
const EASY = { nodesAlong: 40, contrast: 1e3 };
/** Multigrid's last level has about so many nodes. It resolves a wave while (kH)² stays below this bound. */
const COARSEST = { nodes: 50, resolved: 3 };

const NAMES: Record<SolveReport["method"], string> = {
  chebyshev: "Chebyshev's iteration",
  cg: "CG",
  minres: "MINRES",
  bicgstab: "BiCGStab",
  gmres: "GMRES",
  direct: "the direct solver",
};

export function describeAttempt({
  backend,
  method,
  preconditioner,
}: Pick<SolveReport, "backend" | "method" | "preconditioner">): string {
  const helper = {
    none: "",
    jacobi: " with Jacobi",
    multigrid: " with multigrid",
    block: " with the block preconditioner",
  }[preconditioner];
  return `${NAMES[method]}${helper} on ${backend === "gpu" ? "WebGPU" : "the CPU"}`;
}

export function kindOf(structure: Structure, d: number): Kind {
  const { symmetric, definite, saddle, massLike, contrast, deficit, pivots, weights, constraint } = structure;
  const nodes = pivots.length / weights.length;
  const small = weights.length === 1 && contrast < EASY.contrast && nodes ** (1 / d) < EASY.nodesAlong;
  const resolved = 2 * d * deficit * (nodes / COARSEST.nodes) ** (2 / d) < COARSEST.resolved;
  const tests: [Kind, boolean][] = [
    [constraint?.convected ? "Navier-Stokes" : "Stokes", constraint !== undefined],
    ["skew saddle", !symmetric && saddle],
    ["skew", !symmetric],
    ["mass", massLike],
    ["easy", definite && small],
    ["definite", definite],
    ["long waves", !saddle && resolved],
  ];
  return tests.find(([, holds]) => holds)?.[0] ?? "indefinite";
}

const sameChoice = (a: Choice, b?: Choice) => a.method === b?.method && a.preconditioner === b.preconditioner;

function krylovChoices(recipe: Recipe, { method = "auto", preconditioner = "auto" }: SolverOptions): Choice[] {
  const preconditioners = preconditioner === "auto" ? recipe.preconditioners : [preconditioner];
  // MINRES needs a definite preconditioner, which multigrid is not. If the user insists on that, BiCGStab stands in.
  const usable = (name: Method) => (name === "minres" && preconditioner === "multigrid" ? "bicgstab" : name);
  const methods = new Set(method === "auto" ? recipe.methods.map(usable) : [method]);
  const choices = [...methods]
    .flatMap((method) => preconditioners.map((preconditioner): Choice => ({ method, preconditioner })))
    .filter((choice) => !sameChoice(choice, { method: "minres", preconditioner: "multigrid" }));
  const leads = (choice: Choice) => sameChoice(choice, recipe.lead);
  return [...choices.filter(leads), ...choices.filter((choice) => !leads(choice))];
}

/** Where the direct solver stands among the CPU's attempts: first, after one try at an iteration, or last. */
function placeOfDirect(
  { factorFirst }: Recipe,
  { pivots, weights }: Structure,
  d: number,
  options: SolverOptions,
): number {
  const within = (limits: number[]) => pivots.length <= limits[clamp(d, 1, 3) - 1];
  const first = {
    quickest: within(DIRECT_IS_QUICKEST[weights.length === 1 ? "scalar" : "system"]),
    affordable: within(DIRECT_IS_AFFORDABLE),
    never: false,
  }[factorFirst];
  if (first && (options.preconditioner ?? "auto") === "auto") return 0;
  return within(DIRECT_IS_AFFORDABLE) ? 1 : Infinity;
}

/** What to try, in order. What the user has chosen is kept to, except that the CPU stands behind the GPU. */
export function plan(structure: Structure, d: number, backend: Backend, options: SolverOptions): Attempt[] {
  const { method = "auto", preconditioner = "auto" } = options;
  if (method === "direct") return [DIRECT];
  if ((method === "cg" || method === "minres") && !structure.symmetric) {
    const advice = 'Use the method "bicgstab" or "auto".';
    throw new VfemError("input", `${NAMES[method]} needs a symmetric system, and this one is not. ${advice}`);
  }
  if (preconditioner === "block" && !structure.constraint) {
    throw new VfemError(
      "input",
      'The block preconditioner is for flow and its like: a pressure of degree 1 beside velocities of degree 2. Use the preconditioner "auto".',
    );
  }
  const inBlocks = ["auto", "gmres"].includes(method) && ["auto", "block"].includes(preconditioner);
  const recipe = RECIPES[kindOf(inBlocks ? structure : { ...structure, constraint: undefined }, d)];
  const on = (where: Backend) =>
    krylovChoices(recipe, options)
      .filter((choice) => where === "cpu" || choice.method !== "gmres")
      .map((choice) => ({ backend: where, ...choice }));
  const onCpu =
    method === "auto" ? on("cpu").toSpliced(placeOfDirect(recipe, structure, d, options), 0, DIRECT) : on("cpu");
  // Thousands of iterations on any GPU lose to a factorization.
  const hopeless = onCpu[0] === DIRECT && (recipe.factorFirst === "affordable" || d <= 1) && options.backend !== "gpu";
  return backend === "gpu" && !hopeless ? [...on("gpu"), ...onCpu] : onCpu;
}

/**
 * Enough for the slowest problems that the method can solve at all, such as a slender rubber bar under Jacobi. But
 * multigrid that was nobody's choice gives way early if the direct solver is `next`.
 */
export function iterationBudget(
  { backend, method, preconditioner }: Attempt,
  next: Attempt | undefined,
  { load, geometry: { d } }: LinearSystem,
  options: SolverOptions,
): number {
  if (options.maxIterations !== undefined) return options.maxIterations;
  if (method === "direct") return 60;
  if (preconditioner === "block") return next?.method === "direct" ? 400 : 1_500;
  if (preconditioner === "multigrid") {
    const givesWay = backend === "cpu" && next?.method === "direct" && options.preconditioner !== "multigrid";
    if (givesWay) return method === "cg" ? 200 : 100;
    return method === "cg" ? 1_500 : 400;
  }
  const across = Math.ceil(d < 2 ? load.length / 10 : Math.sqrt(load.length));
  return method === "bicgstab" ? 4_000 + 100 * across : 5_000 + 400 * across;
}
