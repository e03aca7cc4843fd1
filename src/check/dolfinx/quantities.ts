import { ZERO } from "../../expression/algebra.ts";
import { treeOf } from "../../expression/parse.ts";
import { call, type Expression, named, namesIn } from "../../expression/tree.ts";
import { RATES } from "../../fem/statement.ts";
import { type Speaker, Vocabulary } from "../../output/vocabulary.ts";
import { operatorOn } from "../../problem/physics.ts";
import { fieldsOf, type OperatorSpec, type SolveStep } from "../../problem/schema.ts";
import type { Solved } from "../../problem/step.ts";
import { usesName } from "../../problem/symbolic.ts";
import { normalNames } from "../../space/holders.ts";
import { VfemError } from "../../support/errors.ts";
import { indices } from "../../support/numbers.ts";
import { listed } from "./names.ts";
import type { Setting } from "./setting.ts";
import type { Regions } from "./tags.ts";
import { ATOM, SUM, VARYING } from "./translate.ts";
import { rateOf } from "./weak-form.ts";

/** A derivative, a flux or a stress whose Python is longer than this gets a variable. */
const LONGEST_PART = 30;

const STRESSES = ["xx", "yy", "zz", "xy", "yz", "zx"].map((axes) => `sigma_${axes}`);

/** An output's expression in UFL, with its derivatives, fluxes and stresses written out. */
export class Quantity implements Speaker {
  readonly solved: Solved;
  /** Where all its fields have values. */
  readonly regions: Regions;
  private readonly setting: Setting;
  private readonly vocabulary: Vocabulary;
  private readonly tree: Expression;
  /** The parts that jump between cells, of which vfem takes the mean before anything is made of them. */
  private readonly jumping = new Set<Expression>();
  private readonly used = new Set<string>();

  constructor(setting: Setting, solved: Solved, source: string | number) {
    const { problem, mesh, domains, tags } = setting;
    this.setting = setting;
    this.solved = solved;
    const fields = problem.steps.flatMap(fieldsOf);
    this.vocabulary = new Vocabulary(problem, fields, mesh.dim, this, normalNames(mesh.dim));
    const tree = this.vocabulary.scalar(treeOf(source));
    this.note(tree);
    const used = [...this.used];
    this.tree = this.withParts(tree);
    const uses = (index: number) => usesName(used, fieldsOf(problem.steps[index]), problem.definitions);
    this.regions = tags.everywhere.filter((label) =>
      domains.every((own, index) => !uses(index) || own.includes(label)),
    );
  }

  text(least = SUM): string {
    return this.setting.python.text(this.tree, least);
  }

  /** With `mean` taken of each part that jumps or varies. That gives a number if `mean` does. */
  averaged(mean: (code: string) => string, least = SUM): string {
    const { python } = this.setting;
    const jumps = (node: Expression): boolean =>
      this.jumping.has(node) || (node.kind === "call" && node.args.some(jumps));
    const visit = (node: Expression): Expression => {
      if (node.kind === "call" && !this.jumping.has(node) && jumps(node))
        return call(node.name, ...node.args.map(visit));
      return node !== this.tree && python.changeOf(node) !== VARYING ? node : python.opaque(mean(python.text(node)));
    };
    return python.text(visit(this.tree), least);
  }

  gradient(of: Expression): Expression[] {
    const { python, mesh } = this.setting;
    this.note(of);
    const varies = python.changeOf(of) === VARYING;
    return indices(mesh.dim).map((axis) => (varies ? python.opaque(`${python.text(of, ATOM)}.dx(${axis})`) : ZERO));
  }

  coefficient(step: SolveStep, datum: (operator: OperatorSpec) => string | number | undefined): Expression {
    const { mesh, tags, python, names } = this.setting;
    const labels = new Map<string | number, number[]>();
    for (const [label, parts] of tags.byDimension[mesh.d].parts) {
      const operator = operatorOn(step, mesh, parts);
      const source = operator && datum(operator);
      if (source !== undefined) labels.set(source, [...(labels.get(source) ?? []), label]);
    }
    const [[first] = [0], ...others] = labels;
    return others.reduce(
      (rest, [source, own]) =>
        call("if", python.opaque(`${names.the("domain")}.inside(${listed(own)})`), treeOf(source), rest),
      treeOf(first),
    );
  }

  settle(jumping: Expression): Expression {
    this.jumping.add(jumping);
    return jumping;
  }

  own(node: Expression): Expression[] | undefined {
    if (node.kind !== "call" || !RATES.some((rate) => rate === node.name)) return undefined;
    const { python, names } = this.setting;
    const [field] = namesIn(node);
    if (!names.has(`${names.of(field)}_${node.name.slice(1)}`))
      throw new VfemError("input", `There is no ${node.name}(${field}), since no equation has such a derivative.`);
    this.used.add(field);
    return [python.opaque(rateOf(this.setting, node.name, field))];
  }

  private note(tree: Expression): void {
    for (const name of namesIn(tree)) if (!name.startsWith("#")) this.used.add(name);
  }

  private nameOf(text: string): string {
    const { vocabulary, setting } = this;
    const stresses = vocabulary.elastic ? STRESSES.filter((name) => !vocabulary.isTaken(name)) : [];
    return stresses.find((name) => setting.python.text(vocabulary.scalar(named(name))) === text) ?? "part";
  }

  /** Gives long parts, such as the stresses in von Mises's, variables of their own. */
  private withParts(tree: Expression, known = new Map<string, Expression>()): Expression {
    const { python } = this.setting;
    if (tree.kind !== "call") return tree;
    if (!this.jumping.has(tree)) return call(tree.name, ...tree.args.map((part) => this.withParts(part, known)));
    const text = python.text(tree);
    if (text.length <= LONGEST_PART) return tree;
    if (!known.has(text)) known.set(text, this.settle(python.assign(this.nameOf(text), text)));
    return known.get(text) as Expression;
  }
}
