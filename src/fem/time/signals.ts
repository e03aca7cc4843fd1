import { TIME } from "../../expression/builtins.ts";
import { type Context, compile, type Program } from "../../expression/compile.ts";
import { Enclosure } from "../../expression/intervals/enclosure.ts";
import { type Interval, isJump } from "../../expression/intervals/intervals.ts";
import { treeOf } from "../../expression/parse.ts";
import type { Expression } from "../../expression/tree.ts";
import { bounds } from "../../mesh/mesh.ts";
import { VfemError } from "../../support/errors.ts";
import type { Statement } from "../statement.ts";
import { treesOf } from "./clock.ts";

/** A step may hide this share of what a part of a formula spans over the whole run. */
const HIDDEN = 0.05;

/** Bounds can be too wide to ever clear a piece of time. After this many pieces it counts as clear. */
const MOST_PIECES = 400;

/** The peak of a Gaussian is then met from wherever its tail is above 0. */
const REACH_ACCURACY = 0.01;

/** The largest parts of formulas that use t, and beside it only numbers and coordinates. */
function programsIn(trees: Expression[], context: Context): Program[] {
  const { definitions = {} } = context;
  const programs: Program[] = [];
  const open = new Set(trees);
  const read = new Set<string>();
  for (const node of open) {
    try {
      const program = compile(node, context);
      if (program.variables.length > 0) programs.push(program);
    } catch (error) {
      // It uses a field or a derivative.
      if (!(error instanceof VfemError)) throw error;
      if (node.kind === "call") for (const argument of node.args) open.add(argument);
      if (node.kind !== "name" || !Object.hasOwn(definitions, node.name) || read.has(node.name)) continue;
      read.add(node.name);
      open.add(treeOf(definitions[node.name]));
    }
  }
  return programs;
}

/** A formula of t, with the places in its program of the values that change in time, and of those that jump. */
interface Signal {
  enclosure: Enclosure;
  moving: number[];
  /** Jumps that happen everywhere at once. */
  switches: number[];
  /** Jumps that travel through the domain. */
  fronts: number[];
}

function signalOf(program: Program, { min, max }: { min: number[]; max: number[] }): Signal {
  const signal: Signal = { enclosure: new Enclosure(program, min.length), moving: [], switches: [], fronts: [] };
  signal.enclosure.low.set(min);
  signal.enclosure.high.set(max);
  const [timed, placed] = [new Set<number>(), new Set<number>()];
  for (const [k, step] of program.instructions.entries()) {
    const operands = step.kind === "call" ? [step.a, step.b, step.c] : [];
    if (step.kind === "coordinate" || operands.some((j) => placed.has(j))) placed.add(k);
    if (step.kind === "variable" || operands.some((j) => timed.has(j))) timed.add(k);
    if (step.kind !== "call" || !timed.has(k)) continue;
    signal.moving.push(k);
    if (isJump(step.name)) (placed.has(k) ? signal.fronts : signal.switches).push(k);
  }
  return signal;
}

/** Where the data jump: the last instant with the old value, and the first with the new. */
export interface Jump {
  before: number;
  after: number;
}

/** What the data of a statement do in time. Interval arithmetic cannot miss a pulse for being short, as samples can. */
export class Signals {
  private readonly signals: Signal[];
  private spans: number[] = [];

  constructor(statement: Statement) {
    const { mesh, names, clock } = statement;
    const { parameters: { [TIME]: _, ...parameters } = {}, definitions } = names;
    const context = { parameters, definitions, dim: mesh.dim, variables: [TIME] };
    const programs = clock ? programsIn(treesOf(statement), context) : [];
    const box = programs.length > 0 ? bounds(mesh) : undefined;
    this.signals = box ? programs.map((program) => signalOf(program, box)) : [];
  }

  get isEmpty(): boolean {
    return this.signals.length === 0;
  }

  get hasFronts(): boolean {
    return this.signals.some(({ fronts }) => fronts.length > 0);
  }

  /** Takes the stretch of time against whose values a pulse is measured. */
  survey(from: number, to: number): void {
    this.spans = this.bounds("moving", from, to).map(({ low, high }) => high - low);
  }

  /** Whether the data do something between two instants that their values at both do not show. */
  hides(from: number, to: number): boolean {
    const [start, end] = [this.bounds("moving", from, from), this.bounds("moving", to, to)];
    const strays = (first: number, last: number) =>
      this.bounds("moving", first, last).some(({ low, high }, k) => {
        const [least, most] = [Math.min(start[k].low, end[k].low), Math.max(start[k].high, end[k].high)];
        const span = Number.isFinite(this.spans[k]) ? this.spans[k] : Math.max(most, -least);
        return Math.max(high - most, least - low) > HIDDEN * span;
      });
    const pieces = [[from, to]];
    for (let count = 0; pieces.length > 0 && count < MOST_PIECES; count++) {
      const [first, last] = pieces.pop() as number[];
      const middle = (first + last) / 2;
      if (!strays(first, last) || middle <= first || middle >= last) continue;
      if (strays(middle, middle)) return true;
      pieces.push([middle, last], [first, middle]);
    }
    return false;
  }

  /** About the longest step from an instant, up to `longest`, that hides nothing. */
  reach(from: number, longest: number): number {
    if (!this.hides(from, from + longest)) return longest;
    let [clear, hiding] = [0, longest];
    while (hiding - clear > REACH_ACCURACY * hiding && from + hiding / 2 > from) {
      const middle = (clear + hiding) / 2;
      if (this.hides(from, from + middle)) hiding = middle;
      else clear = middle;
    }
    return hiding;
  }

  /** The first jump between two instants, to the last bit. */
  nextJump(from: number, to: number): Jump | undefined {
    const switches = (first: number, last: number) =>
      this.bounds("switches", first, last).some(({ rough }) => rough > 0);
    const pieces = [[from, to]];
    for (let count = 0; pieces.length > 0 && count < 10 * MOST_PIECES; count++) {
      const [before, after] = pieces.pop() as number[];
      const middle = (before + after) / 2;
      if (!switches(before, after)) continue;
      const isInstant = middle <= before || middle >= after || after - before < 1e-3 * Number.EPSILON * (to - from);
      if (isInstant) return { before, after };
      pieces.push([middle, after], [before, middle]);
    }
    return undefined;
  }

  private bounds(which: "moving" | "switches", from: number, to: number): Interval[] {
    return this.signals.flatMap(({ enclosure, [which]: places }) => {
      if (places.length === 0) return [];
      enclosure.low[enclosure.low.length - 1] = from;
      enclosure.high[enclosure.high.length - 1] = to;
      enclosure.bound();
      return places.map((k) => ({ ...enclosure.registers[k] }));
    });
  }
}
