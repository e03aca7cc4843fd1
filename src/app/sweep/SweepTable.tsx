import "../check/check.css";
import { Download } from "lucide-react";
import { sweepCsv, sweepTable } from "../../check/sweep/report.ts";
import { download, fileNameOf } from "../../viewer/save/download.ts";
import { DataTable } from "../check/DataTable.tsx";
import { Button } from "../controls/Button.tsx";
import type { Curves } from "./use-sweep.ts";

/** Numbers that are out of date can be seen, dimmed, but not copied or saved. */
export function SweepTable({ curves, outdated }: { curves: Curves; outdated: boolean }) {
  const { problem, parameter } = curves;
  const save = () =>
    download(sweepCsv(curves), fileNameOf({ title: `${problem.title ?? ""} sweep ${parameter}` }, ".csv"));
  return (
    <div className="sweep-table" inert={outdated}>
      <DataTable caption={`Outputs against ${parameter}`} table={sweepTable(curves)} />
      <Button tone="link" icon={Download} onClick={save}>
        Save as CSV, with all digits
      </Button>
    </div>
  );
}
