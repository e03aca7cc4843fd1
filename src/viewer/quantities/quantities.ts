import { compile, type Scope } from "../../expression/compile.ts";
import type { Splitter } from "../../expression/complex/split.ts";
import { parse } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import { type Expression, namesIn } from "../../expression/tree.ts";
import { RATES } from "../../fem/statement.ts";
import { nodeCount, simplexCount } from "../../mesh/mesh.ts";
import { nudged, Probe } from "../../output/probe.ts";
import { type Components, isStress, Vocabulary } from "../../output/vocabulary.ts";
import { imaginaryNames, realProblem, splitterOf } from "../../problem/complex/real-problem.ts";
import { stepData } from "../../problem/degrees.ts";
import type { Flow } from "../../problem/flow.ts";
import { formulaTerms } from "../../problem/formulas.ts";
import { onCells, type Physics, stepOf } from "../../problem/physics.ts";
import type { Result } from "../../problem/result.ts";
import type { SolveStep } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { isSymbolic } from "../../problem/symbolic.ts";
import { VfemError } from "../../support/errors.ts";
import { byDrawnCell, type Domain, domainOf } from "../geometry/domain.ts";
import type { Values } from "../geometry/piece.ts";
import { Sampling } from "./sampling.ts";
import { drawnValues, settled } from "./true-cells.ts";

const KEPT = 12;

const fail = (reason: string) => new VfemError("expression", reason);

const calls = (node: Expression, name: string): boolean =>
  node.kind === "call" && (node.name === name || node.args.some((argument) => calls(argument, name)));

/** A phase jumps by a whole turn, so it is shown cell by cell: between nodes it would sweep the palette. */
export const isPhase = (text: string): boolean => /^\s*arg\([^()]*\)\s*$/.test(text);

/** Everything that can be shown of one solution, at the nodes or the cells that are drawn. */
export class Quantities {
  readonly domain: Domain;
  readonly physics: Physics;
  readonly scope: Scope;
  readonly fields: string[];
  /** With one value a cell of the result's mesh. */
  readonly cellFields: Record<string, Float64Array>;
  /** The last step that solves for a displacement. */
  readonly elastic: SolveStep | undefined;
  /** That of the last step that solves for a flow. */
  readonly flow: Flow | undefined;
  readonly solved: Pick<Result, "mesh" | "fields" | "rates">;
  /** The complex fields, each with the one that holds its imaginary part. */
  readonly complex: Map<string, string>;
  private readonly splitter: Splitter | undefined;
  private readonly sampling: Sampling;
  private readonly vocabulary: Vocabulary;
  private readonly recent = new Map<string, Values | Float64Array>();

  constructor(stated: Physics, { mesh, fields, rates }: Quantities["solved"], cellFields = {}) {
    // With no solution, the problem may have a mistake that no real one can be made of.
    const solved = Object.keys(fields).length > 0;
    const physics = solved ? realProblem(stated) : stated;
    this.splitter = solved ? splitterOf(stated) : undefined;
    this.complex = new Map(solved ? imaginaryNames(stated) : []);
    this.domain = domainOf(mesh);
    this.physics = physics;
    this.scope = scopeOf(physics);
    this.fields = Object.keys(fields);
    this.solved = { mesh, fields, rates };
    const fitting = Object.entries<Float64Array>(cellFields).filter(([, v]) => v.length === simplexCount(mesh));
    this.cellFields = Object.fromEntries(fitting);
    const sampling = new Sampling(this.domain, physics, fields);
    this.sampling = sampling;
    this.vocabulary = new Vocabulary(physics, this.fields, mesh.dim, {
      solved: this.solved,
      gradient: (of) => sampling.gradient(of),
      coefficient: (step, datum) => sampling.coefficient(step, datum),
      // Its gradients are means at the nodes already.
      settle: (expression) => expression,
      own: (node) => this.cellField(node) ?? this.hat(node) ?? this.rate(node) ?? this.law(node),
    });
    this.elastic = this.vocabulary.elastic;
    this.flow = this.vocabulary.flow();
  }

  /** The values of an expression; of a vector, the norm. Throws a VfemError for one that does not fit. */
  scalar(text: string): Values {
    return this.remember(`scalar ${text}`, () => {
      if (Object.hasOwn(this.cellFields, text))
        return { data: byDrawnCell(this.domain, this.cellFields[text]), perCell: true };
      const tree = this.read(text);
      const expression = this.vocabulary.scalar(tree);
      const names = [...namesIn(tree)];
      const perCell = calls(tree, "raw") || isPhase(text) || names.some((name) => this.isCellField(name));
      const steps = names.flatMap((name) => stepOf(this.physics, name) ?? []);
      const offCells = steps.some((step) => onCells(step, this.domain.mesh) === "none");
      return { data: this.sampling.values(expression, perCell), perCell, offCells };
    });
  }

  /** The first three components of a vector expression at each node of the domain. */
  vector(text: string): Float64Array {
    return this.remember(`vector ${text}`, () => {
      const packed = new Float64Array(3 * this.domain.nodeCount);
      for (const [k, component] of this.vocabulary.vector(this.read(text)).slice(0, 3).entries()) {
        const values = this.sampling.values(component, false);
        for (let node = 0; node < values.length; node++) packed[3 * node + k] = values[node];
      }
      return packed;
    });
  }

  /** Whether the user has given this name a meaning, which hides the viewer's. */
  isTaken(name: string): boolean {
    return this.vocabulary.isTaken(name);
  }

  /** A complex expression shows its real part. */
  private read(text: string): Expression {
    const tree = parse(text);
    return this.splitter?.split(tree).re ?? tree;
  }

  private isCellField(name: string): boolean {
    return Object.hasOwn(this.cellFields, name) && !this.isTaken(name);
  }

  private remember<T extends Values | Float64Array>(key: string, make: () => T): T {
    const value = (this.recent.get(key) as T | undefined) ?? make();
    this.recent.delete(key);
    this.recent.set(key, value);
    if (this.recent.size > KEPT) this.recent.delete(this.recent.keys().next().value as string);
    return value;
  }

  private cellField(node: Expression): Components | undefined {
    if (node.kind !== "name" || !this.isCellField(node.name)) return undefined;
    const { name } = node;
    const values = (perCell: boolean) => {
      if (perCell) return byDrawnCell(this.domain, this.cellFields[name]);
      throw fail(`"${name}" has one value a cell, so it has no derivative and makes no vector.`);
    };
    return [this.sampling.define(name, values)];
  }

  /** `dt(u)` and `dtt(u)`, which a run gives beside its fields. */
  private rate(call: Expression): Components | undefined {
    if (call.kind !== "call" || !RATES.some((rate) => rate === call.name)) return undefined;
    const name = print(call);
    const values = this.solved.rates?.[name];
    if (!values)
      throw fail(`There is no ${name} here. ${call.name} takes a field whose equation has it, in a step with "time".`);
    return [this.sampling.nodal(`#${name}`, () => drawnValues(this.domain, values))];
  }

  /** A node's basis function. */
  private hat(call: Expression): Components | undefined {
    if (call.kind !== "call" || call.name !== "hat") return undefined;
    const [number, ...rest] = call.args;
    const count = nodeCount(this.domain.source);
    const node = number.kind === "number" && rest.length === 0 ? number.value : 0;
    if (!Number.isInteger(node) || node < 1 || node > count) throw fail(`hat takes a node's number, 1 to ${count}.`);
    return [
      this.sampling.nodal(`#hat${node}`, () =>
        drawnValues(this.domain, new Float64Array(count).fill(1, node - 1, node)),
      ),
    ];
  }

  /** Whether a coefficient of the step may jump between two cells of one region. */
  private mayJump(step: SolveStep): boolean {
    if (isSymbolic(step, this.physics)) return true;
    const context = { ...this.scope, dim: this.domain.mesh.dim, variables: this.fields };
    const terms =
      stepData(step, this.physics) === "quadrature"
        ? step.equations.flatMap(({ operator }) => formulaTerms(operator, context.dim))
        : [];
    return terms.some(
      ({ kind, formula }) => kind !== "a0" && kind !== "c" && compile(formula, context).constant === undefined,
    );
  }

  /**
   * A flux or a stress, worked out in each cell before the mean is taken. Across a jump of its coefficient it is
   * continuous, but the mean gradient times the coefficient of one side would draw a spike.
   */
  private law(node: Expression): Components | undefined {
    const [field] = node.kind === "call" && node.name === "flux" ? node.args : [];
    const stress = node.kind === "name" && isStress(node.name) && !this.isTaken(node.name);
    const step = field?.kind === "name" ? stepOf(this.physics, field.name) : stress ? this.elastic : undefined;
    if (!step || !this.mayJump(step)) return undefined;
    const { domain } = this;
    const { spots } = domain.lattice;
    const probe = new Probe(this.physics, this.solved);
    return new Vocabulary(this.physics, this.fields, domain.mesh.dim, probe)
      .components(node)
      .map((component, k) =>
        this.sampling.define(`#${print(node)}/${k}`, (perCell) =>
          settled(domain, probe.evaluate([probe.compile(component)], spots, nudged(spots))[0], perCell),
        ),
      );
  }
}

/** What is wrong with an expression, for the user; nothing if `evaluate` succeeds. */
export function complaintOf(evaluate: () => unknown): string | undefined {
  try {
    evaluate();
    return undefined;
  } catch (error) {
    if (error instanceof VfemError) return error.reason;
    throw error;
  }
}
