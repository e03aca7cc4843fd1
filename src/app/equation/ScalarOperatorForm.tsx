import { Grid2x2, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { coordinateNames } from "../../expression/tree.ts";
import type { ScalarOperatorSpec } from "../../problem/schema.ts";
import type { Path } from "../../support/errors.ts";
import { Button } from "../controls/Button.tsx";
import { DatumField } from "../controls/DatumField.tsx";
import { DatumList } from "../controls/DatumList.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { Row } from "../controls/Row.tsx";
import { hasTerm, matrixOf, TERMS, type Term } from "../model/operators.ts";
import { getIn, setIn } from "../model/paths.ts";
import { edit, editAt, useProblem } from "../state/work.ts";
import { type Names, PLAIN } from "./coefficient-names.ts";

interface Props {
  path: Path;
  dim: number;
  /** A subject shows only the terms that it has names for, until more are used or wanted. */
  names?: Names;
  /** Rows that follow the coefficients. */
  children?: ReactNode;
}

/** The coefficients of L(u) = −div(A ∇u) + div(b u) + c·∇u + a0 u. */
export function ScalarOperatorForm({ path, dim, names = PLAIN, children }: Props) {
  const block = (getIn(useProblem(), path) ?? {}) as ScalarOperatorSpec;
  const { A } = block;
  const named = { ...PLAIN, ...names };
  const unnamed = TERMS.filter((term) => !names[term]);
  // Once shown they stay, or a row would vanish while its field is emptied to type another value.
  const [more, showMore] = useState(false);
  if (!more && unnamed.some((term) => hasTerm(block, term))) showMore(true);
  const isShown = (term: Term) => more || !unnamed.includes(term);
  const axes = coordinateNames(dim);
  const APath = [...path, "A"];
  const full = Array.isArray(A);
  const matrix = matrixOf(A, dim);
  const toggle = (
    <IconButton
      icon={Grid2x2}
      label={`${named.A === PLAIN.A ? "A" : named.A.label} is a full matrix`}
      aria-pressed={full}
      onClick={() => edit((problem) => setIn(problem, APath, full ? matrix[0][0] : matrix))}
    />
  );
  return (
    <>
      <Row
        symbol={named.A.symbol}
        caption={named.A.caption}
        columns={full ? dim : 1}
        action={(dim > 1 || full) && toggle}
      >
        {!full && <DatumField label={named.A.label} path={APath} />}
        {full &&
          axes.flatMap((row, p) =>
            axes.map((column, q) => (
              <DatumField
                key={row + column}
                label={`${named.A.label}, ${row}${column}`}
                path={[...APath, p, q]}
                value={A[p]?.[q]}
                empty={0}
                onChange={(datum = 0) =>
                  A.length === dim && A[p].length === dim
                    ? editAt([...APath, p, q], datum)
                    : editAt(APath, setIn(matrix, [p, q], datum))
                }
              />
            )),
          )}
      </Row>
      {(["b", "c"] as const).filter(isShown).map((term) => (
        <Row key={term} symbol={named[term].symbol} caption={named[term].caption} columns={dim}>
          <DatumList label={named[term].label} path={[...path, term]} names={axes} />
        </Row>
      ))}
      {isShown("a0") && (
        <Row symbol={named.a0.symbol} caption={named.a0.caption}>
          <DatumField label={named.a0.label} path={[...path, "a0"]} />
        </Row>
      )}
      {children}
      {!TERMS.every(isShown) && (
        <Button tone="link" icon={Plus} onClick={() => showMore(true)}>
          More terms
        </Button>
      )}
    </>
  );
}
