import type { ReactNode } from "react";
import { isShown, useSolution, useStatus } from "../state/solution.ts";

interface Props {
  job: { output?: unknown; error?: string; running?: unknown; outdated: boolean };
  /** Whether it runs again by itself, so that being out of date needs no word. */
  live?: boolean;
  children: ReactNode;
}

/** What a job found, dimmed once the problem has moved on, or why it found nothing. */
export function Outcome({ job: { output, error, running, outdated }, live, children }: Props) {
  const partial = useSolution(({ picture }) => picture?.partial);
  const { kind } = useStatus();
  if (live && !isShown(kind) && kind !== "solving" && !output)
    return <p className="hint">There is nothing to check until the problem is solved.</p>;
  if (partial && live)
    return <p className="hint">This is checked at the end of a run, and this run has not reached one.</p>;
  if (error)
    return (
      <p className="message" role="alert">
        {error}
      </p>
    );
  if (!output) return live || running ? <p className="hint">Working…</p> : null;
  return (
    <>
      {outdated && !live && !running && <p className="hint">The problem has changed since this was run.</p>}
      <div className="stack outcome" inert={outdated || (live && kind === "invalid")} aria-busy={Boolean(running)}>
        {children}
      </div>
    </>
  );
}
