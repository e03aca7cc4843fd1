import { Settings2 } from "lucide-react";
import { memo, useState } from "react";
import { nameTex } from "../../expression/tex.ts";
import type { Problem } from "../../problem/schema.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { NumberField } from "../controls/NumberField.tsx";
import { Slider } from "../controls/Slider.tsx";
import { Tex } from "../controls/Tex.tsx";
import { setIn } from "../model/paths.ts";
import { notchesOf, notchOf, type Parameter, rangeOf, valueAt } from "../model/sliders.ts";
import { slide } from "../state/slide.ts";
import { edit } from "../state/work.ts";
import { SweepButton } from "../sweep/SweepButton.tsx";
import { SliderSettings } from "./SliderSettings.tsx";

interface Props {
  name: string;
  parameter: Parameter;
  /** Leaves out the settings, for embeds. */
  compact?: boolean;
}

/** What fits in the field beside the slider. */
const CHARACTERS = 9;

export const ParameterSlider = memo(({ name, parameter, compact }: Props) => {
  const [open, setOpen] = useState(false);
  const path = ["parameters", name];
  const range = rangeOf(parameter);
  const to = (next: Parameter) => (problem: Problem) => setIn(problem, path, next);
  const move = (notch: number) => slide(to({ ...range, value: valueAt(range, notch) }), path.join("/"));
  const type = (value = range.value) =>
    edit(to(typeof parameter === "number" ? value : { ...parameter, value }), path.join("/"));
  return (
    <div className="parameter">
      <div className="parameter-line" title={range.description}>
        <Tex tex={nameTex(name)} />
        <Slider
          label={name}
          notch={notchOf(range)}
          notches={notchesOf(range)}
          text={String(range.value)}
          onChange={move}
        />
        <NumberField
          className="quiet"
          characters={CHARACTERS}
          label={`Value of ${name}`}
          path={path}
          value={range.value}
          onChange={type}
        />
        {!compact && <SweepButton name={name} />}
        {!compact && (
          <IconButton
            icon={Settings2}
            label={`Settings of ${name}`}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          />
        )}
      </div>
      {open && <SliderSettings name={name} range={range} />}
    </div>
  );
});
