import { Download, FolderOpen, ShieldCheck } from "lucide-react";
import { useEffect } from "react";
import { messageOf } from "../../support/errors.ts";
import { Button } from "../controls/Button.tsx";
import { pickFiles } from "../state/files.ts";
import { showMessage } from "../state/ui.ts";
import { saveAllProblems } from "./all-problems.ts";
import { askToPersist, lookAtPersistence, type Persistence, usePersistence } from "./persistence.ts";

const RISK = "It may erase them when space runs short, and Safari does after seven days without a visit.";

const OUTLOOK: Record<Persistence, string> = {
  granted: "The browser has agreed to keep them until you clear this site's data.",
  refused: `The browser was asked to keep them for good, and did not agree. ${RISK}`,
  unasked: `The browser has not yet agreed to keep them for good. ${RISK}`,
  unable: `The browser cannot be asked to keep them for good. ${RISK}`,
};

const saveAll = () =>
  saveAllProblems().catch((error) => showMessage("Your problems could not be read", messageOf(error)));

/** Where the user's problems are kept, how safe they are there, and the way to a copy of their own. */
export function Keeping({ count }: { count: number }) {
  const { answer } = usePersistence();
  useEffect(() => void lookAtPersistence(), []);
  return (
    <div className="keeping">
      <p className="hint" role="status" aria-label="Where your problems are kept">
        Problems that you change are kept in this browser, on this device, and nowhere else.
        {count > 0 && answer && ` ${OUTLOOK[answer]}`}
      </p>
      <div className="actions">
        {count > 0 && (
          <Button tone="link" icon={Download} onClick={saveAll}>
            Save all as one file
          </Button>
        )}
        <Button tone="link" icon={FolderOpen} onClick={pickFiles}>
          Open a file of problems…
        </Button>
        {count > 0 && (answer === "unasked" || answer === "refused") && (
          <Button tone="link" icon={ShieldCheck} onClick={askToPersist}>
            {answer === "refused" ? "Ask the browser again" : "Ask the browser to keep them"}
          </Button>
        )}
      </div>
    </div>
  );
}
