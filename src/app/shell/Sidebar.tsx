import type { ComponentType, KeyboardEvent } from "react";
import { deferred } from "../controls/deferred.tsx";
import { Guard } from "../controls/Guard.tsx";
import { EquationPanel } from "../equation/EquationPanel.tsx";
import { Parameters } from "../parameters/Parameters.tsx";
import { setUi, type Tab, useUi } from "../state/ui.ts";
import { useProblem, useWork } from "../state/work.ts";

const BoundaryPanel = deferred(async () => (await import("../boundary/BoundaryPanel.tsx")).BoundaryPanel);
const MeshPanel = deferred(async () => (await import("../geometry/MeshPanel.tsx")).MeshPanel);
const SolverPanel = deferred(async () => (await import("../solver/SolverPanel.tsx")).SolverPanel);
const CheckPanel = deferred(async () => (await import("../check/CheckPanel.tsx")).CheckPanel);
const TextPanel = deferred(async () => (await import("../text/TextPanel.tsx")).TextPanel);

const TABS: { id: Tab; title: string; Panel: ComponentType }[] = [
  { id: "equation", title: "Equation", Panel: EquationPanel },
  { id: "boundary", title: "Boundary", Panel: BoundaryPanel },
  { id: "mesh", title: "Mesh", Panel: MeshPanel },
  { id: "solver", title: "Solver", Panel: SolverPanel },
  { id: "check", title: "Check", Panel: CheckPanel },
  { id: "text", title: "Text", Panel: TextPanel },
];

export function Sidebar() {
  const tab = useUi((ui) => ui.tab);
  const open = useUi((ui) => ui.panelOpen);
  const problem = useProblem();
  const opening = useWork((work) => work.opening);
  const at = TABS.findIndex(({ id }) => id === tab);
  const { Panel } = TABS[at];

  const onKeyDown = (event: KeyboardEvent) => {
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % TABS.length, Home: 0, End: -1 }[event.key];
    const next = to === undefined ? undefined : TABS.at(to);
    if (!next) return;
    event.preventDefault();
    setUi({ tab: next.id });
    document.getElementById(`tab-${next.id}`)?.focus();
  };

  return (
    <aside className="sidebar" aria-label="The problem" hidden={!open}>
      <div className="tabs" role="tablist" aria-label="Parts of the problem" onKeyDown={onKeyDown}>
        {TABS.map(({ id, title }) => (
          <button
            key={id}
            id={`tab-${id}`}
            type="button"
            role="tab"
            aria-selected={id === tab}
            aria-controls="panel"
            tabIndex={id === tab ? 0 : -1}
            onClick={() => {
              setUi({ tab: id, hovered: undefined, wanted: undefined });
              // On a small screen the sliders come first, and scroll away.
              document.getElementById("panel")?.scrollIntoView({ block: "start" });
            }}
          >
            {title}
          </button>
        ))}
      </div>
      <div key={`${opening} ${tab}`} id="panel" className="panel" role="tabpanel" aria-labelledby={`tab-${tab}`}>
        <Guard what="This tab" retryOn={problem}>
          <Panel />
        </Guard>
      </div>
      <Parameters key={opening} />
    </aside>
  );
}
