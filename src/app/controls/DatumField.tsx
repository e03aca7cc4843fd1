import { useMemo } from "react";
import { compile } from "../../expression/compile.ts";
import { coefficientOf } from "../../pde/law.ts";
import { splitDatum } from "../../problem/complex/real-problem.ts";
import { scopeOf } from "../../problem/scope.ts";
import { needsCalculus } from "../../problem/symbolic.ts";
import { normalNames } from "../../space/holders.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import { LIMITS } from "../../support/limits.ts";
import { type Datum, readNumber } from "../model/data.ts";
import { getIn, startsWith } from "../model/paths.ts";
import { useMesh } from "../state/solution.ts";
import { editAt, useProblem } from "../state/work.ts";
import { Entry } from "./Entry.tsx";
import { SliderOffer } from "./SliderOffer.tsx";

interface Props {
  label: string;
  path: Path;
  /** By default the value at `path` is shown and set. */
  value?: Datum;
  /** Gets undefined from an empty field. */
  onChange?: (datum: Datum | undefined) => void;
  /** What an empty field stands for. Without it, the value is removed. */
  empty?: Datum;
  placeholder?: string;
  /** Asks the Row for a line of its own. */
  long?: boolean;
  wraps?: boolean;
}

/** A number or an expression. Mistakes of spelling show at once; the solver finds those that need the mesh. */
export function DatumField({ label, path, onChange, empty, placeholder, long, wraps, ...given }: Props) {
  const problem = useProblem();
  const value = onChange ? given.value : (getIn(problem, path) as Datum | undefined);
  const { parameters, definitions, steps } = problem;
  const meshDim = useMesh()?.dim;

  const thrown = useMemo(() => {
    if (typeof value !== "string") return undefined;
    const others = normalNames(LIMITS.dimension);
    const attempt = (dim: number) => {
      try {
        const { parts, fields, ...real } = splitDatum({ parameters, definitions, steps }, value);
        const scope = scopeOf({ parameters, ...real });
        for (const part of parts) {
          if (needsCalculus(part, [], real.definitions))
            coefficientOf(part, { ...scope, dim, own: [], earlier: fields, others });
          else compile(part, { ...scope, dim, variables: [...fields, ...others] });
        }
      } catch (error) {
        if (error instanceof VfemError) return error;
      }
    };
    if (meshDim && needsCalculus(value, [], definitions)) return attempt(meshDim);
    // Any coordinate passes, but a message should name the usual three.
    return attempt(LIMITS.dimension) && attempt(3);
  }, [value, parameters, definitions, steps, meshDim]);
  // A mistake inside a definition stands at that definition.
  const mistake = thrown?.details.path && !startsWith(path, thrown.details.path) ? undefined : thrown;

  return (
    <Entry
      className={long ? "code long" : "code"}
      wraps={wraps}
      label={label}
      path={path}
      value={value}
      empty={empty}
      placeholder={placeholder ?? String(empty ?? 0)}
      read={(text) => ({ value: text.trim() === "" ? undefined : (readNumber(text) ?? text) })}
      onChange={onChange ?? ((datum) => editAt(path, datum ?? empty))}
      // The names known here are only a guess, which must not be listed as fact.
      error={mistake?.reason.replace(/ Known here: .*/, "")}
      remedy={<SliderOffer name={mistake?.details.unknownName} />}
    />
  );
}
