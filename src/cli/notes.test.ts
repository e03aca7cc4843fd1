import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { scratchFolder } from "../../test/external.ts";
import { onBox } from "../../test/problems.ts";
import { solveProblem } from "../run/runner.ts";
import { command as adapt } from "./adapt.ts";
import { command as check } from "./check.ts";
import { command as freefem } from "./freefem.ts";
import { command as manufacture } from "./manufacture.ts";
import { command as solve } from "./solve.ts";
import { command as solvers } from "./solvers.ts";
import { command as study } from "./study.ts";

const scratch = scratchFolder();
afterEach(() => vi.restoreAllMocks());
copyFileSync(new URL("../../test/fixtures/meshes/no-groups.msh", import.meta.url), scratch("no-groups.msh"));

const heldAt = (label, mesh = {}) => ({
  version: 1,
  mesh: { type: "file", path: "no-groups.msh", refine: 1, ...mesh },
  steps: [{ solve: ["u"], equations: [{ operator: { A: 1 }, f: 1 }], boundary: [{ labels: [label], dirichlet: 0 }] }],
});

/** What the command prints, on either stream. */
async function printed(command, problem, ...flags) {
  const lines = [];
  for (const stream of ["log", "error"]) vi.spyOn(console, stream).mockImplementation((text) => lines.push(text));
  writeFileSync(scratch("problem.json"), JSON.stringify(problem));
  await command.run([
    scratch("problem.json"),
    "--out",
    scratch(command === freefem ? "out.edp" : "out.json"),
    ...flags,
  ]);
  return lines.join("\n");
}

test.each([
  ["solve", solve, []],
  ["check", check, []],
  ["study", study, ["--levels", "2"]],
  ["adapt", adapt, []],
  ["adapt --data", adapt, ["--data"]],
  ["freefem", freefem, []],
  ["manufacture", manufacture, ["--exact", "x"]],
  ["solvers", solvers, []],
])("vfem %s gives the mesh's notes, whether it fails or not", async (_, command, flags) => {
  const text = await printed(command, heldAt(2), ...flags);
  expect(text).toContain("Mesh.SaveAll");
  expect(text).not.toContain("No warnings");
  for (const problem of [heldAt("L"), heldAt(2, { labels: [{ label: 9, of: ["L"] }] })]) {
    await expect(printed(command, problem, ...flags)).rejects.toThrow(
      /label "L"[\s\S]*\nNote on the mesh: .*Mesh\.SaveAll/,
    );
  }
});

test("the library's error has the notes apart from its reason", async () => {
  const error = await solveProblem(heldAt("L"), { readFile: async (path) => readFileSync(scratch(path)) }).catch(
    (e) => e,
  );
  expect(error.details.meshNotes).toContainEqual(expect.stringContaining("Mesh.SaveAll"));
  expect(error.reason).not.toContain("Mesh.SaveAll");
  expect(error.details.path.slice(0, 3)).toEqual(["steps", 0, "boundary"]);
});

const rod = onBox(
  [5],
  {
    equations: [{ operator: { A: "x < 0.5 ? 1 : 10" } }],
    boundary: [
      { labels: [1], dirichlet: 100 },
      { labels: [2], dirichlet: 0 },
    ],
  },
  { outputs: { heat: { flux: "u", labels: [1] } } },
);

test("unresolved data are reported with the command that mends them", async () => {
  for (const command of [solve, check, adapt]) {
    expect(await printed(command, rod)).toMatch(/The mesh does not resolve A[\s\S]*too large/);
  }
  expect(await printed(solve, rod)).toContain("steps[0].equations[0].operator.A. Run vfem adapt PROBLEM.json --data");
  await printed(adapt, rod, "--data");
  const text = await printed(check, JSON.parse(readFileSync(scratch("out.json"), "utf8")));
  expect(text).toContain("181.818");
  expect(text).toMatch(/No warnings\. .* does not show that the answer is right/);
});
