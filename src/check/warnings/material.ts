import type { Patch } from "../../assembly/form.ts";
import type { Statement } from "../../fem/statement.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { SimplexGeometry } from "../../mesh/simplex.ts";
import { extent } from "../../support/numbers.ts";
import { formatNumber, plural } from "../../support/words.ts";
import { diffusionOf, type Finding, meanOf, type Subject, worstOf } from "./finding.ts";

/**
 * By degree, the Poisson's ratio from which to warn. At 0.47 λ/μ passes 15, and the error of linear elements grows in
 * proportion to it. Quadratic ones keep their displacements, but from λ/μ = 500 their stresses are poor.
 */
const LOCKING = {
  1: {
    ratio: 0.47,
    title: "Nearly incompressible: the elements lock",
    effect: "the body may come out far too stiff",
    lesson:
      "As ν nears 1/2 the material can hardly change its volume, and linear elements have too few ways to deform " +
      "without doing so. Displacements come out too small, and the pressure chequered. Quadratic elements (degree 2) " +
      "have many more. A convergence study shows how far the displacement still moves.",
  },
  2: {
    ratio: 0.499,
    title: "Nearly incompressible: the stresses may be poor",
    effect: "normal stresses may be far off, and the body somewhat too stiff",
    lesson:
      "Quadratic elements hardly lock. But the pressure is λ times the change of volume, so as ν nears 1/2 a tiny " +
      "error in the volume becomes a large one in the stress. Lower ν, or run a convergence study.",
  },
};

/** λ and μ on each simplex, if the patch's operator couples its fields as elasticity does. */
function lameOf({ dim }: Mesh, m: number, patch: Patch): ((s: number) => [number, number]) | undefined {
  const coupling = (p: number) =>
    patch.terms.filter(
      (term) => term.kind === "A" && term.row === 0 && term.column === 1 && term.p === p && term.q === 1 - p,
    );
  const [lambda, mu] = [coupling(0), coupling(1)];
  return m === dim && mu.length > 0 ? (s) => [meanOf(lambda, patch, s), meanOf(mu, patch, s)] : undefined;
}

/** The tangent of a body that has turned or stretched far has no λ and μ. Where it has, A₁₁ is λ + 2μ to this share. */
const HOOKEAN = 0.01;

/** Plane stress never locks, and is not blamed: its λ stays below 2μ. */
export function locking({
  statement: { mesh, components, degrees, nonlinear },
  patches,
  complex,
}: Subject): Finding | undefined {
  const { ratio, title, effect, lesson } = LOCKING[degrees.includes(1) ? 1 : 2];
  const worst = worstOf(mesh, patches, (patch) => {
    const lame = lameOf(mesh, components.length / (complex ? 2 : 1), patch);
    if (!lame) return undefined;
    const diffusion = nonlinear ? diffusionOf(patch, mesh.dim, 0) : undefined;
    return (s) => {
      const [lambda, mu] = lame(s);
      if (diffusion && Math.abs(diffusion(s)[0] / (lambda + 2 * mu) - 1) > HOOKEAN) return Number.NaN;
      return mu > 0 && lambda > 0 ? lambda / (2 * (lambda + mu)) : Number.NaN;
    };
  });
  if (!worst || worst.value <= ratio + 1e-9) return undefined;
  return {
    kind: "locking",
    title,
    value: worst.value,
    text: `Poisson's ratio is ${formatNumber(worst.value, 6)} ${worst.place}, so ${effect}.`,
    lesson,
  };
}

/** Whether the symmetric part of a k×k matrix is positive definite, by elimination. Overwrites the matrix. */
function isDefinite(M: Float64Array, k: number): boolean {
  for (let i = 0; i < k; i++) for (let j = 0; j < i; j++) M[i * k + j] = (M[i * k + j] + M[j * k + i]) / 2;
  for (let i = 0; i < k; i++) {
    const own = M[i * k + i];
    for (let j = 0; j <= i; j++) {
      for (let l = 0; l < j; l++) M[i * k + j] -= M[i * k + l] * M[j * k + l];
      if (j < i) M[i * k + j] /= M[j * k + j];
    }
    if (!(M[i * k + i] > 1e-14 * Math.abs(own))) return false;
    M[i * k + i] = Math.sqrt(M[i * k + i]);
  }
  return true;
}

/** On a surface or an edge only the directions along it count, and the gradients of the hat functions span those. */
function failsOn(mesh: Mesh, patch: Patch, row: number): ((s: number) => boolean) | undefined {
  const { dim } = mesh;
  const k = patch.dimension;
  const diffusion = diffusionOf(patch, dim, row);
  if (!diffusion || k === dim) return diffusion && ((s) => !isDefinite(diffusion(s), dim));
  const geometry = new SimplexGeometry(mesh, k);
  const [G, M] = [geometry.gradients, new Float64Array(k * k)];
  return (s) => {
    geometry.load(patch.simplices, s);
    const A = diffusion(s);
    M.fill(0);
    for (let e = 0; e < k * k; e++) {
      for (let p = 0; p < dim; p++) {
        for (let q = 0; q < dim; q++) M[e] += G[Math.floor(e / k) * dim + p] * A[p * dim + q] * G[(e % k) * dim + q];
      }
    }
    return !isDefinite(M, k);
  };
}

/** The ways in which the second-order terms on a patch can fail: by one field, by the bulk modulus, or by a pair. */
function failuresOn(
  { mesh, components, nonlinear }: Statement,
  patch: Patch,
  complex = false,
): ((s: number) => boolean)[] {
  const { dim } = mesh;
  const rows = [...components.keys()];
  const lame = nonlinear ? undefined : lameOf(mesh, rows.length / (complex ? 2 : 1), patch);
  const bulk = lame && ((s: number) => dim * lame(s)[0] + 2 * lame(s)[1] <= 0);
  const pairs = rows.flatMap((a) =>
    rows.slice(0, a).map((b) => {
      const [aa, bb, ab, ba] = [
        [a, a],
        [b, b],
        [a, b],
        [b, a],
      ].map(([row, column]) => diffusionOf(patch, dim, row, column));
      if (lame || !(aa && bb && ab && ba)) return undefined;
      return (s: number) => {
        const [P, Q, R, S] = [aa(s), bb(s), ab(s), ba(s)];
        return P.some((_, k) => k % (dim + 1) === 0 && R[k] * S[k] > P[k] * Q[k]);
      };
    }),
  );
  return [...rows.map((row) => failsOn(mesh, patch, row)), bulk, ...pairs].filter((test) => test !== undefined);
}

/** Whether the only second-order terms are scalar diffusions, each of its own field and positive everywhere. */
const isPlainDiffusion = ({ terms }: Patch) =>
  terms.every(({ kind, row, column, coefficient }) =>
    kind === "diffusion" ? row === column && extent(coefficient.values)[0] > 0 : kind !== "A",
  );

export function indefinite({ statement, patches, complex }: Subject): Finding | undefined {
  const { mesh } = statement;
  let count = 0;
  const worst = worstOf(mesh, patches, (patch) => {
    if (isPlainDiffusion(patch)) return undefined;
    const tests = failuresOn(statement, patch, complex);
    const uniform =
      patch.dimension === mesh.dim &&
      patch.terms.every(
        ({ kind, coefficient }) => coefficient.at === "constant" || (kind !== "A" && kind !== "diffusion"),
      );
    const always = uniform ? tests.some((fails) => fails(0)) : undefined;
    return (s) => {
      if (!(always ?? tests.some((fails) => fails(s)))) return Number.NaN;
      count++;
      return 1;
    };
  });
  if (!worst) return undefined;
  return {
    kind: "indefinite",
    title: "A is not positive definite",
    value: count,
    text: `In ${plural(count, "cell")}, ${worst.place}, a gradient in some direction costs no energy, or gives some back.`,
    lesson:
      "The problem may then have no solution or many, and refining need not help. The operator is −div(A∇u): its " +
      "minus sign is already there, so diffusion has A > 0, and a solid has μ > 0 and a positive bulk modulus.",
  };
}
