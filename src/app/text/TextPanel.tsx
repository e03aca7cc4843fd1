import "./text.css";
import { type KeyboardEvent, useEffect, useEffectEvent, useLayoutEffect, useMemo, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { formatPath } from "../../support/errors.ts";
import { Button } from "../controls/Button.tsx";
import { type Draft, useDraft } from "../controls/use-draft.ts";
import { type Failure, toFailure } from "../engine/failure.ts";
import { useFailure, useMesh } from "../state/solution.ts";
import { edit, useProblem, useWork } from "../state/work.ts";
import { Editor } from "./editor.ts";
import { spanOf } from "./place.ts";
import { problemToText, textToProblem } from "./problem-text.ts";

/** Text with a mistake in it waits here while another tab is open. */
let leftBehind: { draft: Draft<number>; mistake: Failure | undefined } | undefined;

const messageOf = ({ reason, details: { path } }: Failure) =>
  path?.length ? `${formatPath(path)}: ${reason}` : reason;

/** The page cannot see into the editor's shadow root, and would take a space for Play. */
function keepPlainKeys(event: KeyboardEvent): void {
  if (!event.ctrlKey && !event.metaKey && event.key !== "Escape") event.stopPropagation();
}

/** The problem file itself. Text that is a valid problem takes effect as it is typed. */
export function TextPanel() {
  const problem = useProblem();
  const mesh = useMesh();
  // Turning the picture changes the problem too, and must not throw away text that is half typed.
  const edits = useWork((work) => work.edits);
  const [draft, setDraft] = useDraft(edits, leftBehind?.draft);
  const [mistake, setMistake] = useState(leftBehind?.mistake);
  useEffect(() => {
    leftBehind = draft?.error ? { draft, mistake } : undefined;
  }, [draft, mistake]);
  const solverFailure = useFailure();
  const formatted = useMemo(() => problemToText(problem), [problem]);
  const text = draft?.text ?? formatted;

  const onType = useEffectEvent((typed: string) => {
    let failure: Failure | undefined;
    // Rendered apart, the new problem would come first and put its own layout over the typed text.
    flushSync(() => {
      try {
        edit((before) => textToProblem(typed, before), "text");
      } catch (error) {
        failure = toFailure(error);
      }
      setMistake(failure);
      setDraft({ text: typed, value: useWork.getState().edits, error: failure?.reason });
    });
  });
  const known = useEffectEvent(() => ({ problem, mesh }));
  const firstText = useEffectEvent(() => text);

  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<Editor>(undefined);
  useLayoutEffect(() => {
    const made = new Editor(host.current as HTMLElement, { text: firstText(), onType, known });
    editor.current = made;
    return () => made.destroy();
  }, []);
  useLayoutEffect(() => {
    if (!draft) editor.current?.reset(formatted);
  }, [draft, formatted]);

  const failure = draft?.error ? mistake : solverFailure;
  const message = failure && messageOf(failure);
  const span = useMemo(() => failure && spanOf(text, failure), [text, failure]);
  useEffect(() => editor.current?.mark(message, span), [message, span]);

  return (
    <div className="text-panel">
      {/* biome-ignore lint/a11y/noStaticElementInteractions: these events come from the editor inside it */}
      <div
        ref={host}
        className="text-editor"
        data-own-undo={draft && true}
        onKeyDown={keepPlainKeys}
        onBlur={() => draft?.error || setDraft(undefined)}
      />
      {message && (
        <div className="message">
          <span>{message}</span>
          <div className="actions">
            {span && (
              <Button onClick={() => editor.current?.select(span)}>
                Go to line {text.slice(0, span.from).split("\n").length}
              </Button>
            )}
            {draft?.error && <Button onClick={() => setDraft(undefined)}>Back to the last valid text</Button>}
          </div>
        </div>
      )}
    </div>
  );
}
