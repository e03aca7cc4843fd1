import { assemble } from "../assembly/assemble.ts";
import { sampleCount, valueAt } from "../assembly/coefficient.ts";
import type { Assembled, Form, Patch, Term } from "../assembly/form.ts";
import { dataRule } from "../assembly/passes.ts";
import { traitsOf } from "../assembly/traits.ts";
import { axisNodes, liesOnAxis } from "../mesh/axisymmetric.ts";
import { type Mesh, nodeCount, type Part, simplexCount } from "../mesh/mesh.ts";
import { takeReals } from "../solver/spare.ts";
import { ABSENT, HELD, type LinearSystem } from "../solver/system.ts";
import { isZero } from "../solver/vectors.ts";
import { Holders } from "../space/holders.ts";
import { lagrange } from "../space/lagrange.ts";
import { Space } from "../space/space.ts";
import { nodesOf, type Support, shapeElement, sizeOf, supportOf } from "../space/support.ts";
import { VfemError } from "../support/errors.ts";
import type { Source, SourceTerm } from "./datum.ts";
import { tieUnknowns } from "./periodic.ts";
import { Sampler } from "./sample.ts";
import { type Condition, isRadial, robinTerms, type Statement } from "./statement.ts";
import { streamlineTerms } from "./supg.ts";

/** A problem with all its data evaluated. */
export interface Discretization {
  form: Form;
  /** The names of the components, for messages. */
  components: string[];
  /** 1 for each node that an equation touches. */
  active: Uint8Array;
  /** HELD for each unknown with a Dirichlet value. ABSENT at nodes that are not active or not of the field's space, and for followers. */
  fixed: Uint8Array;
  prescribed: Float64Array;
}

interface Claim {
  dimension: number;
  parts: Part[];
}

/** For each claim, the simplices that it keeps: a simplex in several parts goes to the last, and so counts once. */
function share(mesh: Mesh, claims: Claim[], admits?: (dimension: number, simplex: number) => boolean): Support[] {
  // The usual case, one equation on one region, needs no sorting out.
  if (claims.length === 1 && claims[0].parts.length === 1 && !admits) {
    return [supportOf(mesh, claims[0].dimension, claims[0].parts[0].members)];
  }
  const taken: Uint8Array[] = [];
  const kept = claims.toReversed().map(({ dimension, parts }) => {
    taken[dimension] ??= new Uint8Array(simplexCount(mesh, dimension));
    const marks = taken[dimension];
    const members = new Uint32Array(parts.reduce((sum, part) => sum + part.members.length, 0));
    let count = 0;
    for (const part of parts) {
      for (let k = 0; k < part.members.length; k++) {
        const s = part.members[k];
        if (!marks[s] && (!admits || admits(dimension, s))) members[count++] = s;
        marks[s] = 1;
      }
    }
    const used = members.subarray(0, count);
    return supportOf(mesh, dimension, parts.length > 1 ? used.sort() : used);
  });
  return kept.reverse();
}

function sampleTerms(sampler: Sampler, terms: SourceTerm[]): Term[] {
  sampler.computeTogether(terms.map(({ source }) => source));
  return terms
    .map(({ source, whole: _, ...where }) => ({ ...where, coefficient: sampler.sample(source) }))
    .filter(({ coefficient }) => !isZero(coefficient.values));
}

/** One component's conditions, each without the labels on which a later one replaces it. */
function inForce(conditions: Condition[], component: number): Condition[] {
  const own = conditions.filter((condition) => condition.component === component);
  const last = new Map(own.flatMap((condition) => condition.parts.map((part) => [part, condition] as const)));
  return own.map((condition) => ({
    ...condition,
    parts: condition.parts.filter((part) => last.get(part) === condition),
  }));
}

const ruleFor = ({ mesh, data }: Statement, { dimension }: Support) =>
  data === "quadrature" ? dataRule(mesh, dimension) : undefined;

/** A source on the axis would be multiplied by its radius, 0, and so be lost without a word. */
function refuseOnAxis(mesh: Mesh, { dimension, nodes }: Support, terms: SourceTerm[]): void {
  if (dimension === mesh.d || !liesOnAxis(mesh, nodes)) return;
  const stated = terms.find(({ source }) => !("datum" in source && source.datum === 0));
  if (!stated) return;
  const reason = "This acts on the axis alone, which has no area. Spread it over a small disk or a thin core.";
  throw new VfemError("input", reason, { path: stated.source.path });
}

function equationPatches(statement: Statement, spaces: Space[]): Patch[] {
  const { mesh, names, equations, stabilization } = statement;
  return share(mesh, equations).map((support, k) => {
    const sampler = new Sampler(mesh, names, support, { rule: ruleFor(statement, support) });
    refuseOnAxis(mesh, support, equations[k].terms);
    // A hoop term has no value on the axis, so it is never interpolated.
    const inside = statement.data === "interpolated" ? equations[k].terms.filter(({ hoop }) => hoop) : [];
    const others = equations[k].terms.filter((term) => !inside.includes(term));
    const terms = sampleTerms(sampler, others);
    if (inside.length > 0) {
      const rule = dataRule(mesh, support.dimension);
      terms.push(...sampleTerms(new Sampler(mesh, names, support, { rule }), inside));
    }
    if (stabilization && support.dimension > 0) terms.push(...streamlineTerms(spaces, support, terms));
    return { ...support, origin: "equation", terms };
  });
}

function robinPatches(statement: Statement, conditions: Condition[], domain: Patch[], active: Uint8Array): Patch[] {
  const { mesh, names } = statement;
  const robins = conditions.filter((condition) => "a" in condition);
  const touched = (k: number, s: number) => nodesOf(mesh, k, s).every((node) => active[node]);
  return share(mesh, robins, touched).map((support, k) => {
    const above = support.dimension + 1;
    const bounded = domain.filter(({ dimension }) => dimension === above);
    const holders = () => new Holders(mesh, support, above, bounded);
    const sampler = new Sampler(mesh, names, support, { rule: ruleFor(statement, support), holders });
    const terms = robinTerms(robins[k]);
    if (support.dimension === 0) refuseOnAxis(mesh, support, terms);
    return { ...support, origin: "robin", terms: sampleTerms(sampler, terms) };
  });
}

/** Calls `visit` with a Dirichlet datum's value at each node of a support at which the component has an unknown. */
export function forDirichletValues(
  { mesh, names, degrees }: Statement,
  { component, dirichlet }: { component: number; dirichlet: Source },
  support: Support,
  visit: (node: number, value: number) => void,
): void {
  const element = lagrange(support.dimension, degrees[component]);
  const atNodes = { count: element.size, points: element.nodes, weights: new Float64Array(element.size) };
  const values = new Sampler(mesh, names, support, { rule: element.degree === 2 ? atNodes : undefined }).sample(
    dirichlet,
  );
  const n = sampleCount(values, support);
  const { size } = shapeElement(mesh, support.dimension);
  for (let s = 0; s < sizeOf(support); s++) {
    for (let i = 0; i < element.size; i++)
      visit(support.nodes[s * size + i], valueAt(values, support.simplices, n, s, i));
  }
}

function prescribe(
  statement: Statement,
  condition: Condition,
  { form, active, fixed, prescribed }: Discretization,
): void {
  if (!("dirichlet" in condition)) return;
  const [support] = share(statement.mesh, [condition]);
  forDirichletValues(statement, condition, support, (node, value) => {
    if (!active[node]) return;
    fixed[node * form.m + condition.component] = HELD;
    prescribed[node * form.m + condition.component] = value;
  });
}

function mark(flags: Uint8Array, nodes: Uint32Array): void {
  for (let c = 0; c < nodes.length; c++) flags[nodes[c]] = 1;
}

/** The usual domain is one list of the mesh itself, whose nodes need marking only once. */
const marked = new WeakMap<Uint32Array, Uint8Array>();

function activeNodes(mesh: Mesh, domain: Patch[]): Uint8Array {
  const known = domain.length === 1 ? marked.get(domain[0].nodes) : undefined;
  if (known?.length === nodeCount(mesh)) return known;
  const active = new Uint8Array(nodeCount(mesh));
  for (const { nodes } of domain) mark(active, nodes);
  if (domain.length === 1) marked.set(domain[0].nodes, active);
  return active;
}

function absentUnknowns(spaces: Space[], active: Uint8Array): Uint8Array {
  const m = spaces.length;
  const fixed = new Uint8Array(active.length * m);
  for (const [a, space] of spaces.entries()) {
    if (space.degree === (space.mesh.quadratic ? 2 : 1) && !active.includes(0)) continue;
    for (let i = 0; i < active.length; i++) if (!active[i] || !space.hasUnknownAt(i)) fixed[i * m + a] = ABSENT;
  }
  return fixed;
}

export function discretize(statement: Statement): Discretization {
  const { mesh, components, degrees } = statement;
  const m = components.length;
  const spaces = degrees.map((degree) => new Space(mesh, degree));
  const domain = equationPatches(statement, spaces).filter((patch) => sizeOf(patch) > 0);
  if (domain.length === 0) throw new VfemError("input", "No part of the mesh has an equation.");
  const active = activeNodes(mesh, domain);
  const fixed = absentUnknowns(spaces, active);
  const form: Form = { mesh, m, spaces, patches: [...domain] };
  const result = { form, components, active, fixed, prescribed: takeReals(fixed.length) };
  for (let component = 0; component < m; component++) {
    const conditions = inForce(statement.conditions, component);
    const robins = robinPatches(statement, conditions, domain, active);
    form.patches.push(...robins.filter((patch) => sizeOf(patch) > 0 && patch.terms.length > 0));
    for (const condition of conditions) prescribe(statement, condition, result);
  }
  for (const node of statement.radial ? axisNodes(mesh) : [])
    for (let a = 0; a < m; a++) if (isRadial(statement, a)) fixed[node * m + a] ||= HELD;
  const ties = tieUnknowns(statement, active, fixed);
  if (ties) form.ties = ties;
  return result;
}

export function systemOf(
  { form, fixed, prescribed }: Discretization,
  assembled: Assembled = assemble(form),
): LinearSystem {
  return { ...assembled, fixed, prescribed, geometry: form.mesh, traits: traitsOf(form) };
}

/** The unknowns as one field a component, with a value at every active node and NaN at the others. */
export function fieldsFrom({ form: { m, spaces, ties }, active }: Discretization, x: Float64Array): Float64Array[] {
  return spaces.map((space, a) => {
    if (m === 1 && !ties && !active.includes(0)) return space.complete(x.slice());
    const field = new Float64Array(active.length);
    for (let i = 0; i < field.length; i++)
      field[i] = active[i] ? x[(ties ? ties.leaders[i * m + a] : i) * m + a] : Number.NaN;
    return space.complete(field);
  });
}

/** The other way round. */
export function unknownsFrom({ form: { m }, fixed }: Discretization, fields: readonly Float64Array[]): Float64Array {
  const x = new Float64Array(fixed.length);
  for (let u = 0; u < x.length; u++) if (fixed[u] !== ABSENT) x[u] = fields[u % m][Math.floor(u / m)];
  return x;
}
