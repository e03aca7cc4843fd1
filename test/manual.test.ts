import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { benchmark, figuresOf, knownOutputs, numberOf, PAGE, rowsOf } from "../scripts/manual/benchmark-rows.js";
import { manualFiles } from "../scripts/manual/pages.js";
import { referenceOf } from "../src/check/tables.ts";
import { solveProblem } from "../src/index.ts";
import { example } from "./examples.ts";
import { EXERCISES } from "./exercises.ts";
import { ALL } from "./tier.ts";

const files = manualFiles();
const pages = [...files.keys()].filter((path) => path.endsWith(".html"));
const linksOf = (page) => [...files.get(page).matchAll(/ (?:href|src)="(.*?)"/g)].map(([, link]) => decodeURI(link));

function leadsSomewhere(page, link) {
  if (link.startsWith("https://") || link === "../") return true;
  const example = /^\.\.\/\?example=(.*)/.exec(link)?.[1];
  if (example) return existsSync(`public/examples/${example}.json`);
  const [path, anchor] = link.split("#");
  const target = files.get(path || page);
  return target !== undefined && (!anchor || target.includes(` id="${anchor}"`));
}

it("has no link to a missing page, heading, picture or problem", () => {
  const links = pages.flatMap((page) => linksOf(page).map((link) => [page, link]));
  expect(links.length).toBeGreaterThan(pages.length);
  expect(links.filter(([page, link]) => !leadsSomewhere(page, link)).map((pair) => pair.join(" → "))).toEqual([]);
});

it("lists every page in the README", () => {
  const listed = linksOf("index.html");
  expect(pages.filter((page) => !listed.includes(page))).toEqual([]);
});

describe("the page of exercises", () => {
  it("has a link to each", () => {
    const stored = readdirSync("public/examples/exercises").map((file) => `exercises/${file.replace(".json", "")}`);
    expect(EXERCISES.map(({ example }) => example).sort()).toEqual(stored);
  });

  it.each(EXERCISES)("has the answer of theory for $example", async ({ example: name, check }) => {
    const problem = example(name);
    await check({
      async read(output, sliders) {
        Object.assign(problem.parameters, sliders);
        return (await solveProblem(problem, { backend: "cpu" })).outputs[output];
      },
      chooseQuadratic: async () => Object.assign(problem.steps[0], { degree: 2 }),
      stabilise: async () => Object.assign(problem.steps[0], { stabilization: "supg" }),
    });
  });
});

describe("the page of benchmarks", () => {
  const rows = rowsOf(readFileSync(PAGE, "utf8").split("\n"));
  const names = readdirSync("public/examples/benchmarks").map((file) => file.replace(".json", ""));
  /** Each takes seconds. */
  const SLOW = ["cavity", "cylinder", "heated-cavity", "taylor-green", "nafems-le10", "drum", "l-shape", "membrane"];

  it("has a row for every known value", () => {
    const known = names.flatMap((name) => Object.keys(knownOutputs(name)).map((output) => `${name} ${output}`));
    expect(rows.map(({ name, output }) => `${name} ${output}`).sort()).toEqual(known.sort());
  });

  it("quotes the known values, as the problems themselves do", () => {
    for (const { name, output, figures } of rows) {
      const { value } = knownOutputs(name)[output];
      const problem = benchmark(name);
      expect(figures.known).toBe(figuresOf(value, value).known);
      // A formula cannot carry a reference.
      if (typeof problem.outputs[output] === "object") expect(referenceOf(problem, output)?.value).toBe(value);
    }
  });

  it.each(names.filter((name) => ALL || !SLOW.includes(name)))("gives what %s gives today", async (name) => {
    const { outputs } = await solveProblem(benchmark(name), { backend: "cpu" });
    for (const { output, figures } of rows.filter((row) => row.name === name)) {
      const { value, within } = knownOutputs(name)[output];
      expect(Math.abs(outputs[output] - value)).toBeLessThanOrEqual(within);
      // The page has six digits, of which the last may round either way.
      const gap = Math.abs(numberOf(figures.ours) - outputs[output]);
      expect(gap, `${output} has changed: run "npm run benchmarks"`).toBeLessThanOrEqual(1e-5 * Math.abs(value));
    }
  });
});
