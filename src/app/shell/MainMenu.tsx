import {
  Archive,
  CircleHelp,
  Download,
  Ellipsis,
  FilePlus2,
  FolderOpen,
  Gauge,
  Maximize2,
  Moon,
  Redo2,
  Sun,
} from "lucide-react";
import { useRef } from "react";
import { Button } from "../controls/Button.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { pickFiles, saveProblemFile } from "../state/files.ts";
import { toggleTheme, useTheme } from "../state/theme.ts";
import { setUi, useUi } from "../state/ui.ts";
import { redo, useWork } from "../state/work.ts";

export function MainMenu() {
  const menu = useRef<HTMLDivElement>(null);
  const dark = useTheme() === "dark";
  const panelOpen = useUi((ui) => ui.panelOpen);
  const canRedo = useWork((work) => work.future.length > 0);
  const items = [
    { icon: FilePlus2, text: "New problem", run: () => setUi({ dialog: { kind: "new" } }), narrow: true },
    { icon: Redo2, text: "Redo", run: redo, narrow: true, disabled: !canRedo },
    { icon: FolderOpen, text: "Open a problem or a mesh…", run: pickFiles },
    { icon: Download, text: "Save the problem file", run: saveProblemFile },
    { icon: Archive, text: "Your saved problems", run: () => setUi({ dialog: { kind: "gallery" } }) },
    {
      icon: Maximize2,
      text: panelOpen ? "Hide the panel" : "Show the panel",
      run: () => setUi({ panelOpen: !panelOpen }),
    },
    { icon: dark ? Sun : Moon, text: dark ? "Light theme" : "Dark theme", run: toggleTheme },
    { icon: CircleHelp, text: "Help", run: () => setUi({ dialog: { kind: "help" } }) },
  ];
  return (
    <>
      <IconButton icon={Ellipsis} label="More" popoverTarget="main-menu" />
      <div ref={menu} id="main-menu" className="menu" popover="auto">
        {items.map(({ icon, text, run, narrow, disabled }) => (
          <Button
            key={text}
            tone="quiet"
            className={narrow ? "narrow-only" : ""}
            icon={icon}
            disabled={disabled}
            onClick={() => {
              menu.current?.hidePopover();
              run();
            }}
          >
            {text}
          </Button>
        ))}
        <a className="button quiet" href="benchmark.html" target="_blank" rel="noreferrer">
          <Gauge size={15} aria-hidden />
          Benchmark this device
        </a>
      </div>
    </>
  );
}
