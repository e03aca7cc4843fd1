import type { MeshSpec } from "../../problem/mesh-schema.ts";
import type { Problem } from "../../problem/schema.ts";
import { parseProblemText } from "../../problem/text.ts";
import { isCollection, validateProblem } from "../../problem/validate.ts";
import { decodeText } from "../../support/decode.ts";
import { VfemError } from "../../support/errors.ts";
import { checkFileSize } from "../../support/limits.ts";
import { quote } from "../../support/words.ts";
import { runTask } from "../engine/client.ts";
import { restore } from "../storage/all-problems.ts";
import { open } from "./open.ts";
import { adoptMesh, surveyMesh } from "./remesh.ts";
import { setUi, useUi } from "./ui.ts";
import { useWork } from "./work.ts";

async function isProblemFile(file: File): Promise<boolean> {
  if (/\.(jsonc?|msh|mesh|geo|vtu|stl|obj|cdb)$/i.test(file.name)) return /\.jsonc?$/i.test(file.name);
  const start = new Uint8Array(await file.slice(0, 256).arrayBuffer());
  return /^\s*[{/]/.test(decodeText(start));
}

/** Embeds a mesh file, keeping what the problem does to that mesh if `spec` names a file. */
async function embedded(file: File, signal: AbortSignal, spec: MeshSpec): Promise<MeshSpec> {
  const mesh = await runTask("embed", file, { signal });
  if (spec.type !== "file") return mesh;
  const { type, path, ...treatment } = spec;
  return { ...mesh, ...treatment };
}

async function openProblem(problem: Problem, meshes: File[], signal: AbortSignal): Promise<void> {
  const { mesh } = problem;
  if (mesh.type !== "file") return open({ problem });
  const file = meshes.find(({ name }) => name === mesh.path.split(/[/\\]/).at(-1)) ?? meshes.at(0);
  if (!file) return setUi({ dialog: { kind: "mesh-wanted", problem, path: mesh.path } });
  open({ problem: { ...problem, mesh: await embedded(file, signal, mesh) } });
}

async function openMesh(file: File, signal: AbortSignal): Promise<void> {
  const { problem, opening } = useWork.getState();
  // A link may name a mesh file, and then this is the one that it means.
  const spec = await embedded(file, signal, problem.mesh);
  const mesh = await surveyMesh(spec, signal).catch((error) => {
    // The place in the problem means nothing to someone who has dropped a file.
    throw error instanceof VfemError ? new VfemError(error.code, error.reason) : error;
  });
  if (useWork.getState().opening !== opening) return;
  adoptMesh(spec, mesh);
  setUi({ dialog: undefined, tab: "boundary", selected: undefined });
}

/** `onFile` is told which file is in hand, and so to blame for a failure. */
export async function readFiles(files: File[], signal: AbortSignal, onFile: (file: File) => void): Promise<void> {
  for (const { size, name } of files) checkFileSize(size, quote(name));
  const isProblem = await Promise.all(files.map(isProblemFile));
  const meshes = files.filter((_, k) => !isProblem[k]);
  const values: unknown[] = [];
  for (const file of files.filter((_, k) => isProblem[k])) {
    onFile(file);
    values.push(parseProblemText(new Uint8Array(await file.arrayBuffer())));
  }
  onFile(files[Math.max(0, isProblem.indexOf(true))]);
  if (values.some(isCollection)) return restore(values);
  if (values.length > 0) return openProblem(validateProblem(values[0]), meshes, signal);
  const { dialog } = useUi.getState();
  return dialog?.kind === "mesh-wanted" ? openProblem(dialog.problem, meshes, signal) : openMesh(files[0], signal);
}
