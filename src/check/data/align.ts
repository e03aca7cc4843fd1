import type { Program } from "../../expression/compile.ts";
import { evaluateConstant } from "../../expression/evaluate.ts";
import { Enclosure } from "../../expression/intervals/enclosure.ts";
import { isJump } from "../../expression/intervals/intervals.ts";
import { coordinateNames } from "../../expression/tree.ts";
import type { Statement } from "../../fem/statement.ts";
import { bounds } from "../../mesh/mesh.ts";
import { wholeNumberOf } from "../../mesh/values.ts";
import type { Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { clamp } from "../../support/numbers.ts";
import { formatNumber } from "../../support/words.ts";
import { formulasOf } from "./formulas.ts";

/** A jump is located to 2⁻⁴⁴ of the box, and written to as many digits as that gives. */
const HALVINGS = 44;
const DIGITS = 12;
/** Jumps closer than this share of the box are one. */
const SAME = 1e-10;
/** With more jumps than this along an axis, the map would be too long to read. */
const MOST_JUMPS = 24;
/** Stands for a field or a normal in a set of axes. */
const NO_AXIS = -1;

/** For each instruction, the axes on which it depends. */
function axesOf({ instructions }: Program): Set<number>[] {
  const axes: Set<number>[] = [];
  for (const step of instructions) {
    if (step.kind === "call") axes.push(new Set([...axes[step.a], ...axes[step.b], ...axes[step.c]]));
    else if (step.kind === "coordinate") axes.push(new Set([step.axis]));
    else axes.push(new Set(step.kind === "variable" ? [NO_AXIS] : []));
  }
  return axes;
}

/** Where a condition of one coordinate switches between `from` and `to`. Nothing if it does so too often. */
function switchesOf(condition: Program, dim: number, axis: number, from: number, to: number): number[] | undefined {
  const enclosure = new Enclosure(condition, dim);
  let starts = [from];
  let length = to - from;
  const switches = (start: number) => {
    enclosure.low[axis] = start;
    enclosure.high[axis] = start + length;
    return enclosure.bound().rough > 0;
  };
  for (let halving = 0; halving < HALVINGS; halving++) {
    length /= 2;
    starts = starts.flatMap((start) => [start, start + length]).filter(switches);
    // Each jump may show in the intervals on both of its sides, and in their neighbours.
    if (starts.length > 4 * MOST_JUMPS) return undefined;
  }
  return starts;
}

/** By axis, the coordinates inside the box at which the formulas jump. Nothing if any jump is slanted or curved. */
function jumpPlanes(programs: Program[], min: number[], max: number[]): number[][] | undefined {
  const planes: number[][] = min.map(() => []);
  for (const program of programs) {
    const axes = axesOf(program);
    for (const [k, step] of program.instructions.entries()) {
      if (step.kind !== "call" || !isJump(step.name)) continue;
      const [axis] = axes[k];
      if (axes[k].size > 1 || axis === NO_AXIS) return undefined;
      const found = switchesOf({ ...program, result: k }, min.length, axis, min[axis], max[axis]);
      if (!found) return undefined;
      planes[axis].push(...found);
    }
  }
  return planes.map((places, axis) => {
    const gap = SAME * (max[axis] - min[axis]);
    const inside = places.filter((x) => x > min[axis] + gap && x < max[axis] - gap).sort((a, b) => a - b);
    return inside
      .filter((x, k) => k === 0 || x > inside[k - 1] + gap)
      .map((x) => (Math.abs(x) < gap ? 0 : Number(x.toPrecision(DIGITS))));
  });
}

/** A piecewise linear map of one coordinate, which takes a grid line of its own to each jump. */
function stretch(name: string, jumps: number[], cells: number, from: number, to: number): string {
  if (jumps.length === 0) return name;
  const spacing = (to - from) / cells;
  const lines = [0];
  for (const [k, x] of jumps.entries()) {
    lines.push(clamp(Math.round((x - from) / spacing), lines[k] + 1, cells - jumps.length + k));
  }
  const sources = [...lines, cells].map((line) => from + line * spacing);
  const targets = [from, ...jumps, to];
  const text = (x: number) => (x < 0 ? `(${formatNumber(x, DIGITS)})` : formatNumber(x, DIGITS));
  const pieces = lines.map((_, k) => {
    const slope = `${text(targets[k + 1] - targets[k])}/${text(sources[k + 1] - sources[k])}`;
    const line = `${text(targets[k])} + (${name} - ${text(sources[k])})*${slope}`;
    return k < jumps.length ? `${name} < ${text(sources[k + 1])} ? ${line} : ` : line;
  });
  return pieces.join("");
}

/** What `stretch` writes for a coordinate that it moves. */
const STRETCHED = /^(\w+) < \S+ \? (\S+ \+ \(\1 - \S+\)\*\S+( : (\1 < \S+ \? )?|$))+$/;

/**
 * The `map` that puts the grid lines of a plain box on every jump of a step's data, if there is one. It replaces an
 * earlier map of its kind. A box with label rules is left alone, since moving its nodes would change what they select.
 */
export function alignedMap(problem: Problem, statement: Statement): string[] | undefined {
  const spec = problem.mesh;
  if (spec.type !== "box" || spec.extrude || spec.labels?.length || spec.adapted?.length) return undefined;
  const scope = scopeOf(problem);
  const names = coordinateNames(spec.cells.length);
  const min = names.map((_, axis) => evaluateConstant(spec.min?.[axis] ?? 0, scope));
  const max = names.map((_, axis) => evaluateConstant(spec.max?.[axis] ?? 1, scope));
  const filled = bounds(statement.mesh);
  const keepsAxis = (text: string | number, axis: number) =>
    (text === names[axis] || STRETCHED.exec(`${text}`)?.[1] === names[axis]) &&
    Math.abs(filled.min[axis] - min[axis]) + Math.abs(filled.max[axis] - max[axis]) < SAME * (max[axis] - min[axis]);
  if (spec.map && !spec.map.every(keepsAxis)) return undefined;
  const programs = formulasOf(statement).map(({ program }) => program);
  const planes = jumpPlanes(programs, min, max);
  const cells = spec.cells.map((count) => wholeNumberOf(count, scope, 1));
  const fits = planes?.every(({ length }, axis) => length < cells[axis] && length <= MOST_JUMPS);
  if (!planes || !fits) return undefined;
  const map = names.map((name, axis) => stretch(name, planes[axis], cells[axis], min[axis], max[axis]));
  return `${map}` === `${spec.map ?? names}` ? undefined : map;
}
