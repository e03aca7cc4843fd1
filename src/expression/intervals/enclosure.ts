import type { Program } from "../compile.ts";
import { INTERVAL_RULES, type Interval, type IntervalRule, isJump, probed } from "./intervals.ts";

/** Bounds a formula over a box by interval arithmetic. Unlike samples, that cannot miss a feature for being narrow. */
export class Enclosure {
  /** The box: each coordinate, then each variable of the program. The caller sets it. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** Each instruction over the box that was last bounded. */
  readonly registers: Interval[];
  private readonly program: Program;
  private readonly rules: IntervalRule[];
  /** For each instruction, the side of the box that it reads, or −1. */
  private readonly inputs: Int32Array;

  constructor(program: Program, dim: number) {
    const { instructions, variables } = program;
    this.program = program;
    this.low = new Float64Array(dim + variables.length);
    this.high = new Float64Array(dim + variables.length);
    this.registers = instructions.map((step) => {
      const value = step.kind === "constant" ? step.value : Number.NaN;
      return { low: value, high: value, rough: 0 };
    });
    this.rules = instructions.map((step) => (step.kind === "call" && INTERVAL_RULES.get(step.name)) || probed);
    this.inputs = Int32Array.from(instructions, (step) => {
      if (step.kind === "variable") return dim + variables.indexOf(step.name);
      return step.kind === "coordinate" ? step.axis : -1;
    });
  }

  /** The formula over the box. The object is reused from call to call. */
  bound(): Interval {
    const { registers, inputs, rules } = this;
    const { instructions, result } = this.program;
    for (let k = 0; k <= result; k++) {
      const step = instructions[k];
      const to = registers[k];
      if (inputs[k] >= 0) {
        to.low = this.low[inputs[k]];
        to.high = this.high[inputs[k]];
      } else if (step.kind === "call") {
        rules[k](to, registers[step.a], registers[step.b], registers[step.c], step.apply);
        if (!(to.low <= to.high)) {
          to.low = -Infinity;
          to.high = Infinity;
        }
        if (!(to.rough <= to.high - to.low)) to.rough = to.high - to.low;
      }
    }
    return registers[result];
  }

  /** Whether some condition switches inside the box that was last bounded. */
  jumps(): boolean {
    const { instructions } = this.program;
    return instructions.some((step, k) => step.kind === "call" && isJump(step.name) && this.registers[k].rough > 0);
  }
}
