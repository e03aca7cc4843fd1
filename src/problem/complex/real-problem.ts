import { isReal } from "../../expression/complex/arithmetic.ts";
import { Splitter } from "../../expression/complex/split.ts";
import { treeOf } from "../../expression/parse.ts";
import type { Path } from "../../support/errors.ts";
import { LITERAL_KEYS } from "../mesh-schema.ts";
import { fieldsOf, isElastic, type Problem, type SolveStep, type Step } from "../schema.ts";
import { scopeOf } from "../scope.ts";
import { ComplexData, datumOf, mapData } from "./data.ts";
import { realOutputs } from "./real-outputs.ts";
import { realApplyStep, realStep } from "./real-step.ts";

type Stated = Pick<Problem, "parameters" | "definitions" | "steps" | "outputs">;

/** Those of the complex steps, and what an operator makes of them. */
export function complexFields({ steps }: Pick<Problem, "steps">): string[] {
  const fields: string[] = [];
  for (const step of steps)
    if ("solve" in step ? step.complex : step.to.some((name) => fields.includes(name))) fields.push(...fieldsOf(step));
  return fields;
}

/** What an output's `flux` may name. */
export const fluxNames = ({ steps }: Pick<Problem, "steps">): string[] =>
  steps.flatMap((step) => {
    if (!("solve" in step)) return [];
    return step.complex ? step.solve.flatMap((field) => [`real(${field})`, `imag(${field})`]) : step.solve;
  });

const STRESSES = ["x", "y", "z"].flatMap((i) => ["x", "y", "z"].map((j) => `sigma_${i}${j}`));

const FLOW_WORDS = ["velocity", "vorticity", "pressure"];
/** Two velocities and a pressure. */
const FEWEST_IN_FLOW = 3;

/** The stresses are complex if the last elastic step is, and the words of a flow if a complex step may be one. */
function complexWords(problem: Stated): string[] {
  const elastic = problem.steps.findLast((step): step is SolveStep => "solve" in step && isElastic(step));
  const names = namesOf(problem);
  const mayFlow = problem.steps.some(
    (step) => "solve" in step && step.complex && !isElastic(step) && step.solve.length >= FEWEST_IN_FLOW,
  );
  const words = [...(elastic?.complex ? STRESSES : []), ...(mayFlow ? FLOW_WORDS : [])];
  return words.filter((name) => !names.includes(name));
}

export const namesOf = ({ parameters, definitions, steps }: Stated) => [
  ...Object.keys({ ...parameters, ...definitions }),
  ...steps.flatMap(fieldsOf),
];

/** For the expressions of a problem, if it has a complex step. */
export function splitterOf(problem: Stated): Splitter | undefined {
  const fields = complexFields(problem);
  if (fields.length === 0) return undefined;
  return new Splitter(scopeOf(problem), [...fields, ...complexWords(problem)], namesOf(problem));
}

/** For each complex field, the name under which a result's `fields` hold its imaginary part. */
export function imaginaryNames(problem: Stated): [field: string, imaginary: string][] {
  const splitter = splitterOf(problem);
  return splitter ? complexFields(problem).map((field) => [field, splitter.imaginaryName(field)]) : [];
}

/** The same for each complex definition, which the real problem has as two. */
export function imaginaryDefinitions(problem: Stated): [name: string, imaginary: string][] {
  const splitter = splitterOf(problem);
  if (!splitter) return [];
  const names = Object.keys(problem.definitions ?? {}).filter((name) => !isReal(splitter.definition(name)));
  return names.map((name) => [name, splitter.imaginaryName(name)]);
}

/** A real step of a complex problem. It may use complex fields, as a heat source uses abs(E)^2. */
function plainStep(step: Step, data: ComplexData, path: Path): Step {
  if ("apply" in step) return data.realAt(step, ["operator", "to"], path);
  const equations = step.equations.map((equation, k) => {
    const place = [...path, "equations", k];
    const { pde } = equation;
    if (pde === undefined) return data.realAt(equation, ["operator", "f", "dt", "dtt"], place);
    const lines = [pde].flat().map((text) => data.realLine(text, [...place, "pde"]));
    return { ...equation, pde: Array.isArray(pde) ? lines : lines[0] };
  });
  const boundary = step.boundary?.map((one, k) => data.realAt(one, ["dirichlet", "robin"], [...path, "boundary", k]));
  return { ...data.realAt(step, ["exact", "initial", "initialRate"], path), equations, boundary };
}

/** Each complex definition as two real ones. */
function realDefinitions(problem: Stated, splitter: Splitter): Problem["definitions"] {
  const data = new ComplexData(splitter, namesOf(problem));
  const entries = Object.entries(problem.definitions ?? {}).flatMap(([name, datum]) => {
    const value = splitter.definition(name);
    if (isReal(value)) return [[name, data.real(datum, ["definitions", name])]];
    return [
      [name, datumOf(value.re)],
      [splitter.imaginaryName(name), datumOf(value.im)],
    ];
  });
  return Object.fromEntries(entries);
}

/** A complex definition keeps its name for its real part, so a mesh that used one would take that without a word. */
function realMesh(problem: Stated & { mesh: unknown }, data: ComplexData): unknown {
  const complex = imaginaryDefinitions(problem).map(([name]) => name);
  const isAffected = (text: string) => text.split(/[^\p{L}\p{N}_]+/u).some((word) => complex.includes(word));
  return mapData(problem.mesh, ["mesh"], (datum, path) => {
    if (typeof datum === "number" || path.some((key) => LITERAL_KEYS.has(String(key)))) return datum;
    return isAffected(datum) ? data.real(datum, path) : datum;
  });
}

function rewritten<T extends Stated>(problem: T, splitter: Splitter): T {
  const data = new ComplexData(splitter, namesOf(problem));
  const imaginaryName = (name: string) => splitter.imaginaryName(name);
  const fields = complexFields(problem);
  const definitions = realDefinitions(problem, splitter);
  const steps = problem.steps.map((stated, index) => {
    const path = ["steps", index];
    const step = data.realAt(stated, ["time", "modes", "ramp"], path);
    if (!fields.includes(fieldsOf(step)[0])) return plainStep(step, data, path);
    if ("apply" in step) return realApplyStep(step, { fields, imaginaryName, data }, path);
    return realStep(step, { fields: step.solve, imaginaryName, data }, path);
  });
  const outputs = problem.outputs && realOutputs(problem, { fields, imaginaryName, data });
  const mesh = "mesh" in problem && { mesh: realMesh(problem, data) };
  return { ...problem, ...mesh, definitions, steps, outputs };
}

/**
 * The same problem in real numbers, where each complex field and definition has become two. One with no complex step is
 * given back as it is. Whatever evaluates a problem's expressions starts with this.
 */
export function realProblem<T extends Stated>(problem: T): T {
  const splitter = splitterOf(problem);
  return splitter ? rewritten(problem, splitter) : problem;
}

/** For a form that checks one datum: its real part and its imaginary part, with the names that those may use. */
export function splitDatum(problem: Stated, text: string) {
  const splitter = splitterOf(problem);
  const fields = [...problem.steps.flatMap(fieldsOf), ...imaginaryNames(problem).map(([, name]) => name)];
  if (!splitter) return { parts: [text], definitions: problem.definitions, fields };
  const { re, im } = splitter.split(treeOf(text));
  return { parts: [re, im].map(datumOf), definitions: realDefinitions(problem, splitter), fields };
}

/** For typesetting alone, which reads an equation as it was stated: there i is a name. As 0, it leaves signs to the real parts. */
export const withImaginaryUnit = <T extends Stated>(problem: T): T =>
  complexFields(problem).length === 0 || namesOf(problem).includes("i")
    ? problem
    : { ...problem, parameters: { ...problem.parameters, i: 0 } };
