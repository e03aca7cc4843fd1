import { tickStep } from "d3-array";
import type { ReactNode } from "react";
import { clamp, roundTo } from "../../support/numbers.ts";
import { NumberInput } from "./NumberInput.tsx";

interface Props {
  label: string;
  value: number;
  min: number;
  max: number;
  onChange(value: number): void;
  /** Controls between the label and the slider. */
  children?: ReactNode;
}

const STEPS = 200;
/** A share of a step that can only be rounding, as in the middle of a mesh that is symmetric about 0. */
const NOISE = 1e-6;

/** A slider that stops at round numbers, and a field for any other. */
export function Slider({ label, value, min, max, onChange, children }: Props) {
  const step = min < max ? tickStep(min, max, STEPS) : 1;

  return (
    <div className="viewer-slider">
      <span>{label}</span>
      {children}
      <input
        type="range"
        aria-label={label}
        aria-valuetext={String(roundTo(value, step / 100))}
        min={Math.floor(min / step + 1e-6)}
        max={Math.ceil(max / step - 1e-6)}
        value={Math.round(value / step)}
        onChange={({ target }) => onChange(clamp(roundTo(target.valueAsNumber * step, step), min, max))}
      />
      <NumberInput label={`${label}, as a number`} value={roundTo(value, step * NOISE)} onChange={onChange} />
    </div>
  );
}
