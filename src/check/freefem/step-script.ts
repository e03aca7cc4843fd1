import { type Kind, slot } from "../../assembly/form.ts";
import type { Ties } from "../../assembly/ties.ts";
import { difference, isZero, product, ZERO } from "../../expression/algebra.ts";
import { parse } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import { named } from "../../expression/tree.ts";
import { floatingOf } from "../../fem/anchors.ts";
import { discretize } from "../../fem/discretize.ts";
import { type Condition, type Equation, isRadial, type Statement } from "../../fem/statement.ts";
import { axisNodes } from "../../mesh/axisymmetric.ts";
import { labelledSides } from "../../mesh/facets.ts";
import { type Mesh, type Part, range } from "../../mesh/mesh.ts";
import { linearMesh } from "../../mesh/quadratic/quadratic.ts";
import type { Setting as Names } from "../../pde/calculus.ts";
import { coefficientOf } from "../../pde/law.ts";
import { findUnanchored } from "../../problem/equilibrium.ts";
import { type FormulaTerm, formulaOf, formulaTerms } from "../../problem/formulas.ts";
import type { EquationSpec, SolveStep } from "../../problem/schema.ts";
import { conditionsByPart, equationIndices, nodesIn } from "../../problem/step.ts";
import { normalNames } from "../../space/holders.ts";
import type { Degree } from "../../space/lagrange.ts";
import { Space } from "../../space/space.ts";
import { VfemError } from "../../support/errors.ts";
import { indices } from "../../support/numbers.ts";
import { type Data, forNodes, type Interpolant } from "./data.ts";
import { galerkin, type Integrands, type ScriptTerm, streamline, trial } from "./integrands.ts";
import { termsOfLaw } from "./linear-laws.ts";
import type { Labelling } from "./mesh-file.ts";
import { moveTo, type Numbering } from "./numbering.ts";

/** What a step's script is written with. `labellings` are by dimension, for the cells and their facets. */
export interface Setting {
  /** Of the step's degree. */
  mesh: Mesh;
  degrees: Degree[];
  numbering: Numbering;
  labellings: Labelling[];
  data: Data;
  /** The names that the step's data may use. */
  names: Names;
}

export interface StepScript {
  /** The addends of the `varf`. */
  form: string[];
  /** What is then done to its matrix K and right-hand side F. */
  changes: string[];
  /** The components that get zero mean, and the integral over the domain. */
  floating: number[];
  domain: string;
  /** Of a periodic step. */
  ties?: Ties;
}

type Robin = Extract<Condition, { a: unknown }>;

const STEMS: Partial<Record<Kind, string>> = { diffusion: "coefA", A: "coefA", b: "coefb", c: "coefc", a0: "reaction" };

const unsupported = (what: string) => new VfemError("input", `${what} cannot be written as a FreeFEM script.`);

/** `int2d(Th, 1, 4)` for the labels of these simplices. */
export function integralOver({ mesh, labellings, data }: Setting, dimension: number, members: Uint32Array): string {
  // FreeFEM's optimiser would evaluate both branches of a conditional.
  const options = data.interpolates ? "" : ", optimize = 0";
  const { of } = labellings[dimension];
  if (dimension === mesh.d && members.length === of.length) return `int${dimension}d(Th${options})`;
  const labels = [...new Set(Int32Array.from(members, (s) => of[s]))].sort((a, b) => a - b);
  return `int${dimension}d(Th, ${labels.join(", ")}${options})`;
}

const RING = "2*pi*x";

/** An integrand with the weight of an axisymmetric body, if it is one. */
export const revolved = ({ mesh }: Setting, integrand: string): string =>
  mesh.axisymmetric ? `${RING}*(${integrand})` : integrand;

export const integralsOf = (setting: Setting, integral: string, { matrix, load }: Integrands): string[] =>
  [matrix, load]
    .filter((addends) => addends.length > 0)
    .map((addends) => `${integral}(${revolved(setting, addends.join("\n        + "))})`);

export const scriptTerms = ({ data }: Setting, terms: FormulaTerm[], nodes: () => number[]): ScriptTerm[] =>
  terms
    .filter(({ formula }) => !isZero(formula))
    .map(({ formula, ...where }) => ({ ...where, ...data.datum(STEMS[where.kind] ?? "source", formula, nodes) }));

/** Statements that use a datum's value at a node. */
function withValueAt(
  { mesh, numbering }: Setting,
  datum: Interpolant,
  node: string,
  use: (value: string) => string,
): string {
  if (datum.constant) return use(datum.text);
  if (datum.isFormula || mesh.quadratic) return `${moveTo(numbering, node)} ${use(datum.text)}`;
  return use(`${datum.text}[][${node}]`);
}

/** Holds an unknown by FreeFEM's own penalty. */
function hold({ numbering }: Setting, node: string, a: number, value: string): string {
  const i = numbering.unknown(node, a);
  return `K(${i}, ${i}) = 1e30; F[${i}] = 1e30*${value};`;
}

function atPoints(setting: Setting, given: FormulaTerm[], members: Iterable<number>, nodes: () => number[]): string[] {
  const terms = setting.mesh.axisymmetric
    ? given.map((term) => ({ ...term, formula: product(parse(RING), term.formula) }))
    : given;
  return scriptTerms(setting, terms, nodes).flatMap((term) =>
    forNodes(nodesIn(setting.mesh, 0, members), (node) => {
      const [i, j] = [term.row, term.column].map((a) => setting.numbering.unknown(node, a));
      if (term.kind === "f") return withValueAt(setting, term, node, (g) => `F[${i}] += ${g};`);
      return term.kind === "a0" ? withValueAt(setting, term, node, (g) => `K(${i}, ${j}) += ${g};`) : "";
    }),
  );
}

function refuseStreamline({ mesh }: Setting, terms: ScriptTerm[], along: boolean): void {
  if (mesh.axisymmetric) throw unsupported("SUPG in an axisymmetric body");
  if (along) throw unsupported("SUPG along a boundary");
  if (mesh.quadratic) throw unsupported("SUPG with quadratic elements");
  if (terms.some(({ kind, isFormula }) => isFormula && kind !== "f" && kind !== "a0")) {
    throw unsupported("SUPG with an A, b or c that varies, and is not interpolated,");
  }
}

function formulasOf({ mesh, names }: Setting, { operator }: EquationSpec, { terms, laws }: Equation): FormulaTerm[] {
  if (laws) return laws.flatMap((law, row) => termsOfLaw(law, row, names));
  const loads = terms
    .filter(({ kind, hoop }) => kind === "f" && !hoop)
    .map(({ source, ...where }) => ({ ...where, formula: formulaOf(source) }));
  return [...formulaTerms(operator, mesh.dim, mesh.axisymmetric), ...loads];
}

/** ∫ (a u − g) v. A g that uses the step's fields, as a complex a makes it, gives further terms of the kind a0. */
function robinTerms({ names }: Setting, { a, g, component, tangent }: Robin): FormulaTerm[] {
  if (!tangent) {
    return [
      { ...slot("a0", component), formula: formulaOf(a) },
      { ...slot("f", component), formula: formulaOf(g) },
    ];
  }
  const onBoundary = { ...names, others: normalNames(names.dim) };
  const [factor, load] = [a, g].map((source) => coefficientOf(print(formulaOf(source)), onBoundary));
  const rest = difference(product(factor, named(names.own[component])), load);
  const terms = termsOfLaw({ flux: indices(names.dim).map(() => ZERO), rest }, component, names);
  return terms.filter(({ formula }) => !isZero(formula));
}

function addEquations(setting: Setting, step: SolveStep, statement: Statement, script: StepScript): void {
  const { mesh, data } = setting;
  for (const [k, equation] of statement.equations.entries()) {
    const { dimension } = equation;
    const indices = equationIndices(statement, dimension);
    const members = range(0, indices.length).filter((s) => indices[s] === k);
    if (members.length === 0) continue;
    const nodes = () => nodesIn(linearMesh(mesh), dimension, members);
    const formulas = formulasOf(setting, step.equations[k], equation);
    if (dimension === 0) {
      script.changes.push(...atPoints(setting, formulas, members, nodes));
      continue;
    }
    const terms = scriptTerms(setting, formulas, nodes);
    const along = dimension < mesh.d;
    if (dimension < mesh.dim - 1) throw unsupported("An equation on an edge in space");
    const integral = integralOver(setting, dimension, members);
    script.form.push(...integralsOf(setting, integral, galerkin(terms, mesh.dim, along)));
    for (const row of step.stabilization ? step.solve.keys() : []) {
      const extra = streamline(terms, row, mesh.dim, `int${mesh.d}d`, data);
      if (extra.matrix.length > 0) refuseStreamline(setting, terms, along);
      script.form.push(...integralsOf(setting, integral, extra));
    }
  }
}

/** The simplices on which each Robin condition holds: those of the domain that no later one claims. */
function robinMembers(mesh: Mesh, holding: Map<Part, Condition>, active: Uint8Array): Map<Condition, number[]> {
  const owners = mesh.simplices.map(() => new Map<number, Condition>());
  for (const [part, condition] of holding)
    if ("a" in condition) for (const s of part.members) owners[part.dimension].set(s, condition);
  const members = new Map<Condition, number[]>();
  for (const [s, condition] of owners.flatMap((owner) => [...owner])) {
    if (!nodesIn(mesh, condition.dimension, [s]).every((node) => active[node])) continue;
    if (!members.get(condition)?.push(s)) members.set(condition, [s]);
  }
  return members;
}

function addRobin(setting: Setting, condition: Robin, members: number[], script: StepScript): void {
  const { mesh, data } = setting;
  const { dimension } = condition;
  const nodes = () => nodesIn(linearMesh(mesh), dimension, members);
  const formulas = robinTerms(setting, condition);
  if (dimension === 0) {
    script.changes.push(...atPoints(setting, formulas, members, nodes));
    return;
  }
  if (dimension < mesh.d - 1) throw unsupported("A Robin condition on an edge in space");
  const terms = formulas.flatMap(({ formula, ...where }) => {
    const text = data.robin(where.kind === "f" ? "robing" : "robina", formula, nodes);
    return text ? { ...where, text, constant: false } : [];
  });
  const outer = () =>
    mesh.d === mesh.dim && dimension < mesh.d && members.every((s) => labelledSides(mesh)[2 * s + 1] < 0);
  if (terms.some(({ text }) => /\bN\./.test(text)) && !outer())
    throw unsupported("A normal on a surface or inside the mesh");
  const integrands = galerkin(terms, mesh.dim);
  script.form.push(...integralsOf(setting, integralOver(setting, dimension, Uint32Array.from(members)), integrands));
}

/** Facets take FreeFEM's `on`, of which the later wins, as here. Other parts are held node by node, where they win. */
function addDirichlet(setting: Setting, holding: Map<Part, Condition>, script: StepScript): void {
  const { mesh, data, labellings } = setting;
  const held = [...holding].filter(([, condition]) => "dirichlet" in condition);
  const winners = new Map(
    held.flatMap(([{ dimension, members }, condition]) =>
      nodesIn(mesh, dimension, members).map((node) => [node, condition] as const),
    ),
  );
  for (const condition of new Set(held.map(([, condition]) => condition))) {
    if (!("dirichlet" in condition)) continue;
    const { dimension, component } = condition;
    const members = held.flatMap(([part, owner]) => (owner === condition ? [...part.members] : []));
    const formula = formulaOf(condition.dirichlet);
    const value = mesh.quadratic
      ? data.formula("given", formula)
      : data.interpolant("given", formula, () => nodesIn(mesh, dimension, members));
    if (dimension === mesh.d - 1) {
      const labels = [...new Set(members.map((s) => labellings[dimension].of[s]))];
      script.form.push(`on(${labels.join(", ")}, ${trial(component)} = ${value.text})`);
    } else {
      const space = new Space(mesh, setting.degrees[component]);
      const won = [...winners].flatMap(([node, winner]) =>
        winner === condition && space.hasUnknownAt(node) ? node : [],
      );
      script.changes.push(
        ...forNodes(won, (node) => withValueAt(setting, value, node, (g) => hold(setting, node, component, g))),
      );
    }
  }
}

export function solveScript(setting: Setting, step: SolveStep, statement: Statement): StepScript {
  const { mesh } = setting;
  if (statement.nonlinear) throw unsupported("A nonlinear step");
  if (statement.equations[0].laws && (step.stabilization || setting.data.interpolates))
    throw unsupported("SUPG or interpolated data, in a step that is typed or whose data use its own fields,");
  const discretization = discretize(statement);
  const { active } = discretization;
  const indices = equationIndices(statement, mesh.d);
  const cells = range(0, indices.length).filter((cell) => indices[cell] >= 0);
  if (cells.length === 0) throw unsupported("A step with no equation on the cells");
  const floating = floatingOf(findUnanchored(discretization));
  const domain = integralOver(setting, mesh.d, cells);
  const script: StepScript = { form: [], changes: [], floating, domain, ties: discretization.form.ties };
  if (statement.radial) {
    if (setting.data.interpolates) throw unsupported("Axisymmetric elasticity with interpolated data");
    for (const [a, degree] of setting.degrees.entries()) {
      const space = new Space(mesh, degree);
      const axis = [...axisNodes(mesh)].filter((node) => isRadial(statement, a) && space.hasUnknownAt(node));
      script.changes.push(...forNodes(axis, (node) => hold(setting, node, a, "0.")));
    }
  }
  addEquations(setting, step, statement, script);
  const holdings = step.solve.map((_, row) => conditionsByPart(statement, row));
  for (const [condition, members] of holdings.flatMap((holding) => [...robinMembers(mesh, holding, active)])) {
    if ("a" in condition) addRobin(setting, condition, members, script);
  }
  for (const holding of holdings) addDirichlet(setting, holding, script);
  script.changes.push(...holdIdle(setting, active));
  return script;
}

/** Nodes that no equation touches would make the matrix singular. */
export function holdIdle(setting: Setting, active: Uint8Array): string[] {
  const idle = [...range(0, active.length).filter((node) => !active[node])];
  return setting.degrees.flatMap((degree, a) => {
    const space = new Space(setting.mesh, degree);
    return forNodes(
      idle.filter((node) => space.hasUnknownAt(node)),
      (node) => hold(setting, node, a, "0."),
    );
  });
}
