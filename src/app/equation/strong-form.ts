import { BINDING, bound, nameTex } from "../../expression/tex.ts";
import { type Label, type Mesh, type Part, partsOf } from "../../mesh/mesh.ts";
import { settingOf } from "../../problem/equation-laws.ts";
import type { ApplyStep, EquationSpec, MaterialSpec, OperatorSpec, Problem, SolveStep } from "../../problem/schema.ts";
import { isSteady } from "../../problem/schema.ts";
import type { Solved } from "../../problem/step.ts";
import type { Path } from "../../support/errors.ts";
import { listOf } from "../../support/words.ts";
import { conditionOn, type Found } from "../model/conditions.ts";
import { type ByComponent, componentOf, isZero } from "../model/data.ts";
import { kindOf, partNamed } from "../model/labels.ts";
import { gridOf, materialOf } from "../model/operators.ts";
import { partnerOf } from "../model/periodic.ts";
import { match } from "../model/presets/pattern.ts";
import { eigenTerms, type Row, rateTerms, regimeLines, timesEigenvalue } from "../time/typeset.ts";
import { type Conormals, conormalsOf, fluxTex, totalTex } from "./conormal.ts";
import { datumTex, EQUALS, operatorTerms, type Piece, scaled, sum, vectorTex } from "./terms.ts";
import { typedPieces } from "./typed-tex.ts";

export interface Line {
  pieces: Piece[];
  /** Where it holds, as plain text: it may have the user's names in it. */
  where?: string;
  /** The value that a click on `where` goes to. */
  target?: Path;
  /** A condition or a definition, set smaller than an equation. */
  minor?: boolean;
}

const tupleTex = (fields: string[]): string => `(${fields.map(nameTex).join(", ")})`;

/** The path of one component's datum, where one datum may stand for all. */
export const componentPath = (path: Path, data: ByComponent | undefined, k: number): Path =>
  Array.isArray(data) ? [...path, k] : path;

/** The terms of row `row` of an operator on `fields`. */
export function rowTerms(
  problem: Problem,
  operator: OperatorSpec | undefined,
  path: Path,
  fields: string[],
  row: number,
  v?: string,
) {
  return gridOf(operator, fields.length)[row].flatMap((block, column) =>
    operatorTerms(problem, block, Array.isArray(operator) ? [...path, row, column] : path, fields[column], v),
  );
}

function materialLines({ axisymmetric }: Problem, material: MaterialSpec, path: Path, fields: string[]): Line[] {
  const young = "E" in material;
  const expands = material.expansion !== undefined;
  const moduli = young ? { E: "E", nu: "\\nu" } : { lambda: "\\lambda", mu: "\\mu" };
  const symbols = { ...moduli, ...(expands && { expansion: "e" }) };
  const pieces = Object.entries(symbols).flatMap(([key, symbol]) => {
    const value = datumTex(material[key as keyof MaterialSpec], symbol).text;
    return value === symbol ? [] : [{ tex: `${symbol} = ${value}\\quad`, path: [...path, "elasticity", key] }];
  });
  const thin = young && material.plane === "stress";
  const thermal = expands ? ` - (${thin ? 2 : 3}\\lambda + 2\\mu)\\,e\\,I` : "";
  const law = [
    {
      tex: `\\sigma = \\lambda\\,(\\nabla\\cdot\\mathbf u)\\,I + 2\\mu\\,\\varepsilon(\\mathbf u)${thermal},\\ \\ `,
      path,
    },
    { tex: `\\mathbf u = ${tupleTex(fields)}` },
  ];
  const where = young && fields.length === 2 && !axisymmetric ? `plane ${material.plane ?? "strain"}` : undefined;
  return [{ pieces: law, minor: true }, ...(pieces.length || where ? [{ pieces, where, minor: true }] : [])];
}

/** "anode and cathode", or "boundary 1 and 5". */
function namesOf(mesh: Mesh, dimension: number, labels: Label[]): string {
  const names = labels.map((label) => partNamed(mesh, dimension, label)?.name ?? label);
  return `${typeof names[0] === "number" ? `${kindOf(mesh, dimension)} ` : ""}${listOf(names, 4)}`;
}

function placeOf(step: SolveStep, equation: EquationSpec, mesh: Mesh | undefined): string {
  if (!mesh) return "";
  const { dimension = mesh.d, regions } = equation;
  const names = regions ? namesOf(mesh, dimension, regions) : `every ${kindOf(mesh, dimension)}`;
  if (dimension !== mesh.d) return `added on ${names}`;
  const alone = step.equations.every((other) => other === equation || (other.dimension ?? mesh.d) !== mesh.d);
  if (regions) return `in ${names}`;
  return alone ? "" : "unless said below";
}

function equationLines(problem: Problem, step: SolveStep, path: Path, mesh: Mesh | undefined): Line[] {
  return step.equations.flatMap((equation, index) => {
    const { operator, f, pde } = equation;
    if (pde !== undefined) {
      const setting = settingOf(problem, step, mesh?.dim ?? 0);
      return [pde].flat().map((text, row) => ({
        pieces: typedPieces(text, setting, componentPath([...path, "equations", index, "pde"], pde, row)),
        where: placeOf(step, equation, mesh),
      }));
    }
    const [operatorPath, fPath] = ["operator", "f"].map((key) => [...path, "equations", index, key]);
    const rowOf = (row: number, fields = step.solve.map(nameTex)) => ({
      equation,
      path: [...path, "equations", index],
      row,
      fields,
    });
    const eigenSide = (row: Row) => sum(timesEigenvalue(step, eigenTerms(step, row)), EQUALS);
    const empty =
      (isSteady(step) || [equation.dt, equation.dtt].flat(2).every(isZero)) &&
      [f].flat().every(isZero) &&
      step.solve.every((_, row) => rowTerms(problem, operator, [], step.solve, row).length === 0);
    if (empty && index > 0 && equation.dimension !== undefined) return [];
    const where = placeOf(step, equation, mesh);
    const material = materialOf(operator);
    if (material) {
      const load = vectorTex(
        step.solve.map((_, k) => componentOf(f, k)),
        "f",
      );
      const whole = rowOf(0, ["\\mathbf u"]);
      const pieces = [
        ...sum([...rateTerms(step, whole), { tex: "\\nabla\\cdot\\sigma", negative: true, path: operatorPath }]),
        ...(step.modes ? eigenSide(whole) : [{ tex: `${EQUALS} ${load}`, path: fPath }]),
      ];
      return [{ pieces, where }, ...materialLines(problem, material, operatorPath, step.solve)];
    }
    return step.solve.map((_, row) => {
      const source = {
        tex: `${EQUALS} ${datumTex(componentOf(f, row), "f").text}`,
        path: componentPath(fPath, f, row),
      };
      const left = [...rateTerms(step, rowOf(row)), ...rowTerms(problem, operator, operatorPath, step.solve, row)];
      return { pieces: [...sum(left), ...(step.modes ? eigenSide(rowOf(row)) : [source])], where };
    });
  });
}

/** A condition of one field, and the labels on which it is the one that holds. */
export interface Group extends Found {
  field: number;
  parts: Part[];
  gPath: Path;
  aPath: Path;
}

/** Where the data of a condition stand in the problem. */
export function conditionPaths(
  step: SolveStep,
  path: Path,
  { entry, slot = 0 }: Found,
): Pick<Group, "gPath" | "aPath"> {
  const { dirichlet, robin } = step.boundary?.[entry ?? -1] ?? {};
  const base = [...path, "boundary", entry ?? -1];
  return {
    gPath: componentPath(robin ? [...base, "robin", "g"] : [...base, "dirichlet"], dirichlet ?? robin?.g, slot),
    aPath: componentPath([...base, "robin", "a"], robin?.a, slot),
  };
}

export function conditionGroups(step: SolveStep, path: Path, mesh: Mesh): Group[] {
  const groups = new Map<string, Group>();
  step.solve.forEach((name, field) => {
    for (const part of mesh.parts) {
      const found = conditionOn(step, mesh, part, name);
      if (found.entry === undefined) continue;
      const key = `${found.entry} ${field}`;
      if (!groups.has(key)) groups.set(key, { ...found, ...conditionPaths(step, path, found), field, parts: [] });
      groups.get(key)?.parts.push(part);
    }
  });
  return [...groups.values()].sort((a, b) => Number(a.entry) - Number(b.entry));
}

/** A Robin condition whose g is a times some value stands as the exchange that it is: flux = a (value − u). */
function conditionPieces({ kind, a, g, total, aPath, gPath }: Group, u: string, flux: string): Piece[] {
  const outside = kind === "robin" ? match("{a}*{outside}", g, { a })?.outside : undefined;
  if (outside !== undefined) {
    const gap = `\\left(${bound(datumTex(outside, "u_\\infty"), BINDING.sum)} - ${u}\\right)`;
    return [{ tex: flux, path: gPath }, ...sum([{ ...scaled(a, "a", gap), path: aPath }], EQUALS)];
  }
  const natural = total ? totalTex(flux) : flux;
  const left = [{ tex: kind === "dirichlet" ? u : natural, path: gPath }];
  if (kind === "robin" && !isZero(a)) left.push({ ...scaled(a, "a", u), path: aPath });
  return [...sum(left), { tex: `${EQUALS} ${datumTex(g, "g").text}`, path: gPath }];
}

function conditionLines(step: SolveStep, path: Path, mesh: Mesh, conormals: Conormals): Line[] {
  const groups = conditionGroups(step, path, mesh);
  const lines: Line[] = [];
  for (const group of groups) {
    const { field, gPath, parts } = group;
    const flux = fluxTex(step.solve[field], conormals[field], mesh.d - parts[0].dimension);
    const pieces = conditionPieces(step.modes ? { ...group, g: 0 } : group, nameTex(step.solve[field]), flux);
    const where = `on ${namesOf(
      mesh,
      parts[0].dimension,
      parts.map(({ label }) => label),
    )}`;
    const last = lines.at(-1);
    if (last?.where === where) last.pieces.push({ tex: ",\\ \\ " }, ...pieces);
    else lines.push({ pieces, where, target: gPath, minor: true });
  }
  for (const { periodic, labels, components = step.solve, dimension = mesh.d - 1 } of step.boundary ?? []) {
    const pieces = [{ tex: `${components.map(nameTex).join(",\\ ")}\\ \\text{periodic}` }];
    if (periodic) lines.push({ pieces, where: `on ${namesOf(mesh, dimension, labels)}`, minor: true });
  }
  const isFree = (part: Part, name: string) =>
    conditionOn(step, mesh, part, name).entry === undefined && !partnerOf(step, mesh, part, name);
  const free = step.solve.flatMap((name, k) =>
    partsOf(mesh, mesh.d - 1).some((part) => isFree(part, name)) ? (conormals[k] ?? []) : [],
  );
  const where = lines.length ? "elsewhere" : "on the boundary";
  const pieces = [...free, "0"].map((tex, k) => ({ tex: k > 0 ? `${EQUALS} ${tex}` : tex }));
  return free.length ? [...lines, { pieces, where, minor: true }] : lines;
}

function applyLines(problem: Problem, step: ApplyStep, path: Path): Line[] {
  const operatorPath = [...path, "operator"];
  const material = materialOf(step.operator);
  if (material) {
    const pieces = [{ tex: `${tupleTex(step.apply)} = -\\nabla\\cdot\\sigma` }];
    return [{ pieces }, ...materialLines(problem, material, operatorPath, step.to)];
  }
  const to = step.apply.map((_, k) => step.to[k] ?? "u");
  return step.apply.map((field, row) => ({
    pieces: [{ tex: nameTex(field) }, ...sum(rowTerms(problem, step.operator, operatorPath, to, row), EQUALS)],
  }));
}

/** A step's equations with only their non-zero terms, then its conditions. */
export function strongForm(
  problem: Problem,
  index: number,
  mesh: Mesh | undefined,
  fields: Solved["fields"] = {},
): Line[] {
  const [step, path] = [problem.steps[index], ["steps", index]];
  if (!("solve" in step)) return applyLines(problem, step, path);
  const conditions = mesh ? conditionLines(step, path, mesh, conormalsOf(problem, step, { mesh, fields })) : [];
  return [...equationLines(problem, step, path, mesh), ...conditions, ...regimeLines(step, path)];
}
