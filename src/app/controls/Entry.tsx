import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import type { Path } from "../../support/errors.ts";
import { shortText } from "../../support/numbers.ts";
import { overlaps, startsWith } from "../model/paths.ts";
import { useFailure } from "../state/solution.ts";
import { setUi, useUi } from "../state/ui.ts";
import { endGroup } from "../state/work.ts";
import { useDraft } from "./use-draft.ts";

export interface EntryProps<Value> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
  /** The value that some text stands for, or why it stands for none. */
  read: (text: string) => { value: Value } | { error: string };
  /** Where the value lives in the problem, so that errors and the typeset equation can find the field. */
  path?: Path;
  placeholder?: string;
  /** What the problem holds in place of no value, if anything. */
  empty?: Value;
  className?: string;
  /** A number is rounded for show to at most this many characters. By default it has all its digits. */
  characters?: number;
  /** Lets a long value run on to further lines. It still holds no line breaks. */
  wraps?: boolean;
  /** Waits for Enter or for the focus to leave, as a name must: half of one may clash with another. */
  deferred?: boolean;
  /** What is wrong with the value, and a way to mend it. */
  error?: string;
  remedy?: ReactNode;
}

/** Sizes a field that wraps, in a browser that cannot fit it to its text. */
const CHARACTERS_A_ROW = 32;

/** Beside the text itself, a message need not quote it. */
const atField = (reason: string) =>
  reason
    .replace(/ \(at character (\d+) of ".*"\)$/, " (character $1)")
    .replace(/^(Unknown name.*) \(character \d+\)$/, "$1");

/** A one-line field with its message. In a Row, the message takes a line of its own below all the fields. */
export function Entry<Value extends string | number | undefined>(props: EntryProps<Value>) {
  const { label, value, onChange, read, path, placeholder, className = "", deferred, remedy, empty, wraps } = props;
  const messageId = useId();
  const input = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const [focused, setFocused] = useState(false);
  // An emptied item of a list comes back as 0, and the field must stay empty all the same.
  const shown = (held: Value) => String(held ?? empty);
  const [draft, setDraft] = useDraft(shown(value));
  const failure = useFailure();
  const blamed = path && failure?.details.path && startsWith(failure.details.path, path);
  const error = draft?.error ?? props.error ?? (blamed ? failure.reason : undefined);

  const place = JSON.stringify(path);
  useEffect(() => {
    if (!focused || !place) return;
    setUi({ editing: JSON.parse(place) });
    return () => setUi({ editing: undefined });
  }, [focused, place]);

  const wanted = useUi((ui) => ui.wanted !== undefined && path !== undefined && overlaps(ui.wanted, path));
  useEffect(() => {
    if (!wanted || !useUi.getState().wanted) return;
    setUi({ wanted: undefined });
    input.current?.focus();
    input.current?.select();
  }, [wanted]);

  const message = useRef<HTMLDivElement>(null);
  const explaining = focused && error !== undefined;
  useEffect(() => {
    if (explaining) message.current?.scrollIntoView({ block: "nearest" });
  }, [explaining]);

  const type = (text: string) => {
    const reading = read(text);
    if ("error" in reading) return setDraft({ text, value: shown(value), error: reading.error });
    setDraft({ text, value: shown(deferred ? value : reading.value) });
    if (!deferred) onChange(reading.value);
  };
  const finish = () => {
    const reading = draft && read(draft.text);
    if (!reading || "error" in reading) return;
    if (deferred && reading.value !== value) onChange(reading.value);
    setDraft(undefined);
    endGroup();
  };

  const Field = wraps ? "textarea" : "input";
  const written = typeof value === "number" ? shortText(value, props.characters ?? Infinity) : value;
  const text = draft?.text ?? String(written ?? "");
  return (
    <>
      <Field
        rows={wraps ? Math.ceil(text.length / CHARACTERS_A_ROW) || 1 : undefined}
        ref={input}
        className={`entry ${className}`}
        aria-label={label}
        aria-invalid={error !== undefined}
        aria-describedby={error && messageId}
        data-own-undo={(draft && (deferred || draft.error)) || undefined}
        value={text}
        title={typeof value === "number" && Number(written) !== value ? shortText(value, Infinity) : undefined}
        placeholder={placeholder}
        autoCapitalize="off"
        autoComplete="off"
        autoCorrect="off"
        spellCheck={false}
        onChange={({ target }) => type(target.value.replace(/\s*\n\s*/g, " "))}
        onFocus={() => setFocused(true)}
        onBlur={() => {
          setFocused(false);
          finish();
        }}
        onKeyDown={(event) => {
          const { key } = event;
          if (key === "Enter" && wraps) event.preventDefault();
          if (key === "Enter") finish();
          if (key === "Escape") setDraft(undefined);
        }}
      />
      {error && (
        <div ref={message} className="message">
          <span id={messageId}>{atField(error)}</span>
          {remedy}
        </div>
      )}
    </>
  );
}
