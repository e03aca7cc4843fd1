import { useEffect, useMemo, useState } from "react";
import { imaginaryNames } from "../../problem/complex/real-problem.ts";
import type { Physics } from "../../problem/physics.ts";
import type { Result } from "../../problem/result.ts";
import type { Instant, Series } from "../props.ts";

const PERIOD_MS = 2000;
/** The colour bar spans so many phases, which miss the amplitude by 2% at most. */
const PHASES = 16;

/** Each complex field times e^(−i angle). */
function turned({ fields }: Instant, pairs: [string, string][], angle: number): Instant {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const parts = pairs.flatMap(([re, im]) => [
    [re, fields[re].map((value, node) => cos * value + sin * fields[im][node])],
    [im, fields[im].map((value, node) => cos * value - sin * fields[re][node])],
  ]);
  return { fields: { ...fields, ...Object.fromEntries(parts) } };
}

/** While `wanted`, the complex fields of a steady result as they go through their period. */
export function useWave(
  physics: Physics,
  result: Result,
  wanted: boolean,
): { drawn: Instant; series: Series } | undefined {
  const [angle, setAngle] = useState(0);
  const wave = useMemo(() => {
    const pairs = wanted && result.imaginary ? imaginaryNames(physics) : [];
    if (pairs.length === 0) return undefined;
    const instants = Array.from({ length: PHASES }, (_, k) => turned(result, pairs, (2 * Math.PI * k) / PHASES));
    return { pairs, series: { id: instants, instants } };
  }, [physics, result, wanted]);
  const playing = wave !== undefined;
  useEffect(() => {
    if (!playing) return;
    let frame = requestAnimationFrame(function advance(now) {
      setAngle((2 * Math.PI * now) / PERIOD_MS);
      frame = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(frame);
  }, [playing]);
  return useMemo(
    () => wave && { drawn: turned(result, wave.pairs, angle), series: wave.series },
    [wave, result, angle],
  );
}
