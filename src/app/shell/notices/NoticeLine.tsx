import { ChevronUp, X } from "lucide-react";
import { Button } from "../../controls/Button.tsx";
import { IconButton } from "../../controls/IconButton.tsx";
import type { Notice } from "./notice.ts";

interface Props {
  notice: Notice;
  onOpen: () => void;
  onDismiss: () => void;
}

/** As much of a notice as fits in the line under the picture. */
export function NoticeLine({ notice, onOpen, onDismiss }: Props) {
  const { tone, icon: Icon, title, paragraphs, figure, action, dismissible } = notice;
  return (
    <section className={`notice ${tone}`} aria-label={title} data-dismissible={dismissible}>
      <Icon size={17} aria-hidden />
      <p>
        <strong>{title}</strong> <span>{paragraphs.join(" ")}</span>
      </p>
      {figure}
      {action && (
        <Button tone={action.primary ? "primary" : "plain"} onClick={action.run}>
          {action.label}
        </Button>
      )}
      {paragraphs.length > 0 && <IconButton icon={ChevronUp} label="Read in full" onClick={onOpen} />}
      {dismissible && <IconButton icon={X} label="Dismiss" onClick={onDismiss} />}
    </section>
  );
}
