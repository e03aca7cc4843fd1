import { useMemo } from "react";
import type { Setting } from "../../pde/calculus.ts";
import { lawOf } from "../../pde/law.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import { Entry } from "../controls/Entry.tsx";
import { SliderOffer } from "../controls/SliderOffer.tsx";
import { editAt, useProblem } from "../state/work.ts";
import { orMistake, settingOf } from "./typed-line.ts";

interface LineProps {
  label: string;
  text: string;
  path: Path;
  setting: Setting;
  onChange: (text: string) => void;
}

function TypedLine({ label, text, path, setting, onChange }: LineProps) {
  const read = useMemo(() => orMistake(() => lawOf(text, setting)), [text, setting]);
  const mistake = read instanceof VfemError ? read : undefined;
  return (
    <Entry
      className="code long"
      label={label}
      path={path}
      value={text}
      placeholder="-lap(u) = 1"
      read={(value) => ({ value })}
      onChange={onChange}
      error={mistake?.reason}
      remedy={<SliderOffer name={mistake?.details.unknownName} />}
    />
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
  const setting = useMemo(() => settingOf(problem, index, dim), [problem, index, dim]);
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
