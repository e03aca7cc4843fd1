import { create } from "zustand";
import { collectionText, type Entry, readCollection } from "../../problem/collection.ts";
import { plural } from "../../support/words.ts";
import { download } from "../../viewer/save/download.ts";
import { keep, newId, useKeeper } from "../state/keeper.ts";
import { listSaved, save, storedProblem } from "../state/saved.ts";
import { setUi } from "../state/ui.ts";
import { useWork } from "../state/work.ts";
import { askToPersist } from "./persistence.ts";

/** What came of the last file of problems that was opened. */
export const useRestored = create<{ lines?: string[] }>(() => ({}));

/** Newest first. What this tab holds is never older than what storage has under the same key. */
async function allProblems(): Promise<Entry<unknown>[]> {
  keep();
  const { id: current, unsaved } = useKeeper.getState();
  const { problem, own } = useWork.getState();
  const held = { ...unsaved, ...(own && { [current]: problem }) };
  const saved = listSaved();
  const times = new Map(saved.map(({ id, savedAt }) => [id, savedAt]));
  const ids = new Set([...Object.keys(held), ...times.keys()]);
  const entries = [...ids].map(async (id) => ({
    savedAt: times.get(id) ?? Date.now(),
    problem: held[id] ?? (await storedProblem(id)),
  }));
  return (await Promise.all(entries)).filter((entry) => entry.problem).sort((a, b) => b.savedAt - a.savedAt);
}

export async function saveAllProblems(): Promise<void> {
  download(collectionText(await allProblems()), `vfem-problems-${new Date().toISOString().slice(0, 10)}.json`);
}

/** Equal for equal problems, whatever the order of their keys. */
const fingerprintOf = (problem: unknown): string =>
  JSON.stringify(problem, (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );

/** Under a new key, so that it replaces nothing. Resolves with whether storage took it; if not, this tab holds it. */
async function add({ problem, savedAt = Infinity }: Entry): Promise<boolean> {
  const id = newId();
  try {
    // A time from a clock that ran fast would keep it ahead of all newer work.
    await save(id, problem, undefined, Math.min(savedAt, Date.now()));
    return true;
  } catch {
    useKeeper.setState(({ unsaved }) => ({ unsaved: { ...unsaved, [id]: problem } }));
    return false;
  }
}

/** Adds the problems in these files' values to the saved ones, but for those that are there already, and lists them. */
export async function restore(values: unknown[]): Promise<void> {
  const collections = values.map(readCollection);
  const present = new Set((await allProblems()).map(({ problem }) => fingerprintOf(problem)));
  const counts = { added: 0, known: 0, homeless: 0 };
  for (const { entries } of collections) {
    const fresh = entries.filter(({ problem }) => !present.has(fingerprintOf(problem)));
    counts.known += entries.length - fresh.length;
    for (const entry of fresh) {
      counts[(await add(entry)) ? "added" : "homeless"]++;
      present.add(fingerprintOf(entry.problem));
    }
  }
  const { added, known, homeless } = counts;
  const lines = [
    `Added ${plural(added + homeless, "problem")}.${known > 0 ? ` You had ${plural(known, "other")} already.` : ""}`,
    ...(homeless > 0
      ? [`Storage is full or switched off, so only this tab holds ${homeless} of them. Keep the file.`]
      : []),
    ...collections.flatMap(({ refused }) => refused.map((reason) => `Not added: ${reason}`)),
  ];
  useRestored.setState({ lines });
  setUi({ dialog: { kind: "gallery" } });
  if (added > 0) void askToPersist();
}
