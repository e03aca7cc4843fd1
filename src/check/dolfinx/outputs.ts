import { compile } from "../../expression/compile.ts";
import { treeOf } from "../../expression/parse.ts";
import { call, type Expression } from "../../expression/tree.ts";
import { findPart, type Label, partsOf } from "../../mesh/mesh.ts";
import {
  type FluxOutput,
  isSpectral,
  type OutputSpec,
  type PointOutput,
  type SpectralOutput,
  type SummaryOutput,
  summaryOf,
} from "../../problem/output-schema.ts";
import { fieldsOf } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import type { Solved } from "../../problem/step.ts";
import { VfemError, within } from "../../support/errors.ts";
import { numberText } from "./drivers.ts";
import { heading, listed, quoted } from "./names.ts";
import { Quantity } from "./quantities.ts";
import { cannotState } from "./refuse.ts";
import { bothSides, confinedTo, integralOf, ofStep, type Setting } from "./setting.ts";
import { FIXED, PRODUCT } from "./translate.ts";
import { conditionsOf } from "./weak-form.ts";

/** The last part of a script. */
export class OutputScript {
  private readonly setting: Setting;
  private readonly solved: Solved;
  /** By step, whether it has a variable for its Robin terms. */
  private readonly hasRobin: boolean[];
  private readonly written = new Set<string>();

  constructor(setting: Setting, solved: Solved, hasRobin: boolean[]) {
    this.setting = setting;
    this.solved = solved;
    this.hasRobin = hasRobin;
  }

  lines(): string[] {
    const { setting } = this;
    const { problem, python, names } = setting;
    const [outputs, domain] = [names.the("outputs"), names.the("domain")];
    const timed = problem.steps.findLastIndex((step) => "time" in step);
    if (timed >= 0 && timed < problem.steps.length - 1)
      python.declare(`${domain}.change(${domain}.time, ${ofStep(setting, timed, "problem")}.instant)`);
    for (const name of Object.keys(problem.outputs ?? {})) this.write(name);
    const problems = listed(problem.steps.map((_, index) => ofStep(setting, index, "problem")));
    return [
      ...heading("The outputs"),
      `${outputs} = {}`,
      ...python.take(),
      `tools.finish(${names.the("run")}, ${problems}, ${outputs})`,
    ];
  }

  private entry(name: string): string {
    return `${this.setting.names.the("outputs")}[${quoted(name)}]`;
  }

  private write(name: string): void {
    if (this.written.has(name)) return;
    this.written.add(name);
    const spec = this.setting.problem.outputs?.[name] as OutputSpec;
    const code = typeof spec === "object" ? within(["outputs", name], () => this.measure(spec)) : this.formula(spec);
    this.setting.python.declare(`${this.entry(name)} = ${code}`);
  }

  private measure(spec: Exclude<OutputSpec, string | number>): string {
    if (isSpectral(spec)) return this.spectral(spec);
    if ("at" in spec) return this.point(spec);
    return "flux" in spec ? this.flux(spec) : this.summary(spec);
  }

  /** The outputs that it uses come first. A definition that uses one is written out. */
  private formula(source: string | number): string {
    const { problem, python } = this.setting;
    const { definitions = {}, outputs = {} } = problem;
    const usedBy = (tree: Expression) =>
      compile(tree, { ...scopeOf(problem), variables: Object.keys(outputs) }).variables;
    const visit = (node: Expression): Expression => {
      if (node.kind === "call") return call(node.name, ...node.args.map(visit));
      if (node.kind === "number" || usedBy(node).length === 0) return node;
      if (Object.hasOwn(definitions, node.name)) return visit(treeOf(definitions[node.name]));
      this.write(node.name);
      return python.opaque(this.entry(node.name), FIXED);
    };
    return python.text(visit(treeOf(source)));
  }

  private labelsOf(dimension: number, labels?: Label[]): number[] {
    const { mesh, tags } = this.setting;
    return tags.of(dimension, labels?.map((label) => findPart(mesh, dimension, label)) ?? partsOf(mesh, dimension));
  }

  private spectral(spec: SpectralOutput): string {
    const { setting } = this;
    const index = setting.problem.steps.findLastIndex((step) => "modes" in step);
    const [key, k] = "eigenvalue" in spec ? ["eigenvalue", spec.eigenvalue] : ["frequency", spec.frequency];
    return `${ofStep(setting, index, "modes")}.${key}(${numberText(setting, k)})`;
  }

  private point({ value, at }: PointOutput): string {
    const { setting } = this;
    const { names, python } = setting;
    const quantity = new Quantity(setting, this.solved, value);
    const coordinates = at.map((x) => python.text(treeOf(x))).join(", ");
    const here = names.the("here");
    python.declare(
      `${here} = tools.Point(${names.the("domain")}, ${coordinates}${confinedTo(setting, quantity.regions)})`,
    );
    return quantity.averaged((code) => `${here}(${code})`);
  }

  private summary(spec: SummaryOutput): string {
    const { setting } = this;
    const { mesh, names } = setting;
    const [kind, source] = summaryOf(spec);
    const { dimension = mesh.d } = spec;
    const labels = this.labelsOf(dimension, spec.labels);
    const quantity = new Quantity(setting, this.solved, source);
    const { regions } = quantity;
    if (kind === "max" || kind === "min") {
      const text = quantity.text();
      if (names.has("n") && new RegExp(`(?<![\\p{L}\\w])${names.the("n")}\\[`, "u").test(text))
        throw cannotState(`the ${kind} of something that uses the normal`, "Take its integral or its mean.");
      const isWhole = dimension === mesh.d && setting.tags.isEverywhere(labels);
      const where = isWhole ? "" : `, labels=${listed(labels)}, dimension=${dimension}`;
      return `tools.${kind}imum(${names.the("domain")}, ${text}${where}${confinedTo(setting, regions)})`;
    }
    if (dimension < mesh.d - 1)
      throw cannotState(`an integral of dimension ${dimension}`, "It integrates over cells and their sides.");
    const where = { dimension, labels };
    const twoSided = () => quantity.averaged((code) => bothSides(setting, code, regions), PRODUCT);
    const integral = integralOf(setting, quantity.text(PRODUCT), where, regions, twoSided);
    return kind === "integral" ? integral : `${integral}/${integralOf(setting, "1", where, regions, () => "1")}`;
  }

  private flux({ flux: field, labels: given, dimension = this.setting.mesh.d - 1, factor }: FluxOutput): string {
    const { setting } = this;
    const { problem, mesh, tags, python, domains } = setting;
    const index = problem.steps.findLastIndex((step) => "solve" in step && step.solve.includes(field));
    const fields = fieldsOf(problem.steps[index]);
    if ("modes" in problem.steps[index]) throw cannotState("the flux of a mode", "Integrate its gradient.");
    const labels = this.labelsOf(dimension, given);
    const conditions = conditionsOf(setting, index, fields.indexOf(field)).filter((c) => c.dimension === dimension);
    const bare = labels.filter((label) => !conditions.some((condition) => condition.labels.includes(label)));
    if (dimension === mesh.d - 1 && bare.some((label) => tags.runsThrough(label, domains[index])))
      throw new VfemError("input", "This label runs through the domain, so it has no flux of its own.");
    const hasRobin = conditions.some((c) => !("dirichlet" in c) && c.labels.some((label) => labels.includes(label)));
    const options = [
      `labels=${listed(labels)}`,
      ...(fields.length > 1 ? [`field=${fields.indexOf(field)}`] : []),
      ...(dimension === mesh.d - 1 ? [] : [`dimension=${dimension}`]),
      ...(hasRobin && this.hasRobin[index] ? [`robin=${ofStep(setting, index, "robin")}`] : []),
    ];
    const scale = factor === undefined ? "" : `${python.text(treeOf(factor), PRODUCT)}*`;
    return `${scale}tools.flux(${ofStep(setting, index, "problem")}, ${options.join(", ")})${tags.named(dimension, labels)}`;
  }
}
