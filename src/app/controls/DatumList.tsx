import type { Path } from "../../support/errors.ts";
import { shortText } from "../../support/numbers.ts";
import { type ByComponent, componentOf, type Datum, listOfLength, withComponent } from "../model/data.ts";
import { getIn, setIn } from "../model/paths.ts";
import { edit, useProblem } from "../state/work.ts";
import { DatumField } from "./DatumField.tsx";

/** About this many characters fit in the fields of one line. */
const LINE = 25;

const lengthOf = (datum: Datum = "") => (typeof datum === "number" ? shortText(datum, Infinity) : datum).length;

interface Props {
  label: string;
  path: Path;
  /** One field for each: axes, or the components of a system. */
  names: string[];
  /** Whether the file allows one datum for all. */
  byComponent?: boolean;
  /** What an item that is left out stands for. */
  empty?: Datum;
  placeholder?: string;
  /** Whether the file must have the list, even with nothing in it. */
  required?: boolean;
}

/** The fields of a vector, for a Row. */
export function DatumList({
  label,
  path,
  names,
  byComponent,
  required,
  empty = 0,
  placeholder = String(empty),
}: Props) {
  const data = getIn(useProblem(), path) as ByComponent | undefined;
  const change = (k: number, datum: Datum | undefined) => {
    const next = byComponent
      ? withComponent(data, names.length, k, datum)
      : listOfLength(names.length, (j) => (j === k ? datum : componentOf(data, j)) ?? empty);
    // Emptying the last field that had anything in it takes the key out of the file.
    const cleared = !required && datum === undefined && [next].flat().every((item) => item === empty);
    edit((problem) => setIn(problem, path, cleared ? undefined : next), [...path, k].join("/"));
  };
  const single = byComponent && names.length === 1;
  const long = [data].flat().some((datum) => lengthOf(datum) * Math.min(4, names.length) > LINE);
  return names.map((name, k) => (
    <DatumField
      key={name}
      label={single ? label : `${label}, ${name}`}
      path={byComponent && !Array.isArray(data) ? path : [...path, k]}
      value={componentOf(data, k)}
      empty={single ? undefined : empty}
      placeholder={placeholder}
      long={long}
      onChange={(datum) => change(k, datum)}
    />
  ));
}
