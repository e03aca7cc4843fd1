import { productsOf, slot } from "../assembly/form.ts";
import { isZero, negative, ONE, product, sum, ZERO } from "../expression/algebra.ts";
import { TIME } from "../expression/builtins.ts";
import { type Context, compile } from "../expression/compile.ts";
import { evaluate } from "../expression/evaluate.ts";
import { print } from "../expression/print.ts";
import { type Expression, literal, named } from "../expression/tree.ts";
import { type Source, type SourceTerm, treeOfSource } from "../fem/datum.ts";
import { type Row, tangentTerms } from "../fem/nonlinear/linearize.ts";
import { oriented } from "../fem/nonlinear/orientation.ts";
import { type Equation, RATES, type Rate, type Statement } from "../fem/statement.ts";
import { Calculus, type Setting } from "../pde/calculus.ts";
import { jetsOf, slopeName } from "../pde/jets.ts";
import { coefficientOf, type Law, lawOf } from "../pde/law.ts";
import { isAffine, mentions } from "../pde/trees.ts";
import { normalNames } from "../space/holders.ts";
import { at, type Path, VfemError } from "../support/errors.ts";
import { listOf, plural, quote } from "../support/words.ts";
import type { EquationSpec, SolveStep } from "./schema.ts";

type Steady = Pick<Law, "flux" | "rest">;

/** A row's law, with what to blame for it. */
type StatedRow = Pick<Row, "row" | "path" | "name"> & { law: Law };

/** What needs no field is an ordinary datum. */
function sourceOf(tree: Expression, { path, name }: Pick<Row, "path" | "name">, context: Context): Source {
  const program = compile(tree, context);
  if (program.variables.length === 0) return { datum: print(tree), path };
  return { compute: (samples) => evaluate(program, { ...samples, hasty: true }), name, path };
}

/** With t as a variable, so that what is compiled holds at every instant. */
function withRunningClock({
  parameters: { [TIME]: _, ...parameters } = {},
  variables = [],
  ...rest
}: Context): Context {
  return { ...rest, parameters, variables: [...variables, TIME] };
}

function treeIn(source: Source, setting: Setting): Expression {
  return treeOfSource(source, (datum, path) => at(path, () => coefficientOf(datum, setting)));
}

/** The law that one row of an operator and its source state. */
export function lawOfTerms(terms: SourceTerm[], row: number, setting: Setting): Steady {
  const { dim, own } = setting;
  const flux = Array.from({ length: dim }, () => ZERO);
  let rest = ZERO;
  for (const term of terms.filter((term) => term.row === row)) {
    const coefficient = treeIn(term.source, setting);
    const field = own[term.column];
    for (const { u, v, sign = 1 } of productsOf(term, dim)) {
      const trial = u && named(u.length > 0 ? slopeName(field, u[0], dim) : field);
      const addend = product(coefficient, trial ?? negative(ONE), literal(sign));
      if (v.length === 0) rest = sum(rest, addend);
      else flux[v[0]] = sum(flux[v[0]], negative(addend));
    }
  }
  return { flux, rest };
}

/** The coefficients of the derivatives in time in one row of an equation's `dt` and `dtt`. */
function ratesOf({ mass }: Equation, row: number, setting: Setting): Law["rates"] {
  const entries = RATES.flatMap((rate) =>
    (mass?.[rate] ?? [])
      .filter((term) => term.row === row)
      .map(({ column, source }) => [`${rate}(${setting.own[column]})`, treeIn(source, setting)] as const),
  );
  return new Map(entries);
}

/** The typed lines of an equation, one for each field, with their places in the file. */
function linesOf(
  pde: NonNullable<EquationSpec["pde"]>,
  fields: readonly string[],
  path: Path,
): { text: string; path: Path }[] {
  const lines = [pde].flat();
  if (lines.length === fields.length)
    return lines.map((text, k) => ({ text, path: Array.isArray(pde) ? [...path, k] : path }));
  const way =
    lines.length < fields.length ? 'List one equation for each in "pde"' : 'Name the other unknowns in "solve"';
  const reason = `There ${lines.length === 1 ? "is" : "are"} ${plural(lines.length, "equation")} for ${plural(fields.length, "field")}, ${listOf(fields)}. ${way}.`;
  throw new VfemError("input", reason, { path });
}

/**
 * Gives a symbolic step's statement its terms: those of the tangent at the fields that the statement has. `statement`
 * comes with the step's labels, its Dirichlet conditions, and the data of its operators as they were written.
 */
export function linearize(statement: Statement, step: SolveStep, path: Path): void {
  const { mesh, components, names } = statement;
  const { fields = {}, ...scope } = names;
  const earlier = Object.keys(fields).filter((name) => !components.includes(name));
  const inside: Setting = { ...scope, dim: mesh.dim, axisymmetric: mesh.axisymmetric, own: components, earlier };
  const onBoundary = { ...inside, others: normalNames(mesh.dim) };
  const jets = jetsOf(components, mesh.dim);
  const unknowns = jets.map(({ name }) => name);
  const { context: frozen } = new Calculus(onBoundary);
  const context = statement.clock ? withRunningClock(frozen) : frozen;

  const termsOf = (law: Steady, row: Pick<Row, "row" | "path" | "name">, acting = jets) => {
    if ([law.rest, ...law.flux].some((tree) => !isAffine(tree, unknowns))) statement.nonlinear = true;
    return at(row.path, () => tangentTerms(law, { ...row, components, jets: acting, context }));
  };
  const massOf = ({ law, ...row }: StatedRow, rate: Rate): SourceTerm[] =>
    components.flatMap((field, column) => {
      const tree = law.rates.get(`${rate}(${field})`) ?? ZERO;
      if (isZero(tree)) return [];
      if (mentions(tree, unknowns)) statement.nonlinearMass = true;
      return { ...slot("a0", row.row, column), source: at(row.path, () => sourceOf(tree, row, context)) };
    });
  const rowsOf = (equation: Equation, k: number): StatedRow[] => {
    const place = [...path, "equations", k];
    const { pde } = step.equations[k];
    if (pde === undefined) {
      return components.map((field, row) => {
        const law = { ...lawOfTerms(equation.terms, row, inside), rates: ratesOf(equation, row, inside) };
        return { law, row, path: place, name: `The equation for ${field}` };
      });
    }
    return linesOf(pde, components, [...place, "pde"]).map(({ text, path: line }, row) => {
      const law = at(line, () => oriented(lawOf(text, inside), components[row], statement, equation, frozen));
      return { law, row, path: line, name: quote(text) };
    });
  };
  statement.equations = statement.equations.map((equation, k) => {
    const rows = rowsOf(equation, k);
    const masses = (rate: Rate) => rows.flatMap((row) => massOf(row, rate));
    const terms = rows.flatMap(({ law, ...row }) => termsOf(law, row));
    const laws = rows.map(({ law, path }) => ({ ...law, path }));
    return { ...equation, terms, laws, mass: equation.mass && { dt: masses("dt"), dtt: masses("dtt") } };
  });

  // A facet's terms cannot act on a derivative across it, so there one keeps its value from the last iterate.
  const values = jets.filter(({ axis }) => axis === undefined);
  const slopes = unknowns.filter((name) => !components.includes(name));
  statement.conditions = statement.conditions.map((condition) => {
    if ("dirichlet" in condition) return condition;
    const { a, g, component: row } = condition;
    const rest = sum(product(treeIn(a, onBoundary), named(components[row])), negative(treeIn(g, onBoundary)));
    if (mentions(rest, slopes)) statement.nonlinear = true;
    const where = { row, path: g.path.slice(0, g.path.lastIndexOf("g")), name: "This condition" };
    return { ...condition, tangent: termsOf({ flux: [], rest }, where, values) };
  });
}
