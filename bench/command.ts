import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { poisson } from "../src/benchmark/problems.ts";
import { maxAbs } from "../src/solver/vectors.ts";
import { withEquation } from "./again.ts";
import type { Row } from "./row.ts";
import { inFolder } from "./run-freefem.ts";

const CELLS = 1000;
const TARGET = 0.2;

/** The same job for FreeFEM, with its quicker solver here. It writes the values alone, where vfem adds the points. */
const SCRIPT = `mesh Th = square(${CELLS}, ${CELLS});
fespace V(Th, P1);
V u, v;
solve a(u, v, solver=UMFPACK) = int2d(Th)((1 + x*y)*(dx(u)*dx(v) + dy(u)*dy(v))) - int2d(Th)(v) + on(1, 2, 3, 4, u=0);
ofstream file("u.txt");
file.precision(16);
file << u[];
cout.precision(12);
cout << "RESULT " << u[].linfty << endl;
`;

/** The quickest of some runs of a program, from its start to its exit. */
function quickest(runs: number, cwd: string, program: string, ...args: string[]) {
  const all = Array.from({ length: runs }, () => {
    const began = performance.now();
    const { stdout, status } = spawnSync(program, args, { cwd, encoding: "utf8" });
    return { stdout, seconds: status === 0 ? (performance.now() - began) / 1000 : Infinity };
  });
  return all.toSorted((a, b) => a.seconds - b.seconds)[0];
}

/** All of `vfem solve` with no option but the output: start, mesh, solve, warnings and the result's file. */
export const commandBench = async (): Promise<Row[]> => inFolder(commandRows);

function commandRows(folder: string): Row[] {
  const problem = withEquation(poisson(CELLS, CELLS), { operator: { A: "1 + x*y" } });
  writeFileSync(join(folder, "p.json"), JSON.stringify(problem));
  writeFileSync(join(folder, "p.edp"), SCRIPT);
  const ours = quickest(3, folder, process.execPath, resolve("bin/vfem.js"), "solve", "p.json", "--out", "u.json");
  const largest = maxAbs(JSON.parse(readFileSync(join(folder, "u.json"), "utf8")).fields.u);
  const theirs = quickest(2, folder, "FreeFem++", "-nw", "-v", "0", "p.edp");
  const expected = Number(/RESULT (\S+)/.exec(theirs.stdout ?? "")?.[1]);
  const measure = `The whole of vfem solve, ${CELLS}×${CELLS} with A = 1 + x·y, over FreeFEM`;
  const own = `${ours.seconds.toFixed(2)} s`;
  if (!(expected > 0)) return [{ measure, value: `${own}; FreeFem++ gave no result` }];
  const [ratio, gap] = [ours.seconds / theirs.seconds, Math.abs(largest / expected - 1)];
  const value = `${ratio.toFixed(2)} (${own}, ${theirs.seconds.toFixed(2)} s; maxima ${gap.toExponential(0)} apart)`;
  return [{ measure, value, target: `≤ ${TARGET}`, met: ratio <= TARGET && gap < 1e-5 }];
}
