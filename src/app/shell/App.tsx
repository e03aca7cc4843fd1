import { Dialogs } from "../dialogs/Dialogs.tsx";
import { usePaper, useShapeOverlay } from "../geometry/use-shape-overlay.tsx";
import { OutputStrip } from "../outputs/OutputStrip.tsx";
import { SweepBar } from "../sweep/SweepBar.tsx";
import { DropZone } from "./DropZone.tsx";
import { Foot } from "./Foot.tsx";
import { MotionBar } from "./MotionBar.tsx";
import { Sidebar } from "./Sidebar.tsx";
import { Stage } from "./Stage.tsx";
import { Toast } from "./Toast.tsx";
import { TopBar } from "./TopBar.tsx";
import { useShortcuts } from "./use-shortcuts.ts";

export function App() {
  useShortcuts();
  const overlay = useShapeOverlay();
  const paper = usePaper();
  return (
    <div className="app">
      <TopBar />
      <Sidebar />
      <main className="main">
        <Stage overlay={overlay} paper={paper} />
        <MotionBar />
        <SweepBar />
        <OutputStrip />
        <Foot />
      </main>
      <Toast />
      <Dialogs />
      <DropZone />
    </div>
  );
}
