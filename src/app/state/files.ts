import { messageOf } from "../../support/errors.ts";
import { quote } from "../../support/words.ts";
import { download, fileNameOf } from "../../viewer/save/download.ts";
import { formatJson } from "../text/format.ts";
import { prepare } from "./solve-loop.ts";
import { showMessage } from "./ui.ts";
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

/**
 * Opens a problem file, with its mesh if that is among the files. A mesh alone replaces that of the problem in hand, and
 * a file of many problems adds them to the saved ones.
 */
export function openFiles(files: File[]): Promise<void> {
  let current = files[0];
  if (!current) return Promise.resolve();
  return prepare(async (signal) => {
    const { readFiles } = await import("./open-files.ts");
    await readFiles(files, signal, (file) => {
      current = file;
    });
  }).catch((error) => showMessage(`${quote(current.name)} could not be opened`, messageOf(error)));
}
