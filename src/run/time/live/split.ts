import { slot } from "../../../assembly/form.ts";
import { dataRule } from "../../../assembly/passes.ts";
import { negative } from "../../../expression/algebra.ts";
import { TIME } from "../../../expression/builtins.ts";
import { compile, type Program } from "../../../expression/compile.ts";
import { evaluate } from "../../../expression/evaluate.ts";
import { treeOf } from "../../../expression/parse.ts";
import { call, type Expression, named } from "../../../expression/tree.ts";
import type { Source, SourceTerm } from "../../../fem/datum.ts";
import { discretize } from "../../../fem/discretize.ts";
import { RATES, type Statement } from "../../../fem/statement.ts";
import { massSources, timeTest, withTerms } from "../../../fem/time/clock.ts";
import { Variables } from "../../../fem/variables.ts";
import { type ReactionProgram, reactionProgram } from "../../../gpu/live/programs.ts";
import type { Reaction } from "../../../gpu/live/reactions.ts";
import { jetsOf } from "../../../pde/jets.ts";
import { isAffine, zeroed } from "../../../pde/trees.ts";
import { VfemError } from "../../../support/errors.ts";

/** The shaders keep a bit and some registers for each. */
const MOST_FIELDS = 8;

/** Why the device cannot step a problem, as a clause. */
export const obstacle = (reason: string): VfemError => new VfemError("backend", reason);

/** A statement as the device steps it: matrices and a load that stay, and sources that change with t or the fields. */
export interface Split {
  lasting: Statement;
  /** The parts of the sources that are of t alone. */
  signals: Program[];
  reactions(): Reaction[];
}

function refuseUnfit(statement: Statement): void {
  const { equations, components, degrees, mesh } = statement;
  const masses = equations.flatMap(({ mass }) => RATES.flatMap((rate) => mass?.[rate] ?? []));
  const checks: [unknown, string][] = [
    [components.some((_, a) => !masses.some(({ row }) => row === a)), "an equation has no derivative in time"],
    [masses.some(({ row, column }) => row !== column), "an equation has another field's derivative in time"],
    [statement.nonlinearMass || massSources(statement).some(timeTest(statement)), "a mass changes"],
    [statement.stabilization, "it is stabilized"],
    [degrees.some((degree) => degree !== (mesh.quadratic ? 2 : 1)), "its fields differ in degree"],
    [components.length > MOST_FIELDS, `it has more than ${MOST_FIELDS} fields`],
  ];
  for (const [found, reason] of checks) if (found) throw obstacle(reason);
}

/** Undefined for a source that is not a plain number or expression. */
function treeOfDatum(source: Source): Expression | undefined {
  const datum = "datum" in source && source.datum;
  return typeof datum === "string" || typeof datum === "number" ? treeOf(datum) : undefined;
}

const isSource = ({ kind }: SourceTerm) => kind === "f" || kind === "a0";

class Splitter {
  readonly signals: Program[] = [];
  /** The terms that the programs stand for. */
  readonly taken = new Set<SourceTerm>();
  readonly programs: ReactionProgram[] = [];
  private readonly statement: Statement;
  private readonly moves: (source: Source) => boolean;

  constructor(statement: Statement) {
    this.statement = statement;
    this.moves = timeTest(statement);
  }

  /**
   * Takes what changes among the terms of an equation or a condition. `wholeOf` gives all of a row's source, for where
   * its terms do not. Gives a term that marks the simplices with the program's number, if there is a program.
   */
  take(terms: SourceTerm[], wholeOf: (row: number) => Expression | undefined): SourceTerm[] {
    const { components, nonlinear } = this.statement;
    const isNonlinear = ({ linear, source }: SourceTerm) =>
      linear === undefined ? nonlinear && "compute" in source : !linear;
    const changing = terms.filter((term) => isNonlinear(term) || this.moves(term.source));
    // Convection may stand beside a nonlinear reaction, if it is itself a plain datum.
    const lasts = ({ kind, source }: SourceTerm) => kind === "c" && "datum" in source && !this.moves(source);
    if (!changing.every((term) => isSource(term) || lasts(term)))
      throw obstacle("its diffusion or convection changes with the fields or in time");
    const rows = components.flatMap((_, row) => {
      const own = changing.filter((term) => term.row === row && isSource(term));
      const trees = own.map((term) => (isNonlinear(term) ? undefined : this.treeOfTerm(term)));
      const byTerms = trees.every((tree) => tree !== undefined);
      for (const term of byTerms ? own : terms.filter((term) => term.row === row && isSource(term)))
        this.taken.add(term);
      return (byTerms ? trees : [wholeOf(row)]).map((tree) => ({ row, program: this.compiled(tree) }));
    });
    if (rows.length === 0) return [];
    const time = this.statement.clock ? TIME : undefined;
    const program = reactionProgram(rows, { fields: components, time }, this.signals);
    if (!program) throw obstacle("a source has a jump that moves, or a function that the shader lacks, or is too long");
    return [{ ...slot("f"), source: { datum: this.programs.push(program), path: [] } }];
  }

  private treeOfTerm({ kind, column, source }: SourceTerm): Expression | undefined {
    const tree = treeOfDatum(source);
    return tree && kind === "a0" ? call("neg", call("*", tree, named(this.statement.components[column]))) : tree;
  }

  private compiled(tree: Expression | undefined): Program {
    const { names, clock, components, mesh, data } = this.statement;
    const { fields = {}, parameters: all = {}, definitions } = names;
    const parameters = Object.fromEntries(Object.entries(all).filter(([name]) => !clock || name !== TIME));
    const variables = [...components, ...Object.keys(fields), ...(clock ? [TIME] : [])];
    let program: Program | undefined;
    try {
      program = tree && compile(tree, { parameters, definitions, variables, dim: mesh.dim });
    } catch (error) {
      if (!(error instanceof VfemError)) throw error;
    }
    if (!program) throw obstacle("a source that changes reads a gradient or a normal");
    const isPlain = !mesh.quadratic && !mesh.axisymmetric;
    if (data === "interpolated" && (!isPlain || program.variables.some((name) => components.includes(name))))
      throw obstacle("a term that changes has interpolated data");
    return program;
  }
}

/** Throws an `obstacle` if the device cannot step the statement. */
export function split(given: Statement): Split {
  refuseUnfit(given);
  const statement = withTerms(given, () => true);
  const { mesh, names, components, data } = statement;
  const splitter = new Splitter(statement);
  const slopes = jetsOf(components, mesh.dim).flatMap(({ name, axis }) => (axis === undefined ? [] : [name]));
  const equations = statement.equations.map((equation) => {
    const wholeOf = (row: number) => {
      const rest = equation.laws?.[row].rest;
      return rest && isAffine(rest, slopes) ? negative(zeroed(rest, slopes)) : undefined;
    };
    return { ...equation, terms: splitter.take(equation.terms, wholeOf) };
  });
  const conditions = statement.conditions.map((condition) => {
    if ("dirichlet" in condition) return condition;
    const wholeOf = (row: number) => {
      const [a, g] = [condition.a, condition.g].map(treeOfDatum);
      return a && g && call("-", g, call("*", a, named(components[row])));
    };
    return { ...condition, tangent: splitter.take(condition.tangent ?? [], wholeOf) };
  });
  const { programs, signals, taken } = splitter;
  const variables = new Variables(mesh, names);
  const reactions = () =>
    discretize({ ...statement, equations, conditions }).form.patches.flatMap((patch) =>
      patch.terms.map(
        ({ coefficient }): Reaction => ({
          ...programs[coefficient.values[0] - 1],
          support: patch,
          rule: data === "quadrature" ? dataRule(mesh, patch.dimension) : undefined,
          valuesAt: (program, spots) => evaluate(program, { ...variables.at(spots), hasty: true }),
        }),
      ),
    );
  return { lasting: withTerms(statement, (term) => !taken.has(term)), signals, reactions };
}
