import { compile, type Scope } from "../../expression/compile.ts";
import { evaluate } from "../../expression/evaluate.ts";
import type { Expression } from "../../expression/tree.ts";
import { named } from "../../expression/tree.ts";
import { range } from "../../mesh/mesh.ts";
import { onCells, operatorOn, type Physics, stepOf } from "../../problem/physics.ts";
import type { OperatorSpec, SolveStep } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import type { Domain } from "../geometry/domain.ts";
import { memo } from "../geometry/memo.ts";
import { gather } from "../geometry/piece.ts";
import { atCentroids, gradientOf } from "./gradient.ts";
import { drawnValues, quadraticGradient } from "./true-cells.ts";

type Source = Expression | string | number;

/** Evaluates scalar expressions at the domain's nodes or at its cells, and names the arrays that they may use. */
export class Sampling {
  private readonly domain: Domain;
  private readonly scope: Scope;
  private readonly makers = new Map<string, (perCell: boolean) => Float64Array>();
  private readonly columns = new Map<string, Float64Array>();
  private readonly gradients = new Map<string, Float64Array[]>();
  private readonly numbers = new Map<string, number>();

  constructor(domain: Domain, physics: Physics, fields: Record<string, Float64Array>) {
    this.domain = domain;
    this.scope = scopeOf(physics);
    for (const name of Object.keys(fields)) this.nodal(name, () => this.confined(fields[name], stepOf(physics, name)));
  }

  /** A region with no equation has no values, even where it is one cell thick and all its nodes have. */
  private confined(values: Float64Array, step: SolveStep | undefined): Float64Array {
    const { mesh, zones, nodeZone, cellZone } = this.domain;
    const drawn = drawnValues(this.domain, values);
    if (!step || onCells(step, mesh) !== "all") return drawn;
    const bare = zones.map((regions, zone) => !operatorOn(step, mesh, regions) && cellZone.includes(zone));
    return bare.includes(true) ? drawn.map((x, node) => (bare[nodeZone[node]] ? Number.NaN : x)) : drawn;
  }

  /** Names an array, which is made when an expression first reads it. */
  define(name: string, make: (perCell: boolean) => Float64Array): Expression {
    if (!this.makers.has(name)) this.makers.set(name, make);
    return named(name);
  }

  nodal(name: string, make: () => Float64Array): Expression {
    return this.define(name, (perCell) => (perCell ? atCentroids(this.domain, this.column(name, false)) : make()));
  }

  /** The gradient of an expression's interpolant, of the degree of the result's mesh. */
  gradient(of: Expression): Expression[] {
    const id = this.nameOf(of);
    const components = (perCell: boolean) => {
      const differentiate = this.domain.source.quadratic ? quadraticGradient : gradientOf;
      const gradient = this.gradients.get(id + perCell) ?? differentiate(this.domain, this.values(of, false), perCell);
      this.gradients.set(id + perCell, gradient);
      return gradient;
    };
    return Array.from({ length: this.domain.mesh.dim }, (_, k) =>
      this.define(`${id}/${k}`, (perCell) => components(perCell)[k]),
    );
  }

  /** A datum of the step's operator, each region with its own. It has no value where `datum` gives none. */
  coefficient(step: SolveStep, datum: (operator: OperatorSpec) => string | number | undefined): Expression {
    const { mesh, zones, nodeZone, nodeCount, points } = this.domain;
    const sources = zones.map((regions) => {
      const operator = operatorOn(step, mesh, regions);
      return operator && datum(operator);
    });
    return this.nodal(this.nameFor(sources), () => {
      const values = new Float64Array(nodeCount).fill(Number.NaN);
      for (const source of new Set(sources)) {
        if (source === undefined) continue;
        const nodes = range(0, nodeCount).filter((node) => sources[nodeZone[node]] === source);
        const variable = (name: string) => gather(this.column(name, false), nodes);
        const some = evaluate(this.compile(source), { count: nodes.length, dim: mesh.dim, points, nodes, variable });
        for (let i = 0; i < nodes.length; i++) values[nodes[i]] = some[i];
      }
      return values;
    });
  }

  values(source: Source, perCell: boolean): Float64Array {
    const { dim } = this.domain.mesh;
    const program = this.compile(source);
    const last = program.instructions[program.result];
    if (last.kind === "variable") return this.column(last.name, perCell);
    const points = perCell ? atCentroids(this.domain, this.domain.points, dim) : this.domain.points;
    const variable = (name: string) => this.column(name, perCell);
    return evaluate(program, { count: points.length / dim, dim, points, variable });
  }

  private compile(source: Source) {
    const variables = [...this.makers.keys()];
    return compile(source, { ...this.scope, dim: this.domain.mesh.dim, variables });
  }

  /** A name that no user can write, the same for equal contents. */
  private nameFor(contents: unknown): string {
    const key = JSON.stringify(contents);
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return `#${this.numbers.get(key)}`;
  }

  /** Built from the names of its parts: written out, a tree with shared branches can be exponentially long. */
  private readonly nameOf: (node: Expression) => string = memo((node: Expression) =>
    this.nameFor(
      node.kind === "call"
        ? { [node.name]: node.args.map(this.nameOf) }
        : node.kind === "name"
          ? node.name
          : node.value,
    ),
  );

  private column(name: string, perCell: boolean): Float64Array {
    const key = `${name} ${perCell}`;
    const column = this.columns.get(key) ?? (this.makers.get(name)?.(perCell) as Float64Array);
    this.columns.set(key, column);
    return column;
  }
}
