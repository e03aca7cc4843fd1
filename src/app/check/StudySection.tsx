import { Play } from "lucide-react";
import { useMemo, useState } from "react";
import { theoryOf } from "../../check/orders.ts";
import { eigenvalueTable, normTable, outputTable } from "../../check/study-tables.ts";
import { orderOfScheme } from "../../check/study-time.ts";
import type { Study } from "../../check/study-types.ts";
import { limitText } from "../../check/tables.ts";
import { type Mesh, nodeCount, simplexCount } from "../../mesh/mesh.ts";
import { factorial } from "../../mesh/simplex.ts";
import { multipliersOf } from "../../problem/flow.ts";
import type { SolveStep } from "../../problem/schema.ts";
import { Notes } from "../controls/Notes.tsx";
import { Section } from "../controls/Section.tsx";
import { Select } from "../controls/Select.tsx";
import { choose, useChoices } from "./choices.ts";
import { DataTable } from "./DataTable.tsx";
import { startJob, useJob } from "./jobs.ts";
import { LogPlot } from "./LogPlot.tsx";
import { Outcome } from "./Outcome.tsx";
import { studyPlot } from "./plots.ts";
import { RunButton } from "./RunButton.tsx";
import { useSubject } from "./use-subject.ts";

/** Unknowns of the finest level: as many as make a short wait, and the most on offer. */
const [QUICK, MOST] = [120_000, 3_000_000];

function levelChoices(mesh: Mesh | undefined, fields: number) {
  const unknowns = (levels: number) =>
    mesh
      ? fields *
        Math.max(
          nodeCount(mesh),
          (simplexCount(mesh) * 2 ** (mesh.d * (mesh.quadratic ? levels : levels - 1))) / factorial(mesh.d),
        )
      : 0;
  return [2, 3, 4, 5, 6, 7]
    .map((levels) => ({ levels, unknowns: unknowns(levels) }))
    .filter(({ levels, unknowns }) => levels === 2 || unknowns <= MOST);
}

/** The mesh stays, so no level has more unknowns than another. */
const LEVELS_IN_TIME = [3, 4, 5, 6, 7].map((levels) => ({ levels, unknowns: 0 }));

function hintOf(step: SolveStep, refine: Study["refined"], theory: Study["theory"]): string {
  if (step.modes) {
    return `Halves every edge, finds the modes again, and measures how fast each eigenvalue settles. For a smooth mode, halving h divides its error by ${4 ** theory.H1}.`;
  }
  if (refine === "time") {
    return `Halves the steps on the same mesh, runs again, and measures how fast the change at the last instant falls. With this scheme, halving Δt divides it by ${2 ** orderOfScheme(step.time?.scheme)}.`;
  }
  const what = step.exact === undefined ? "change from one level to the next" : "error";
  return `Halves every edge, solves again, and measures how fast the ${what} falls. For a smooth solution, halving h divides it by ${2 ** theory.L2} in L2 and by ${2 ** theory.H1} in H1.`;
}

/** The panel has no room for a column a level, so each eigenvalue has only its value on the problem's own mesh. */
function firstAndLimit(study: Study) {
  const [[, , ...headings], ...rows] = eigenvalueTable(study, study.levels.slice(0, 1));
  return [["Mode", "On this mesh", ...headings], ...rows];
}

export function StudySection() {
  const { problem, step, mesh } = useSubject();
  const theory = theoryOf(step, mesh && multipliersOf(problem, step, mesh.dim));
  const job = useJob("study");
  const study = job.output;
  const plot = useMemo(() => {
    const data = study && studyPlot(study);
    return data && study.refined === "time" ? { ...data, xTitle: "step Δt" } : data;
  }, [study]);
  const [wanted, setWanted] = useState<Study["refined"]>("space");
  const refine = step.time ? wanted : "space";
  const choices = refine === "time" ? LEVELS_IN_TIME : levelChoices(mesh, step.solve.length);
  // With no exact solution it takes three levels to get an order.
  const usual = choices.findLast(
    ({ levels, unknowns }) =>
      levels <= (step.exact === undefined || step.modes ? 3 : 2) || (levels <= 4 && unknowns <= QUICK),
  );
  const chosen = useChoices(({ levels }) => levels);
  const levels = (choices.find((choice) => choice.levels === chosen) ?? usual ?? choices[0]).levels;
  const text = (count: number) => Number(count.toPrecision(2)).toLocaleString("en-US");
  return (
    <Section title="Convergence study">
      <p className="hint">{hintOf(step, refine, theory)}</p>
      {step.time && (
        <Select
          label="Refine"
          value={refine}
          options={[
            ["space", "In space"],
            ["time", "In time"],
          ]}
          onChange={setWanted}
        />
      )}
      <div className="launch">
        <Select
          label="Levels"
          value={levels}
          options={choices.map(({ levels, unknowns }) => [
            levels,
            `${levels} levels${unknowns ? `, ${text(unknowns)} unknowns` : ""}`,
          ])}
          onChange={(levels) => choose({ levels })}
        />
        <RunButton job="study" icon={Play} label="Run" onRun={() => startJob("study", { levels, refine })} />
      </div>
      <Outcome job={job}>
        {study?.eigenvalues && <DataTable caption="Eigenvalues" table={firstAndLimit(study)} />}
        {study &&
          Object.entries(study.outputs).map(([name, limit]) => (
            <DataTable
              key={name}
              caption={limit.limit === null ? name : `${name} = ${limitText(limit)}`}
              table={outputTable(study, [name])}
            />
          ))}
        {plot && (
          <LogPlot
            label={`Error against the ${study?.refined === "time" ? "length of the steps" : "size of the cells"}`}
            data={plot}
          />
        )}
        {study && !study.eigenvalues && (
          <DataTable
            caption={study.against === "exact" ? "Error by level" : "Change to the next level"}
            table={normTable(study)}
          />
        )}
        {job.running && <p className="hint">Solving the next level…</p>}
        <Notes notes={study?.notes ?? []} />
      </Outcome>
    </Section>
  );
}
