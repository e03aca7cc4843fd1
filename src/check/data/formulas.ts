import type { Slot } from "../../assembly/form.ts";
import { compile, type Program } from "../../expression/compile.ts";
import { evaluate } from "../../expression/evaluate.ts";
import { print } from "../../expression/print.ts";
import type { Expression } from "../../expression/tree.ts";
import type { Source } from "../../fem/datum.ts";
import type { Condition, Statement } from "../../fem/statement.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { coefficientOf } from "../../pde/law.ts";
import { formulaOf } from "../../problem/formulas.ts";
import { conditionsByPart, equationIndices } from "../../problem/step.ts";
import { Field, placesOf } from "../../space/field.ts";
import { Holders, normalAxis, normalNames } from "../../space/holders.ts";
import { type Degree, lagrange } from "../../space/lagrange.ts";
import { type Spots, type Support, sizeOf, supportOf } from "../../space/support.ts";
import type { Path } from "../../support/errors.ts";
import { extent } from "../../support/numbers.ts";
import { coefficientsIn } from "../warnings/coefficients.ts";

/** A datum that varies in space, on the simplices where it holds. */
export interface Formula {
  mesh: Mesh;
  support: Support;
  program: Program;
  path: Path;
  /** The formula itself, if it is only a part of what stands at `path`. */
  piece?: string;
  /** Whether it is a conductivity or a stiffness, whose reciprocal counts for what crosses it. */
  conducts: boolean;
  /** For a Dirichlet value, the degree of the elements that interpolate it. */
  heldDegree?: Degree;
  /** An earlier field, or a component of the normal. */
  variable: (name: string, spots: Spots) => Float64Array;
  extentOf: (name: string) => [number, number];
}

type Use = Pick<Formula, "conducts" | "heldDegree" | "piece"> & { source: Source };

function cornersOf({ dim, points, simplices }: Mesh, { dimension, members, each }: Spots): Float64Array {
  const found = new Float64Array(members.length * each * dim);
  for (let k = 0, to = 0; k < members.length; k++) {
    for (let i = 0; i < each; i++) {
      const node = simplices[dimension][members[k] * each + i];
      for (let p = 0; p < dim; p++) found[to++] = points[node * dim + p];
    }
  }
  return found;
}

/** As `placesOf`, but several times faster at corners, and where each straight simplex has spots of its own. */
export function pointsOf(mesh: Mesh, spots: Spots): Float64Array {
  const { dimension, members, each, lambda } = spots;
  const n = dimension + 1;
  if (lambda === lagrange(dimension, 1).nodes) return cornersOf(mesh, spots);
  if (mesh.quadratic?.curved || lambda.length === each * n) return placesOf(mesh, spots);
  const { dim, points } = mesh;
  const corners = mesh.simplices[dimension];
  const found = new Float64Array(members.length * each * dim);
  for (let k = 0; k < members.length; k++) {
    const first = members[k] * n;
    for (let p = 0; p < dim; p++) {
      const base = points[corners[first] * dim + p];
      for (let spot = k * each; spot < (k + 1) * each; spot++) found[spot * dim + p] = base;
      for (let i = 1; i < n; i++) {
        const rise = points[corners[first + i] * dim + p] - base;
        for (let spot = k * each; spot < (k + 1) * each; spot++) found[spot * dim + p] += lambda[spot * n + i] * rise;
      }
    }
  }
  return found;
}

export function valuesAt({ mesh, program, variable }: Formula, spots: Spots): Float64Array {
  const count = spots.members.length * spots.each;
  const points = pointsOf(mesh, spots);
  return evaluate(program, { count, dim: mesh.dim, points, hasty: true, variable: (name) => variable(name, spots) });
}

const onDiagonal = ({ kind, row, column, p, q }: Slot) =>
  row === column && p === q && (kind === "diffusion" || kind === "A");

/** Lamé's coefficients are judged by the E and ν that the user wrote. */
function usesOf(source: Source, conducts: boolean): Use[] {
  if ("datum" in source) return [{ source, conducts }];
  if ("compute" in source) return [];
  return [...usesOf(source.of[0], true), ...usesOf(source.of[1], false)];
}

/** What varies in space in the terms that hold a field. The tangent has such terms only as numbers. */
function piecesOf({ mesh, names, components }: Statement, tree: Expression, path: Path, isFlux: boolean): Use[] {
  const fields = Object.keys(names.fields ?? {});
  return coefficientsIn(tree, fields, components, mesh.dim).map(({ formula, ofGradient }) => {
    const piece = print(formula);
    return { source: { datum: piece, path }, piece, conducts: isFlux && ofGradient };
  });
}

function robinUses(statement: Statement, { a, g, tangent }: Extract<Condition, { g: Source }>): Use[] {
  if (!tangent) return [a, g].flatMap((source) => usesOf(source, false));
  const { mesh, names, components } = statement;
  const { fields = {}, ...scope } = names;
  const earlier = Object.keys(fields).filter((name) => !components.includes(name));
  const setting = { ...scope, dim: mesh.dim, own: components, earlier, others: normalNames(mesh.dim) };
  const held = [a, g].flatMap((source) =>
    piecesOf(statement, coefficientOf(print(formulaOf(source)), setting), source.path, false),
  );
  return [...tangent.flatMap(({ source }) => usesOf(source, false)), ...held];
}

function equationSupport(statement: Statement, index: number): Support {
  const { dimension, parts } = statement.equations[index];
  // The usual case needs no sorting out.
  if (statement.equations.length === 1 && parts.length === 1)
    return supportOf(statement.mesh, dimension, parts[0].members);
  const indices = equationIndices(statement, dimension);
  const members = new Uint32Array(indices.length);
  let count = 0;
  for (let s = 0; s < indices.length; s++) if (indices[s] === index) members[count++] = s;
  return supportOf(statement.mesh, dimension, members.subarray(0, count));
}

function conditionSupport(statement: Statement, condition: Condition): Support {
  const holding = conditionsByPart(statement, condition.component);
  const parts = condition.parts.filter((part) => holding.get(part) === condition);
  const members = Uint32Array.from(new Set(parts.flatMap((part) => [...part.members])));
  return supportOf(statement.mesh, condition.dimension, members.sort());
}

function formulasOn(statement: Statement, uses: Use[], findSupport: () => Support): Formula[] {
  const { mesh, equations } = statement;
  const { fields = {}, ...scope } = statement.names;
  const context = { ...scope, dim: mesh.dim, variables: [...Object.keys(fields), ...normalNames(mesh.dim)] };
  const varying = uses.flatMap(({ source, ...use }) => {
    if (!("datum" in source) || typeof source.datum !== "string") return [];
    const program = compile(source.datum, context);
    return program.constant === undefined
      ? [{ ...use, program, path: source.path, key: `${source.path} ${source.datum}` }]
      : [];
  });
  const support = varying.length > 0 ? findSupport() : undefined;
  if (!support || support.dimension === 0 || sizeOf(support) === 0) return [];
  const above = support.dimension + 1;
  const domain = () => equations.flatMap((e, k) => (e.dimension === above ? [equationSupport(statement, k)] : []));
  let holders: Holders | undefined;
  const variable = (name: string, spots: Spots) => {
    if (Object.hasOwn(fields, name)) return new Field(mesh, fields[name]).at(spots);
    holders ??= new Holders(mesh, support, above, domain());
    return holders.normal(spots, normalAxis(name));
  };
  const extentOf = (name: string): [number, number] => (Object.hasOwn(fields, name) ? extent(fields[name]) : [-1, 1]);
  const distinct = varying.filter((one, k) => varying.findIndex(({ key }) => key === one.key) === k);
  return distinct.map((one) => ({ ...one, mesh, support, variable, extentOf }));
}

/** Every datum of a step that varies over simplices: coefficients, sources and boundary data. */
export function formulasOf(statement: Statement): Formula[] {
  const inside = statement.equations.flatMap(({ terms, laws = [] }, k) => {
    const uses = [
      ...terms.flatMap((term) => usesOf(term.source, onDiagonal(term))),
      ...laws.flatMap(({ flux, rest, path }) => [
        ...flux.flatMap((tree) => piecesOf(statement, tree, path, true)),
        ...piecesOf(statement, rest, path, false),
      ]),
    ];
    return formulasOn(statement, uses, () => equationSupport(statement, k));
  });
  const outside = statement.conditions.flatMap((condition) => {
    const uses: Use[] =
      "dirichlet" in condition
        ? [{ source: condition.dirichlet, conducts: false, heldDegree: statement.degrees[condition.component] }]
        : robinUses(statement, condition);
    return formulasOn(statement, uses, () => conditionSupport(statement, condition));
  });
  return [...inside, ...outside];
}
