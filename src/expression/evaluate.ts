import { elementary } from "../support/elementary.ts";
import { VfemError } from "../support/errors.ts";
import { extent } from "../support/numbers.ts";
import { quote } from "../support/words.ts";
import { compile, type Program, type Scope } from "./compile.ts";
import { arithmeticError, coordinateError } from "./coordinate-error.ts";
import { type Call, edgesOf, forgivingValue } from "./forgive.ts";

/** The places at which to evaluate. */
export interface Samples {
  count: number;
  dim: number;
  /** `dim` coordinates a point. */
  points: Float64Array;
  /** Sample s is at point `nodes[s]`; at point s if absent. */
  nodes?: Uint32Array;
  /** A variable's value at each sample. */
  variable?: (name: string) => ArrayLike<number>;
  /** Lets the last bit depend on the engine, whose own functions are several times as fast. Never for a mesh. */
  hasty?: boolean;
}

/** Registers hold this many samples at a time, so that they stay in the cache. */
const CHUNK = 256;

/** The commonest operations get loops of their own: a call through `apply` boxes its numbers. */
function run(call: Call, r: Float64Array, to: number, count: number, maths: typeof elementary): void {
  const [a, b, c] = [call.a * CHUNK, call.b * CHUNK, call.c * CHUNK];
  const { name, apply } = call;
  if (name === "+") for (let s = 0; s < count; s++) r[to + s] = r[a + s] + r[b + s];
  else if (name === "-") for (let s = 0; s < count; s++) r[to + s] = r[a + s] - r[b + s];
  else if (name === "*") for (let s = 0; s < count; s++) r[to + s] = r[a + s] * r[b + s];
  else if (name === "/") for (let s = 0; s < count; s++) r[to + s] = r[a + s] / r[b + s];
  else if (name === "neg") for (let s = 0; s < count; s++) r[to + s] = -r[a + s];
  else if (name === "exp") for (let s = 0; s < count; s++) r[to + s] = maths.exp(r[a + s]);
  else if (name === "sin") for (let s = 0; s < count; s++) r[to + s] = maths.sin(r[a + s]);
  else if (name === "cos") for (let s = 0; s < count; s++) r[to + s] = maths.cos(r[a + s]);
  else if (name === "^") for (let s = 0; s < count; s++) r[to + s] = maths.pow(r[a + s], r[b + s]);
  else if (name === "sqrt") for (let s = 0; s < count; s++) r[to + s] = Math.sqrt(r[a + s]);
  else for (let s = 0; s < count; s++) r[to + s] = apply(r[a + s], r[b + s], r[c + s]);
}

const largest = (values: ArrayLike<number>) => Math.max(...extent(values).map(Math.abs));

/** What takes a second look at the sample in place s of the registers, whose value is NaN. */
function secondLook(program: Program, { points, dim }: Samples, r: Float64Array, columns: ArrayLike<number>[]) {
  const edges = edgesOf(program);
  const errors: number[] = [];
  const errorOf = (k: number) => {
    if (program.instructions[k].kind === "variable") return arithmeticError(largest(columns[k]));
    const { arithmetic, storage } = coordinateError(points, dim);
    return arithmetic + storage;
  };
  return (s: number): number => {
    const isNaNAt = (k: number) => Number.isNaN(r[k * CHUNK + s]);
    // A field that has no value on part of the mesh makes many NaNs, which nothing can mend.
    const leftDomain = edges.some((k) => isNaNAt(k) && !isNaNAt((program.instructions[k] as Call).a));
    if (!leftDomain) return Number.NaN;
    return forgivingValue(program, (_, k) => {
      errors[k] ??= errorOf(k);
      return { value: r[k * CHUNK + s], error: errors[k] };
    });
  };
}

/**
 * The program's value at each sample. An operand that only rounding puts outside a function's domain counts as on its
 * edge. Values that are not finite are the caller's to judge.
 */
export function evaluate(program: Program, samples: Samples): Float64Array {
  const { instructions, result } = program;
  const { count, dim, points, nodes } = samples;
  const values = new Float64Array(count);
  if (program.constant !== undefined) return values.fill(program.constant);
  const registers = new Float64Array(instructions.length * CHUNK);
  const columns = instructions.map((instruction, k) => {
    if (instruction.kind === "constant") registers.fill(instruction.value, k * CHUNK, (k + 1) * CHUNK);
    return (instruction.kind === "variable" && samples.variable?.(instruction.name)) || [];
  });
  const maths = samples.hasty ? (Math as typeof elementary) : elementary;
  let mend: ((s: number) => number) | undefined;
  for (let first = 0; first < count; first += CHUNK) {
    const size = Math.min(CHUNK, count - first);
    for (let k = 0; k < instructions.length; k++) {
      const instruction = instructions[k];
      const to = k * CHUNK;
      if (instruction.kind === "call") run(instruction, registers, to, size, maths);
      else if (instruction.kind === "variable")
        for (let s = 0; s < size; s++) registers[to + s] = columns[k][first + s];
      else if (instruction.kind === "coordinate") {
        const { axis } = instruction;
        for (let s = 0; s < size; s++) registers[to + s] = points[(nodes ? nodes[first + s] : first + s) * dim + axis];
      }
    }
    for (let s = 0; s < size; s++) {
      values[first + s] = registers[result * CHUNK + s];
      if (!Number.isNaN(values[first + s])) continue;
      mend ??= secondLook(program, samples, registers, columns);
      values[first + s] = mend(s);
    }
  }
  return values;
}

/** A function of one point, for callers that cannot gather their points first. The program must have no variables. */
export function pointFunction(program: Program): (point: ArrayLike<number>) => number {
  const { instructions, result } = program;
  const r = Float64Array.from(instructions, (instruction) => (instruction.kind === "constant" ? instruction.value : 0));
  return (point) => {
    for (let k = 0; k < instructions.length; k++) {
      const instruction = instructions[k];
      if (instruction.kind === "coordinate") r[k] = point[instruction.axis];
      else if (instruction.kind === "call")
        r[k] = instruction.apply(r[instruction.a], r[instruction.b], r[instruction.c]);
    }
    if (!Number.isNaN(r[result])) return r[result];
    const error = arithmeticError(largest(point));
    return forgivingValue(program, (_, k) => ({ value: r[k], error }));
  };
}

/** The finite value of an expression of parameters alone. */
export function evaluateConstant(source: string | number, { parameters, definitions }: Scope = {}): number {
  const value = compile(source, { parameters, definitions }).constant ?? Number.NaN;
  if (!Number.isFinite(value))
    throw new VfemError("input", `${quote(String(source))} is ${value}, not a finite number.`);
  return value;
}
