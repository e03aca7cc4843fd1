import { useMemo } from "react";
import type { Setting } from "../../pde/calculus.ts";
import { lawOf } from "../../pde/law.ts";
import { complexFields } from "../../problem/complex/real-problem.ts";
import { orMistake, settingOf } from "../../problem/equation-laws.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import { Entry } from "../controls/Entry.tsx";
import { SliderOffer } from "../controls/SliderOffer.tsx";
import { editAt, useProblem } from "../state/work.ts";

interface LineProps {
  label: string;
  text: string;
  path: Path;
  setting: Setting;
  onChange: (text: string) => void;
}

/** How many characters are shown on each side of a mistake. */
const AROUND = 14;

/** The text round a mistake, with the word or the sign at fault marked. */
function Excerpt({ text, position }: { text: string; position?: number }) {
  if (position === undefined) return null;
  const [fault = " "] = /^([\p{L}\d_]+|.)/u.exec(text.slice(position)) ?? [];
  const end = position + fault.length;
  return (
    <code className="excerpt">
      {position > AROUND && "…"}
      {text.slice(Math.max(0, position - AROUND), position)}
      <mark>{fault}</mark>
      {text.slice(end, end + AROUND)}
      {end + AROUND < text.length && "…"}
    </code>
  );
}

function TypedLine({ label, text, path, setting, onChange }: LineProps) {
  const read = useMemo(() => orMistake(() => lawOf(text, setting)), [text, setting]);
  // A line of a complex problem can be read only once it is split, so its mistakes come from the solve.
  const complex = complexFields(useProblem()).length > 0;
  const mistake = read instanceof VfemError && !complex ? read : undefined;
  return (
    <div className="stack">
      <Entry
        className="code long"
        wraps
        label={label}
        path={path}
        value={text}
        placeholder="-lap(u) = 1"
        read={(value) => ({ value })}
        onChange={onChange}
        error={mistake?.reason}
        remedy={
          <>
            {mistake && !mistake.details.path && <Excerpt text={text} position={mistake.details.position} />}
            <SliderOffer name={mistake?.details.unknownName} />
          </>
        }
      />
    </div>
  );
}

/** An equation as it stands on a blackboard: one line for each field. `path` is that of its `pde`. */
export function TypedForm({
  pde,
  index,
  path,
  dim,
}: {
  pde: string | string[];
  index: number;
  path: Path;
  dim: number;
}) {
  const problem = useProblem();
  const setting = useMemo(() => settingOf(problem, problem.steps[index], dim), [problem, index, dim]);
  const { own } = setting;
  const lines = own.map((_, row) => [pde].flat()[row] ?? "");
  return own.map((field, row) => (
    <TypedLine
      key={field}
      label={own.length > 1 ? `Equation for ${field}` : "Typed equation"}
      text={lines[row]}
      path={Array.isArray(pde) ? [...path, row] : path}
      setting={setting}
      onChange={(text) => editAt(path, own.length > 1 ? lines.with(row, text) : text)}
    />
  ));
}
