import type { CSSProperties } from "react";
import { rest } from "../state/slide.ts";
import { endGroup } from "../state/work.ts";

interface Props {
  label: string;
  /** From 0 to `notches`. */
  notch: number;
  notches: number;
  /** What the notch stands for, for screen readers. */
  text: string;
  onChange: (notch: number) => void;
}

export function Slider({ label, notch, notches, text, onChange }: Props) {
  return (
    <input
      type="range"
      className="slider"
      aria-label={label}
      aria-valuetext={text}
      min={0}
      max={notches}
      value={notch}
      style={{ "--filled": `${(100 * notch) / notches}%` } as CSSProperties}
      onChange={({ target }) => onChange(target.valueAsNumber)}
      onPointerUp={() => {
        endGroup();
        rest();
      }}
      onBlur={rest}
    />
  );
}
