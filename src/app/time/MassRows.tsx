import { RATES } from "../../fem/statement.ts";
import type { EquationSpec } from "../../problem/schema.ts";
import type { Path } from "../../support/errors.ts";
import { DatumList } from "../controls/DatumList.tsx";
import { Row } from "../controls/Row.tsx";
import { type Names, PLAIN } from "../equation/coefficient-names.ts";

interface Props {
  equation: EquationSpec;
  fields: string[];
  path: Path;
  names?: Names;
}

/** The coefficients of an equation's derivatives in time. */
export function MassRows({ equation, fields, path, names }: Props) {
  return RATES.map((rate) => {
    const mass = equation[rate];
    const { symbol, caption, label } = names?.[rate] ?? PLAIN[rate];
    const isMatrix = Array.isArray(mass) && mass.some(Array.isArray);
    return (
      <Row key={rate} symbol={symbol} caption={caption} columns={isMatrix ? fields.length : Math.min(3, fields.length)}>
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
