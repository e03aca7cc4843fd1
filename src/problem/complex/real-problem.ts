import { isReal } from "../../expression/complex/arithmetic.ts";
import { Splitter } from "../../expression/complex/split.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import { type OutputSpec, SUMMARIES } from "../output-schema.ts";
import { fieldsOf, type Problem, type Step } from "../schema.ts";
import { ComplexData, datumOf } from "./data.ts";
import { realStep } from "./real-step.ts";

type Stated = Pick<Problem, "parameters" | "definitions" | "steps" | "outputs">;

const isComplex = (step: Step) => "solve" in step && step.complex;

export const complexFields = ({ steps }: Pick<Problem, "steps">): string[] => steps.filter(isComplex).flatMap(fieldsOf);

const namesOf = ({ parameters, definitions, steps }: Stated) => [
  ...Object.keys({ ...parameters, ...definitions }),
  ...steps.flatMap(fieldsOf),
];

/** For the expressions of a problem, if it has a complex step. */
export function splitterOf(problem: Stated): Splitter | undefined {
  const fields = complexFields(problem);
  return fields.length > 0 ? new Splitter(problem.definitions, fields, namesOf(problem)) : undefined;
}

/** For each complex field, the name under which a result's `fields` hold its imaginary part. */
export function imaginaryNames(problem: Stated): [field: string, imaginary: string][] {
  const splitter = splitterOf(problem);
  return splitter ? complexFields(problem).map((field) => [field, splitter.imaginaryName(field)]) : [];
}

/** The object with these keys' data checked to be real, and written without complex words. */
function withReal<T extends object>(data: ComplexData, spec: T, keys: readonly string[], path: Path): T {
  const entries = Object.entries(spec).map(([key, value]) => [
    key,
    keys.includes(key) ? data.real(value, [...path, key]) : value,
  ]);
  return Object.fromEntries(entries);
}

/** A real step of a complex problem. It may use complex fields, as a heat source uses abs(E)^2. */
function plainStep(step: Step, data: ComplexData, path: Path): Step {
  if ("apply" in step) return withReal(data, step, ["operator", "to"], path);
  const equations = step.equations.map((equation, k) => {
    const place = [...path, "equations", k];
    const { pde } = equation;
    if (pde === undefined) return withReal(data, equation, ["operator", "f", "dt", "dtt"], place);
    const lines = [pde].flat().map((text) => data.realLine(text, [...place, "pde"]));
    return { ...equation, pde: Array.isArray(pde) ? lines : lines[0] };
  });
  const boundary = step.boundary?.map((one, k) =>
    withReal(data, one, ["dirichlet", "robin"], [...path, "boundary", k]),
  );
  return { ...withReal(data, step, ["exact", "initial", "initialRate"], path), equations, boundary };
}

function rewritten<T extends Stated>(problem: T, splitter: Splitter): T {
  const data = new ComplexData(splitter, namesOf(problem));
  const imaginaryName = (name: string) => splitter.imaginaryName(name);
  const definitions = Object.entries(problem.definitions ?? {}).flatMap(([name, datum]) => {
    const value = splitter.definition(name);
    if (isReal(value)) return [[name, data.real(datum, ["definitions", name])]];
    return [
      [name, datumOf(value.re)],
      [imaginaryName(name), datumOf(value.im)],
    ];
  });
  const steps = problem.steps.map((step, index) =>
    "solve" in step && step.complex
      ? realStep(step, { fields: step.solve, imaginaryName, data }, ["steps", index])
      : plainStep(step, data, ["steps", index]),
  );
  const output = (name: string, spec: OutputSpec) =>
    typeof spec === "object" ? withReal(data, spec, ["value", ...SUMMARIES], ["outputs", name]) : spec;
  const outputs = problem.outputs && Object.entries(problem.outputs).map(([name, spec]) => [name, output(name, spec)]);
  return {
    ...problem,
    definitions: Object.fromEntries(definitions),
    steps,
    outputs: outputs && Object.fromEntries(outputs),
  };
}

/**
 * The same problem in real numbers, where each complex field and definition has become two. One with no complex step is
 * given back as it is. Whatever evaluates a problem's expressions starts with this.
 */
export function realProblem<T extends Stated>(problem: T): T {
  const splitter = splitterOf(problem);
  return splitter ? rewritten(problem, splitter) : problem;
}

/** For a tool that cannot work on the real problem in place of the user's. */
export function refuseComplex({ steps }: Pick<Problem, "steps">, tool: string): void {
  const index = steps.findIndex(isComplex);
  if (index >= 0)
    throw new VfemError("input", `${tool} cannot take a "complex" step.`, { path: ["steps", index, "complex"] });
}

/** For typesetting alone, which reads an equation as it was stated: there i is a name. As 0, it leaves signs to the real parts. */
export const withImaginaryUnit = <T extends Stated>(problem: T): T =>
  complexFields(problem).length === 0 || namesOf(problem).includes("i")
    ? problem
    : { ...problem, parameters: { ...problem.parameters, i: 0 } };
