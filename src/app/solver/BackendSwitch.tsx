import { Button } from "../controls/Button.tsx";
import { useSolution, useVerifiedResult } from "../state/solution.ts";
import { showMessage } from "../state/ui.ts";
import { useWork } from "../state/work.ts";
import { forceBackend } from "./choose.ts";
import { BACKEND_NAMES } from "./words.ts";

/** Says why the automatic choice took this backend, and goes to the other one or back in one click. */
export function BackendSwitch() {
  const steps = useVerifiedResult()?.steps ?? [];
  const forced = useSolution((solution) => solution.forcedBackend);
  const solver = useWork((work) => work.problem.solver);
  const asked = forced ?? solver?.backend ?? "auto";
  const onGpu = asked === "auto" ? steps.some((step) => step.backend === "gpu") : asked === "gpu";
  const [taken, other] = onGpu ? (["gpu", "cpu"] as const) : (["cpu", "gpu"] as const);
  const possible = other === "cpu" || ("gpu" in navigator && solver?.method !== "direct");
  const reasons = [...new Set(steps.map((step) => step.backendReason))];
  const question = `Why ${BACKEND_NAMES[taken]}?`;
  if (asked === "auto" && steps.length === 0) return null;
  return (
    <div className="backend-switch">
      {asked === "auto" ? (
        <Button tone="quiet" title={reasons.join("\n")} onClick={() => showMessage(question, reasons.join("\n\n"))}>
          {question}
        </Button>
      ) : (
        <Button
          tone="quiet"
          title="Take whichever backend is quicker here"
          onClick={() => forceBackend((solver?.backend ?? "auto") === "auto" ? undefined : "auto")}
        >
          Automatic
        </Button>
      )}
      {possible && (
        <Button tone="quiet" onClick={() => forceBackend(other)}>
          Use {BACKEND_NAMES[other]}
        </Button>
      )}
    </div>
  );
}
