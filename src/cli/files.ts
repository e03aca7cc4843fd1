import { mkdir, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, isAbsolute, relative, resolve } from "node:path";
import type { Problem } from "../problem/schema.ts";
import { parseProblem } from "../problem/validate.ts";
import { eastAsianReadings, encodingAdvice } from "../support/east-asian.ts";
import { messageOf, VfemError } from "../support/errors.ts";
import { checkFileSize } from "../support/limits.ts";
import { withSettings } from "./set-flag.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

function failure(action: string, path: string, error: unknown): VfemError {
  if (error instanceof VfemError) return error;
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new VfemError("input", `Cannot ${action} ${path}: ${cause}.`);
}

/** The real paths of what the command has read, which a result must not replace. */
const inputs = new Set<string>();

export async function readInput(path: string): Promise<Uint8Array> {
  try {
    const status = await stat(path);
    if (status.isCharacterDevice()) throw new VfemError("input", `Cannot read ${path}: it is a device, not a file.`);
    checkFileSize(status.size, path);
    if (status.isFile()) inputs.add(await realpath(path));
    return await readFile(path);
  } catch (error) {
    throw failure("read", path, error);
  }
}

export interface LoadedProblem {
  problem: Problem;
  /** Reads a file that the problem names, relative to the problem's own folder. */
  readFile: (path: string) => Promise<Uint8Array>;
}

/** Reads and validates a problem file, and applies `--set`. `data` is its content, for a caller that has read it already. */
export async function loadProblem(path: string, settings?: string[], data?: Uint8Array): Promise<LoadedProblem> {
  const bytes = data ?? (await readInput(path));
  const problem = withSettings(parseProblem(bytes), settings);
  const readNamed = (name: string) =>
    // Paths written on Windows work everywhere.
    readInput(resolve(dirname(path), name.replaceAll("\\", "/"))).catch((error) => {
      const readings = /[^ -~]/.test(name) ? eastAsianReadings(bytes) : [];
      if (readings.length === 0) throw error;
      throw new VfemError("input", `${messageOf(error)} The problem file ${encodingAdvice(readings)}`);
    });
  return { problem, readFile: readNamed };
}

export function loadOne(
  command: string,
  positionals: string[],
  settings: string[] | undefined,
): Promise<LoadedProblem> {
  if (positionals.length === 1) return loadProblem(positionals[0], settings);
  throw new VfemError("input", `Name one problem file: vfem ${command} PROBLEM.json`);
}

/** Writes a file whole or not at all, making its folder if need be. */
export async function writeOutput(path: string, data: string | Uint8Array | Iterable<string>): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    // A pipe or a device, such as /dev/stdout, must be written to, not replaced.
    if (existing && !existing.isFile()) return await writeFile(path, data);
    const target = existing ? await realpath(path) : path;
    if (inputs.has(target)) throw new VfemError("input", `${path} is an input of this command. Write to another file.`);
    const draft = `${target}.${process.pid}.tmp`;
    await mkdir(dirname(target), { recursive: true });
    try {
      await writeFile(draft, data, { mode: existing?.mode });
      await rename(draft, target);
    } finally {
      await rm(draft, { force: true });
    }
  } catch (error) {
    throw failure("write", path, error);
  }
}

export const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** To the file, or to standard output. A mesh file is named from the new problem's folder. */
export async function writeProblem(problem: Problem, from: string, out: string | undefined): Promise<void> {
  const { mesh } = problem;
  if (out === undefined) return void process.stdout.write(json(problem));
  // A problem may take the place of the one that it was made from.
  inputs.delete(await realpath(from).catch(() => from));
  if (mesh.type !== "file" || isAbsolute(mesh.path)) return writeOutput(out, json(problem));
  const path = relative(dirname(out), resolve(dirname(from), mesh.path.replaceAll("\\", "/"))).replaceAll("\\", "/");
  return writeOutput(out, json({ ...problem, mesh: { ...mesh, path } }));
}
