import { readdirSync, readFileSync } from "node:fs";
import { isSteady } from "../src/problem/schema.ts";
import { isSymbolic } from "../src/problem/symbolic.ts";

const folder = new URL("../public/examples/", import.meta.url);

export const EXAMPLES = readdirSync(folder).flatMap((file) => (file.endsWith(".json") ? file.slice(0, -5) : []));

/** Those that are steady and stated by real, linear coefficients. */
export const LINEAR_EXAMPLES = EXAMPLES.filter((name) => {
  const problem = example(name);
  return problem.steps.every((step) => !step.solve || (isSteady(step) && !step.complex && !isSymbolic(step, problem)));
});

/** A problem of the gallery, with other values for some of its parameters. */
export function example(name, parameters = {}) {
  const problem = JSON.parse(readFileSync(new URL(`${name}.json`, folder), "utf8"));
  return { ...problem, parameters: { ...problem.parameters, ...parameters } };
}

/** The same at a third of its resolution. */
export function coarseExample(name) {
  const { min, value } = example(name).parameters.resolution;
  return example(name, { resolution: Math.max(min, Math.round(value / 3)) });
}
