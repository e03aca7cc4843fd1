import { assemble } from "../assembly/assemble.ts";
import { findPart, type Label, type Mesh, type Part, partsOf } from "../mesh/mesh.ts";
import { matchTolerance, pairingOf } from "../mesh/periodic/pairing.ts";
import { meshOfDegree } from "../mesh/quadratic/quadratic.ts";
import { at, type Path, VfemError } from "../support/errors.ts";
import { LIMITS } from "../support/limits.ts";
import { refuseUnknownChoice, refuseUnknownKeys } from "../support/options.ts";
import { didYouMean, listOf, plural } from "../support/words.ts";
import { byComponent, type Data, type Names } from "./datum.ts";
import { type Discretization, discretize } from "./discretize.ts";
import {
  type AssembledSystem,
  type AssembleOptions,
  assembleOnGpu,
  type ElementSystem,
  elementSystem,
  toSystem,
} from "./matrices.ts";
import type { PDE } from "./operator.ts";
import { PreparedSolver } from "./prepared.ts";
import { DATA_CHOICES, type DataChoice, defaultData, degreesOf, equationTerms, type Statement } from "./statement.ts";
import { type Solution, type SolveOptions, solutionOn, solveSteady } from "./steady.ts";

export type Labels = Label | readonly Label[];

/** A component's index, from 0, or its name. */
export type Component = number | string;

export interface BVPOptions extends Names {
  /** How many fields are solved for, or their names. By default, as many as the first equation's operator acts on. */
  components?: number | readonly string[];
  stabilization?: "supg";
  /** Of the elements: 1 by default, or 2, or a list with one for each component. */
  degree?: number | readonly number[];
  /** By default data are interpolated for linear elements, and taken at quadrature points for quadratic ones. */
  data?: DataChoice;
}

export interface ConditionOptions {
  /** All by default. */
  components?: Component | readonly Component[];
  /** Of the labelled parts: that of the boundary by default. */
  dimension?: number;
}

const asList = <T>(value: T | readonly T[]) => (Array.isArray(value) ? value : [value]) as readonly T[];

/** A boundary value problem on a mesh. Where nothing else is said, the boundary has zero conormal derivative. */
export class BVP {
  readonly mesh: Mesh;
  /** @internal */
  readonly statement: Statement;
  /** @internal Where in a problem file the next equation or condition comes from. */
  place: Path = [];
  private readonly solver = new PreparedSolver();
  private readonly elements: Pick<BVPOptions, "degree" | "data">;

  /** `pde` holds in every region until `setPDE` says otherwise. */
  constructor(mesh: Mesh, pde?: PDE | null, { components, stabilization, degree, data, ...names }: BVPOptions = {}) {
    refuseUnknownKeys(names, ["components", "stabilization", "degree", "data", "parameters", "definitions", "fields"]);
    refuseUnknownChoice("stabilization", stabilization, ["supg"]);
    refuseUnknownChoice("choice of data", data, DATA_CHOICES);
    this.mesh = mesh;
    this.elements = { degree, data };
    this.statement = {
      mesh,
      components: [],
      degrees: [],
      data: "interpolated",
      names,
      equations: [],
      conditions: [],
      stabilization,
    };
    if (components !== undefined) this.name(components);
    if (pde) this.setPDE(mesh.d, null, pde);
  }

  /**
   * Sets the equation on labelled parts, or with `null` on all parts of the dimension. It replaces an earlier one there.
   * An equation of a lower dimension adds its terms to the system: diffusion along an edge, or a point load.
   */
  setPDE(dimension: number, labels: Labels | null, pde: PDE): this {
    const { mesh, statement, place } = this;
    if (statement.components.length === 0) this.name(pde.operator?.components(mesh.dim) ?? asList(pde.f).length);
    const parts = this.parts(dimension, labels, "regions");
    const terms = equationTerms(pde.operator, pde.f, mesh, statement.components.length, place);
    if (terms.some(({ hoop }) => hoop)) statement.radial = true;
    statement.equations.push({ dimension, parts, terms });
    return this;
  }

  /** u = g. Where labels share a node, Dirichlet beats Robin, and the later Dirichlet condition wins. */
  setDirichlet(labels: Labels, g: Data, options: ConditionOptions = {}): this {
    const targets = this.targets(labels, options);
    const values = byComponent(g, targets.length, [...this.place, "dirichlet"]);
    this.statement.conditions.push(...targets.map((target, k) => ({ ...target, dirichlet: values[k] })));
    return this;
  }

  /** ∂u/∂n + a u = g, with the operator's conormal derivative. Expressions may use the outward normal, `nx ny nz`. */
  setRobin(labels: Labels, data: { a?: Data; g?: Data }, options: ConditionOptions = {}): this {
    refuseUnknownKeys(data, ["a", "g"]);
    const targets = this.targets(labels, options);
    const [a, g] = (["a", "g"] as const).map((key) =>
      byComponent(data[key] ?? 0, targets.length, [...this.place, "robin", key]),
    );
    this.statement.conditions.push(...targets.map((target, k) => ({ ...target, a: a[k], g: g[k] })));
    return this;
  }

  /** The two parts are translates with matching nodes, and each component has the same values on both. */
  setPeriodic(first: Label, second: Label, options: ConditionOptions = {}): this {
    const { statement, place: path } = this;
    const { mesh } = statement;
    for (const { parts, component } of this.targets([first, second], options)) {
      if (parts.length < 2) throw new VfemError("input", "A periodic condition needs two different labels.", { path });
      const pairing = at(path, () => pairingOf(mesh, parts[0], parts[1]));
      if (mesh.axisymmetric && Math.abs(pairing.shift[0]) > matchTolerance(mesh))
        throw new VfemError("input", "An axisymmetric body can be periodic only along its axis.", { path });
      statement.periodic = [...(statement.periodic ?? []), { ...pairing, parts, component, path }];
    }
    return this;
  }

  /** Solving again after a change starts from the last solution, and reuses the preconditioner where it still fits. */
  async solve(options: SolveOptions = {}): Promise<Solution> {
    return solutionOn(this.mesh, await solveSteady(() => this.discretize(), options, this.solver));
  }

  /** The matrix and the right-hand side, in f64. */
  assemble(options: AssembleOptions = {}): AssembledSystem {
    const discretization = this.discretize();
    return toSystem(assemble(discretization.form), discretization, options);
  }

  /** The same as the compute shaders assemble them, to the precision of f32. */
  async assembleOnGpu(options: AssembleOptions = {}): Promise<AssembledSystem> {
    const discretization = this.discretize();
    return toSystem(await assembleOnGpu(discretization.form), discretization, options);
  }

  /** One cell's matrix and load, without boundary terms. */
  elementMatrix(cell: number): ElementSystem {
    return elementSystem(this.discretize().form, cell);
  }

  /** @internal */
  discretize(): Discretization {
    return discretize(this.statement);
  }

  private name(components: number | readonly string[]): void {
    const m = typeof components === "number" ? components : components.length;
    if (!(Number.isInteger(m) && m >= 1 && m <= LIMITS.components)) {
      throw new VfemError("limit", `A problem has from 1 to ${plural(LIMITS.components, "component")}, not ${m}.`);
    }
    const numbered = Array.from({ length: m }, (_, a) => (m === 1 ? "u" : `u${a + 1}`));
    const { statement, elements } = this;
    statement.degrees = degreesOf(elements.degree ?? 1, m, ["degree"]);
    statement.data = elements.data ?? defaultData(statement.degrees, this.mesh.axisymmetric);
    statement.mesh = meshOfDegree(this.mesh, Math.max(...statement.degrees));
    statement.components.push(...(typeof components === "number" ? numbered : components));
  }

  private parts(dimension: number, labels: Labels | null, key: string): Part[] {
    const { mesh, place } = this;
    const refuse = (reason: string) => new VfemError("input", reason, { path: [...place, "dimension"] });
    if (!(Number.isInteger(dimension) && dimension >= 0 && dimension <= mesh.d)) {
      throw refuse(`The mesh has parts of dimension 0 to ${mesh.d}, not ${dimension}.`);
    }
    if (labels === null) {
      if (partsOf(mesh, dimension).length > 0) return partsOf(mesh, dimension);
      throw refuse(`The mesh has no labelled part of dimension ${dimension}.`);
    }
    const parts = asList(labels).map((label, k) =>
      at(place.length ? [...place, key, k] : [], () => findPart(mesh, dimension, label)),
    );
    return [...new Set(parts)];
  }

  private targets(labels: Labels, options: ConditionOptions) {
    refuseUnknownKeys(options, ["components", "dimension"]);
    const names = this.statement.components;
    if (names.length === 0)
      throw new VfemError("input", 'Set an equation, or the option "components", before any condition.');
    const { components = names, dimension = this.mesh.d - 1 } = options;
    const parts = this.parts(dimension, labels, "labels");
    return asList(components).map((given, k) => {
      const component = typeof given === "number" ? given : names.indexOf(given);
      if (names[component] !== undefined) return { dimension, parts, component };
      const known =
        typeof given === "number"
          ? `They are numbered from 0 to ${names.length - 1}.`
          : `The fields are ${listOf(names)}.`;
      const reason = `There is no component ${JSON.stringify(given)}.${didYouMean(String(given), names)} ${known}`;
      throw new VfemError("input", reason, { path: [...this.place, "components", k] });
    });
  }
}
