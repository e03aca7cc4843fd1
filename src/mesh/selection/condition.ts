import { compile, type Program, type Scope } from "../../expression/compile.ts";
import type { CoordinateError } from "../../expression/coordinate-error.ts";
import { evaluate } from "../../expression/evaluate.ts";
import { type Call, callBounded } from "../../expression/forgive.ts";
import type { Bounded } from "../../expression/rounding.ts";
import { VfemError } from "../../support/errors.ts";
import { describeNode, describePoint, type Mesh } from "../mesh.ts";
import type { Scalar } from "../values.ts";
import { axesRead, marginOf } from "./margin.ts";
import { toleranceOf } from "./tolerance.ts";

const EQUALITIES = new Set(["==", "!="]);
const STRICT = new Set(["<", ">"]);
const COMPARISONS = new Set([...EQUALITIES, ...STRICT, "<=", ">="]);

/** Nodes lie on one level of a comparison if they differ by less than this share of what the centre does. */
const LEVEL = 0.1;

/** Every instruction's value at one point. */
type Values = Bounded[];

export interface Simplex {
  nodes: number[][];
  centre: number[];
  /** The true side passes between the centre plus and minus this. Nothing where it is flat. */
  bulge: () => number[] | undefined;
}

export interface Verdict {
  holds: boolean;
  /** Whether a strict comparison holds at the centre of a curved simplex, while its nodes are on the limit. */
  onlyByChord: boolean;
}

const gapOf = ({ a, b }: Call, values: Values) => values[a].value - values[b].value;
const errorOf = ({ a, b }: Call, values: Values) => values[a].error + values[b].error;
const isTie = (call: Call, values: Values) => Math.abs(gapOf(call, values)) <= errorOf(call, values);

/** A rule's `where`, whose comparisons allow for the rounding of the coordinates and for the curvature of a side. */
export class Condition {
  readonly text: string;
  private readonly program: Program;
  private readonly dim: number;
  private readonly origin: Mesh;
  private readonly axes: number[];
  private known: CoordinateError | undefined;
  private slack = 0;

  constructor(where: Scalar, scope: Scope, { dim }: Mesh, origin: Mesh) {
    this.text = String(where);
    this.program = compile(where, { ...scope, dim }, { folds: false });
    this.dim = dim;
    this.origin = origin;
    this.axes = axesRead(this.program);
  }

  /** The values with no allowance, which is all that the centre of a cell needs. */
  exactly(points: Float64Array): Float64Array {
    const { dim } = this;
    const values = evaluate(this.program, { count: points.length / dim, dim, points });
    const bad = values.findIndex(Number.isNaN);
    if (bad >= 0) throw noValue(describeNode({ points, dim }, bad));
    return values;
  }

  holdsAt(point: number[]): boolean {
    return this.truthOf(this.atPoint(point, true), point);
  }

  /** Each comparison is judged at the centre, unless the nodes show that only rounding or a chord sways it there. */
  on(simplex: Simplex): Verdict {
    const nodes = simplex.nodes.map((node) => this.atPoint(node, false));
    let onlyByChord = false;
    const values = this.run(simplex.centre, (call, k, centre) => {
      const onLimit = nodes.every((node) => isTie(call, node));
      const tied = isTie(call, centre) && (onLimit || EQUALITIES.has(call.name));
      const verdict = tied ? this.breakTie(call, centre, this.isSquare(k, simplex)) : undefined;
      const own = verdict ?? callBounded(call, centre).value;
      const shared = nodes[0][k].value;
      const disputed = shared === 1 - own && nodes.every((node) => node[k].value === shared);
      if (!disputed || !this.isChord(call, centre, nodes, simplex)) return own;
      onlyByChord ||= onLimit && shared === 0 && STRICT.has(call.name);
      return shared;
    });
    return { holds: this.truthOf(values, simplex.centre), onlyByChord };
  }

  /** Whether it would hold if the coordinates were rougher by `slack`. */
  nearlyHoldsOn(simplex: Simplex, slack: number): boolean {
    this.slack = slack;
    try {
      return this.on(simplex).holds;
    } finally {
      this.slack = 0;
    }
  }

  private get tolerance(): CoordinateError {
    this.known ??= toleranceOf(this.origin);
    return this.slack > this.known.storage ? { ...this.known, storage: this.slack } : this.known;
  }

  private truthOf(values: Values, point: number[]): boolean {
    const { value } = values[this.program.result];
    if (Number.isNaN(value)) throw noValue(describePoint(point));
    return value !== 0;
  }

  private run(point: number[], compare: (call: Call, k: number, values: Values) => number): Values {
    const { instructions } = this.program;
    const error = this.tolerance.arithmetic + this.tolerance.storage;
    const values: Values = [];
    for (let k = 0; k < instructions.length; k++) {
      const step = instructions[k];
      if (step.kind === "constant") values.push(step);
      else if (step.kind === "coordinate") values.push({ value: point[step.axis], error });
      else if (step.kind === "call") {
        const allows = COMPARISONS.has(step.name) && this.axes[k] !== 0;
        values.push(allows ? { value: compare(step, k, values), error: 0 } : callBounded(step, values));
      }
    }
    return values;
  }

  /** A point that is `alone` is judged for itself, and not as a node of a simplex. */
  private atPoint(point: number[], alone: boolean): Values {
    return this.run(point, (call, k, values) => {
      const square = alone && this.isSquare(k, { nodes: [point] });
      return (isTie(call, values) ? this.breakTie(call, values, square) : undefined) ?? callBounded(call, values).value;
    });
  }

  /** Whether instruction k reads one coordinate, and all the nodes share it. */
  private isSquare(k: number, { nodes }: Pick<Simplex, "nodes">): boolean {
    const axis = 31 - Math.clz32(this.axes[k]);
    return this.axes[k] === 1 << axis && nodes.every((node) => node[axis] === nodes[0][axis]);
  }

  /** The verdict on two sides that are equal to rounding, or nothing if they are to be compared as they are. */
  private breakTie(call: Call, values: Values, square: boolean): number | undefined {
    const error = errorOf(call, values);
    if (error === Infinity) return undefined;
    if (EQUALITIES.has(call.name)) return call.apply(0, 0, 0);
    const { arithmetic, storage } = this.tolerance;
    const margin = marginOf(this.program, this.axes, call, values, Math.max(error, arithmetic + storage));
    // On a side square to an axis, a file's rounding is the same all along, so "x > 1.23449" may well mean 1.2345.
    const isDistinct = square && Math.abs(gapOf(call, values)) > (error * arithmetic) / (arithmetic + storage);
    return margin === 0 && isDistinct && STRICT.has(call.name) ? undefined : call.apply(margin, 0, 0);
  }

  /** Whether the nodes lie on one level of the comparison, which the true side may keep to where the centre does not. */
  private isChord(call: Call, centre: Values, nodes: Values[], simplex: Simplex): boolean {
    const level = gapOf(call, nodes[0]);
    const sag = Math.abs(gapOf(call, centre) - level);
    const noise = 2 * Math.max(...nodes.map((node) => errorOf(call, node)));
    if (!nodes.every((node) => Math.abs(gapOf(call, node) - level) <= LEVEL * sag + noise)) return false;
    const bulge = simplex.bulge();
    if (!bulge) return false;
    return [1, -1].some((sign) => {
      const moved = this.atPoint(
        simplex.centre.map((x, k) => x + sign * bulge[k]),
        false,
      );
      return Math.abs(gapOf(call, moved) - gapOf(call, centre)) + noise >= sag;
    });
  }
}

const noValue = (place: string) => new VfemError("input", `The condition has no value at ${place}.`);
