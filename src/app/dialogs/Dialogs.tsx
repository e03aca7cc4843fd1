import { deferred } from "../controls/deferred.tsx";
import { Modal } from "../controls/Modal.tsx";
import { useUi } from "../state/ui.ts";
import { MeshWanted } from "./MeshWanted.tsx";
import { Share } from "./Share.tsx";

const DIALOGS = {
  gallery: deferred(async () => (await import("../gallery/Gallery.tsx")).Gallery),
  new: deferred(async () => (await import("./NewProblem.tsx")).NewProblem),
  share: Share,
  help: deferred(async () => (await import("./Help.tsx")).Help),
};

export function Dialogs() {
  const dialog = useUi((ui) => ui.dialog);
  if (!dialog) return null;
  if (dialog.kind === "message") return <Modal title={dialog.title}>{dialog.text}</Modal>;
  if (dialog.kind === "mesh-wanted") return <MeshWanted path={dialog.path} />;
  const Dialog = DIALOGS[dialog.kind];
  return <Dialog />;
}
