import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** Debian's packages install for this interpreter. */
export const PYTHON = "/usr/bin/python3";

export const hasGmsh = spawnSync("gmsh", ["--version"]).status === 0;
export const hasPython = (module = "sys") => spawnSync(PYTHON, ["-c", `import ${module}`]).status === 0;
export const hasFreeFem = () => !spawnSync("FreeFem++", ["-nw"]).error;

/** Debian's FreeFEM does not look for its plugins where they are installed. */
const env = { FF_LOADPATH: "/usr/lib/freefem++", ...process.env };

/** Runs a program and returns what it printed. It throws if the program fails. */
export const run = (program: string, ...args: string[]) =>
  execFileSync(program, args, { encoding: "utf8", stdio: "pipe", timeout: 120_000, maxBuffer: 2 ** 28, env });

/** A function from names to paths in a folder that is removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "vfem-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name: string) => join(folder, name);
}

/** Firefox's command, if it is installed. */
export const findFirefox = () => ["firefox-esr", "firefox"].find((name) => spawnSync(name, ["--version"]).status === 0);
