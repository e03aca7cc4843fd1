import { FilePlus2, LayoutGrid, Link2, PanelLeftOpen, Redo2, Undo2 } from "lucide-react";
import { Button } from "../controls/Button.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { setUi, useUi } from "../state/ui.ts";
import { editAt, redo, undo, useWork } from "../state/work.ts";
import logo from "./logo.svg";
import { MainMenu } from "./MainMenu.tsx";

const opens = (kind: "gallery" | "new" | "share") => () => setUi({ dialog: { kind } });

export function TopBar() {
  const title = useWork((work) => work.problem.title ?? "");
  const canUndo = useWork((work) => work.past.length > 0 || work.takeBack !== undefined);
  const canRedo = useWork((work) => work.future.length > 0);
  const panelOpen = useUi((ui) => ui.panelOpen);
  return (
    <header className="top-bar">
      <title>{title ? `${title} · vfem` : "vfem"}</title>
      <div className="top-start">
        <h1 className="brand">
          <img src={logo} alt="" width={22} height={22} />
          <span>vfem</span>
        </h1>
        <Button tone="quiet" className="collapses" icon={LayoutGrid} onClick={opens("gallery")}>
          Examples
        </Button>
        <Button tone="quiet" className="wide-only" icon={FilePlus2} onClick={opens("new")}>
          New problem
        </Button>
        {!panelOpen && (
          <IconButton icon={PanelLeftOpen} label="Show the panel" onClick={() => setUi({ panelOpen: true })} />
        )}
      </div>
      <input
        className="entry quiet title"
        aria-label="Title"
        placeholder="Untitled"
        value={title}
        spellCheck={false}
        onChange={({ target }) => editAt(["title"], target.value || undefined)}
      />
      <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
      <IconButton icon={Redo2} label="Redo" className="wide-only" disabled={!canRedo} onClick={redo} />
      <Button tone="primary" icon={Link2} onClick={opens("share")}>
        Share
      </Button>
      <MainMenu />
    </header>
  );
}
