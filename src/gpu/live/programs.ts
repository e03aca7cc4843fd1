import type { Instruction, Program } from "../../expression/compile.ts";
import { encode } from "../formula.ts";

/* Programs for shaders/live/reactions.wgsl. The CPU works out, in f64, every part that is of the place alone or of t alone. */

const [SIGNAL, FIELD, TABLE] = [0, 1, 2];
const EMIT = 255;
const RING = ["+", "-", "*", "neg"];

/** A stage's record has room for this many. */
const MOST_SIGNALS = 16;

/** What a value depends on, as bits. */
const [PLACE, CLOCK, UNKNOWN] = [1, 2, 4];

/** The variables that change. All others are of the place. */
export interface Moving {
  fields: readonly string[];
  time?: string;
}

export interface ReactionProgram {
  words: Uint32Array;
  /** Whether it only adds, subtracts and multiplies. */
  polynomial: boolean;
  /** The parts that are of the place alone, in the order of their columns, from 1. */
  tables: Program[];
}

function dependences({ instructions }: Program, { fields, time }: Moving): number[] {
  const found: number[] = [];
  for (const step of instructions) {
    if (step.kind === "call") found.push(found[step.a] | found[step.b] | found[step.c]);
    else if (step.kind === "variable" && fields.includes(step.name)) found.push(UNKNOWN);
    else if (step.kind === "variable" && step.name === time) found.push(CLOCK);
    else found.push(step.kind === "constant" ? 0 : PLACE);
  }
  return found;
}

/** The program of instruction k alone. Those that depend on anything else become constants. */
function partOf(program: Program, uses: number[], k: number): Program {
  const idle: Instruction = { kind: "constant", value: 0, error: 0 };
  const instructions = program.instructions.slice(0, k + 1).map((step, j) => (uses[j] & ~uses[k] ? idle : step));
  const variables = instructions.flatMap((step) => (step.kind === "variable" ? [step.name] : []));
  return { instructions, result: k, constant: undefined, variables };
}

/**
 * One program for the sources of all rows, or undefined if the shader cannot run it. The parts that are of t alone are
 * added to `signals`.
 */
export function reactionProgram(
  rows: { row: number; program: Program }[],
  moving: Moving,
  signals: Program[],
): ReactionProgram | undefined {
  const tables: Program[] = [];
  const words: number[] = [];
  let polynomial = true;
  for (const { row, program } of rows) {
    const uses = dependences(program, moving);
    const instructions = program.instructions.map(
      (step, k): Instruction =>
        [PLACE, CLOCK, UNKNOWN].includes(uses[k]) && (uses[k] !== UNKNOWN || step.kind !== "call")
          ? { kind: "variable", name: String(k) }
          : step,
    );
    const columns = new Map<string, { offset: number; stride: number }>();
    const newColumn = (k: number) => {
      const step = program.instructions[k];
      if (uses[k] === PLACE) return { offset: tables.push(partOf(program, uses, k)), stride: TABLE };
      if (uses[k] === CLOCK) return { offset: signals.push(partOf(program, uses, k)) - 1, stride: SIGNAL };
      return { offset: moving.fields.indexOf(step.kind === "variable" ? step.name : ""), stride: FIELD };
    };
    const own = encode({ ...program, instructions }, (name) => {
      const column = columns.get(name) ?? newColumn(Number(name));
      columns.set(name, column);
      return column;
    });
    if (!own || signals.length > MOST_SIGNALS) return undefined;
    polynomial &&= instructions.every((step) => step.kind !== "call" || RING.includes(step.name));
    // The last instruction's second word is the register of the result.
    words.push(...own, EMIT, 0, own[own.length - 4], row, 0);
  }
  return { words: Uint32Array.from(words), polynomial, tables };
}
