import type { Instruction, Program } from "../expression/compile.ts";
import { applyBounded, type Bounded } from "../expression/rounding.ts";
import { type Mesh, nodeCount } from "../mesh/mesh.ts";

/* Data that shaders/formula.wgsl can evaluate. */

/** In the order of the shader's cases. There are no jumps: f32 could put a node on the wrong side of one. */
const OPERATIONS =
  "constant coordinate variable + - * / ^ neg abs min max sqr sqrt hypot exp log sin cos tan sinh cosh tanh".split(" ");
const REGISTERS = 16;
const MOST_INSTRUCTIONS = 300;
const WORDS = 5;

/** What one operation in f32 may lose. WGSL allows a division 2.5 units in the last place. */
const ROUNDING = 3 * 2 ** -23;
/** The error that a datum may have, as a share of its value, or near a zero of its typical value. */
const TOLERATED = 5e-5;
/** Between these, squares of a value are still within f32's range. */
const SIZES = { least: 1e-18, most: 1e18 };

/** Operations whose error does not vanish with their result, or grows with their operands: by what it scales. */
const ERROR_SCALES: Record<string, (a: number, b: number, result: number) => number> = {
  exp: (a, _, result) => Math.abs(a) * result,
  "^": (a, b, result) => Math.abs(b * (1 + Math.abs(Math.log(Math.abs(a) || 1))) * result),
  log: () => 1,
  tanh: () => 1,
  sinh: (a) => (1 + Math.abs(a)) * Math.cosh(a),
  cosh: (a, _, result) => Math.abs(a) * result,
};

/** A datum for the device to evaluate. */
export interface DeviceFormula {
  program: Program;
  /** The largest of its sampled values. The device works in that unit. */
  typical: number;
  /** The values of its variables at the nodes. */
  fields: Record<string, Float64Array>;
}

/** Where a variable is in the shader's `fields`: at node i, at offset + i · stride. With a stride of 0 it can be t. */
export interface Column {
  offset: number;
  stride: number;
}

const operationOf = (step: Instruction) => OPERATIONS.indexOf(step.kind === "call" ? step.name : step.kind);

/** The instructions that the result needs, in order, each with the last one that reads it. */
function lastReaders({ instructions, result }: Program): Map<number, number> {
  const readers = new Map([[result, result]]);
  for (let k = result; k >= 0; k--) {
    const step = instructions[k];
    if (!readers.has(k) || step.kind !== "call") continue;
    for (const operand of [step.a, step.b]) if (!readers.has(operand)) readers.set(operand, k);
  }
  return new Map([...readers].sort(([a], [b]) => a - b));
}

/** The shader's `program`, or undefined if it lacks an operation or has too few registers. */
export function encode(program: Program, columnOf: (name: string) => Column): Uint32Array | undefined {
  const readers = lastReaders(program);
  if (readers.size > MOST_INSTRUCTIONS) return undefined;
  const words = new Uint32Array(WORDS * readers.size);
  const values = new Float32Array(words.buffer);
  const holders: number[] = [];
  for (const [place, k] of [...readers.keys()].entries()) {
    const step = program.instructions[k];
    const at = WORDS * place;
    if (step.kind === "constant") values[at + 4] = step.value;
    if (step.kind === "coordinate") words[at + 2] = step.axis;
    if (step.kind === "variable") words.set([columnOf(step.name).offset, columnOf(step.name).stride], at + 2);
    if (step.kind === "call") words.set([holders.indexOf(step.a), holders.indexOf(step.b)], at + 2);
    const spent = holders.findIndex((holder) => (readers.get(holder) as number) <= k);
    const register = spent < 0 ? holders.length : spent;
    if (register >= REGISTERS || operationOf(step) < 0) return undefined;
    holders[register] = k;
    words.set([operationOf(step), register], at);
  }
  return words;
}

export const instructionCount = (words: Uint32Array): number => words.length / WORDS;

/** The value at a node, with a bound on what f32 does to it. */
function inSinglePrecision(program: Program, needed: number[], read: (step: Instruction) => number): Bounded {
  const registers: Bounded[] = [];
  for (const k of needed) {
    const step = program.instructions[k];
    let { value, error } = { value: 0, error: 0 };
    if (step.kind === "call") {
      const [a, b] = [registers[step.a], registers[step.b]];
      ({ value, error } = applyBounded(step.name, step, a, b, a));
      error += ROUNDING * (ERROR_SCALES[step.name]?.(a.value, b.value, value) ?? 0);
      if (Math.abs(value) < SIZES.least) error += Math.abs(value);
    } else value = read(step);
    const size = Math.abs(value);
    const exact = step.kind === "constant" && Math.fround(value) === value;
    const fits = size < SIZES.most && (step.kind === "call" || size === 0 || size > SIZES.least ** 2);
    registers[k] = { value, error: fits ? error + (exact ? 0 : ROUNDING * size) : Infinity };
  }
  return registers[program.result];
}

/**
 * The program as a formula for the device, if a running error bound at the given nodes shows that f32 is good enough
 * for it. In map coordinates, say, x − 500000 is not.
 */
export function safeFormula(
  program: Program,
  mesh: Mesh,
  fields: DeviceFormula["fields"],
  nodes: number[],
): DeviceFormula | undefined {
  if (!encode(program, () => ({ offset: 0, stride: 0 }))) return undefined;
  if (program.variables.some((name) => fields[name].length !== nodeCount(mesh))) return undefined;
  const needed = [...lastReaders(program).keys()];
  const samples = nodes.map((node) =>
    inSinglePrecision(program, needed, (step) => {
      if (step.kind === "coordinate") return mesh.points[node * mesh.dim + step.axis];
      return step.kind === "variable" ? fields[step.name][node] : (step as Bounded).value;
    }),
  );
  const sizes = samples.map(({ value }) => Math.abs(value));
  const typical = Math.max(...sizes);
  const mean = sizes.reduce((sum, size) => sum + size, 0) / sizes.length;
  const accurate = samples.every(({ value, error }) => error <= TOLERATED * Math.max(Math.abs(value), mean));
  return accurate && typical > 0 && typical < SIZES.most ? { program, typical, fields } : undefined;
}
