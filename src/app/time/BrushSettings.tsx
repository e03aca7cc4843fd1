import type { View } from "../../problem/view-schema.ts";
import { NumberField } from "../controls/NumberField.tsx";
import { Select } from "../controls/Select.tsx";
import { Slider } from "../controls/Slider.tsx";
import { timedStep } from "../state/timed.ts";
import { patchView, useWork } from "../state/work.ts";
import type { Run } from "./run.ts";
import { paintedField, USUAL_BRUSH } from "./show.ts";

/** Radii, in half diagonals of the mesh. */
const SIZES = [0.01, 0.02, 0.03, 0.05, 0.08, 0.12, 0.18, 0.25, 0.4];

export function BrushSettings({ run, brush }: { run: Run; brush: NonNullable<View["brush"]> }) {
  const fields = timedStep(run.picture.problem)?.solve ?? [];
  const field = useWork(() => paintedField(run));
  const { value, size } = { ...USUAL_BRUSH, ...brush };
  const set = (change: typeof brush) => patchView({ brush: { ...brush, ...change } });
  return (
    <div className="player-line brush">
      <span>
        Drag <span className="brush-wordy">on the picture</span> to set
      </span>
      {fields.length > 1 ? (
        <Select
          quiet
          label="Field to paint"
          value={field}
          options={fields.map((name) => [name, name] as const)}
          onChange={(name) => set({ field: name })}
        />
      ) : (
        <span>{field}</span>
      )}
      <span>to</span>
      <NumberField label="Value to paint" value={value} onChange={(typed) => set({ value: typed })} />
      <span className="brush-size">
        <span className="brush-wordy">Size</span>
        <Slider
          label="Size of the brush"
          notch={Math.max(
            0,
            SIZES.findLastIndex((listed) => listed <= size),
          )}
          notches={SIZES.length - 1}
          text={`${Math.round(100 * size)}% of the domain across`}
          onChange={(notch) => set({ size: SIZES[notch] })}
        />
      </span>
    </div>
  );
}
