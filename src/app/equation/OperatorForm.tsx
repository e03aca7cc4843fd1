import type { ReactNode } from "react";
import type { MaterialSpec, OperatorSpec } from "../../problem/schema.ts";
import type { Path } from "../../support/errors.ts";
import { Button } from "../controls/Button.tsx";
import { Row } from "../controls/Row.tsx";
import { Select } from "../controls/Select.tsx";
import { converted, fromGrid, gridOf, materialOf } from "../model/operators.ts";
import { getIn } from "../model/paths.ts";
import { toast } from "../state/ui.ts";
import { editAt, useProblem } from "../state/work.ts";
import type { Names } from "./coefficient-names.ts";
import { MaterialForm } from "./MaterialForm.tsx";
import { OperatorGrid } from "./OperatorGrid.tsx";
import { ScalarOperatorForm } from "./ScalarOperatorForm.tsx";

const KINDS = [
  ["general", "General system"],
  ["young", "Elasticity by E and ν"],
  ["lame", "Elasticity by λ and μ"],
] as const;

const NO_LONGER_THIN =
  "λ and μ always mean plane strain. These give the thin plate's displacements, but add a stress across it, so the von Mises stress differs. Undo takes it back.";

interface Props {
  path: Path;
  dim: number;
  rows: string[];
  columns: string[];
  names?: Names;
  /** The row of the source. */
  children?: ReactNode;
}

export function OperatorForm({ path, dim, rows, columns, names, children }: Props) {
  const operator = getIn(useProblem(), path) as OperatorSpec | undefined;
  const material = materialOf(operator);
  const m = rows.length;
  const isScalar = !material && m === 1;
  const grid = gridOf(operator, m);
  const whole = Array.isArray(operator) && operator.length === m && operator.every((row) => row.length === m);

  const changeKind = (kind: (typeof KINDS)[number][0]) => {
    if (kind === "general") return editAt(path, fromGrid(grid));
    const start: MaterialSpec = material ?? { E: 1000, nu: 0.3 };
    editAt(path, { elasticity: "E" in start === (kind === "young") ? start : converted(start) });
    if (kind === "lame" && "E" in start && start.plane === "stress") toast(NO_LONGER_THIN);
  };

  return (
    <>
      {(material || (m === dim && m > 1)) && (
        <Row caption="Operator">
          <Select
            label="Kind of operator"
            value={!material ? "general" : "E" in material ? "young" : "lame"}
            options={KINDS}
            onChange={changeKind}
          />
        </Row>
      )}
      {material && <MaterialForm material={material} path={[...path, "elasticity"]} dim={dim} />}
      {isScalar && (
        <ScalarOperatorForm path={Array.isArray(operator) ? [...path, 0, 0] : path} dim={dim} names={names}>
          {children}
        </ScalarOperatorForm>
      )}
      {!material && m > 1 && whole && <OperatorGrid grid={grid} path={path} dim={dim} rows={rows} columns={columns} />}
      {!material && m > 1 && !whole && (
        <Button onClick={() => editAt(path, grid)}>
          Edit as a {m}×{m} grid of operators
        </Button>
      )}
      {!isScalar && children}
    </>
  );
}
