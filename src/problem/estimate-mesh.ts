import type { Scope } from "../expression/compile.ts";
import { boxCounts } from "../mesh/box.ts";
import { extrusionLayout } from "../mesh/extrude.ts";
import { AREA_A_NODE } from "../mesh/shapes/estimate.ts";
import { shapesEstimate } from "../mesh/shapes/mesher.ts";
import { factorial } from "../mesh/simplex.ts";
import { sphereDivisions } from "../mesh/sphere.ts";
import { vectorOf, wholeNumberOf } from "../mesh/values.ts";
import { at, within } from "../support/errors.ts";
import { problemDegree } from "./degrees.ts";
import { meshDimensions } from "./mesh-dimensions.ts";
import type { MeshSpec } from "./mesh-schema.ts";
import type { Problem } from "./schema.ts";
import { scopeOf } from "./scope.ts";

export { meshDimensions };

/** Gzipped, a mesh of triangles takes about this many characters of base64 a node. One of tetrahedra takes more. */
const CHARACTERS_A_NODE = 40;

/** Far past any limit on a mesh, and low enough to keep the counts finite. */
const MOST_LEVELS = 60;

/** Counts, and the length of an edge, which sets the default number of layers. */
function baseEstimate(spec: MeshSpec, scope: Scope, factor: number): { nodes: number; cells: number; size: number } {
  if (spec.type === "box") {
    const counts = boxCounts(spec, scope);
    const [min, max] = (["min", "max"] as const).map((key, k) =>
      within([key], () => vectorOf(spec[key] ?? counts.map(() => k), scope, counts.length)),
    );
    const steps = counts.map((count, k) => (max[k] - min[k]) / count);
    return {
      nodes: counts.reduce((product, count) => product * (count * factor + 1), 1),
      cells: counts.reduce((product, count) => product * count * factor, factorial(counts.length)),
      size: Math.hypot(...steps) * Math.sqrt(2 / 3),
    };
  }
  const surface = (nodes: number, size: number) => ({
    nodes: nodes * factor ** 2,
    cells: 2 * nodes * factor ** 2,
    size,
  });
  if (spec.type === "sphere") return surface(10 * sphereDivisions(spec, scope) ** 2, Infinity);
  if (spec.type === "shapes") {
    const { area, nodes } = shapesEstimate(spec, scope);
    return surface(nodes, Math.sqrt(area / (AREA_A_NODE * nodes)) || Infinity);
  }
  return surface(spec.type === "embedded" ? spec.data.length / CHARACTERS_A_NODE : 0, Infinity);
}

/**
 * The size of a mesh without building it: exact for a box, usually within a factor of 2 for shapes, a guess from the
 * length of the data for an embedded mesh, and 0 for a file.
 */
export function estimateMesh(spec: MeshSpec, scope: Scope = {}): { nodes: number; cells: number } {
  const { nodes, cells } = beforeAdapting(spec, scope);
  const adapted = Math.max(cells, spec.adapted?.at(-1)?.cells ?? 0);
  return { nodes: cells > 0 ? Math.round((nodes * adapted) / cells) : nodes, cells: adapted };
}

/** With the nodes on the edges, if a field has degree 2: a fine mesh has about 2^d − 1 edges for each corner. */
export const estimateNodes = (problem: Problem): number =>
  estimateMesh(problem.mesh, scopeOf(problem)).nodes * problemDegree(problem) ** (meshDimensions(problem.mesh)?.d ?? 0);

function beforeAdapting(spec: MeshSpec, scope: Scope): { nodes: number; cells: number } {
  return within(["mesh"], () => {
    const levels = at(["refine"], () => wholeNumberOf(spec.refine ?? 0, scope, 0));
    const factor = 2 ** Math.min(MOST_LEVELS, levels);
    const { nodes, cells, size } = baseEstimate(spec, scope, factor);
    const { extrude } = spec;
    if (!extrude) return { nodes: Math.round(nodes), cells: Math.round(cells) };
    const layers = factor * within(["extrude"], () => extrusionLayout(extrude, scope, size)).layers;
    return { nodes: Math.round(nodes * (layers + 1)), cells: Math.round(3 * cells * layers) };
  });
}
