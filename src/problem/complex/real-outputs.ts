import { Splitter } from "../../expression/complex/split.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import { type OutputSpec, SUMMARIES } from "../output-schema.ts";
import { fieldsOf, type Problem } from "../schema.ts";
import { scopeOf } from "../scope.ts";
import { ComplexData } from "./data.ts";
import type { Setting } from "./real-step.ts";

type Stated = Pick<Problem, "parameters" | "definitions" | "steps" | "outputs">;

const DATA = ["value", "at", "factor", ...SUMMARIES];

/** The real field whose flux is meant. That of a complex field is complex, so one of its parts must be named. */
function fluxField(text: string, { fields, imaginaryName }: Setting, path: Path): string {
  const [, word, field = text] = /^\s*(\w+)\(\s*([^\s()]+)\s*\)\s*$/.exec(text) ?? [];
  if (!fields.includes(field)) return text;
  if (word === "real") return field;
  if (word === "imag") return imaginaryName(field);
  const reason = `The flux of ${field} is complex, and an output is real. Ask for that of real(${field}) or of imag(${field}).`;
  throw new VfemError("input", `${reason} For its size, take hypot(…) of the two outputs.`, { path });
}

/** The outputs of a problem with complex fields, each checked to be real. */
export function realOutputs(problem: Stated, setting: Setting): Record<string, OutputSpec> {
  const { parameters, definitions, steps, outputs = {} } = problem;
  const { data } = setting;
  // A formula sees no fields, and an output may have the name of one.
  const names = [...Object.keys({ ...parameters, ...definitions, ...outputs }), ...steps.flatMap(fieldsOf)];
  const formulas = new ComplexData(new Splitter(scopeOf(problem), [], names), names);
  const realOutput = (spec: OutputSpec, path: Path): OutputSpec => {
    if (typeof spec !== "object") return formulas.real(spec, path);
    const reference = spec.reference && data.realAt(spec.reference, ["value", "when"], [...path, "reference"]);
    const real = { ...data.realAt(spec, DATA, path), ...(reference && { reference }) };
    return "flux" in real ? { ...real, flux: fluxField(real.flux, setting, [...path, "flux"]) } : real;
  };
  return Object.fromEntries(Object.entries(outputs).map(([name, spec]) => [name, realOutput(spec, ["outputs", name])]));
}
