import { useSolution } from "./solution.ts";

/** From the end of the first solve, time to draw it. From its start, the longest that anything waits for it. */
const WAIT_MS = { drawing: 100, solving: 1500 };

/** Resolves once the first picture is out of the way: it is drawn, there will be none, or it is long in coming. */
export function afterFirstPicture(): Promise<void> {
  return new Promise((resolve) => {
    const stop = useSolution.subscribe(({ last, picture, progress }, before) => {
      if (progress && !before.progress) setTimeout(resolve, WAIT_MS.solving);
      if (!last && !picture) return;
      stop();
      setTimeout(resolve, WAIT_MS.drawing);
    });
  });
}
