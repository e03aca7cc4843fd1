import type { MeshSpec } from "../../problem/mesh-schema.ts";
import type { Problem } from "../../problem/schema.ts";
import { parseProblem } from "../../problem/validate.ts";
import { decodeText } from "../../support/decode.ts";
import { messageOf, VfemError } from "../../support/errors.ts";
import { checkFileSize } from "../../support/limits.ts";
import { quote } from "../../support/words.ts";
import { download, fileNameOf } from "../../viewer/save/download.ts";
import { runTask } from "../engine/client.ts";
import { formatJson } from "../text/format.ts";
import { open } from "./open.ts";
import { adoptMesh, surveyMesh } from "./remesh.ts";
import { prepare } from "./solve-loop.ts";
import { setUi, showMessage, useUi } from "./ui.ts";
import { useWork } from "./work.ts";

export function saveProblemFile(): void {
  const { problem } = useWork.getState();
  download(`${formatJson(problem, 100)}\n`, fileNameOf({ title: problem.title || "problem" }, ".json"));
}

/** Kept, because a browser may collect an input that is in no document while its dialog is open. */
let picker: HTMLInputElement | undefined;

export function pickFiles(): void {
  picker = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  picker.addEventListener("change", () => openFiles([...(picker?.files ?? [])]));
  picker.click();
}

async function isProblemFile(file: File): Promise<boolean> {
  if (/\.(jsonc?|msh|mesh|geo|vtu|stl|obj|cdb)$/i.test(file.name)) return /\.jsonc?$/i.test(file.name);
  const start = new Uint8Array(await file.slice(0, 256).arrayBuffer());
  return /^\s*[{/]/.test(decodeText(start));
}

/** Embeds a mesh file, keeping what the problem does to that mesh. */
async function embedded(file: File, signal: AbortSignal, spec?: MeshSpec): Promise<MeshSpec> {
  const { extrude, refine, labels, adapted } = spec ?? {};
  return { ...(await runTask("embed", file, { signal })), ...(spec && { extrude, refine, labels, adapted }) };
}

async function openProblem(problem: Problem, meshes: File[], signal: AbortSignal): Promise<void> {
  const { mesh } = problem;
  if (mesh.type !== "file") return open({ problem });
  const file = meshes.find(({ name }) => name === mesh.path.split(/[/\\]/).at(-1)) ?? meshes.at(0);
  if (!file) return setUi({ dialog: { kind: "mesh-wanted", problem, path: mesh.path } });
  open({ problem: { ...problem, mesh: await embedded(file, signal, mesh) } });
}

/** Opens a problem file, with its mesh if that is among the files. A mesh alone replaces that of the problem in hand. */
export function openFiles(files: File[]): Promise<void> {
  let current = files[0];
  if (!current) return Promise.resolve();
  return prepare(async (signal) => {
    for (const { size, name } of files) checkFileSize(size, quote(name));
    const isProblem = await Promise.all(files.map(isProblemFile));
    const meshes = files.filter((_, k) => !isProblem[k]);
    const { dialog } = useUi.getState();
    if (isProblem.includes(true)) {
      current = files[isProblem.indexOf(true)];
      const problem = parseProblem(new Uint8Array(await current.arrayBuffer()));
      return openProblem(problem, meshes, signal);
    }
    if (dialog?.kind === "mesh-wanted") return openProblem(dialog.problem, meshes, signal);
    const { problem, opening } = useWork.getState();
    // A link may name a mesh file, and then this is the one that it means.
    const spec = await embedded(current, signal, problem.mesh.type === "file" ? problem.mesh : undefined);
    const mesh = await surveyMesh(spec, signal).catch((error) => {
      // The place in the problem means nothing to someone who has dropped a file.
      throw error instanceof VfemError ? new VfemError(error.code, error.reason) : error;
    });
    if (useWork.getState().opening !== opening) return;
    adoptMesh(spec, mesh);
    setUi({ dialog: undefined, tab: "boundary", selected: undefined });
  }).catch((error) => showMessage(`${quote(current.name)} could not be opened`, messageOf(error)));
}
