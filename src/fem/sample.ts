import { type Coefficient, sampleCount, tabulate, valueAt } from "../assembly/coefficient.ts";
import { compile } from "../expression/compile.ts";
import { evaluate } from "../expression/evaluate.ts";
import { type Mesh, nodeCount, simplexCount } from "../mesh/mesh.ts";
import { meshWithNodes, onNodesOf } from "../mesh/quadratic/quadratic.ts";
import { maxAbs } from "../solver/vectors.ts";
import { Field, spotsIn } from "../space/field.ts";
import { type Holders, normalNames } from "../space/holders.ts";
import type { Rule } from "../space/quadrature.ts";
import { distinctNodes, type Spots, type Support } from "../space/support.ts";
import { at, VfemError } from "../support/errors.ts";
import { LIMITS } from "../support/limits.ts";
import { plural } from "../support/words.ts";
import type { Datum, Formula, Names, Source } from "./datum.ts";
import { refuseNonFinite } from "./non-finite.ts";
import { Variables } from "./variables.ts";

export interface Sampling {
  /** Evaluate at its points. With none, at the corners. */
  rule?: Rule;
  /** What the support's facets bound. Without it, expressions do not know the normal. */
  holders?: () => Holders;
}

/** Quadrature points are evaluated about this many at a time, so that their coordinates take little room. */
const POINTS_AT_A_TIME = 8192;

function gather(values: ArrayLike<number>, indices: Uint32Array): Float64Array {
  const gathered = new Float64Array(indices.length);
  for (let k = 0; k < indices.length; k++) gathered[k] = values[indices[k]];
  return gathered;
}

const miscount = (values: ArrayLike<number>, count: number, one: string, many?: string) =>
  new VfemError("input", `There are ${plural(values.length, "value")} for ${plural(count, one, many)}.`);

/** Evaluates data on one support, and on it alone: a datum may be undefined elsewhere, and may jump at its edge. */
export class Sampler {
  private readonly mesh: Mesh;
  private readonly names: Names;
  private readonly support: Support;
  private readonly sampling: Sampling;
  private readonly known = new Map<Source | Datum, Coefficient>();
  private readonly computed = new Map<Source, Coefficient>();
  private readonly variables: Variables;

  constructor(mesh: Mesh, names: Names, support: Support, sampling: Sampling = {}) {
    this.mesh = mesh;
    this.names = names;
    this.support = support;
    this.sampling = sampling;
    this.variables = new Variables(mesh, names, sampling.holders);
  }

  /** Works out the formulas among these sources in one pass, so that they share the values of fields and derivatives. */
  computeTogether(sources: Source[]): void {
    const { rule } = this.sampling;
    const formulas = sources.filter((source) => "compute" in source);
    if (!rule || formulas.length === 0) return;
    const found = at(formulas[0].path, () =>
      this.atPoints(rule, (spots) => {
        const samples = this.variables.at(spots);
        return formulas.map(({ compute }) => compute(samples));
      }),
    );
    for (const [k, coefficient] of found.entries()) this.computed.set(formulas[k], coefficient);
  }

  /** The source's values, all of them finite. */
  sample(source: Source): Coefficient {
    const key = "datum" in source ? source.datum : source;
    const coefficient =
      this.known.get(key) ??
      at(source.path, () => {
        const found = this.computed.get(source) ?? this.valuesOf(source);
        refuseNonFinite({ mesh: this.mesh, support: this.support, fields: this.names.fields }, source, found);
        return found;
      });
    this.known.set(key, coefficient);
    return coefficient;
  }

  private valuesOf(source: Source): Coefficient {
    if ("datum" in source) return this.evaluate(source.datum);
    return "compute" in source ? this.varying(source.compute, true) : this.combine(source.of, source.formula);
  }

  private evaluate(datum: Datum): Coefficient {
    if (typeof datum === "number") return { at: "constant", values: Float64Array.of(datum) };
    if (typeof datum === "string") return this.expression(datum);
    if (typeof datum === "function") {
      return this.varying(({ count, dim, points, nodes }) =>
        new Float64Array(count).map((_, s) => {
          const place = nodes ? nodes[s] : s;
          return datum(...points.subarray(place * dim, (place + 1) * dim));
        }),
      );
    }
    const given = datum instanceof Float64Array ? { nodes: datum } : Object(datum);
    if (given.nodes) return this.nodal(Float64Array.from(given.nodes));
    if (given.cells) return this.bySimplex(given.cells);
    throw new VfemError("input", "A datum is a number, an expression, a function, a Float64Array, {nodes} or {cells}.");
  }

  private nodal(values: Float64Array): Coefficient {
    const { mesh, sampling } = this;
    if (!meshWithNodes(mesh, values.length)) throw miscount(values, nodeCount(mesh), "node");
    if (sampling.rule) return this.atPoints(sampling.rule, (spots) => [new Field(mesh, values).at(spots)])[0];
    return { at: "node", values: onNodesOf(mesh, values) };
  }

  private bySimplex(values: ArrayLike<number>): Coefficient {
    const { mesh, support } = this;
    const k = support.dimension;
    if (values.length === simplexCount(mesh, k)) return { at: "simplex", values: gather(values, support.members) };
    const [one, many] = k === mesh.d ? ["cell"] : [`labelled ${k}-simplex`, `labelled ${k}-simplices`];
    throw miscount(values, simplexCount(mesh, k), one, many);
  }

  private expression(text: string): Coefficient {
    const { dim } = this.mesh;
    const { fields = {}, ...scope } = this.names;
    const variables = [...Object.keys(fields), ...(this.sampling.holders ? normalNames(dim) : [])];
    const program = compile(text, { ...scope, dim, variables });
    if (program.constant !== undefined) return { at: "constant", values: Float64Array.of(program.constant) };
    const usesNormal = program.variables.some((name) => !Object.hasOwn(fields, name));
    return this.varying((samples) => evaluate(program, { ...samples, hasty: true }), usesNormal);
  }

  /** `jumps` if the formula may differ between simplices at a node, as the normal and derivatives do. */
  private varying(formula: Formula, jumps = false): Coefficient {
    const { mesh, support, sampling } = this;
    const { dim } = mesh;
    if (sampling.rule) return this.atPoints(sampling.rule, (spots) => [formula(this.variables.at(spots))])[0];
    if (jumps) return { at: "corner", values: formula(this.variables.at(spotsIn(support.dimension, support.members))) };
    return this.atNodes((nodes) => {
      const variable = (name: string) => gather(onNodesOf(mesh, (this.variables.field(name) as Field).values), nodes);
      return formula({ count: nodes.length, dim, points: mesh.points, nodes, variable });
    });
  }

  private atPoints(rule: Rule, valuesAt: (spots: Spots) => Float64Array[]): Coefficient[] {
    const { dimension, members } = this.support;
    if (members.length * rule.count > LIMITS.quadraturePoints) {
      const counts = `${plural(members.length * rule.count, "quadrature point")}; the limit is ${plural(LIMITS.quadraturePoints, "point")}`;
      throw new VfemError(
        "limit",
        `This datum would be evaluated at ${counts}. Use a coarser mesh, or interpolated data.`,
      );
    }
    const tables: Float64Array[] = [];
    const batch = Math.ceil(POINTS_AT_A_TIME / rule.count);
    for (let first = 0; first === 0 || first < members.length; first += batch) {
      for (const [k, values] of valuesAt(spotsIn(dimension, members.subarray(first, first + batch), rule)).entries()) {
        tables[k] ??= new Float64Array(members.length * rule.count);
        tables[k].set(values, first * rule.count);
      }
    }
    return tables.map((values) => ({ at: "point", rule, values }));
  }

  /** A small support is evaluated at its corners; a large one once at each node. */
  private atNodes(valuesAt: (nodes: Uint32Array) => Float64Array): Coefficient {
    const { simplices } = this.support;
    const count = nodeCount(this.mesh);
    if (simplices.length < count) return { at: "corner", values: valuesAt(simplices) };
    const nodes = distinctNodes(simplices, count);
    const found = valuesAt(nodes);
    if (found.length === count) return { at: "node", values: found };
    const values = new Float64Array(count);
    for (let k = 0; k < found.length; k++) values[nodes[k]] = found[k];
    return { at: "node", values };
  }

  private combine(sources: [Source, Source], formula: (a: number, b: number) => number): Coefficient {
    const { support } = this;
    const [a, b] = sources.map((source) => this.sample(source));
    if (a.at === "constant" && b.at === "constant")
      return { at: "constant", values: a.values.map((x) => formula(x, b.values[0])) };
    if ([a, b].every(({ at }) => at === "constant" || at === "node")) {
      const [aStep, bStep] = [Number(a.at === "node"), Number(b.at === "node")];
      const values = new Float64Array(nodeCount(this.mesh));
      for (let i = 0; i < values.length; i++) values[i] = formula(a.values[i * aStep], b.values[i * bStep]);
      // Off the support the inputs are 0, where the formula may have no value.
      if (Number.isFinite(maxAbs(values))) return { at: "node", values };
    }
    const like = a.at === "point" ? a : b;
    const n = sampleCount(like, support);
    return tabulate(like, support, (s, i) =>
      formula(valueAt(a, support.simplices, n, s, i), valueAt(b, support.simplices, n, s, i)),
    );
  }
}
