import { type Form, KINDS, type Patch, productsOf, type Term } from "../assembly/form.ts";
import { passesOf } from "../assembly/passes.ts";
import type { Derivative } from "../space/basis.ts";
import type { Rule } from "../space/quadrature.ts";
import { type Support, shapeElement } from "../space/support.ts";
import { type DeviceTerm, datumOf, type Layout } from "./data.ts";
import type { Shader } from "./shaders.ts";
import { MOST_STEPS } from "./workspace.ts";

/** A run's values of so many varying data still fit the 128 MiB that any device can bind. */
const MOST_DATA = 8;
/** The turns of the search for one entry in a row. */
const SEARCH_STEPS = 10;

/** Terms that one kernel integrates: by a rule, or with none in closed form. */
export interface DevicePass {
  form: Form;
  support: Support;
  rule?: Rule;
  terms: DeviceTerm[];
  shaders: { geometry: Shader; gather: Shader };
  /** The turns of loops for one row of one simplex. */
  steps: number;
  /** How many shapes a simplex has, the numbers in each, and the turns of loops for finding one. */
  shapes: { count: number; length: number; steps: number };
}

/** The terms in groups, none of which has too many data or takes too many steps, unless a single term does. */
function inGroups(terms: DeviceTerm[], stepsOf: (term: Term) => number): { terms: DeviceTerm[]; steps: number }[] {
  const groups: { terms: DeviceTerm[]; steps: number; data: Set<unknown> }[] = [];
  for (const term of terms) {
    const last = groups.at(-1);
    const varies = term.coefficient.at !== "constant";
    const full = varies && last?.data.size === MOST_DATA && !last.data.has(datumOf(term));
    if (!last || full || last.steps + stepsOf(term) > MOST_STEPS) groups.push({ terms: [], steps: 0, data: new Set() });
    const group = groups[groups.length - 1];
    group.terms.push(term);
    group.steps += stepsOf(term);
    if (varies) group.data.add(datumOf(term));
  }
  return groups;
}

export function devicePasses(form: Form, patch: Patch, bent: boolean): DevicePass[] {
  const { mesh, m } = form;
  const REVOLVED = Number(mesh.axisymmetric ?? false);
  // The measure of a revolved simplex differs from point to point, as that of a curved one does.
  const curved = bent || REVOLVED > 0;
  const { dim } = mesh;
  const n = patch.dimension + 1;
  const { size } = shapeElement(mesh, patch.dimension);
  const bulges = curved ? size - n : 0;
  return passesOf(form, patch, curved).flatMap(({ rule, terms: all }) => {
    const points = rule?.count ?? 1;
    const sizes = { N: n, DIM: dim, NODES: size, CURVED: Number(curved), POINTS: points };
    // A curved simplex has a shape at each point of the rule.
    const shapes = {
      count: curved ? points : 1,
      length: 1 + (n + bulges) * dim,
      steps: 4 * n * (n + n * bulges) * dim,
    };
    const stepsOf = (term: Term) => {
      if (!rule) return size * (n + dim + 1);
      const forEntry = term.kind === "curvature" ? size * (n + (curved ? dim : 0)) : 1;
      return productsOf(term, dim).length * size * (points * forEntry + 2);
    };
    return inGroups(all, stepsOf).map(({ terms, steps }): DevicePass => {
      const SECOND = Number(terms.some(({ kind }) => kind === "curvature"));
      const shaders: DevicePass["shaders"] = {
        geometry: { family: "geometry", sizes: { ...sizes, REVOLVED } },
        gather: { family: rule ? "quadrature" : "closedForm", sizes: { ...sizes, HEIGHT: m, WIDTH: m, SECOND } },
      };
      return { form, support: patch, rule, terms, shaders, shapes, steps: steps + size * SEARCH_STEPS };
    });
  });
}

const bitsOf = (value: number) => new Uint32Array(Float32Array.of(value).buffer)[0];

/**
 * The `terms` of shaders/closed-form.wgsl, or those of shaders/quadrature.wgsl, where a term is one product. Each is
 * divided by its weight, and brought from lengths in the given unit back to true ones.
 */
export function packTerms(
  { form: { mesh, spaces }, support, rule, terms }: DevicePass,
  layouts: Layout[],
  unit: number,
  weight: (term: Term) => number,
): Uint32Array {
  const operand = (component: number, axes: Derivative = []) => [
    component,
    spaces[component].degree,
    axes.length,
    axes[0] ?? 0,
    axes[1] ?? 0,
  ];
  const words = terms.flatMap((term, t) => {
    const { kind, row, column, p, q } = term;
    const products = productsOf(term, mesh.dim);
    const [{ u = [], v, sign = 1 }] = products;
    const scale = (layouts[t].unit * unit ** (support.dimension - u.length - v.length)) / weight(term);
    if (!rule) return [KINDS.indexOf(kind), row, column, p, q, ...layouts[t].words, bitsOf(scale)];
    const coefficient = [...layouts[t].words, bitsOf(sign * scale)];
    return products.flatMap(({ u, v }) => [...operand(row, v), ...operand(column, u), ...coefficient]);
  });
  return Uint32Array.from(words);
}
