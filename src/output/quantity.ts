import { treeOf } from "../expression/parse.ts";
import { type Expression, namesIn } from "../expression/tree.ts";
import { type Mesh, range, simplexCount } from "../mesh/mesh.ts";
import { onCells, stepOf } from "../problem/physics.ts";
import type { Problem } from "../problem/schema.ts";
import { equationIndices, hasNode, type Solved, statementOf, topDimension } from "../problem/step.ts";
import { Holders, normalAxis, normalNames } from "../space/holders.ts";
import { type Spots, type Support, supportOf } from "../space/support.ts";
import { VfemError } from "../support/errors.ts";
import { Probe, type Settler } from "./probe.ts";
import { Vocabulary } from "./vocabulary.ts";

/** The mean of the finite values that are `each` apart in a list, for each owner. */
function meanByOwner(values: Float64Array, owners: Uint32Array, count: number, each: number): Float64Array {
  const sums = new Float64Array(count * each);
  const counts = new Float64Array(sums.length);
  for (let spot = 0; spot < values.length; spot++) {
    if (Number.isNaN(values[spot])) continue;
    const to = owners[Math.floor(spot / each)] * each + (spot % each);
    sums[to] += values[spot];
    counts[to]++;
  }
  return sums.map((sum, to) => sum / counts[to]);
}

/** For spots that are all one point, seen from the cells that hold it. */
const atOnePoint: Settler = (inCells, spots) => {
  const [mean] = meanByOwner(inCells(spots), new Uint32Array(spots.members.length), 1, 1);
  return new Float64Array(spots.members.length).fill(mean);
};

/** An expression of a solution, and where in the mesh it has values. */
export class Quantity {
  /** Whether it uses the outward normal. */
  readonly usesNormal: boolean;
  /** The highest dimension in which all its fields have an equation. Derivatives are taken there. */
  readonly dimension: number;
  private readonly problem: Problem;
  private readonly solved: Solved;
  private readonly source: string | number;
  private readonly fields: string[];
  private readonly normals: string[];

  /** Refuses an expression that does not fit the problem. It reads no field's values. */
  constructor(problem: Problem, solved: Solved, source: string | number) {
    const { mesh } = solved;
    this.problem = problem;
    this.solved = solved;
    this.source = source;
    const taken = [problem.parameters, problem.definitions, solved.fields].flatMap((names) => Object.keys(names ?? {}));
    this.normals = normalNames(mesh.dim).filter((name) => !taken.includes(name));
    const probe = new Probe(problem, solved);
    const { variables } = probe.compile(this.expand(probe, () => new Float64Array()));
    const used = new Set([...variables, ...namesIn(treeOf(source))].map((name) => name.replace(/^#+|\/.*/g, "")));
    this.fields = Object.keys(solved.fields).filter((name) => used.has(name));
    this.usesNormal = this.normals.some((name) => used.has(name));
    this.dimension = Math.min(mesh.d, ...this.statements("none").map(topDimension));
  }

  get mesh(): Mesh {
    return this.solved.mesh;
  }

  /** Those of some simplices, or of all of a dimension, on which every field that it uses has values. */
  within(dimension: number, members = range(0, simplexCount(this.mesh, dimension))): Support {
    const { mesh, fields } = this.solved;
    const gapped = this.fields.map((name) => fields[name]).filter((values) => values.includes(Number.NaN));
    const missing = (node: number) => gapped.some((values) => Number.isNaN(values[node]));
    // A region with no equation has no values, even where it is one cell thick and all its nodes have.
    const equations = dimension === mesh.d ? this.statements("all").map((one) => equationIndices(one, dimension)) : [];
    const valued = (s: number) =>
      equations.every((equationOf) => equationOf[s] >= 0) &&
      !(gapped.length > 0 && hasNode(mesh, { dimension }, s, missing));
    return supportOf(mesh, dimension, members.filter(valued));
  }

  /** The means to evaluate it on a support. On a part of lower dimension, derivatives are those of the cells beside it. */
  on(support: Support, dimension = this.dimension): { probe: Probe; expression: Expression } {
    const { problem, solved, mesh } = this;
    const probe = new Probe(problem, solved, Math.max(dimension, support.dimension));
    if (this.usesNormal && support.dimension !== dimension - 1)
      throw new VfemError("input", "Only a boundary has a normal.");
    if (support.dimension >= dimension) return { probe, expression: this.expand(probe) };
    const holders = new Holders(mesh, support, dimension, [this.within(dimension)]);
    if (this.usesNormal) holders.checkNormals(support.members);
    const faces = new WeakMap<Spots, Spots>();
    probe.settler = (inCells, spots) => {
      const lifted = holders.lift(spots);
      faces.set(lifted, spots);
      return meanByOwner(inCells(lifted), lifted.owners, spots.members.length, spots.each);
    };
    return { probe, expression: this.expand(probe, (spots, axis) => holders.normal(faces.get(spots) ?? spots, axis)) };
  }

  /** Its value at one point, given as a spot of each simplex that holds it. */
  at(spots: Spots): number {
    if (this.usesNormal) throw new VfemError("input", "A point has no normal. Integrate over a boundary instead.");
    const probe = new Probe(this.problem, this.solved, spots.dimension);
    probe.settler = atOnePoint;
    const program = probe.compile(this.expand(probe));
    return atOnePoint(() => probe.evaluate([program], spots)[0], spots)[0];
  }

  private expand(probe: Probe, normal?: (spots: Spots, axis: number) => Float64Array): Expression {
    const { problem, solved, normals } = this;
    for (const name of normal ? normals : [])
      probe.define(name, (spots) => normal?.(spots, normalAxis(name)) as Float64Array);
    const vocabulary = new Vocabulary(problem, Object.keys(solved.fields), solved.mesh.dim, probe, normals);
    return vocabulary.scalar(treeOf(this.source));
  }

  /** Those of its fields' steps whose equations all hold on cells, or of which none does. */
  private statements(which: "all" | "none") {
    const { problem, mesh } = this;
    const steps = new Set(this.fields.flatMap((name) => stepOf(problem, name) ?? []));
    return [...steps]
      .filter((step) => onCells(step, mesh) === which)
      .map((step) => statementOf(problem, problem.steps.indexOf(step), { mesh, fields: this.solved.fields }));
  }
}
