import type { SweepRange } from "../../check/sweep/values.ts";
import { Checkbox } from "../controls/Checkbox.tsx";
import { NumberField } from "../controls/NumberField.tsx";

/** More would not show in a plot. */
const MOST_COUNT = 500;

interface Props {
  name: string;
  range: Required<SweepRange>;
  onRange: (changes: Partial<SweepRange>) => void;
  logOutputs: boolean;
  onLogOutputs: (log: boolean) => void;
}

export function SweepSettings({ name, range, onRange, logOutputs, onLogOutputs }: Props) {
  const { from, to, count, scale } = range;
  const refuseEnd = (value: number) => scale === "log" && value <= 0 && "A logarithmic sweep stays above 0.";
  const refuseCount = (value: number) =>
    !(Number.isInteger(value) && value >= 2 && value <= MOST_COUNT) && `Enter a whole number from 2 to ${MOST_COUNT}.`;
  // A logarithmic sweep cannot start from 0, where many sliders do.
  const positive = (end: number) => (end > 0 ? end : Math.max(from, to) / 1000);
  return (
    <div className="sweep-settings">
      <div>
        From
        <NumberField
          label="Sweep from"
          value={from}
          refuse={refuseEnd}
          onChange={(x = from) => onRange({ from: x })}
          deferred
        />
        to
        <NumberField
          label="Sweep to"
          value={to}
          refuse={refuseEnd}
          onChange={(x = to) => onRange({ to: x })}
          deferred
        />
        at
        <NumberField
          label="Number of values"
          value={count}
          refuse={refuseCount}
          onChange={(x = count) => onRange({ count: x })}
          deferred
        />
        values
      </div>
      {Math.max(from, to) > 0 && (
        <Checkbox
          label={`Logarithmic in ${name}`}
          checked={scale === "log"}
          onChange={(log) =>
            onRange(log ? { scale: "log", from: positive(from), to: positive(to) } : { scale: "linear" })
          }
        />
      )}
      <Checkbox label="Logarithmic outputs" checked={logOutputs} onChange={onLogOutputs} />
    </div>
  );
}
