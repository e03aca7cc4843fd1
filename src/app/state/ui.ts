import { create } from "zustand";
import type { Part } from "../../mesh/mesh.ts";
import type { Problem } from "../../problem/schema.ts";
import type { Path } from "../../support/errors.ts";
import { useWork } from "./work.ts";

export type Tab = "equation" | "boundary" | "mesh" | "solver" | "check" | "text";

export type PartKey = Pick<Part, "dimension" | "label">;

export type Dialog =
  | { kind: "gallery" | "new" | "share" | "help" }
  | { kind: "message"; title: string; text: string }
  | { kind: "mesh-wanted"; problem: Problem; path: string };

/** A reason to distrust the picture, shown under it. */
export interface Warning {
  id: string;
  title: string;
  text: string;
  lesson?: string;
  action?: { label: string; run: () => void };
}

export interface Ui {
  tab: Tab;
  panelOpen: boolean;
  /** The step that the Equation and Boundary tabs show. */
  step: number;
  /** The value whose field has the focus. */
  editing?: Path;
  /** The value whose field should take the focus when it appears. */
  wanted?: Path;
  hovered?: PartKey;
  selected?: PartKey;
  /** Index of the shape in hand in the Mesh tab. */
  shape?: number;
  /** Whether the next click on the picture pins a probe. */
  pinning?: boolean;
  /** The output whose form is open. */
  output?: string;
  dialog?: Dialog;
  toast?: { text: string; action?: Warning["action"] };
  /** What is wrong with text that could not enter the problem, by field. */
  drafts: Record<string, string>;
  warnings: Warning[];
  /** One-value-a-cell quantities for the viewer. They belong to the mesh in the picture. */
  cellFields?: Record<string, Float64Array>;
}

export const useUi = create<Ui>(() => ({ tab: "equation", panelOpen: true, step: 0, drafts: {}, warnings: [] }));

export const setUi = useUi.setState;

export const toast = (text: string, action?: Warning["action"]): void => setUi({ toast: { text, action } });

export const showMessage = (title: string, text: string): void => setUi({ dialog: { kind: "message", title, text } });

export const samePart = (a: PartKey | undefined, b: PartKey | undefined): boolean =>
  a?.dimension === b?.dimension && a?.label === b?.label;

/** The index of the step in hand, which stays valid when steps are removed. */
export function useStepIndex(): number {
  const count = useWork((work) => work.problem.steps.length);
  return useUi((ui) => Math.min(ui.step, count - 1));
}

/** Opens the tab that holds a value of the problem, and puts the cursor in its field. */
export function reveal(path: Path): void {
  const [section, step, key] = path;
  const common = { wanted: path, panelOpen: true };
  if (section === "steps" && typeof step === "number") {
    setUi({ ...common, step, tab: key === "boundary" ? "boundary" : "equation" });
  } else if (section === "mesh" && step === "labels") setUi({ ...common, tab: "boundary" });
  else if (section === "mesh" && step === "shapes") setUi({ ...common, tab: "mesh", shape: Number(key) });
  else if (section === "mesh" || section === "solver") setUi({ ...common, tab: section });
  else if (section === "outputs") setUi({ ...common, tab: "equation", output: String(step) });
  else setUi({ ...common, tab: section === "view" ? "text" : "equation" });
}

useWork.subscribe((work, before) => {
  if (work.opening === before.opening) return;
  setUi({
    step: 0,
    wanted: undefined,
    hovered: undefined,
    selected: undefined,
    shape: undefined,
    pinning: false,
    output: undefined,
    warnings: [],
    toast: undefined,
  });
});
