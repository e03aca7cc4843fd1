import { X } from "lucide-react";
import { useEffect } from "react";
import { Button } from "../controls/Button.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { setUi, useUi } from "../state/ui.ts";

/** A passing word on what the user just did. It lies over the title, or on a small screen over the panel: never the picture. */
export function Toast() {
  const toast = useUi((ui) => ui.toast);
  useEffect(() => {
    if (!toast) return;
    const timer = setTimeout(() => setUi({ toast: undefined }), toast.action ? 20_000 : 4000 + 50 * toast.text.length);
    return () => clearTimeout(timer);
  }, [toast]);
  return (
    <div className="toasts" aria-live="polite">
      {toast && (
        <div className="toast">
          <p>{toast.text}</p>
          {toast.action && <Button onClick={toast.action.run}>{toast.action.label}</Button>}
          <IconButton icon={X} label="Close the message" onClick={() => setUi({ toast: undefined })} />
        </div>
      )}
    </div>
  );
}
