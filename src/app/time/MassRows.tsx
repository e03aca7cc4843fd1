import { RATES } from "../../fem/statement.ts";
import type { EquationSpec } from "../../problem/schema.ts";
import type { Path } from "../../support/errors.ts";
import { DatumList } from "../controls/DatumList.tsx";
import { Row } from "../controls/Row.tsx";
import { materialOf } from "../model/operators.ts";

const SYMBOLS = { dt: "\\partial_t", dtt: "\\partial_{tt}" };
const CAPTIONS = { scalar: { dt: "capacity", dtt: "inertia" }, elastic: { dt: "damping", dtt: "density" } };

/** The coefficients of an equation's derivatives in time. */
export function MassRows({ equation, fields, path }: { equation: EquationSpec; fields: string[]; path: Path }) {
  const captions = CAPTIONS[materialOf(equation.operator) ? "elastic" : "scalar"];
  return RATES.map((rate) => {
    const mass = equation[rate];
    const label = `Coefficient of ${rate}`;
    const isMatrix = Array.isArray(mass) && mass.some(Array.isArray);
    return (
      <Row
        key={rate}
        symbol={SYMBOLS[rate]}
        caption={captions[rate]}
        columns={isMatrix ? fields.length : Math.min(3, fields.length)}
      >
        {isMatrix ? (
          fields.map((field, row) => (
            <DatumList
              key={field}
              label={`${label}, row ${field}`}
              path={[...path, rate, row]}
              names={fields}
              required
            />
          ))
        ) : (
          <DatumList label={label} path={[...path, rate]} names={fields} byComponent />
        )}
      </Row>
    );
  });
}
