import { TriangleAlert } from "lucide-react";
import { useState } from "react";
import { plural } from "../../../support/words.ts";
import { Button } from "../../controls/Button.tsx";
import { Modal } from "../../controls/Modal.tsx";
import { useSolution } from "../../state/solution.ts";
import { NoticeCard } from "./NoticeCard.tsx";
import { NoticeLine } from "./NoticeLine.tsx";
import { useStatusNotice } from "./use-status-notice.tsx";
import { useWarnings } from "./use-warnings.ts";

/** Where there is no picture to cover, the reason stands in its place. */
export function InPlaceOfPicture({ compact }: { compact?: boolean }) {
  const notice = useStatusNotice(compact);
  return notice && <NoticeCard notice={notice} />;
}

/** The most pressing notice, and a button for the other warnings. One that is dismissed is still counted there. */
export function Notices({ compact }: { compact?: boolean }) {
  const pictured = useSolution(({ picture }) => picture !== undefined);
  const status = useStatusNotice(compact);
  const warnings = useWarnings(compact);
  const [dismissed, setDismissed] = useState<string[]>([]);
  const [open, setOpen] = useState(false);
  const all = status && pictured ? [status, ...warnings] : warnings;
  const first = all.find(({ id }) => !dismissed.includes(id));
  const others = warnings.filter((warning) => warning !== first);
  const titles = others.map(({ title }) => title);
  if (open && all.length === 0) setOpen(false);
  return (
    <>
      <div className="notices" aria-live={first?.dismissible ? "polite" : "off"}>
        {first && (
          <NoticeLine
            notice={first}
            onOpen={() => setOpen(true)}
            onDismiss={() => setDismissed([...dismissed, first.id])}
          />
        )}
      </div>
      {others.length > 0 && (
        <Button
          tone="quiet"
          className="other-warnings"
          icon={TriangleAlert}
          aria-label={`${plural(others.length, "warning")}: ${titles.join(". ")}`}
          title={titles.join("\n")}
          onClick={() => setOpen(true)}
        >
          <span className="count">{others.length}</span>
          {first?.tone === "error" && others.length === 1 && <span className="name">{titles[0]}</span>}
        </Button>
      )}
      {open && (
        <Modal title="About this picture" onClose={() => setOpen(false)}>
          {all.map((notice) => (
            <NoticeCard key={notice.id} notice={notice} onAction={() => setOpen(false)} />
          ))}
        </Modal>
      )}
    </>
  );
}
