import { treeOf } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import { call, type Expression, literal } from "../../expression/tree.ts";
import { hasStiffness } from "../../fem/elasticity.ts";
import { materialsOf } from "../../problem/complex/parts.ts";
import { lameFormulas } from "../../problem/lame.ts";
import type { MaterialSpec, OperatorSpec } from "../../problem/schema.ts";
import type { Path } from "../../support/errors.ts";
import { indices } from "../../support/numbers.ts";
import type { Data } from "./data.ts";
import { listed } from "./names.ts";
import { ofStep, type Setting, weightOf } from "./setting.ts";
import { FIXED, PRODUCT } from "./translate.ts";

export const expansionOf = (material: MaterialSpec): string | number | undefined =>
  "expansion" in material ? (material.expansion as string | number | undefined) : undefined;

/** The function that gives the strain of a displacement, defined on first use. */
function strainOf(setting: Setting): string {
  const { names, python } = setting;
  const isNew = !names.has("strain");
  const [strain, w] = [names.the("strain"), names.the("w")];
  if (!isNew) return strain;
  const body = weightOf(setting)
    ? [
        "    # The third direction is round the axis, where a radial displacement stretches the hoop.",
        `    return sym(ufl.as_matrix([[*grad(${w}[0]), 0], [*grad(${w}[1]), 0], [0, 0, ${w}[0]/${names.the("x")}]]))`,
      ]
    : [`    return sym(grad(${w}))`];
  python.declare("", `def ${strain}(${w}):`, ...body, "");
  return strain;
}

/** λ and μ. Where E and ν are numbers, the script shows those and the formulas, for the reader to change. */
function lameOf({ python }: Setting, data: Data, material: MaterialSpec, path: Path): Expression[] {
  const keys = ["lambda", "mu"] as const;
  if ("mu" in material || [material.E, material.nu].some((value) => python.changeOf(treeOf(value)) !== FIXED))
    return keys.map((key) => data.datum(`lame_${key}`, { datum: lameFormulas(material)[key], path }));
  const [E, nu] = (["E", "nu"] as const).map((key) => {
    const tree = data.datum(key, { datum: material[key], path });
    return print(tree.kind === "name" ? tree : python.assign(key, python.text(tree), FIXED));
  });
  const formulas = lameFormulas({ ...material, E, nu });
  return keys.map((key) => python.assign(`lame_${key}`, python.text(treeOf(formulas[key])), FIXED));
}

/** What a stress-free strain takes from the stress. In plane stress λ already allows for the third direction. */
function expansionTerm(
  { python }: Setting,
  data: Data,
  material: MaterialSpec,
  [lambda, mu]: Expression[],
  path: Path,
  identity: string,
): string {
  const given = expansionOf(material);
  if (given === undefined) return "";
  const directions = "plane" in material && material.plane === "stress" ? 2 : 3;
  const modulus = call("+", call("*", literal(directions), lambda), call("*", literal(2), mu));
  const expansion = data.datum("expansion", { datum: given, path: [...path, "expansion"] });
  return ` - ${python.text(call("*", modulus, expansion), PRODUCT)}*${identity}`;
}

/** σ(u) : ε(v), with Hooke's law written out before it. */
function elasticTerm(setting: Setting, data: Data, material: MaterialSpec, [u, v]: string[], path: Path): string {
  const { python, mesh } = setting;
  const strain = strainOf(setting);
  const [lambda, mu] = lameOf(setting, data, material, path);
  const factor = (tree: Expression) => python.text(tree, PRODUCT);
  const ofSolution = `${strain}(${u})`;
  const identity = `Identity(${weightOf(setting) ? 3 : mesh.dim})`;
  const hooke = `${factor(lambda)}*tr(${ofSolution})*${identity} + ${factor(call("*", literal(2), mu))}*${ofSolution}`;
  const stress = python.assign("stress", hooke + expansionTerm(setting, data, material, [lambda, mu], path, identity));
  return `inner(${python.text(stress)}, ${strain}(${v}))`;
}

/** One term, or for complex elasticity one for each part of the stress and each part of the strain that adds to it. */
export function elasticTerms(
  setting: Setting,
  data: Data,
  index: number,
  operator: OperatorSpec,
  path: Path,
): string[] {
  const { python, mesh } = setting;
  const materials = materialsOf(operator);
  const partsOf = (name: string) => {
    const whole = ofStep(setting, index, name);
    if (materials.length === 1) return [whole];
    return ["re", "im"].map((part, k) => {
      const entries = indices(mesh.dim).map((axis) => `${whole}[${k * mesh.dim + axis}]`);
      return python.text(python.assign(`${name}_${part}`, `ufl.as_vector(${listed(entries)})`));
    });
  };
  const [solution, test] = [partsOf("solution"), partsOf("test")];
  return materials.flatMap((list, r) =>
    list.flatMap((material, c) =>
      r === c || hasStiffness(material) ? elasticTerm(setting, data, material, [solution[c], test[r]], path) : [],
    ),
  );
}
