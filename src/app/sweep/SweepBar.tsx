import { deferred } from "../controls/deferred.tsx";
import { Guard } from "../controls/Guard.tsx";
import { useSwept } from "./swept.ts";

const SweepPanel = deferred(async () => (await import("./SweepPanel.tsx")).SweepPanel);

/** Under the picture, once a slider's Sweep button has been pressed. */
export function SweepBar() {
  const { name } = useSwept();
  return (
    <Guard what="The sweep" retryOn={name}>
      {name && <SweepPanel key={name} name={name} />}
    </Guard>
  );
}
