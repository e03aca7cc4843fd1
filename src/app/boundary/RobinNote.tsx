import { evaluateConstant } from "../../expression/evaluate.ts";
import { orMistake } from "../../problem/equation-laws.ts";
import { scopeOf } from "../../problem/scope.ts";
import { formatNumber } from "../../support/words.ts";
import { type Datum, operand } from "../model/data.ts";
import { useProblem } from "../state/work.ts";

/** Says what Robin's data come to, as the right side is easily taken for the value outside. */
export function RobinNote({ field, a, g }: { field: string; a: Datum; g: Datum }) {
  const scope = scopeOf(useProblem());
  const outside = orMistake(() => evaluateConstant(`${operand(g)}/${operand(a)}`, scope));
  const isKnown = typeof outside === "number" && Number.isFinite(outside);
  return (
    <p className="hint">
      The right side is the coefficient <em>times</em> the outside value.
      {isKnown && ` These numbers mean that ${field} is ${formatNumber(outside, 4)} outside.`}
    </p>
  );
}
