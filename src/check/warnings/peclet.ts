import { type Patch, slot } from "../../assembly/form.ts";
import { type Convection, convectionOf } from "../../fem/supg.ts";
import { SimplexGeometry } from "../../mesh/simplex.ts";
import { extent } from "../../support/numbers.ts";
import { diffusionOf, type Finding, imaginaryDiffusion, rounded, type Subject, worstOf } from "./finding.ts";

/** Wiggles may be this share of a field's range, by an estimate that takes every slope for the edge of a layer. */
const GENTLE = 0.1;

/**
 * Whether a simplex lies in a layer or among wiggles. A nonlinear step is judged by its solution: behind a body the flow
 * is fast and the cells are large, and that does no harm while nothing changes quickly along it. A step from one node to
 * the next leaves a wiggle upstream that is (Pe − 1)/(Pe + 1) times as high.
 */
function steepness({ statement, velocity }: Subject, row: number, patch: Patch, { upwind, peclet }: Convection) {
  const { mesh, components, degrees, names } = statement;
  const { fields = {} } = names;
  const name = components[row];
  const ranges = (velocity.includes(name) ? velocity : [name]).map((field) => extent(fields[field]));
  const least = GENTLE * Math.max(...ranges.map(([low, high]) => high - low));
  const geometry = new SimplexGeometry(mesh, patch.dimension);
  const n = patch.dimension + 1;
  return (s: number) => {
    geometry.load(patch.simplices, s);
    // The rise along the flow, and twice the number of nodes that are passed meanwhile.
    let [rise, passed] = [0, 0];
    for (let i = 0; i < n; i++) {
      let along = 0;
      for (let p = 0; p < mesh.dim; p++) along += upwind[p][s] * geometry.gradients[i * mesh.dim + p];
      rise += along * fields[name][patch.simplices[s * n + i]];
      passed += degrees[row] * Math.abs(along);
    }
    return 2 * Math.abs(rise) * (1 - 2 / (peclet[s] + 1)) > least * passed;
  };
}

/** In 1D the solution goes as ((1 + Pe)/(1 − Pe))ʲ at node j. That alternates once |Pe| > 1, so a complex A counts by its size. */
function convectionOn(subject: Subject, patch: Patch, row: number): Convection | undefined {
  const space = subject.discretization.form.spaces[row];
  const imaginary = imaginaryDiffusion(subject, patch, row);
  if (!imaginary) return convectionOf(space, patch, patch.terms, row);
  const carriers = patch.terms.filter(({ kind }) => kind === "b" || kind === "c");
  const unit = { ...slot("diffusion", row, row), coefficient: { at: "constant", values: Float64Array.of(1) } } as const;
  const ofUnit = convectionOf(space, patch, [...carriers, unit], row);
  if (!ofUnit) return undefined;
  const { dim } = space.mesh;
  const parts = [diffusionOf(patch, dim, row), imaginary];
  const peclet = ofUnit.peclet.map((value, s) => {
    if (value === 0) return 0;
    const flow = ofUnit.upwind.map((component) => component[s]);
    const along = (A: Float64Array) => A.reduce((sum, a, k) => sum + a * flow[Math.floor(k / dim)] * flow[k % dim], 0);
    const size = Math.hypot(...parts.map((part) => (part ? along(part(s)) : 0)));
    return (value * Math.hypot(...flow) ** 2) / size;
  });
  return { ...ofUnit, peclet };
}

export function peclet(subject: Subject, row: number): Finding | undefined {
  const { mesh, components, nonlinear } = subject.statement;
  const worst = worstOf(mesh, subject.patches, (patch) => {
    const convection = convectionOn(subject, patch, row);
    if (!convection) return undefined;
    const steep = nonlinear ? steepness(subject, row, patch, convection) : () => true;
    return (s) => (convection.peclet[s] > 1 && !steep(s) ? 0 : convection.peclet[s]);
  });
  if (!worst || worst.value <= 1 + 1e-9) return undefined;
  const { value, place } = worst;
  const finite = value < Infinity;
  const found = finite ? `The cell Péclet number is ${rounded(value)}` : "There is flow but no diffusion";
  const finer = finite ? `, or use cells ${rounded(value)} times smaller there` : "";
  return {
    kind: "peclet",
    title: "Convection outruns the mesh",
    value,
    text: `${found} ${place}, so ${components[row]} may have wiggles that are not real.`,
    lesson:
      "The cell Péclet number |β|h/2A weighs the flow β against diffusion across one cell. Above 1, a layer is " +
      "thinner than the cells can show, and Galerkin's method answers it with wiggles that spread upstream. " +
      `SUPG damps them by adding diffusion along the flow alone. Switch it on${finer}.`,
  };
}
