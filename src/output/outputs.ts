import { compile } from "../expression/compile.ts";
import { evaluateConstant } from "../expression/evaluate.ts";
import { call } from "../expression/tree.ts";
import { liesOnAxis } from "../mesh/axisymmetric.ts";
import { IndexList } from "../mesh/lists.ts";
import { findPart, type Label, type Mesh, partsOf } from "../mesh/mesh.ts";
import { realProblem } from "../problem/complex/real-problem.ts";
import {
  type FluxOutput,
  isSpectral,
  type OutputSpec,
  type PointOutput,
  type SummaryOutput,
  summaryOf,
} from "../problem/output-schema.ts";
import { solveSteps, stepOf } from "../problem/physics.ts";
import { fieldsOf, type Problem } from "../problem/schema.ts";
import { scopeAt, scopeOf } from "../problem/scope.ts";
import type { Solved } from "../problem/step.ts";
import { supportOf } from "../space/support.ts";
import { at, nested, VfemError, within } from "../support/errors.ts";
import type { Pace } from "../support/pacer.ts";
import { didYouMean, formatNumber, listOf, plural, quote } from "../support/words.ts";
import { integrate } from "./adaptive/integrate.ts";
import { largest } from "./adaptive/largest.ts";
import { fluxThrough } from "./balance/flux.ts";
import { Ledgers } from "./balance/ledger.ts";
import { spotsOfPoint } from "./point.ts";
import { Quantity } from "./quantity.ts";
import { referenceScope } from "./reference.ts";
import { spectralMeter } from "./spectral.ts";

/** Outputs follow a slider, so an integrand with a jump gets a tenth of the effort that a check would spend. */
const EFFORT = { tolerance: 1e-8, extraSpots: 300_000 };
/** An integral whose estimated error is above this share gets a note. */
const DOUBTFUL = 1e-3;

interface Setting {
  problem: Problem;
  solved: Solved;
  ledgers: Ledgers;
  pace: Pace;
}

export interface Reading {
  value: number;
  note?: string;
}

/** Making it checks all that can be checked before the solve. Calling it reads the fields. */
type Meter = () => Reading | Promise<Reading>;

/** The simplices that have any of these labels, each once. With no labels, all that are labelled. */
function membersOf(mesh: Mesh, dimension: number, labels?: Label[]): Uint32Array {
  if (dimension > mesh.d) {
    throw new VfemError("input", `The mesh has parts of dimension 0 to ${mesh.d}, not ${dimension}.`, {
      path: ["dimension"],
    });
  }
  const parts =
    labels?.map((label, k) => at(["labels", k], () => findPart(mesh, dimension, label))) ?? partsOf(mesh, dimension);
  if (parts.length === 1) return parts[0].members;
  const all = new IndexList();
  for (const { members } of parts) for (const member of members) all.push(member);
  return all.toSet();
}

function pointMeter({ problem, solved }: Setting, spec: PointOutput): Meter {
  const { mesh } = solved;
  const quantity = at(["value"], () => new Quantity(problem, solved, spec.value));
  if (spec.at.length !== mesh.dim) {
    const reason = `The point has ${plural(spec.at.length, "coordinate")}, but the mesh has ${mesh.dim}.`;
    throw new VfemError("input", reason, { path: ["at"] });
  }
  const point = spec.at.map((x, k) => at(["at", k], () => evaluateConstant(x, scopeAt(problem, solved.time))));
  const cells = supportOf(mesh, mesh.d);
  const inMesh = at(["at"], () => spotsOfPoint(mesh, cells, point, "the mesh"));
  return () => {
    const support = quantity.within(quantity.dimension);
    const everywhere = support.dimension === mesh.d && support.members.length === cells.members.length;
    const where = `the part of the mesh where ${quote(String(spec.value))} has values`;
    const spots = everywhere ? inMesh : at(["at"], () => spotsOfPoint(mesh, support, point, where));
    return { value: at(["value"], () => quantity.at(spots)) };
  };
}

function summaryMeter({ problem, solved, pace }: Setting, spec: SummaryOutput): Meter {
  const [kind, source] = summaryOf(spec);
  const quantity = at([kind], () => new Quantity(problem, solved, source));
  const { labels, dimension = labels ? solved.mesh.d : quantity.dimension } = spec;
  const members = membersOf(solved.mesh, dimension, labels);
  const name = quote(String(source));
  if (kind === "mean" && liesOnAxis(solved.mesh, supportOf(solved.mesh, dimension, members).nodes))
    throw new VfemError("input", "The axis has no area to take a mean over. Use a point, or max and min.");
  return async () => {
    const support = quantity.within(dimension, members);
    if (support.members.length === 0) throw new VfemError("input", `${name} has no value there.`);
    const { probe, expression } = at([kind], () => quantity.on(support));
    if (kind === "max" || kind === "min") {
      const signed = kind === "max" ? expression : call("neg", expression);
      const { value, partial } = await largest(probe, support, probe.compile(signed), pace);
      const gap = `leaves out the places where ${name} has no value, as a root or a logarithm of a negative number has none.`;
      return { value: kind === "max" ? value : -value, note: partial ? gap : undefined };
    }
    const integrands = [expression, ...(kind === "mean" ? [1] : [])].map((g) => ({
      program: compile(g, probe.context),
      name,
    }));
    const [{ value, error, gross }, measure = { value: 1 }] = await integrate(probe, support, integrands, EFFORT, pace);
    const doubt = `is good to about ${formatNumber(error / measure.value, 1)} only: ${name} jumps inside cells, or is singular.`;
    return { value: value / measure.value, note: error > DOUBTFUL * gross ? doubt : undefined };
  };
}

function fluxMeter({ problem, solved: { mesh, time }, ledgers }: Setting, spec: FluxOutput): Meter {
  const { flux: field, labels, dimension = mesh.d - 1, region } = spec;
  const step = stepOf(problem, field);
  if (!step) {
    const known = solveSteps(problem).flatMap(fieldsOf);
    const reason = `No step solves for ${quote(field)}.${didYouMean(field, known)} A flux is that of ${listOf(known)}.`;
    throw new VfemError("input", reason, { path: ["flux"] });
  }
  const members = membersOf(mesh, dimension, labels);
  if (region !== undefined) at(["region"], () => findPart(mesh, mesh.d, region));
  const factor = at(["factor"], () => evaluateConstant(spec.factor ?? 1, scopeAt(problem, time)));
  return () => {
    const ledger = ledgers.of(problem.steps.indexOf(step), region);
    return { value: factor * fluxThrough(ledger, step.solve.indexOf(field), dimension, members) };
  };
}

/** The outputs that a formula reads. */
function namesUsed(problem: Problem, formula: string | number): string[] {
  const scope = scopeOf(problem);
  const names = Object.keys(problem.outputs ?? {});
  const twice = (name: string) =>
    Object.hasOwn(scope.parameters ?? {}, name) || Object.hasOwn(scope.definitions ?? {}, name);
  const words = String(formula).split(/[^\p{L}\d_]+/u);
  const unclear = names.find((name) => twice(name) && words.includes(name));
  if (unclear)
    throw new VfemError("input", `"${unclear}" names an output, and a parameter or a definition too. Rename one.`);
  return compile(formula, { ...scope, variables: names }).variables;
}

/** An output that reads the solution, and is no formula of the others. */
type MeasuredOutput = Exclude<OutputSpec, string | number>;

function checkReference(problem: Problem, { reference }: MeasuredOutput): void {
  if (!reference) return;
  for (const key of ["value", "when"] as const)
    at(["reference", key], () => evaluateConstant(reference[key] ?? 0, referenceScope(problem)));
}

function meterOf(setting: Setting, spec: MeasuredOutput): Meter {
  checkReference(setting.problem, spec);
  if (isSpectral(spec)) return spectralMeter(setting.problem, setting.solved, spec);
  if ("at" in spec) return pointMeter(setting, spec);
  return "flux" in spec ? fluxMeter(setting, spec) : summaryMeter(setting, spec);
}

/** Reads a problem's outputs, each once. An error names the output that it is about. */
export class Outputs {
  readonly names: string[];
  private readonly setting: Setting;
  private readonly specs: Record<string, OutputSpec>;
  private readonly readings = new Map<string, Promise<Reading>>();

  constructor(stated: Problem, solved: Solved, pace: Pace) {
    const problem = realProblem(stated);
    this.specs = problem.outputs ?? {};
    this.names = Object.keys(this.specs);
    this.setting = { problem, solved, pace, ledgers: new Ledgers(problem, solved) };
  }

  /** Refuses an output that could not be read whatever the solution. The fields need no values yet. */
  check(name: string): void {
    const spec = this.specs[name];
    within(["outputs", name], () =>
      typeof spec === "object" ? meterOf(this.setting, spec) : this.refuseCycle([name]),
    );
  }

  read(name: string): Promise<Reading> {
    const reading = this.readings.get(name) ?? this.measure(name);
    this.readings.set(name, reading);
    return reading;
  }

  private refuseCycle(chain: string[], sound = new Set<string>()): void {
    const spec = this.specs[chain[chain.length - 1]];
    if (typeof spec === "object") return;
    for (const name of namesUsed(this.setting.problem, spec).filter((name) => !sound.has(name))) {
      if (chain.includes(name))
        throw new VfemError("input", `The outputs form a cycle: ${[...chain, name].join(" → ")}.`);
      this.refuseCycle([...chain, name], sound);
      sound.add(name);
    }
  }

  private async formula(name: string, source: string | number): Promise<Reading> {
    const { problem, solved } = this.setting;
    const scope = scopeAt(problem, solved.time);
    const parameters = { ...scope.parameters };
    this.refuseCycle([name]);
    for (const used of namesUsed(problem, source)) parameters[used] = (await this.read(used)).value;
    return { value: evaluateConstant(source, { ...scope, parameters }) };
  }

  private async measure(name: string): Promise<Reading> {
    const spec = this.specs[name];
    try {
      const { value, note } = await (typeof spec === "object"
        ? meterOf(this.setting, spec)()
        : this.formula(name, spec));
      if (!Number.isFinite(value)) throw new VfemError("input", `It has no finite value: it comes out as ${value}.`);
      return { value: value + 0, note: note && `The output ${name} ${note}` };
    } catch (error) {
      const placed = error instanceof VfemError && ["outputs", "steps"].includes(String(error.details.path?.[0]));
      throw placed ? error : nested(error, ["outputs", name]);
    }
  }
}

/** Finds the mistakes in a problem's outputs before any time is spent on solving. */
export function checkOutputs(problem: Problem, mesh: Mesh, pace: Pace): void {
  if (!problem.outputs) return;
  const blank = new Float64Array(mesh.points.length / mesh.dim);
  const fields = Object.fromEntries(problem.steps.flatMap(fieldsOf).map((name) => [name, blank]));
  const outputs = new Outputs(problem, { mesh, fields }, pace);
  for (const name of outputs.names) outputs.check(name);
}
