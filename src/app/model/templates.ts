import { bounds, type Mesh, partsOf } from "../../mesh/mesh.ts";
import type { ConditionSpec, Problem, SolveStep } from "../../problem/schema.ts";
import { type ByComponent, type Datum, listOfLength } from "./data.ts";
import { BLANK_SURVEY } from "./domains.ts";
import { freshName } from "./names.ts";
import { type Ground, round, type Template } from "./template.ts";

interface Drive {
  boundary?: ConditionSpec[];
  a0?: 1;
  f?: string;
  parameters?: Problem["parameters"];
}

/**
 * What gives a new problem something to show, without a source that an exercise would have to find and take away: 1 on
 * the first boundary and 0 on the second. A closed surface has none, so there it is a source with a slider in plain view.
 */
function driveOf({ mesh, sides, name }: Ground, dataOf = (value: Datum): ByComponent => value): Drive {
  const [first, second] = sides;
  if (mesh === BLANK_SURVEY) return { boundary: [{ labels: sides, dirichlet: 0 }] };
  if (first === undefined) {
    const f = name("f");
    return { a0: 1, f: `${f}*x`, parameters: { [f]: { value: 1, min: 0, max: 10, description: "Source" } } };
  }
  if (second === undefined) return { boundary: [{ labels: [first], dirichlet: dataOf("x") }] };
  return {
    boundary: [
      { labels: [first], dirichlet: dataOf(1) },
      { labels: [second], dirichlet: 0 },
    ],
  };
}

export const MATHEMATICAL_TEMPLATES: Template[] = [
  {
    title: "Diffusion",
    tex: "-\\nabla\\cdot(k\\nabla u) = f",
    hint: "Poisson's and Laplace's equations",
    make(ground) {
      const [k, { f, a0, boundary, parameters }] = [ground.name("k"), driveOf(ground)];
      return {
        parameters: { [k]: { value: 1, min: 0.1, max: 10, scale: "log" }, ...parameters },
        step: { solve: [ground.name("u")], equations: [{ operator: { A: k, a0 }, f }], boundary },
      };
    },
  },
  {
    title: "Convection-diffusion",
    tex: "-\\varepsilon\\Delta u + c\\cdot\\nabla u = f",
    hint: "Something carried by a flow",
    make(ground) {
      const [eps, { f, a0, boundary, parameters }] = [ground.name("eps"), driveOf(ground)];
      const { length, mesh } = ground;
      const c = listOfLength(mesh.dim, (k) => Number(k === 0));
      return {
        parameters: {
          [eps]: { value: round(length / 20), min: round(length / 1000), max: length, scale: "log" },
          ...parameters,
        },
        step: { solve: [ground.name("u")], equations: [{ operator: { A: eps, c, a0 }, f }], boundary },
      };
    },
  },
  {
    title: "Your own equation",
    tex: "-\\nabla\\cdot((1 + u^2)\\nabla u) = f",
    hint: "Type it as on a blackboard, linear or not",
    make(ground) {
      const [u, f] = ["u", "f"].map(ground.name);
      const { sides, length } = ground;
      // Its source is part of the line that is there to be typed over.
      const source = round(40 / length ** 2);
      const pde = `-div((1 + ${u}^2)*grad(${u}))${sides.length > 0 ? ` = ${f}` : ` + ${u} = ${f}*x`}`;
      const boundary = sides.length > 0 ? [{ labels: sides, dirichlet: 0 }] : undefined;
      return {
        parameters: { [f]: { value: source, min: 0, max: round(10 * source), description: "Source" } },
        step: { solve: [u], equations: [{ pde }], boundary },
      };
    },
  },
  {
    title: "General system",
    tex: "\\textstyle\\sum_j L_{ij}(u_j) = f_i",
    hint: "Two fields that exchange; add more",
    make(ground) {
      const [k, u, v] = ["k", "u", "v"].map(ground.name);
      const { f, a0, boundary, parameters } = driveOf(ground, (value) => [value, 0]);
      const [own, other] = [{ A: 1, a0: a0 ? `${k}+${a0}` : k }, { a0: `-${k}` }];
      const rate = round(10 / ground.length ** 2);
      return {
        parameters: { [k]: { value: rate, min: 0, max: round(10 * rate) }, ...parameters },
        step: {
          solve: [u, v],
          equations: [
            {
              operator: [
                [own, other],
                [other, own],
              ],
              f: f && [f, 0],
            },
          ],
          boundary,
        },
        view: { show: u, beside: { show: v } },
      };
    },
  },
];

/** A new problem on the mesh of `base`, which brings the parameters and definitions that its mesh needs. */
export function fromTemplate(template: Template, base: Problem, mesh: Mesh, degree: 1 | 2 = 2): Problem {
  const { min, max } = bounds(mesh);
  const length = round(Math.max(...max.map((high, k) => high - min[k])));
  const sides = partsOf(mesh, mesh.d - 1).map(({ label }) => label);
  const { parameters, definitions, step, view } = template.make({
    mesh,
    sides,
    length,
    degree: degree === 2 && mesh.d <= 3 ? 2 : undefined,
    name: (wish) => freshName(base, wish, `${wish}_`),
  });
  const { solve, ...stated } = step;
  const steps: SolveStep[] = [{ solve, data: "quadrature", ...stated }];
  return {
    version: 1,
    title: template.title,
    subject: template.subject,
    parameters: { ...parameters, ...base.parameters },
    definitions: definitions ? { ...definitions, ...base.definitions } : base.definitions,
    mesh: base.mesh,
    steps,
    view,
  };
}

/** The mesh of a problem, with only those parameters and definitions that it mentions. */
export function meshAlone({ mesh, parameters = {}, definitions = {} }: Problem): Problem {
  const wordsIn = (value: unknown) => JSON.stringify(value).match(/\p{L}[\p{L}\d_]*/gu) ?? [];
  const used = new Set(wordsIn({ ...mesh, data: undefined }));
  // A set that grows while it is walked is walked to its end.
  for (const name of used)
    if (Object.hasOwn(definitions, name)) for (const word of wordsIn(definitions[name])) used.add(word);
  const kept = <T>(record: Record<string, T>) => {
    const entries = Object.entries(record).filter(([name]) => used.has(name));
    return entries.length ? Object.fromEntries(entries) : undefined;
  };
  return {
    version: 1,
    title: undefined,
    parameters: kept(parameters),
    definitions: kept(definitions),
    mesh,
    steps: [],
  };
}
