import { Info, TriangleAlert } from "lucide-react";
import { Button } from "../controls/Button.tsx";
import { useStatus } from "../state/solution.ts";
import type { Warning } from "../state/ui.ts";
import { useJob } from "./jobs.ts";
import { useMeshWarning } from "./mesh-warning.ts";
import { remedyFor } from "./remedies.ts";

const LOOKED_FOR =
  "Looked for: faults of the mesh, data that it does not resolve, convection that outruns it, unresolved layers and " +
  "waves, locking, unstable pairs of elements, an A that is not positive definite, and Dirichlet values that clash.";

interface CardProps extends Pick<Warning, "title" | "action"> {
  paragraphs: string[];
  open: boolean;
}

function Card({ title, paragraphs, action, open }: CardProps) {
  return (
    <details className="warning-card" open={open}>
      <summary>
        <TriangleAlert size={15} aria-hidden />
        {title}
      </summary>
      {paragraphs.map((text) => (
        <p key={text}>{text}</p>
      ))}
      {action && <Button onClick={action.run}>{action.label}</Button>}
    </details>
  );
}

/** It has no tick and no green: finding no known pitfall is not a pass. */
function Verdict({ clear, failed }: { clear: boolean; failed: boolean }) {
  const waiting = failed ? "The problem must be mended before it can be checked." : "Not checked yet";
  return (
    <p className="verdict" title={LOOKED_FOR}>
      <Info size={15} aria-hidden />
      {clear
        ? "No warnings. That does not prove the answer right: a study shows how much the mesh still matters."
        : waiting}
    </p>
  );
}

/** Every warning, with those that were dismissed. */
export function WarningList() {
  const { output, outdated, error } = useJob("warnings");
  const mesh = useMeshWarning();
  const { kind } = useStatus();
  const failed = kind === "failed" || kind === "invalid" || Boolean(error);
  // Without a solution only some of the pitfalls can be looked for.
  const clear = output !== undefined && !outdated && !failed && kind !== "halted";
  if (!mesh && !output?.length) return <Verdict clear={clear} failed={failed} />;
  return (
    <div className="stack outcome" inert={outdated && !mesh}>
      {mesh && <Card title={mesh.title} paragraphs={mesh.notes} action={mesh.action} open />}
      {(outdated && mesh ? [] : output)?.map((warning, k) => (
        <Card
          key={`${warning.kind} ${warning.step}`}
          title={warning.title}
          paragraphs={[`${warning.text} ${warning.lesson}`]}
          action={remedyFor(warning)}
          open={k === 0}
        />
      ))}
    </div>
  );
}
