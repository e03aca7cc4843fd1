import type { Statement } from "../../fem/statement.ts";
import type { Problem } from "../../problem/schema.ts";
import { placesOf } from "../../space/field.ts";
import { formatNumber } from "../../support/words.ts";
import { alignedMap } from "../data/align.ts";
import { type Miscount, miscountsOf } from "../data/miscount.ts";
import { ADDED_NODES } from "../data/resolve.ts";
import { type Finding, nearPoint, type Remedy, rounded } from "./finding.ts";

/** Quadrature is the remedy only if it misplaces less than this share too, and so is not right by luck. */
const LUCK = 0.1;
/** An integral below this share of the datum's size is 0 but for the error of measuring it. */
const NOTHING = 1e-6;

const NAMES: Record<string, string> = {
  dirichlet: "the Dirichlet value",
  g: "the boundary's g",
  a: "the boundary's a",
};

/** A longer formula would not fit in a title. */
const LONGEST_NAME = 32;
const UNNAMED = "a term of the equation";

/** The datum's key, or for a term of a typed or nonlinear equation what can be said of it. */
function nameOf(key: string, piece = ""): string {
  if (key !== "pde" && key !== "equations") return NAMES[key] ?? key;
  return piece && piece.length <= LONGEST_NAME ? `(${piece})` : UNNAMED;
}

const ADVICE: Record<Remedy["kind"], string> = {
  quadrature: "Here the nodes alone mislead, and reading the data by quadrature mends it.",
  align: "Moving grid lines of the box onto the jumps mends it, with quadrature.",
  refine: "Smaller cells there help, with quadrature.",
  region:
    "Refining would take too many cells. Make the feature a region or a label of its own, so that cells end at its " +
    "border: draw it in the Mesh tab, or in Gmsh.",
};

/** Whether few enough cells could cut the error to a fraction. Near a smooth peak they always can. */
function refiningHelps({ jumps, generations, net, misplaced, scale }: Miscount): boolean {
  const error = Math.max(net, misplaced) * scale;
  return !jumps || (generations.find(({ doubt }) => doubt <= error)?.count ?? 0) <= ADDED_NODES;
}

/** The simplest change that deals with all of a step's data. */
function remedyOf(problem: Problem, statement: Statement, miscounts: Miscount[]): Remedy {
  const left = miscounts
    .map((miscount) => (statement.data === "quadrature" ? miscount : miscount.readBy("quadrature")))
    .filter(({ severity, misplaced }, k) => severity > 1 || (misplaced > LUCK && miscounts[k].severity > 1));
  if (left.length === 0) return { kind: "quadrature" };
  const alignable = left.every(({ jumps, formula }) => jumps && !formula.heldDegree);
  const map = alignable && alignedMap(problem, statement);
  if (map) return { kind: "align", map };
  return { kind: left.some(refiningHelps) ? "refine" : "region" };
}

const percent = (share: number) => `${formatNumber(100 * share, 2)}%`;

/** `59% too large`, `12 times too small`. */
function excess(ratio: number): string {
  const way = ratio > 1 ? "large" : "small";
  const factor = Math.max(ratio, 1 / ratio);
  return factor < 2 ? `${percent(Math.abs(ratio - 1))} too ${way}` : `${formatNumber(factor, 2)} times too ${way}`;
}

function sizeOfEffect({ formula, aspect, actual, counted, scale, net, misplaced }: Miscount, name: string): string {
  const shown = (value: number) => (Math.abs(value) < NOTHING * scale ? 0 : value);
  const sums = `is about ${rounded(shown(actual))}, but the mesh counts ${rounded(shown(counted))}`;
  if (net < LUCK * misplaced)
    return `The mesh misses ${percent(Math.min(1, misplaced))} of it, or puts it in the wrong cells.`;
  if (formula.heldDegree) {
    const share = percent(Math.abs(counted - actual) / scale);
    return `The nodes get the integral of its rise or dip wrong by ${share}.`;
  }
  if (aspect === "reciprocal") {
    return `The integral of ${name === UNNAMED ? "its reciprocal" : `1/${name}`} ${sums}, so a flux or a force across it may be ${excess(actual / counted)}.`;
  }
  const ratio = shown(counted) / shown(actual);
  return `Its integral ${sums}${ratio > 0 && ratio < Infinity ? `: ${excess(ratio)}` : ""}.`;
}

function placeOf({ formula: { mesh, support }, worst }: Miscount): string {
  const { dimension } = support;
  const lambda = new Float64Array(dimension + 1).fill(1 / (dimension + 1));
  return nearPoint(placesOf(mesh, { dimension, members: Uint32Array.of(worst), each: 1, lambda }));
}

/** The datum of a step that the elements count worst, if that is badly. */
export function unresolved(problem: Problem, statement: Statement): Finding | undefined {
  const miscounts = miscountsOf(statement);
  const [worst] = miscounts;
  if (!worst || worst.severity <= 1) return undefined;
  const { path, piece } = worst.formula;
  const key = String(path.findLast((part) => typeof part === "string"));
  const name = nameOf(key, piece);
  const remedy = remedyOf(problem, statement, miscounts);
  const fault = worst.jumps ? "jumps in the cells" : "varies too fast for the cells";
  return {
    kind: "unresolved",
    title: `The mesh does not resolve ${name}`,
    value: worst.net < LUCK * worst.misplaced ? worst.misplaced : Math.abs(worst.counted - worst.actual) / worst.scale,
    text: `It ${fault} ${placeOf(worst)}. ${sizeOfEffect(worst, name)}`,
    lesson: `The elements read data at a few points of each cell, and miss what lies between. ${ADVICE[remedy.kind]}`,
    path,
    remedy,
  };
}
