import { useEffect } from "react";
import type { Format } from "../../viewer/props.ts";
import { useMotion } from "../state/motion.ts";

/** Every mode is shown with this period, in seconds, whatever its frequency. */
const PERIOD_S = 2;
/** A mode is never drawn as nothing at all, or its nodal lines would blink. */
const LEAST_SWING = 0.02;
const FILM_FRAMES = 60;

let filming = false;

function swingTo(turns: number): void {
  const cosine = Math.cos(2 * Math.PI * turns);
  useMotion.setState({ swing: (cosine < 0 ? -1 : 1) * Math.max(LEAST_SWING, Math.abs(cosine)) });
}

/** While `moving`, swings the mode on show. At rest it has its full size. */
export function useVibration(moving: boolean, speed: number): void {
  useEffect(() => {
    if (!moving) return;
    let began: number | undefined;
    let request = requestAnimationFrame(function tick(time) {
      began ??= time;
      if (!filming) swingTo((speed * (time - began)) / (1000 * PERIOD_S));
      request = requestAnimationFrame(tick);
    });
    return () => {
      cancelAnimationFrame(request);
      useMotion.setState({ swing: undefined });
    };
  }, [moving, speed]);
}

export const VIBRATION_VIDEO: Format = {
  label: "Video",
  hint: "One period of this mode, to loop",
  ending: ".mp4",
  pictorial: true,
  async write(writing) {
    const { videoOf } = await import("../../viewer/save/video.ts");
    const seconds = Array.from({ length: FILM_FRAMES + 1 }, (_, k) => (k * PERIOD_S) / FILM_FRAMES);
    filming = true;
    try {
      return await videoOf(writing, { seconds, show: (k) => swingTo(k / FILM_FRAMES) });
    } finally {
      filming = false;
      useMotion.setState({ swing: undefined });
    }
  },
};
