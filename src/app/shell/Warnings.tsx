import { DatabaseZap, TriangleAlert, X } from "lucide-react";
import { useState } from "react";
import { useMeshWarning } from "../check/mesh-warning.ts";
import { Button } from "../controls/Button.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { saveProblemFile } from "../state/files.ts";
import { useKeeper } from "../state/keeper.ts";
import { isShown, useStatus } from "../state/solution.ts";
import { showMessage, useUi, type Warning } from "../state/ui.ts";
import { Notice } from "./Notice.tsx";

/** The mesh's notes, advice about the picture one piece at a time, and a word when the work is not being kept. */
export function Warnings({ compact }: { compact?: boolean }) {
  const mesh = useMeshWarning();
  const warnings = useUi((ui) => ui.warnings);
  const unsaved = useKeeper((keeper) => keeper.id in keeper.unsaved);
  const { kind } = useStatus();
  const [dismissed, setDismissed] = useState<string[]>([]);
  const dismiss = (id: string) => (
    <IconButton icon={X} label="Dismiss" onClick={() => setDismissed([...dismissed, id])} />
  );
  const firstOf = (list: Warning[]) => list.filter(({ id }) => !dismissed.includes(id)).slice(0, 1);
  const shown = isShown(kind) || kind === "solving" ? [...firstOf(mesh ? [mesh] : []), ...firstOf(warnings)] : [];
  return (
    <>
      {unsaved && !dismissed.includes("storage") && (
        <Notice
          tone="warning"
          icon={DatabaseZap}
          title="This browser is not keeping your work"
          actions={
            <>
              <Button onClick={saveProblemFile}>Save file</Button>
              {dismiss("storage")}
            </>
          }
        >
          <p>Its storage is full or switched off. Save a file or copy the link before you close this tab.</p>
        </Notice>
      )}
      {shown.map((warning) => {
        const explain = { label: "Why?", run: () => showMessage(warning.title, warning.text) };
        // An embed has no tabs to open, and its problem is its author's to change.
        const { label, run } = (!compact && warning.action) || explain;
        return (
          <Notice
            key={warning.id}
            tone="advice"
            icon={TriangleAlert}
            title={warning.title}
            actions={
              <>
                <Button className={run === explain.run ? "notice-more" : undefined} onClick={run}>
                  {label}
                </Button>
                {dismiss(warning.id)}
              </>
            }
          >
            {warning.text.split("\n\n").map((text) => (
              <p key={text}>{text}</p>
            ))}
          </Notice>
        );
      })}
    </>
  );
}
