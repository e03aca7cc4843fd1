import { product, sum } from "../../expression/algebra.ts";
import { compile } from "../../expression/compile.ts";
import { print } from "../../expression/print.ts";
import { type Expression, literal, named } from "../../expression/tree.ts";
import type { Source } from "../../fem/datum.ts";
import type { Setting as Calculation } from "../../pde/calculus.ts";
import { coefficientOf } from "../../pde/law.ts";
import { isAffine, partial, zeroed } from "../../pde/trees.ts";
import { orMistake, settingOf, substitution } from "../../problem/equation-laws.ts";
import { formulaOf } from "../../problem/formulas.ts";
import { isSymbolic, needsCalculus, usesName } from "../../problem/symbolic.ts";
import { normalNames } from "../../space/holders.ts";
import { at } from "../../support/errors.ts";
import type { Setting } from "./setting.ts";
import { VARYING } from "./translate.ts";

/** The data of one step, as expressions for the translator. Each that is more than a word gets a variable. */
export class Data {
  readonly calculation: Calculation;
  private readonly setting: Setting;
  private readonly symbolic: boolean;
  private readonly interpolates: boolean;
  private readonly known = new Map<string, Expression>();

  /** `degree` is the highest in the step. */
  constructor(setting: Setting, index: number, degree: number) {
    const { problem, mesh } = setting;
    const step = problem.steps[index];
    this.setting = setting;
    this.calculation = settingOf(problem, step, mesh.dim);
    this.symbolic = "solve" in step && isSymbolic(step, problem);
    this.interpolates = setting.statements[index] ? setting.statements[index].data === "interpolated" : degree === 1;
  }

  /** The definitions that the step can use, by what they look like once a typed equation has written them out. */
  definitionsWrittenOut(): Map<string, string> {
    const entries = Object.keys(this.calculation.definitions ?? {}).flatMap((name) => {
      const forms = orMistake(() => {
        const tree = coefficientOf(name, this.calculation);
        return tree.kind === "call" ? [print(tree), print(sum(tree))] : [];
      });
      return Array.isArray(forms) ? forms.map((form) => [form, name] as const) : [];
    });
    return new Map(entries);
  }

  /** A Dirichlet or an initial value, which may use earlier fields. */
  nodal(source: Source): string {
    return at(source.path, () => this.setting.python.text(this.plain(formulaOf(source), [])));
  }

  /** A coefficient or a source. Only those on a boundary know the normal. */
  datum(name: string, source: Source, onBoundary = false): Expression {
    const tree = formulaOf(source);
    const key = `${onBoundary} ${print(tree)}`;
    const others = onBoundary ? normalNames(this.calculation.dim) : [];
    if (!this.known.has(key))
      this.known.set(
        key,
        at(source.path, () => this.read(name, tree, others)),
      );
    return this.known.get(key) as Expression;
  }

  private read(name: string, tree: Expression, others: string[]): Expression {
    const { python } = this.setting;
    const { own, definitions } = this.calculation;
    const text = print(tree);
    const expanded = () => coefficientOf(text, { ...this.calculation, others });
    if (this.symbolic && needsCalculus(text, own, definitions)) return this.variable(name, expanded());
    const checked = this.plain(tree, others);
    if (!this.interpolates || python.changeOf(checked) !== VARYING) return this.variable(name, checked);
    if (!usesName(text, others, definitions)) return this.interpolant(name, checked);
    // The normal is constant on a facet, so the interpolant of g·n is that of g, times n.
    const whole = expanded();
    if (!isAffine(whole, others)) return this.variable(name, tree);
    const terms = others.map((normal) => product(this.interpolant(name, partial(whole, normal)), named(normal)));
    return this.variable(name, sum(this.interpolant(name, zeroed(whole, others)), ...terms));
  }

  private plain(tree: Expression, others: string[]): Expression {
    const { parameters, definitions, dim, earlier, own } = this.calculation;
    compile(print(tree), { parameters, definitions, dim, variables: [...earlier, ...others] });
    // In the data of its own step, a field called e means the number.
    return substitution(own.includes("e") ? ["e"] : [], dim, () => literal(Math.E))(tree);
  }

  private interpolant(name: string, tree: Expression): Expression {
    const { python, names } = this.setting;
    if (python.changeOf(tree) !== VARYING) return tree;
    return python.assign(name, `${names.the("domain")}.interpolated(${python.text(tree)})`);
  }

  private variable(name: string, tree: Expression): Expression {
    const { python } = this.setting;
    return tree.kind === "call" ? python.assign(name, python.text(tree), python.changeOf(tree)) : tree;
  }
}
