import type { Pace } from "../../support/pacer.ts";
import type { Pattern } from "../sparse.ts";
import { type AssemblyTree, assemblyTree } from "./assembly-tree.ts";
import { type Band, findBand } from "./band.ts";
import type { Coordinates } from "./bisect.ts";
import { dissect } from "./dissect.ts";
import { mirrorEntries, nodeGraph } from "./graph.ts";

/** All that depends on the pattern alone. */
export type Analysis = { start: Uint32Array; blockSize: number; mirror: Uint32Array } & (
  | { band: Band }
  | { tree: AssemblyTree }
);

/** Parts with no more unknowns are not dissected: a little more fill costs less than many more fronts. */
const LEAF_UNKNOWNS = 12;
const LEAF_NODES = 4;

const analyses = new WeakMap<Uint32Array, Analysis>();

/**
 * Remembered for as long as `pattern.columns` lives, which must not be changed. With `fronts` it gives a tree even
 * where a band would be quicker.
 */
export async function analyze(
  pattern: Pattern,
  blockSize: number,
  coordinates: Coordinates | undefined,
  pace: Pace,
  fronts = false,
): Promise<Analysis> {
  const known = analyses.get(pattern.columns);
  if (known?.start === pattern.start && known.blockSize === blockSize && !(fronts && "band" in known)) return known;
  const common = { start: pattern.start, blockSize, mirror: mirrorEntries(pattern) };
  const graph = nodeGraph(pattern, blockSize);
  const band = fronts ? undefined : findBand(graph, blockSize);
  const leafSize = Math.max(LEAF_NODES, LEAF_UNKNOWNS / blockSize);
  const analysis = band
    ? { ...common, band }
    : { ...common, tree: assemblyTree(pattern, graph, await dissect(graph, coordinates, leafSize, pace), blockSize) };
  analyses.set(pattern.columns, analysis);
  return analysis;
}
