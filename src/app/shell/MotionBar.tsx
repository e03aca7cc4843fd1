import { deferred } from "../controls/deferred.tsx";
import { Guard } from "../controls/Guard.tsx";
import { useMotion } from "../state/motion.ts";
import { useSolution } from "../state/solution.ts";

const Player = deferred(async () => (await import("../time/Player.tsx")).Player);
const Spectrum = deferred(async () => (await import("../modes/Spectrum.tsx")).Spectrum);

/** Under the picture: the player of a run in time, or the list of modes. A steady problem has neither. */
export function MotionBar({ compact }: { compact?: boolean }) {
  const control = useMotion((motion) => motion.control);
  const hasModes = useSolution(({ picture }) => Boolean(picture?.result.modes));
  return (
    <Guard what="The player" retryOn={control}>
      {control ? <Player compact={compact} /> : hasModes && <Spectrum compact={compact} />}
    </Guard>
  );
}
