import type { Patch } from "../../assembly/form.ts";
import { bounds, type Mesh, nodeCount } from "../../mesh/mesh.ts";
import { SimplexGeometry } from "../../mesh/simplex.ts";
import { HELD } from "../../solver/system.ts";
import { formatNumber } from "../../support/words.ts";
import {
  diffusionOf,
  type Finding,
  imaginaryDiffusion,
  meanOf,
  otherPart,
  rounded,
  type Subject,
  worstOf,
} from "./finding.ts";

/** Past a0 h² / A = 6 the matrix has positive entries off its diagonal, and the maximum principle is lost. Here h is the spacing of the nodes. */
const WIDEST_CELL = Math.sqrt(6);
/** By degree p: the fewest cells for a wave, and the error of the discrete wave number k, which is k (kh)^2p / lag. */
const WAVES = {
  1: { elements: "Linear", fewestCells: 10, lag: 24 },
  2: { elements: "Quadratic", fewestCells: 4, lag: 1440 },
};
/** Radians by which a wave may fall out of step across the domain. */
const MOST_DRIFT = 0.5;

/** 1 at the nodes where a layer can start: those with a condition, and those between equations. */
function layerNodes({ discretization: { form, fixed } }: Subject, row: number): Uint8Array {
  const marks = new Uint8Array(nodeCount(form.mesh)).map((_, node) => Number(fixed[node * form.m + row] === HELD));
  const seen = new Int32Array(marks.length).fill(-1);
  for (const [k, { simplices, terms }] of form.patches.entries()) {
    if (!terms.some((term) => term.row === row)) continue;
    for (const node of simplices) {
      if (seen[node] >= 0 && seen[node] !== k) marks[node] = 1;
      seen[node] = k;
    }
  }
  return marks;
}

function reactionOf(patch: Patch, row: number, column = row): ((s: number) => number) | undefined {
  const terms = patch.terms.filter((term) => term.kind === "a0" && term.row === row && term.column === column);
  return terms.length > 0 ? (s) => meanOf(terms, patch, s) : undefined;
}

function imaginaryReaction(subject: Subject, patch: Patch, row: number) {
  const column = otherPart(subject, row);
  return column === undefined ? undefined : reactionOf(patch, row, column);
}

/** (Re √a0)², which over A is the square of the rate of decay. For eddy currents that rate is 1 over the skin depth. */
function absorptionOf(subject: Subject, patch: Patch, row: number): ((s: number) => number) | undefined {
  const real = reactionOf(patch, row);
  const imaginary = imaginaryReaction(subject, patch, row);
  // A matched layer has a complex A too, and is meant to damp a wave within a few cells.
  if (!imaginary || imaginaryDiffusion(subject, patch, row)) return real;
  return (s) => {
    const a0 = real?.(s) ?? 0;
    return (Math.hypot(a0, imaginary(s)) + a0) / 2;
  };
}

/** Only the cells at the layer count, and only their size across it, so a graded mesh is not blamed. */
export function reactionLayer(subject: Subject, row: number): Finding | undefined {
  const { mesh, components, degrees } = subject.statement;
  const { dim } = mesh;
  const worst = worstOf(mesh, subject.patches, (patch) => {
    const [reaction, diffusion] = [absorptionOf(subject, patch, row), diffusionOf(patch, dim, row)];
    if (!reaction || !diffusion) return undefined;
    const marks = layerNodes(subject, row);
    const n = patch.dimension + 1;
    const geometry = new SimplexGeometry(mesh, patch.dimension);
    const across = new Float64Array(dim);
    return (s) => {
      let count = 0;
      for (let i = 0; i < n; i++) count += marks[patch.simplices[s * n + i]];
      if (count === 0 || count === n) return Number.NaN;
      // The gradient of the sum of the marked hat functions is 1/h across the layer.
      geometry.load(patch.simplices, s);
      across.fill(0);
      for (let k = 0; k < n * dim; k++)
        across[k % dim] += marks[patch.simplices[s * n + Math.floor(k / dim)]] * geometry.gradients[k];
      const stiffness = diffusion(s).reduce((sum, A, k) => sum + A * across[Math.floor(k / dim)] * across[k % dim], 0);
      return stiffness > 0 ? Math.sqrt(reaction(s) / stiffness) : Number.NaN;
    };
  });
  if (!worst || worst.value <= WIDEST_CELL * degrees[row]) return undefined;
  return {
    kind: "reaction-layer",
    title: "A reaction layer is thinner than the cells",
    value: 1 / worst.value,
    text: `The cells ${worst.place} are ${rounded(worst.value)} times as wide as the layer in ${components[row]}.`,
    lesson:
      "Where reaction outweighs diffusion, the solution meets its boundary values in a layer of width √(A/a0). On " +
      "cells much wider than that it can overshoot, and the flux there comes out too large. Refine near the " +
      "boundary: adaptive refinement finds the layer.",
  };
}

function meanSquareEdge({ points, dim }: Mesh, { simplices, dimension }: Patch, s: number): number {
  const n = dimension + 1;
  let sum = 0;
  for (let i = s * n; i < (s + 1) * n; i++) {
    for (let j = s * n; j < i; j++) {
      for (let p = 0; p < dim; p++) sum += (points[simplices[i] * dim + p] - points[simplices[j] * dim + p]) ** 2;
    }
  }
  return sum / ((n * dimension) / 2);
}

/** Where the imaginary part of a0 passes this share of the real, as in a matched layer, a wave dies in about a period. */
const DAMPED = 0.5;

export function wavelength(subject: Subject, row: number): Finding | undefined {
  const { mesh, components, degrees } = subject.statement;
  const { elements, fewestCells, lag } = WAVES[degrees[row]];
  const { dim } = mesh;
  const { min, max } = bounds(mesh);
  const width = Math.max(...max.map((x, p) => x - min[p]));
  const drift = { sum: 0, measure: 0 };
  const worst = worstOf(mesh, subject.patches, (patch) => {
    const [reaction, diffusion] = [reactionOf(patch, row), diffusionOf(patch, dim, row)];
    if (!reaction || !diffusion) return undefined;
    const geometry = new SimplexGeometry(mesh, patch.dimension);
    const loss = imaginaryReaction(subject, patch, row);
    return (s) => {
      if (loss && Math.abs(loss(s)) > DAMPED * Math.abs(reaction(s))) return Number.NaN;
      const A = diffusion(s);
      let least = Infinity;
      for (let p = 0; p < dim; p++) if (A[p * dim + p] > 0) least = Math.min(least, A[p * dim + p]);
      const k = Math.sqrt(-reaction(s) / least);
      if (!(k > 0)) return Number.NaN;
      const kh = k * Math.sqrt(meanSquareEdge(mesh, patch, s));
      geometry.load(patch.simplices, s);
      drift.sum += (geometry.measure * k * kh ** (2 * degrees[row])) / lag;
      drift.measure += geometry.measure;
      return kh;
    };
  });
  if (!worst) return undefined;
  const [cells, radians] = [(2 * Math.PI) / worst.value, (width * drift.sum) / drift.measure];
  if (cells >= fewestCells && radians <= MOST_DRIFT) return undefined;
  return {
    kind: "wavelength",
    title: "The waves are too short for the mesh",
    value: cells,
    text:
      `A wave of ${components[row]} spans ${rounded(cells)} cells ${worst.place}, and its phase drifts by about ` +
      `${formatNumber(radians, 2)} radians across the domain.`,
    lesson:
      `A negative a0 makes waves of length 2π√(A/|a0|). ${elements} elements need ${fewestCells} cells for one, and ` +
      "more the more waves there are, since the error in phase adds up. The picture may be smooth and still wrong. " +
      "Refine the whole mesh.",
  };
}
