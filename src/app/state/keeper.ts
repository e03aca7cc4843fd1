import { create } from "zustand";
import { encodeLink } from "../../problem/link.ts";
import type { Problem } from "../../problem/schema.ts";
import { save, storageKey, storedText } from "./saved.ts";
import { useSolution } from "./solution.ts";
import { useWork } from "./work.ts";

/** Safari allows a page 100 changes of its address in 30 seconds. These keep well within that. */
const SETTLE_MS = 350;
const BURST = { changes: 15, ms: 30_000 };

const LAST_IN_TAB = "vfem.tab";

export interface Keeper {
  /** The key of the work in hand, in storage and in its history entry. */
  id: string;
  /** Work that storage refused. It stays here for as long as the tab is open. */
  unsaved: Record<string, Problem>;
}

export const newId = (): string => Date.now().toString(36) + Math.random().toString(36).slice(2, 8);

export const useKeeper = create<Keeper>(() => ({ id: newId(), unsaved: {} }));

/** What this tab last saw in storage under its id, and the problem that that was. */
let seen: { text: string | null; problem?: Problem } = { text: null };
let timer: ReturnType<typeof setTimeout> | undefined;
let hurried: number[] = [];
let writing: Promise<void> | undefined;

/** The address of the work in hand. A problem too large for a link leaves the fragment empty. */
export function addressOfWork(): URL {
  const { problem, example } = useWork.getState();
  const { forcedBackend } = useSolution.getState();
  const url = new URL(location.href);
  for (const [key, value] of Object.entries({ example, backend: forcedBackend })) {
    if (value) url.searchParams.set(key, value);
    else url.searchParams.delete(key);
  }
  url.hash = example ? "" : (encodeLink(problem) ?? "");
  return url;
}

export function updateAddress(method: "replaceState" | "pushState" = "replaceState"): void {
  try {
    history[method]({ work: useKeeper.getState().id }, "", addressOfWork());
  } catch {
    // A sandboxed frame may not change its address. Share still gives the link.
  }
}

/** Saves the work in hand if it is the user's own and has changed. */
export function keep(): void {
  const { problem, own } = useWork.getState();
  if (!own) return;
  // Another tab has changed or deleted this record: carry on under a new key, so that both versions survive.
  if (!writing && storedText(useKeeper.getState().id) !== seen.text) adopt(newId());
  if (seen.problem === problem) return;
  const { id } = useKeeper.getState();
  const mine = seen;
  mine.problem = problem;
  const settle = (refused: boolean) => {
    const { [id]: _, ...others } = useKeeper.getState().unsaved;
    useKeeper.setState({ unsaved: refused ? { ...others, [id]: problem } : others });
    if (refused) mine.problem = undefined;
    else import("../storage/persistence.ts").then(({ noteSaving }) => noteSaving()).catch(() => {});
    if (writing === written) writing = undefined;
  };
  const write = () =>
    save(id, problem, (text) => {
      mine.text = text;
    });
  const written: Promise<void> = (writing ? writing.then(write) : write()).then(
    () => settle(false),
    () => settle(true),
  );
  writing = written;
}

/** Continues under another key. `saved` is the problem that storage holds there, if any. */
export function adopt(id: string, saved?: Problem): void {
  clearTimeout(timer);
  seen = { text: storedText(id), problem: saved };
  useKeeper.setState({ id });
}

/** Leaves alone an address that the user has just gone to. */
export const holdAddress = (): void => clearTimeout(timer);

function flush(): void {
  clearTimeout(timer);
  keep();
  updateAddress();
}

/** The key of the work that this tab had before it was reloaded. A reload that overlaps a change of address loses the entry's own. */
export function idBeforeReload(): string | null {
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  try {
    return visit?.type === "reload" ? sessionStorage.getItem(LAST_IN_TAB) : null;
  } catch {
    return null;
  }
}

/** Keeps storage and the address in step with the edits. */
export function startKeeping(): void {
  useWork.subscribe((work, before) => {
    const changed = work.problem !== before.problem || work.beforeSlide !== before.beforeSlide;
    if (work.opening !== before.opening || !changed) return;
    clearTimeout(timer);
    // A slider in motion is saved when it rests, or as the page goes.
    if (work.beforeSlide && !(useKeeper.getState().id in useKeeper.getState().unsaved)) return;
    timer = setTimeout(flush, SETTLE_MS);
    // Where storage refuses the work, only the address brings it back after a reload, so that should not wait.
    const { id, unsaved } = useKeeper.getState();
    hurried = hurried.filter((time) => performance.now() - time < BURST.ms);
    if (!(id in unsaved) || hurried.length >= BURST.changes) return;
    hurried.push(performance.now());
    flush();
  });
  addEventListener("storage", ({ key }) => key === storageKey(useKeeper.getState().id) && flush());
  addEventListener("pagehide", () => {
    keep();
    try {
      sessionStorage.setItem(LAST_IN_TAB, useKeeper.getState().id);
    } catch {
      // Where storage is forbidden there is no saved work to name.
    }
  });
  document.addEventListener("visibilitychange", keep);
  addEventListener("beforeunload", (event) => {
    const { id, unsaved } = useKeeper.getState();
    const inAddress = id in unsaved && location.hash !== "" && location.hash === addressOfWork().hash;
    if (Object.keys(unsaved).length > Number(inAddress)) event.preventDefault();
    keep();
  });
}
