import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { scratchFolder } from "../../test/external.ts";
import { ENDS_AT_ZERO, inTime } from "../../test/time.ts";

const scratch = scratchFolder();

const vfemSweep = (...flags) =>
  spawnSync(process.execPath, ["bin/vfem.js", "sweep", scratch("rod.json"), "--backend", "cpu", ...flags], {
    encoding: "utf8",
  });

const rowsOf = (csv) =>
  csv
    .split("\n")
    .slice(1, -1)
    .map((line) => line.split(",").map((cell) => (cell ? Number(cell) : cell)));

// u(½) = q √k / 8
beforeAll(() => {
  const rest = { parameters: { k: 1, q: 1 }, outputs: { middle: { value: "u", at: [0.5] } } };
  writeFileSync(
    scratch("rod.json"),
    JSON.stringify(inTime({ pde: "-dxx(u) = q*sqrt(k)", boundary: ENDS_AT_ZERO }, rest)),
  );
});

it("writes a row for each value, with an empty cell and a reason where one fails", () => {
  const { status, stderr } = vfemSweep("--vary", "k=-q:q:3", "--set", "q=4", "--out", scratch("rod.csv"));
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^k = -4: Not solved: .*\nk = 0: .*Solved at 2 of 3/s)]);
  const csv = readFileSync(scratch("rod.csv"), "utf8");
  expect(csv).toMatch(/^k,middle\n/);
  expect(rowsOf(csv)).toEqual([
    [-4, ""],
    [0, 0],
    [4, expect.closeTo(1, 9)],
  ]);
});

it("spaces the values by ratios, and writes to standard output", () => {
  const rows = rowsOf(vfemSweep("--vary", "k=1:1e4:3", "--log").stdout);
  expect(rows).toEqual([1, 100, 1e4].map((k) => [k, expect.closeTo(Math.sqrt(k) / 8, 9)]));
});

it.each([
  ["k=1:2", /Write NAME=FROM:TO:COUNT/],
  ["k=-2:-1:2", /No value of k gave a number/],
])("fails for --vary %s", (vary, reason) => {
  expect(vfemSweep("--vary", vary)).toMatchObject({ status: 1, stderr: expect.stringMatching(reason) });
});
