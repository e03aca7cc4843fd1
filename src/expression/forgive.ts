import type { Instruction, Program } from "./compile.ts";
import { applyBounded, type Bounded, hasEdge } from "./rounding.ts";

export type Call = Extract<Instruction, { kind: "call" }>;
export type Input = Extract<Instruction, { kind: "coordinate" | "variable" }>;

/** The indices of the calls whose operand may be rounded out of their domain. */
export const edgesOf = ({ instructions }: Program): number[] =>
  instructions.flatMap((instruction, k) => (instruction.kind === "call" && hasEdge(instruction.name) ? [k] : []));

export const callBounded = (call: Call, earlier: Bounded[]): Bounded =>
  applyBounded(call.name, call, earlier[call.a], earlier[call.b], earlier[call.c]);

/** The value at one point, where rounding out of a function's domain is forgiven. Slow: for values that came out NaN. */
export function forgivingValue({ instructions, result }: Program, read: (input: Input, k: number) => Bounded): number {
  const values: Bounded[] = [];
  for (let k = 0; k <= result; k++) {
    const instruction = instructions[k];
    if (instruction.kind === "call") values.push(callBounded(instruction, values));
    else values.push(instruction.kind === "constant" ? instruction : read(instruction, k));
  }
  return values[result].value;
}
