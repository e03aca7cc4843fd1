import { parseArgs } from "node:util";
import { readMesh } from "../mesh/formats/read.ts";
import { writeGmsh } from "../mesh/formats/write-gmsh.ts";
import { type Mesh, nodeCount, simplexCount } from "../mesh/mesh.ts";
import { summarize } from "../mesh/summary.ts";
import { decodeText } from "../support/decode.ts";
import { VfemError } from "../support/errors.ts";
import { plural } from "../support/words.ts";
import type { Command } from "./command.ts";
import { loadProblem, readInput, writeOutput } from "./files.ts";
import { meshToSolveOn } from "./problem-mesh.ts";
import { SET_FLAG, SET_USAGE } from "./set-flag.ts";

/** By its name, or by the brace with which it starts, past any comments. The title of an STL file may be anything. */
function isProblem(path: string, data: Uint8Array): boolean {
  const head = decodeText(data.subarray(0, 8192)).replace(/\/\/.*|\/\*[\s\S]*?\*\//g, "");
  return /\.jsonc?$/i.test(path) || (!/\.stl$/i.test(path) && head.trimStart().startsWith("{"));
}

async function meshOf(path: string, settings?: string[]): Promise<Mesh> {
  const data = await readInput(path);
  if (isProblem(path, data)) return meshToSolveOn(await loadProblem(path, settings, data));
  if (settings) throw new VfemError("input", `--set needs a problem file, and ${path} is a mesh.`);
  return readMesh(data, path);
}

async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...SET_FLAG, out: { type: "string" } },
  });
  const { out } = values;
  if (positionals.length !== 1) throw new VfemError("input", "Name one problem or mesh file: vfem mesh FILE");
  if (out !== undefined && !/\.msh$/i.test(out)) {
    throw new VfemError("input", `--out writes a Gmsh file, whose name ends in .msh, unlike "${out}".`);
  }
  const mesh = await meshOf(positionals[0], values.set);
  if (out === undefined) return console.log(summarize(mesh));
  await writeOutput(out, writeGmsh(mesh));
  const written = `Wrote ${plural(nodeCount(mesh), "node")} and ${plural(simplexCount(mesh), "cell")} to ${out}.`;
  console.error([...mesh.notes, written].join("\n"));
}

export const command: Command = {
  summary: "describe a mesh, or write it for Gmsh",
  usage: `Usage: vfem mesh FILE [--out FILE.msh]

Prints the counts, labels, measures and quality of a mesh. FILE is a problem file, or a mesh: Gmsh, Medit,
FreeFEM, VTU, STL or OBJ.

  --out FILE.msh
        write the mesh instead, in Gmsh's format 4.1, with its labels as physical groups
${SET_USAGE}`,
  run,
};
