import { Dialogs } from "../dialogs/Dialogs.tsx";
import { useShapeOverlay } from "../geometry/use-shape-overlay.tsx";
import { OutputStrip } from "../outputs/OutputStrip.tsx";
import { useWork } from "../state/work.ts";
import { DropZone } from "./DropZone.tsx";
import { MotionBar } from "./MotionBar.tsx";
import { Sidebar } from "./Sidebar.tsx";
import { Stage } from "./Stage.tsx";
import { StatusBar } from "./StatusBar.tsx";
import { Toast } from "./Toast.tsx";
import { TopBar } from "./TopBar.tsx";
import { useShortcuts } from "./use-shortcuts.ts";
import { Warnings } from "./Warnings.tsx";

export function App() {
  useShortcuts();
  const overlay = useShapeOverlay();
  const opening = useWork((work) => work.opening);
  return (
    <div className="app">
      <TopBar />
      <Sidebar />
      <main className="main">
        <Stage overlay={overlay}>
          <Warnings key={opening} />
        </Stage>
        <MotionBar />
        <OutputStrip />
        <StatusBar />
        <Toast />
      </main>
      <Dialogs />
      <DropZone />
    </div>
  );
}
