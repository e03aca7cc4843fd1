import { leastCosine } from "../solver/cpu/bicgstab.ts";
import type { Shader } from "./shaders.ts";
import type { DeviceMatrix } from "./sliced.ts";
import type { Cycle } from "./v-cycle.ts";
import type { Dispatch, Workspace } from "./workspace.ts";

/** A Krylov method as lists of dispatches. */
export interface Recurrence {
  /** Where the right-hand side goes, and where the solution comes out. */
  b: GPUBuffer;
  x: GPUBuffer;
  /** Its scalars, its stopping flag and its history. */
  state: GPUBuffer;
  /** To be cleared before a solve. */
  clear: GPUBuffer[];
  start: Dispatch[];
  iteration: Dispatch[];
}

export interface Ingredients {
  workspace: Workspace;
  matrix: DeviceMatrix;
  symmetric: boolean;
  state: GPUBuffer;
  /** An inverse diagonal, or a multigrid cycle. */
  preconditioner: GPUBuffer | Cycle;
}

/** Kernels over whole vectors all run with the same workgroups, so that each fills the same list of partial sums. */
function toolkit({ workspace, matrix, state }: Ingredients, shader: Shader) {
  const { groups } = matrix;
  const partials = workspace.zeros(4 * groups);
  const over = (from: Shader) => (entry: string, buffers: Record<string, GPUBuffer>) =>
    workspace.kernel(from, entry, { state, ...buffers }, groups);
  const common = over({ family: "product", sizes: matrix.sizes });
  return {
    partials,
    common,
    own: over(shader),
    vector: () => workspace.zeros(matrix.rows * matrix.sizes.HEIGHT),
    dots: (source: GPUBuffer, other: GPUBuffer) => common("dots", { source, other, partials }),
    scalar: (entry: string, more = {}) => workspace.kernel(shader, entry, { record: state, partials, ...more }),
  };
}

export function conjugateGradients(ingredients: Ingredients): Recurrence {
  const { matrix, preconditioner } = ingredients;
  const { partials, own, vector, scalar } = toolkit(ingredients, { family: "cg", sizes: matrix.sizes });
  const [x, r, z, p, q] = Array.from({ length: 5 }, vector);
  // With α = 0 and p = q = 0, the second half of an iteration is the start.
  const start =
    typeof preconditioner === "function"
      ? [
          own("stepOnly", { x, r, p, q }),
          ...preconditioner(r, z),
          own("projectZ", { r, z, q, partials }),
          scalar("findFlexibleBeta"),
        ]
      : [own("stepAndScale", { x, r, z, p, q, inverse: preconditioner, partials }), scalar("findBeta")];
  const iteration = [
    own("turn", { z, p }),
    own("project", { ...matrix.buffers, source: p, q, partials }),
    scalar("findAlpha"),
    ...start,
  ];
  return { b: r, x, state: ingredients.state, clear: [x, p, q], start, iteration };
}

/** The size of Lanczos in shaders/minres.wgsl. */
const LANCZOS_LENGTH = 16;

export function minres(ingredients: Ingredients): Recurrence {
  const { workspace, matrix } = ingredients;
  const inverse = ingredients.preconditioner as GPUBuffer;
  const { partials, own, vector, scalar } = toolkit(ingredients, { family: "minres", sizes: matrix.sizes });
  const [x, v, old, q, w, oldW, z] = Array.from({ length: 7 }, vector);
  const lanczos = workspace.zeros(LANCZOS_LENGTH);
  const iteration = [
    own("orthogonalise", { lanczos, inverse, v, old, q, partials }),
    scalar("rotate", { next: lanczos }),
    own("advance", { lanczos, inverse, v, old, w, oldW, x, z }),
    own("extend", { ...matrix.buffers, lanczos, source: z, old, q, partials }),
    scalar("findDelta", { next: lanczos }),
  ];
  return { b: q, x, state: ingredients.state, clear: [x, v, w, oldW, lanczos], start: iteration, iteration };
}

export function bicgstab(ingredients: Ingredients): Recurrence {
  const { workspace, matrix, symmetric, preconditioner: inverse } = ingredients;
  const { partials, own, common, vector, dots, scalar } = toolkit(ingredients, { family: "bicgstab" });
  const [b, x, r, p, v, t, shadow] = Array.from({ length: 7 }, vector);
  // Once the start has used b, it holds products on their way to the cycle.
  const apply = (source: GPUBuffer, result: GPUBuffer) =>
    typeof inverse === "function"
      ? [common("multiply", { ...matrix.buffers, source, result: b }), ...inverse(b, result)]
      : [common("multiplyAndScale", { ...matrix.buffers, source, inverse, result })];
  const start = [
    ...(typeof inverse === "function" ? inverse(b, r) : [common("scale", { source: b, inverse, result: r })]),
    own("begin", { r, shadow, partials }),
    scalar("findBeta"),
  ];
  const iteration = [
    own("turn", { r, p, v }),
    ...apply(p, v),
    dots(shadow, v),
    scalar("findAlpha"),
    own("stepAlong", { x, r, p, v }),
    ...apply(r, t),
    dots(t, r),
    scalar("findOmega", { leastCosine: workspace.upload(Float32Array.of(leastCosine(symmetric))) }),
    own("stabilise", { x, r, t, shadow, partials }),
    scalar("findBeta"),
  ];
  return { b, x, state: ingredients.state, clear: [x, p, v], start, iteration };
}
