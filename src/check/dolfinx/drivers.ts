import { treeOf } from "../../expression/parse.ts";
import { byComponent } from "../../fem/datum.ts";
import type { Statement } from "../../fem/statement.ts";
import { isPaired } from "../../problem/complex/parts.ts";
import type { ModesSpec, SolveStep, TimeSpec } from "../../problem/schema.ts";
import { modesWanted } from "../../run/modes.ts";
import { rampOf } from "../../run/ramp.ts";
import { scheduleOf } from "../../run/time/schedule.ts";
import type { Data } from "./data.ts";
import { listed, quoted } from "./names.ts";
import { ofStep, type Setting } from "./setting.ts";
import { FIXED } from "./translate.ts";

/** A number of the problem file, which may be a formula of its parameters. */
export function numberText({ python }: Setting, datum: string | number): string {
  const tree = treeOf(datum);
  const text = python.text(tree);
  return python.changeOf(tree) === FIXED && !/\w\(/.test(text) ? text : `tools.number(${text})`;
}

/** Whether the step follows its `ramp`, which a linear one or one in time has no use for. */
export const isRamped = (step: SolveStep, { nonlinear }: Statement): boolean =>
  !!(step.ramp && nonlinear && !step.time);

/** The lines that solve a step once its `Problem` is set up, and that write its fields. */
export class Driver {
  private readonly setting: Setting;
  private readonly index: number;
  private readonly data: Data;
  private readonly problem: string;

  constructor(setting: Setting, data: Data, index: number) {
    this.setting = setting;
    this.index = index;
    this.data = data;
    this.problem = ofStep(setting, index, "problem");
  }

  steady(): string[] {
    const { setting, index, problem } = this;
    const [step, statement] = [setting.problem.steps[index], setting.statements[index]];
    const pictures = this.pictures("write()");
    if (!("solve" in step) || !statement?.nonlinear) return [`${problem}.solve()`, ...pictures];
    const guess = this.startFrom(step, "initial");
    if (!step.ramp) return ["# Newton's method, damped where it must be.", ...guess, `${problem}.solve()`, ...pictures];
    rampOf(setting.problem, step, ["steps", index]);
    const parameter = setting.names.of(step.ramp.parameter);
    return [
      `# Newton's method solves an easier problem first, and follows its solution as ${parameter} moves to its value.`,
      `${problem}.ramp(${parameter}, start=${numberText(setting, step.ramp.from)}${this.guessFor(step)})`,
      ...pictures,
    ];
  }

  /** `orders` has each field's highest derivative in time. */
  time(step: SolveStep, time: TimeSpec, orders: number[]): string[] {
    const { setting, index, problem } = this;
    const { names } = setting;
    scheduleOf(setting.problem, time, ["steps", index, "time"]);
    const [start, end] = [time.from ?? 0, time.to ?? 0].map((datum) => numberText(setting, datum));
    const keys = time.steps === undefined ? (["tolerance", "frames"] as const) : (["steps", "frames"] as const);
    const options = keys.flatMap((key) => (time[key] === undefined ? [] : `${key}=${numberText(setting, time[key])}`));
    const [march, instant, domain] = [ofStep(setting, index, "march"), names.the("instant"), names.the("domain")];
    const frames = `${march}.${time.steps === undefined ? "chosen" : "equal"}_steps(${[start, end, ...options].join(", ")})`;
    return [
      `${domain}.change(${domain}.time, ${start})`,
      ...this.startFrom(step, "initial"),
      ...(orders.includes(2)
        ? this.startFrom(step, "initialRate", `, function=${ofStep(setting, index, "rate")}`)
        : []),
      "# The orders are those of each field's highest derivative in time. The loop stops at every frame.",
      `${march} = tools.March(${problem}, orders=${listed(orders)}${time.scheme ? `, scheme=${quoted(time.scheme)}` : ""})`,
      ...this.pictures(`write(${instant})`, [`for ${instant} in ${frames}:`]),
    ];
  }

  modes(modes: ModesSpec): string[] {
    const { setting, index, problem } = this;
    modesWanted(setting.problem, index, modes);
    const [found, k] = [ofStep(setting, index, "modes"), setting.names.the("number")];
    const near = modes.near === undefined ? "" : `, near=${numberText(setting, modes.near)}`;
    const paired = isPaired(setting.problem.steps[index]) ? ", paired=True" : "";
    return [
      `${found} = tools.Modes(${problem}, ${ofStep(setting, index, "mass")}, count=${numberText(setting, modes.count)}${near}${paired})`,
      "# In ParaView the number of the mode takes the place of time. What follows sees the first mode.",
      ...this.pictures(`write(${k})`, [
        `for ${k} in range(1, len(${found}.eigenvalues) + 1):`,
        `    ${found}.show(${k})`,
      ]),
      `${found}.show(1)`,
    ];
  }

  private valuesOf(step: SolveStep, key: "initial" | "initialRate"): string[] {
    const given = step[key];
    if (given === undefined) return [];
    return byComponent(given, step.solve.length, ["steps", this.index, key]).map((source) => this.data.nodal(source));
  }

  private startFrom(step: SolveStep, key: "initial" | "initialRate", more = ""): string[] {
    const values = this.valuesOf(step, key);
    return values.length > 0 ? [`${this.problem}.start_from(${values.join(", ")}${more})`] : [];
  }

  /** A ramp reads its first guess with the parameter at its start. */
  private guessFor(step: SolveStep): string {
    const values = this.valuesOf(step, "initial");
    return values.length > 0 ? `, guess=${listed(values)}` : "";
  }

  /** `loop` opens a loop round the call. */
  private pictures(call: string, loop: string[] = []): string[] {
    const { setting, index, problem } = this;
    const { names } = setting;
    const file = quoted(setting.problem.steps.length > 1 ? `step-${index + 1}` : "fields");
    const pictures = names.the("pictures");
    const body = [...loop, `${loop.length > 0 ? "    " : ""}${pictures}.${call}`];
    return [
      `with tools.Pictures(${names.the("run")}, ${file}, ${problem}, ${listed(this.data.calculation.own.map(quoted))}) as ${pictures}:`,
      ...body.map((line) => `    ${line}`),
    ];
  }
}
