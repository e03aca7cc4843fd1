import { del, get, set } from "idb-keyval";
import type { MeshSpec } from "../../problem/mesh-schema.ts";
import type { Problem } from "../../problem/schema.ts";
import { validateProblem } from "../../problem/validate.ts";

/** Each piece of work has a key of its own in localStorage, so that tabs never write over each other's. */
const PREFIX = "vfem.work.";
/** A mesh with longer JSON goes to IndexedDB under the same key: localStorage holds only about 5 MB in all. */
const LARGE_MESH = 200_000;

/** The stored record, version 1. `problem` lacks its mesh when that is in IndexedDB. */
interface Stored {
  version: 1;
  savedAt: number;
  problem: Omit<Problem, "mesh"> & { mesh?: MeshSpec };
}

export interface SavedWork {
  id: string;
  title: string;
  savedAt: number;
}

export const storageKey = (id: string): string => PREFIX + id;

/** The record's text, or null if there is none or storage is forbidden. */
export function storedText(id: string): string | null {
  try {
    return localStorage.getItem(storageKey(id));
  } catch {
    return null;
  }
}

function read(id: string): Stored | undefined {
  try {
    const record: Stored | null = JSON.parse(storedText(id) ?? "null");
    return record?.version === 1 && record.problem ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Newest first. */
export function listSaved(): SavedWork[] {
  let keys: string[] = [];
  try {
    keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  } catch {
    // Forbidden storage holds nothing.
  }
  const list = keys.flatMap((key) => {
    const id = key.slice(PREFIX.length);
    const record = read(id);
    return record
      ? [{ id, title: String(record.problem.title || "Untitled"), savedAt: Number(record.savedAt) || 0 }]
      : [];
  });
  return list.sort((a, b) => b.savedAt - a.savedAt);
}

let storedMesh: { id: string; mesh: MeshSpec } | undefined;

/** The problem as it is stored, with its mesh, and not yet validated. */
export async function storedProblem(id: string): Promise<Stored["problem"] | undefined> {
  const record = read(id);
  return record && { ...record.problem, mesh: record.problem.mesh ?? (await get(storageKey(id))) };
}

export async function loadSaved(id: string): Promise<Problem | undefined> {
  const problem = await storedProblem(id);
  return problem && validateProblem(problem);
}

/** Writes at once unless a large mesh has to go first, so that it works as the page closes. Rejects if storage fails. */
export async function save(
  id: string,
  problem: Problem,
  onWritten?: (text: string) => void,
  savedAt = Date.now(),
): Promise<void> {
  const { mesh } = problem;
  const known = storedMesh?.id === id && storedMesh.mesh === mesh;
  const large = known || JSON.stringify(mesh).length > LARGE_MESH;
  if (large && !known) {
    await set(storageKey(id), mesh);
    storedMesh = { id, mesh };
  }
  const record: Stored = { version: 1, savedAt, problem: { ...problem, mesh: large ? undefined : mesh } };
  const text = JSON.stringify(record);
  localStorage.setItem(storageKey(id), text);
  onWritten?.(text);
}

export function removeSaved(id: string): void {
  localStorage.removeItem(storageKey(id));
  if (storedMesh?.id === id) storedMesh = undefined;
  del(storageKey(id)).catch(() => {});
}
