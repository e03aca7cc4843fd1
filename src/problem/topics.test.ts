import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { meshDimensions } from "./estimate-mesh.ts";
import { statedSubject } from "./subjects.ts";
import { topicsOf } from "./topics.ts";
import { parseProblem } from "./validate.ts";

const subjectsOf = (step, more = {}, dim = 2) =>
  topicsOf({ steps: [step], ...more }, step, dim).map(({ subject }) => subject);

/** Incompressible, with the stress 2 ε − p I, and whatever else acts on u and v. */
const incompressible = (more = () => "0") => ({
  solve: ["u", "v", "p"],
  equations: [
    {
      pde: [
        `${more("u")} - div(vector(2*dx(u) - p, dy(u) + dx(v))) = 0`,
        `${more("v")} - div(vector(dy(u) + dx(v), 2*dy(v) - p)) = 0`,
        "dx(u) + dy(v) = 0",
      ],
    },
  ],
});

test("equations that a slow flow and a solid share are neither until the subject says which", () => {
  expect(subjectsOf(incompressible())).toEqual([]);
  expect(subjectsOf(incompressible(), { subject: "flow" })).toEqual(["flow"]);
  expect(subjectsOf(incompressible(), { subject: "elasticity" })).toEqual(["elasticity"]);
  expect(subjectsOf(incompressible((w) => `dtt(${w})`))).toEqual(["elasticity"]);
  expect(subjectsOf(incompressible((w) => `u*dx(${w}) + v*dy(${w})`))).toEqual(["flow"]);
});

test("a subject lends its words only to equations of its kind", () => {
  const step = { solve: ["A"], equations: [{ operator: { A: 1 } }] };
  expect(subjectsOf(step, { subject: "magnetostatics" })).toEqual(["magnetostatics"]);
  expect(subjectsOf(step, { subject: "magnetostatics", axisymmetric: true })).toEqual([]);
  expect(subjectsOf(step, { subject: "magnetostatics" }, 3)).toEqual([]);
  expect(subjectsOf(step, { subject: "elasticity" })).toEqual([]);
  expect(subjectsOf({ ...step, solve: ["a", "b"] }, { subject: "heat" })).toEqual([]);
  expect(subjectsOf({ ...step, subject: "mathematics" }, { subject: "heat" })).toEqual([]);
});

test("every step of the gallery speaks of the subject that it states", () => {
  const files = readdirSync("public/examples").filter((file) => file.endsWith(".json"));
  for (const file of files) {
    const problem = parseProblem(readFileSync(`public/examples/${file}`));
    for (const step of problem.steps.filter((step) => "solve" in step)) {
      const stated = statedSubject(problem, step) ?? "mathematics";
      const spoken = topicsOf(problem, step, meshDimensions(problem.mesh)?.dim ?? 2).map(({ subject }) => subject);
      expect([...spoken, "mathematics"], file).toContain(stated);
    }
  }
});
