import { Copy } from "lucide-react";
import type { ReactNode } from "react";
import { isFigure, type Table } from "../../check/tables.ts";
import { copyText, TABLE_NOT_COPIED } from "../controls/clipboard.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { toast } from "../state/ui.ts";

interface Props {
  caption: string;
  table: Table;
  /** Whether the last row sums up the others. */
  summed?: boolean;
  /** A control at the end of a row, counted from 0 below the headings. */
  action?: (row: number) => ReactNode;
}

/** Tabs between the cells paste into a spreadsheet as columns. A quote keeps a name from being run as a formula. */
async function copy(table: Table): Promise<void> {
  const safe = (cell: string) => (/^[=+@-]/.test(cell) && !isFigure(cell) ? `'${cell}` : cell).replace(/\s/g, " ");
  const copied = await copyText(table.map((row) => `${row.map(safe).join("\t")}\n`).join(""));
  toast(copied ? "The table is copied." : TABLE_NOT_COPIED);
}

export function DataTable({ caption, table, summed, action }: Props) {
  const [head, ...rows] = table;
  const classes = head.map((_, k) => (k > 0 && rows.every((row) => isFigure(row[k])) ? "figure" : undefined));
  return (
    <div className="data-table">
      <div className="data-table-head">
        <h3>{caption}</h3>
        <IconButton icon={Copy} label={`Copy the table: ${caption}`} onClick={() => copy(table)} />
      </div>
      <table aria-label={caption} data-summed={summed}>
        <thead>
          <tr>
            {[...head.entries()].map(([k, title]) => (
              <th key={k} scope="col" className={classes[k]}>
                {title}
              </th>
            ))}
            {action && <td />}
          </tr>
        </thead>
        <tbody>
          {[...rows.entries()].map(([r, row]) => (
            <tr key={r}>
              {[...row.entries()].map(([k, cell]) => (
                <td key={k} className={classes[k]}>
                  {cell}
                </td>
              ))}
              {action && <td className="row-action">{action(r)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
