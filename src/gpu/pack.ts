import { valueAt, valueAtPoint } from "../assembly/coefficient.ts";
import { type Form, KINDS, type Patch, productsOf, type Term } from "../assembly/form.ts";
import { incidence } from "../mesh/incidence.ts";
import type { Derivative } from "../space/basis.ts";
import type { Rule } from "../space/quadrature.ts";
import { shapeElement } from "../space/support.ts";

/* The buffers that the assembly shaders read. */

/** Simplices of a patch that go to the device together. */
export interface Run {
  form: Form;
  patch: Patch;
  first: number;
  count: number;
  /** Whether they are to be taken as curved. */
  curved: boolean;
}

/** What to divide a term by. */
export type Weight = (term: Term) => number;

/**
 * For each simplex the vectors from its first corner to the others, and in a curved run the bulges of its edges. They are
 * in units of a typical edge: in f32, map coordinates would lose the cells and SI sizes would underflow.
 */
export function edgeVectors({ form, patch, first, count, curved }: Run): { edges: Float32Array; unit: number } {
  const { points, dim } = form.mesh;
  const { size, from, to } = shapeElement(form.mesh, patch.dimension);
  const n = patch.dimension + 1;
  const nodes = patch.nodes.subarray(first * size, (first + count) * size);
  let least = Infinity;
  let most = 0;
  for (let c = 0; c < nodes.length; c += size) {
    for (let i = 1; i < n; i++) {
      let length = 0;
      for (let p = 0; p < dim; p++) length += Math.abs(points[nodes[c + i] * dim + p] - points[nodes[c] * dim + p]);
      if (length < least) least = length;
      if (length > most) most = length;
    }
  }
  const unit = most > 0 ? Math.sqrt(least) * Math.sqrt(most) : 1;
  const sent = curved ? size : n;
  const edges = new Float32Array(count * (sent - 1) * dim);
  for (let c = 0, k = 0; c < nodes.length; c += size) {
    for (let i = 1; i < sent; i++) {
      const a = nodes[c + (i < n ? 0 : from[i])] * dim;
      const b = nodes[c + (i < n ? 0 : to[i])] * dim;
      for (let p = 0; p < dim; p++)
        edges[k++] = (points[nodes[c + i] * dim + p] - (points[a + p] + points[b + p]) / 2) / unit;
    }
  }
  return { edges, unit };
}

/** The `starts` and `corners` of shaders/gather.wgsl, over the span of nodes that the simplices use. */
export function cornersByNode(simplices: Uint32Array, nodes: number) {
  const { start, corners } = incidence(simplices, nodes);
  const first = start.lastIndexOf(0);
  const span = start.subarray(first, start.indexOf(simplices.length) + 1);
  const starts = new Uint32Array(1 + span.length);
  starts[0] = first;
  starts.set(span, 1);
  return { starts, corners };
}

/** For each point its weight, then its coordinates. */
export function packRule({ count, points, weights }: Rule): Float32Array {
  const n = points.length / count;
  return Float32Array.from([...weights].flatMap((weight, q) => [weight, ...points.subarray(q * n, (q + 1) * n)]));
}

/** What brings a term's integral from lengths in the given unit back to true ones. */
function scaleOf({ form, patch }: Run, term: Term, unit: number, weight: Weight): number {
  const [{ u = [], v }] = productsOf(term, form.mesh.dim);
  return unit ** (patch.dimension - u.length - v.length) / weight(term);
}

/**
 * The coefficients one after another, behind `head`, each with `places` values a simplex where it varies inside them.
 * Also, for each, its offset and its strides by simplex and by place.
 */
function packCoefficients(
  { first, count }: Run,
  terms: Term[],
  head: Float32Array,
  places: number,
  reader: (term: Term) => (s: number, place: number) => number,
) {
  const strides = terms.map(({ coefficient: { at } }) => (at === "constant" ? 0 : at === "simplex" ? 1 : places));
  const data = new Float32Array(strides.reduce((sum, stride) => sum + (stride * count || 1), head.length));
  data.set(head);
  let offset = head.length;
  const layouts = terms.map((term, t) => {
    const stride = strides[t];
    const layout = [offset, stride, Number(stride > 1)];
    const read = reader(term);
    for (let s = 0; s < (stride ? count : 1); s++)
      for (let i = 0; i < (stride || 1); i++) data[offset++] = read(first + s, i);
    return layout;
  });
  return { data, layouts };
}

/** The `terms` and `data` of shaders/closed-form.wgsl. */
export function packClosedForm(run: Run, terms: Term[], unit: number, weight: Weight) {
  const n = run.patch.dimension + 1;
  const { data, layouts } = packCoefficients(run, terms, new Float32Array(), n, (term) => {
    const scale = scaleOf(run, term, unit, weight);
    return (s, i) => scale * valueAt(term.coefficient, run.patch.simplices, n, s, i);
  });
  const words = terms.flatMap(({ kind, row, column, p, q }, t) => [
    KINDS.indexOf(kind),
    row,
    column,
    p,
    q,
    ...layouts[t],
  ]);
  return { terms: Uint32Array.from(words), data };
}

/** The `terms` and `data` of shaders/quadrature.wgsl, where a term is one product. */
export function packProducts(run: Run, terms: Term[], rule: Rule, unit: number, weight: Weight) {
  const { mesh, spaces } = run.form;
  const { data, layouts } = packCoefficients(run, terms, packRule(rule), rule.count, (term) => {
    const scale = (productsOf(term, mesh.dim)[0].sign ?? 1) * scaleOf(run, term, unit, weight);
    return (s, q) => scale * valueAtPoint(term.coefficient, run.patch, s, rule, q);
  });
  const operand = (component: number, axes: Derivative = []) => [
    component,
    spaces[component].degree,
    axes.length,
    axes[0] ?? 0,
    axes[1] ?? 0,
  ];
  const words = terms.flatMap((term, t) =>
    productsOf(term, mesh.dim).flatMap(({ u, v }) => [
      ...operand(term.row, v),
      ...operand(term.column, u),
      ...layouts[t],
    ]),
  );
  return { terms: Uint32Array.from(words), data };
}
