import { spawnSync } from "node:child_process";
import { poisson, TOLERANCE } from "../src/benchmark/problems.ts";
import { count, measure } from "./measure.ts";
import type { Row } from "./row.ts";

/** Debian's packages are installed for this Python. */
const PYTHON = process.env.VFEM_PYTHON ?? "/usr/bin/python3";
const RUNS = 3;

/** What an expert might ask of BoomerAMG in place of PETSc's defaults: sparser levels, and more iterations. */
const SPARSER = ["coarsen_type HMIS", "interp_type ext+i", "P_max 4"];
const TUNINGS = [SPARSER, [...SPARSER, "agg_nl 1"]];

const CONTESTS = [
  { cells: [1000, 1000], target: 0.9 },
  { cells: [60, 60, 60], target: 0.45 },
];

interface Timed {
  seconds: number;
  iterations: number;
  largest: number;
}

const quickest = (all: Timed[]): Timed | undefined => all.toSorted((a, b) => a.seconds - b.seconds)[0];

/** Some runs on one core, each in a new process. There are none if DOLFINx is missing. */
function runDolfinx(cells: number[], tuning: string[]): Timed[] {
  const options = tuning.map((option) => `-pc_hypre_boomeramg_${option}`).join(" ");
  const args = ["bench/hypre.py", String(TOLERANCE), options, ...cells.map(String)];
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  return Array.from({ length: RUNS }, () => spawnSync(PYTHON, args, { encoding: "utf8", env }))
    .filter(({ status }) => status === 0)
    .map(({ stdout }) => JSON.parse(stdout));
}

export async function dolfinxBench(): Promise<Row[]> {
  return CONTESTS.flatMap(({ cells, target }): Row[] => {
    const { reports, largest } = measure({ problems: [poisson(...cells)], options: { backend: "cpu" } }, RUNS);
    const [ours] = reports;
    const title = `Poisson, ${cells.join("×")} (${count(ours.unknowns)} unknowns), over DOLFINx with hypre`;
    const own = `${ours.seconds.toFixed(2)} s`;
    const theirs = quickest(runDolfinx(cells, []));
    if (!theirs) return [{ measure: title, value: `${own}; DOLFINx (python3-dolfinx) gave no result` }];
    const tuned = quickest([theirs, ...TUNINGS.flatMap((tuning) => runDolfinx(cells, tuning))]) as Timed;
    const gap = ({ largest: other }: Timed) => Math.abs(largest / other - 1);
    const against = (peer: Timed) =>
      `${(ours.seconds / peer.seconds).toFixed(2)} (${own}, ${peer.seconds.toFixed(2)} s; maxima ${gap(peer).toExponential(0)} apart)`;
    const met = ours.seconds <= target * theirs.seconds && gap(theirs) < 1e-6;
    return [
      { measure: title, value: against(theirs), target: `≤ ${target}`, met },
      { measure: "The same, with the quickest of three settings for hypre", value: against(tuned) },
    ];
  });
}
