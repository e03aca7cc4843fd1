import { ChartLine } from "lucide-react";
import { IconButton } from "../controls/IconButton.tsx";
import { showSweep, useSwept } from "./swept.ts";

export function SweepButton({ name }: { name: string }) {
  const shown = useSwept((swept) => swept.name === name);
  return (
    <IconButton
      id={`sweep-${name}`}
      icon={ChartLine}
      label={`Sweep ${name}`}
      title={`Sweep: plot the outputs against ${name}`}
      aria-pressed={shown}
      onClick={() => showSweep(shown ? undefined : name)}
    />
  );
}
