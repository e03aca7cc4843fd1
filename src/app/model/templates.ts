import { bounds, type Mesh, partsOf } from "../../mesh/mesh.ts";
import type { Problem, SolveStep } from "../../problem/schema.ts";
import { VfemError } from "../../support/errors.ts";
import { listOfLength } from "./data.ts";
import { FLOW } from "./flow-template.ts";
import { freshName } from "./names.ts";
import type { Ground, Template } from "./template.ts";

const round = (value: number) => Number(value.toPrecision(1));

/** A closed surface has no boundary to hold the solution, so a reaction term does, under a source that varies. */
const anchored = ({ sides }: Ground) =>
  sides.length ? { f: 1, boundary: [{ labels: sides, dirichlet: 0 }] } : { f: "x", a0: 1 };

export const TEMPLATES: Template[] = [
  {
    title: "Diffusion",
    tex: "-\\nabla\\cdot(k\\nabla u) = f",
    hint: "Heat, potential, a membrane",
    make(ground) {
      const [k, { f, a0, boundary }] = [ground.name("k"), anchored(ground)];
      return {
        parameters: { [k]: { value: 1, min: 0.1, max: 10, scale: "log" } },
        step: { solve: [ground.name("u")], equations: [{ operator: { A: k, a0 }, f }], boundary },
      };
    },
  },
  {
    title: "Convection-diffusion",
    tex: "-\\varepsilon\\Delta u + c\\cdot\\nabla u = f",
    hint: "Something carried by a flow",
    make(ground) {
      const [eps, { f, a0, boundary }] = [ground.name("eps"), anchored(ground)];
      const { length, mesh } = ground;
      const c = listOfLength(mesh.dim, (k) => Number(k === 0));
      return {
        parameters: { [eps]: { value: round(length / 20), min: round(length / 1000), max: length, scale: "log" } },
        step: { solve: [ground.name("u")], equations: [{ operator: { A: eps, c, a0 }, f }], boundary },
      };
    },
  },
  {
    title: "Elasticity",
    tex: "-\\nabla\\cdot\\sigma(\\mathbf u) = f",
    hint: "A clamped body under its weight",
    make({ mesh, sides, name }) {
      if (mesh.d < mesh.dim) throw new VfemError("input", "Elasticity needs a solid body, not a surface or a curve.");
      const [E, nu] = [name("E"), name("nu")];
      const equation = {
        operator: { elasticity: { E, nu } },
        f: listOfLength(mesh.dim, (k) => (k === mesh.dim - 1 ? -1 : 0)),
      };
      const solve = listOfLength(mesh.dim, (k) => name(`u${k + 1}`));
      return {
        parameters: {
          [E]: { value: 1000, min: 10, max: 100_000, scale: "log" },
          [nu]: { value: 0.3, min: 0, max: 0.49, step: 0.01 },
        },
        step: { solve, equations: [equation], boundary: [{ labels: sides.slice(0, 1), dirichlet: 0 }] },
        view: { deform: true },
      };
    },
  },
  FLOW,
  {
    title: "Your own equation",
    tex: "-\\nabla\\cdot((1 + u^2)\\nabla u) = f",
    hint: "Type it as on a blackboard, linear or not",
    make(ground) {
      const [u, f] = ["u", "f"].map(ground.name);
      const { a0, boundary } = anchored(ground);
      const source = round(40 / ground.length ** 2);
      const pde = `-div((1 + ${u}^2)*grad(${u}))${a0 ? ` + ${u} = ${f}*x` : ` = ${f}`}`;
      return {
        parameters: { [f]: { value: source, min: 0, max: round(10 * source) } },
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
      const { f, a0, boundary } = anchored(ground);
      const [own, other] = [{ A: 1, a0: a0 ? `${k}+${a0}` : k }, { a0: `-${k}` }];
      const rate = round(10 / ground.length ** 2);
      return {
        parameters: { [k]: { value: rate, min: 0, max: round(10 * rate) } },
        step: {
          solve: [u, v],
          equations: [
            {
              operator: [
                [own, other],
                [other, own],
              ],
              f: [f, 0],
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
export function fromTemplate(template: Template, base: Problem, mesh: Mesh): Problem {
  const { min, max } = bounds(mesh);
  const length = round(Math.max(...max.map((high, k) => high - min[k])));
  const sides = partsOf(mesh, mesh.d - 1).map(({ label }) => label);
  const { parameters, step, view } = template.make({
    mesh,
    sides,
    length,
    name: (wish) => freshName(base, wish, `${wish}_`),
  });
  const { solve, ...stated } = step;
  const steps: SolveStep[] = [{ solve, data: "quadrature", ...stated }];
  return { ...base, title: template.title, parameters: { ...parameters, ...base.parameters }, steps, view };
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
