import { X } from "lucide-react";
import { type ReactNode, useEffect, useId, useRef } from "react";
import { setUi, useUi } from "../state/ui.ts";
import { IconButton } from "./IconButton.tsx";

/** The browser's own dialog traps the focus, closes on Escape and gives the focus back. */
export function Modal({ title, wide, children }: { title: string; wide?: boolean; children: ReactNode }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const asked = useUi((ui) => ui.dialog);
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
      onClose={() => dialog.current?.open || setUi({ dialog: undefined })}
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
