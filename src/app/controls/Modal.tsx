import { X } from "lucide-react";
import { type ReactNode, useEffect, useId, useRef } from "react";
import { setUi, useUi } from "../state/ui.ts";
import { IconButton } from "./IconButton.tsx";

interface Props {
  title: string;
  wide?: boolean;
  /** For a dialog that its parent opens and closes. Without it, this is the page's `dialog`. */
  onClose?: () => void;
  children: ReactNode;
}

const closeDialog = () => setUi({ dialog: undefined });

/** The browser's own dialog traps the focus, closes on Escape and gives the focus back. */
export function Modal({ title, wide, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const asked = useUi((ui) => onClose !== undefined || ui.dialog);
  useEffect(() => {
    if (asked) dialog.current?.showModal();
  }, [asked]);
  return (
    <dialog
      ref={dialog}
      className={wide ? "modal wide" : "modal"}
      aria-labelledby={titleId}
      closedby="any"
      // The event comes a frame late, by when the element may be showing something else.
      onClose={() => dialog.current?.open || (onClose ?? closeDialog)()}
    >
      <div className="modal-head">
        <h2 id={titleId}>{title}</h2>
        <IconButton icon={X} label="Close" onClick={() => dialog.current?.close()} />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls when long, and keys must reach it */}
      <div className="modal-body" tabIndex={0}>
        {children}
      </div>
    </dialog>
  );
}
