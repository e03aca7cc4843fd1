import { expect, test } from "vitest";
import { buildMesh } from "../../problem/build-mesh.ts";
import { topicsOf } from "../../problem/topics.ts";
import { validateProblem } from "../../problem/validate.ts";
import { solveProblem } from "../../run/runner.ts";
import { BLANK_CANVAS, BLANK_SURVEY, DOMAINS } from "./domains.ts";
import { withRequested } from "./output-request.ts";
import { rectangleOf } from "./rectangle.ts";
import { SUBJECT_TEMPLATES } from "./subject-templates.ts";
import { fromTemplate, MATHEMATICAL_TEMPLATES } from "./templates.ts";

const ALL = [...SUBJECT_TEMPLATES, ...MATHEMATICAL_TEMPLATES];

const start = async (title, mesh) =>
  fromTemplate(
    ALL.find((template) => template.title === title),
    { version: 1, mesh, steps: [] },
    await buildMesh(mesh),
  );

test.each(SUBJECT_TEMPLATES.filter(({ title }) => title !== "Resonances").map(({ title }) => title))(
  "in a new problem of %s nothing acts until the user says so",
  async (title) => {
    const problem = await start(title, { ...DOMAINS.Disk, size: 0.5 });
    const { fields } = await solveProblem(problem, { backend: "cpu" });
    expect(Object.values(fields).flatMap((values) => [...values].filter((value) => value !== 0))).toEqual([]);
  },
);

test("every template makes a valid problem of a blank canvas, in its subject's words and with no source", () => {
  for (const template of ALL) {
    const problem = fromTemplate(template, { version: 1, mesh: BLANK_CANVAS, steps: [] }, BLANK_SURVEY);
    const [step] = validateProblem(problem).steps;
    expect(topicsOf(problem, problem.steps[0], 2)[0]?.subject).toBe(template.subject);
    expect(step.equations[0].f).toBeUndefined();
  }
});

test("a pipe of 2 m resonates at c/2L", async () => {
  const problem = await start("Resonances", { type: "box", cells: [20], max: [2] });
  const { outputs } = await solveProblem({ ...problem, outputs: { pitch: { frequency: 2 } } }, { backend: "cpu" });
  expect(outputs.pitch).toBeCloseTo(343 / 4, 2);
});

test("a template refuses a domain on which its equation is not the subject's", async () => {
  await expect(start("Elasticity", { type: "sphere", size: 1 })).rejects.toThrow("needs a body");
  await expect(start("Magnetostatics", { type: "box", cells: [1, 1, 1] })).rejects.toThrow("plane section");
});

test("a rectangle has as many cells at any scale", async () => {
  const [small, large] = await Promise.all(["0.0048 x 6e-3", "48×60"].map((text) => buildMesh(rectangleOf(text))));
  expect(large.points.length / small.points.length).toBeCloseTo(1, 1);
  for (const text of ["1", "1 x 0", "-1 x 2", "1 x 2 x 3", "wide x tall", "1/0 x 1"])
    expect(() => rectangleOf(text), text).toThrow("two positive numbers");
});

test("a typed line becomes the output that it asks for", () => {
  const problem = { version: 1, mesh: BLANK_CANVAS, steps: [{ solve: ["T"], equations: [{}] }] };
  const asked = (line) => withRequested(problem, line, 2).outputs;
  expect(asked(" T(0.6, -2e-3) ")).toEqual({ T_1: { value: "T", at: [0.6, -0.002] } });
  expect(asked("dx(T) at (min(L, 1), 1/3)")).toEqual({ dx_T_1: { value: "dx(T)", at: ["min(L, 1)", "1/3"] } });
  expect(asked("T - 20 at 1, 2")).toEqual({ value_1: { value: "T - 20", at: [1, 2] } });
  expect(asked("max(T)")).toEqual({ max_T: { max: "T" } });
  expect(() => asked("T")).toThrow("and then a point");
  expect(() => asked("T(1)")).toThrow("2 coordinates, not 1");
});
