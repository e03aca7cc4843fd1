import { print } from "../../expression/print.ts";
import { nameTex } from "../../expression/tex.ts";
import type { Expression } from "../../expression/tree.ts";
import type { Label, Mesh } from "../../mesh/mesh.ts";
import { settingOf } from "../../problem/equation-laws.ts";
import type { EquationSpec, Problem, SolveStep } from "../../problem/schema.ts";
import { isElastic } from "../../problem/schema.ts";
import type { Solved } from "../../problem/step.ts";
import { usesName } from "../../problem/symbolic.ts";
import { VfemError } from "../../support/errors.ts";
import { componentOf, isZero } from "../model/data.ts";
import { partNamed } from "../model/labels.ts";
import { ownNames } from "../model/names.ts";
import { materialOf } from "../model/operators.ts";
import { ratesOf } from "../time/regime.ts";
import { eigenTerms, rateTerms, timesEigenvalue } from "../time/typeset.ts";
import { readingsOf } from "./reading.ts";
import { componentPath, conditionGroups, type Line, rowTerms } from "./strong-form.ts";
import { EQUALS, type Signed, scaled, sum } from "./terms.ts";
import { weakTerms } from "./typed-tex.ts";

const over = (domain: string) => (term: Signed) => ({ ...term, tex: `\\int_{${domain}} ${term.tex}` });

/** Of a typed line with a mistake. */
const UNREAD = { rates: [], left: [{ tex: "\\dots" }], right: [] };

const subscript = (labels: number[]) => `_{${labels.length > 4 ? `${labels.slice(0, 3)},\\dots` : labels}}`;

/** Ω, or Γ below the mesh's dimension, with label numbers: a name is the user's text, and never enters TeX. */
function domainOf(step: SolveStep, equation: EquationSpec, mesh: Mesh): string {
  const { dimension = mesh.d, regions } = equation;
  const letter = dimension === mesh.d ? "\\Omega" : "\\Gamma";
  const named = (labels: Label[]) =>
    letter + subscript(labels.flatMap((label) => partNamed(mesh, dimension, label)?.label ?? []));
  if (regions) return named(regions);
  const later = step.equations.slice(step.equations.indexOf(equation) + 1);
  const replaced = later.flatMap((other) => ((other.dimension ?? mesh.d) === dimension && other.regions) || []);
  return replaced.length ? `${letter}\\setminus ${named(replaced)}` : letter;
}

/** What the solver assembles: a line for each component of the test function, or one for elasticity. */
export function weakForm(
  problem: Problem,
  index: number,
  step: SolveStep,
  mesh: Mesh,
  fields: Solved["fields"] = {},
): Line[] {
  const path = ["steps", index];
  const { solve, equations } = step;
  const taken = ownNames(problem);
  const free = ["v", "w", "psi", "chi"].find(
    (letter) => !taken.some((name) => name.replace(/_.*|\d+$/, "") === letter),
  );
  const letter = nameTex(free ?? "zeta");
  const groups = conditionGroups(step, path, mesh);
  const elastic = isElastic(step);
  const setting = settingOf(problem, step, mesh.dim);
  const typed = equations.map((one) =>
    one.pde === undefined ? undefined : readingsOf(one, setting, { mesh, fields }),
  );
  const isSource = (term: Expression) => !usesName(print(term), solve, problem.definitions);
  /** Of a typed line's terms in time, those that give the mass of its modes, without their derivative. */
  const modalRates = (rates: Signed[]) => {
    const rate = ratesOf(step).at(-1);
    const partial = `\\partial_{${rate?.slice(1)}} `;
    return (
      rate &&
      rates.filter(({ tex }) => tex.includes(partial)).map((term) => ({ ...term, tex: term.tex.replace(partial, "") }))
    );
  };

  const rows = solve.map((field, row) => {
    const v = solve.length > 1 ? `${letter}_{${row + 1}}` : letter;
    const left: Signed[] = [];
    const right: Signed[] = [];
    equations.forEach((equation, k) => {
      const { operator, f } = equation;
      const [operatorPath, fPath] = ["operator", "f"].map((key) => [...path, "equations", k, key]);
      const integral = over(domainOf(step, equation, mesh));
      const own = { equation, path: [...path, "equations", k], row, fields: solve.map(nameTex), tested: `\\,${v}` };
      const lines = typed[k];
      if (lines) {
        const line = componentPath([...path, "equations", k, "pde"], equation.pde, row);
        const placed = (terms: Signed[]) => terms.map((term) => integral({ ...term, path: line }));
        const terms = lines instanceof VfemError ? UNREAD : weakTerms(lines[row], setting, v, isSource);
        left.push(...placed([...(step.time ? terms.rates : []), ...terms.left]));
        if (!step.modes) right.push(...placed(terms.right));
        else right.push(...timesEigenvalue(step, placed(modalRates(terms.rates) ?? eigenTerms(step, own))));
        return;
      }
      left.push(...rateTerms(step, own).map(integral));
      if (step.modes) right.push(...timesEigenvalue(step, eigenTerms(step, own).map(integral)));
      if (!materialOf(operator)) left.push(...rowTerms(problem, operator, operatorPath, solve, row, v).map(integral));
      else if (row === 0)
        left.push(integral({ tex: `\\sigma(\\mathbf u):\\varepsilon(\\mathbf{${letter}})`, path: operatorPath }));
      const source = componentOf(f, row);
      if (!isZero(source) && !step.modes)
        right.push(integral({ ...scaled(source, "f", v), path: componentPath(fPath, f, row) }));
    });
    for (const { kind, a, g, total, aPath, gPath, parts } of groups.filter((group) => group.field === row)) {
      const integral = over(`\\Gamma${subscript(parts.map((part) => part.label))}`);
      if (kind === "robin" && !isZero(a))
        left.push(integral({ ...scaled(a, "a", `${nameTex(field)}\\,${v}`), path: aPath }));
      if (kind !== "dirichlet" && !isZero(g) && !step.modes)
        right.push(integral({ ...scaled(g, "g", total ? `${v}/|\\Gamma|` : v), path: gPath }));
    }
    return { left, right };
  });

  const merged = { left: rows.flatMap(({ left }) => left), right: rows.flatMap(({ right }) => right) };
  const held = groups.some(({ kind }) => kind === "dirichlet");
  const periodic = step.boundary?.some((condition) => condition.periodic);
  const demands = [
    ...(periodic ? ["is periodic too"] : []),
    ...(held ? ["vanishes where Dirichlet data are given"] : []),
  ];
  const where = demands.length > 0 ? `that ${demands.join(", and ")}` : undefined;
  return [
    ...(elastic ? [merged] : rows).map(({ left, right }) => ({ pieces: [...sum(left), ...sum(right, EQUALS)] })),
    { pieces: [{ tex: `\\text{for every } ${letter}` }], where, minor: true },
  ];
}
