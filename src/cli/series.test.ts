import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { scratchFolder } from "../../test/external.ts";
import { inTime } from "../../test/time.ts";
import { seriesFiles } from "../export/series.ts";
import { solveProblem } from "../run/runner.ts";

const scratch = scratchFolder();
const read = (name) => readFileSync(scratch(name), "utf8");

it("writes the series and the history up to where a run stops, and fails", async () => {
  const outputs = { clock: "2*t" };
  const problem = inTime({ pde: "dt(u) = sqrt(2.5 - t)", time: { to: 4, steps: 4, scheme: "bdf2" } }, { outputs });
  writeFileSync(scratch("problem.json"), JSON.stringify(problem));
  const flags = ["--backend", "cpu", "--out", scratch("a&b.pvd"), "--history", scratch("history.csv")];
  const { status, stderr } = spawnSync(process.execPath, ["bin/vfem.js", "solve", scratch("problem.json"), ...flags], {
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/3 frames so far.*cannot go on from t = 2\.5/s)]);
  expect(read("history.csv")).toBe("t,clock\n0,0\n1,2\n2,4\n");
  expect(read("a&b.pvd")).toContain('<DataSet timestep="2" part="0" file="a&#38;b-0002.vtu"/>');

  const { result } = await solveProblem(problem, { backend: "cpu", keepFrames: true }).catch((error) => error);
  const files = [...seriesFiles(result, "a&b")];
  expect(files).toHaveLength(4);
  for (const [name, text] of files) expect(read(name)).toBe(text);
});
