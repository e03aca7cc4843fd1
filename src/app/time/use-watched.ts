import { useSyncExternalStore } from "react";
import { useInSight } from "../../viewer/hooks/use-in-sight.ts";

const PAGE = { current: document.documentElement };

function watchTab(changed: () => void): () => void {
  document.addEventListener("visibilitychange", changed);
  return () => document.removeEventListener("visibilitychange", changed);
}

/** Whether someone may be looking: the page, or the frame that it is in, is on the screen in a tab that is in front. */
export function useWatched(): boolean {
  const inSight = useInSight(PAGE);
  return useSyncExternalStore(watchTab, () => !document.hidden) && inSight;
}
