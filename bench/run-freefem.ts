import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { labelling, meshFile } from "../src/check/freefem/mesh-file.ts";
import type { Mesh } from "../src/mesh/mesh.ts";

/** Gives the work an empty folder, and removes that afterwards. */
export function inFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "vfem-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs a script, and gives the numbers that it prints after "RESULT": none if it fails. A given mesh is its `Th`. */
export function runFreeFem(script: string, { mesh, timeout }: { mesh?: Mesh; timeout?: number } = {}): number[] {
  return inFolder((folder) => {
    const [name, read] = mesh?.dim === 3 ? ["m.mesh", "mesh3 Th = readmesh3"] : ["m.msh", "mesh Th = readmesh"];
    if (mesh)
      writeFileSync(join(folder, name), meshFile(mesh, labelling(mesh, mesh.d, []), labelling(mesh, mesh.d - 1, [])));
    writeFileSync(join(folder, "s.edp"), mesh ? `${read}("${name}");\n${script}` : script);
    const { stdout } = spawnSync("FreeFem++", ["-nw", "-v", "0", "s.edp"], { cwd: folder, encoding: "utf8", timeout });
    return (
      /^RESULT (.+)/m
        .exec(stdout ?? "")?.[1]
        .split(" ")
        .map(Number) ?? []
    );
  });
}
