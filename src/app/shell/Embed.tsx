import { ExternalLink } from "lucide-react";
import { Modal } from "../controls/Modal.tsx";
import { OutputStrip } from "../outputs/OutputStrip.tsx";
import { Parameters } from "../parameters/Parameters.tsx";
import { addressOfWork } from "../state/keeper.ts";
import { useUi } from "../state/ui.ts";
import { useProblem, useWork } from "../state/work.ts";
import { Foot } from "./Foot.tsx";
import { MotionBar } from "./MotionBar.tsx";
import { Stage } from "./Stage.tsx";

/** The picture and the sliders alone, for a frame in someone else's page. It stores nothing. */
export function Embed() {
  const problem = useProblem();
  const opening = useWork((work) => work.opening);
  const dialog = useUi((ui) => ui.dialog);
  const message = dialog?.kind === "message" ? dialog : undefined;
  if (opening === 0) {
    return (
      <main className="fault">
        <h1>{message?.title}</h1>
        <p>{message?.text}</p>
      </main>
    );
  }
  const full = addressOfWork();
  full.searchParams.delete("embed");
  return (
    <main className="embed">
      <h1 className="visually-hidden">{problem.title ?? "vfem"}</h1>
      <Stage compact />
      <MotionBar compact />
      <OutputStrip compact />
      <Parameters compact />
      <Foot compact>
        <a className="button link" href={full.href} target="_blank" rel="noreferrer">
          <span>Open in vfem</span> <ExternalLink size={13} aria-hidden />
        </a>
      </Foot>
      {message && <Modal title={message.title}>{message.text}</Modal>}
    </main>
  );
}
