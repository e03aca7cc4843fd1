// Solves the problems of docs/benchmarks.md, and writes their numbers into it.
import { readFileSync, writeFileSync } from "node:fs";
import { buildLibraryIfStale } from "./build-library.js";
import { fail } from "./commands.js";
import { benchmark, figuresOf, knownOutputs, PAGE, rowsOf, rowText } from "./manual/benchmark-rows.js";

buildLibraryIfStale();
const { solveProblem } = await import("../dist/lib/index.js");

const lines = readFileSync(PAGE, "utf8").split("\n");
const solved = new Map();
for (const { line, name, output, words } of rowsOf(lines)) {
  if (!solved.has(name)) solved.set(name, (await solveProblem(benchmark(name), { backend: "cpu" })).outputs);
  const ours = solved.get(name)[output];
  const { value, within } = knownOutputs(name)[output];
  if (!(Math.abs(ours - value) <= within)) fail(`${output} of ${name} is ${ours}, not ${value} ± ${within}.`);
  lines[line] = rowText(words, figuresOf(value, ours));
  console.log(`${name}: ${output} = ${ours}`);
}
writeFileSync(PAGE, lines.join("\n"));
