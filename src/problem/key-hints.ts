import { didYouMean } from "../support/words.ts";

/* What the keys and choices of other programs are called here. These come before any guess from spelling. */

const mean = (word: string) => `Did you mean "${word}"?`;

const NEUMANN = 'For Neumann, write "robin": {"g": …}, where g is the flux into the domain.';
const ROBIN = "The condition is ∂u/∂n + a u = g, with the conormal derivative.";

/** By a key or a choice that tells which place this is, then by the words that may be typed there. */
const ADVICE: Record<string, Record<string, string>> = {
  a0: {
    "a reaction absorption": `${mean("a0")} That multiplies u, and "A" is the diffusion.`,
    "k K kappa diffusion diffusivity conductivity": mean("A"),
    "d D m M mass": 'The diffusion is "A", and "a0" multiplies u. The mass is "dt" or "dtt", beside "operator".',
    "B C v V beta velocity convection advection": 'The terms are div(b u) and c·∇u, and the diffusion is "A".',
    "f F source rhs": 'The source is "f", beside "operator".',
    "E nu lambda mu": 'A material goes inside "elasticity".',
  },
  lambda: {
    "e young Young youngs": `Young's modulus is "E".`,
    "poisson Poisson ν": mean("nu"),
    "G shear μ": mean("mu"),
    "lam lmbda lambda_ λ": mean("lambda"),
  },
  regions: {
    "F source rhs load": mean("f"),
    "A b c a0 a": 'Coefficients go inside "operator", where "A" is the diffusion and "a0" multiplies u.',
    "labels label subdomain subdomains": mean("regions"),
  },
  dirichlet: {
    "neumann Neumann flux traction g": NEUMANN,
    "q a": `That goes inside "robin". ${ROBIN}`,
    "u r value": 'A given value is "dirichlet".',
    "edge Edge face Face on marker tag": mean("labels"),
  },
  g: {
    q: `MATLAB's q is "a". ${ROBIN}`,
    "A a0 G h r b alpha beta": ROBIN,
  },
  solve: {
    "order element": 'The elements are chosen by "degree": 1 or 2.',
    "bc bcs conditions": mean("boundary"),
    "unknown unknowns fields": mean("solve"),
  },
  tolerance: { "tol rtol": mean("tolerance"), pc: mean("preconditioner") },
  circleSegments: { "h hmax Hmax lc": mean("size") },
  disk: { circle: mean("disk"), "square box rect": mean("rectangle") },
  multigrid: { amg: mean("multigrid") },
  bicgstab: {
    "lu umfpack mumps cholesky": mean("direct"),
    "cgs bicg": 'For an unsymmetric matrix there are "bicgstab" and "gmres".',
  },
};

/** What to say of a key or a choice that is none of those `known` in its place. */
export function wordHint(word: string, known: readonly string[]): string {
  const rows = Object.entries(ADVICE).flatMap(([mark, advice]) => (known.includes(mark) ? Object.entries(advice) : []));
  const row = rows.find(([words]) => words.split(" ").includes(word));
  return row ? ` ${row[1]}` : didYouMean(word, known);
}

/** What to add where a known key has the wrong kind of value, since it means something else in another program. */
export function valueAdvice(path: readonly PropertyKey[]): string {
  const isConvection = path.includes("operator") && path.at(-1) === "c";
  return isConvection ? ` Here "c" is a velocity. MATLAB's c, the diffusion, is "A".` : "";
}
