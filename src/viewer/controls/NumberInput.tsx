import { useState } from "react";
import { typedNumber } from "../../expression/typed-number.ts";
import { shortText } from "../../support/numbers.ts";

interface Props {
  label: string;
  value: number;
  onChange(value: number): void;
}

/** What fits in the field. */
const CHARACTERS = 8;

/** A comma between digits is a decimal point, unless it parts the arguments of a function. */
const read = (text: string) => typedNumber(text) ?? typedNumber(text.replace(",", "."));

/** Keeps the text as typed until the focus leaves, and reports each number that it passes through. */
export function NumberInput({ label, value, onChange }: Props) {
  const [draft, setDraft] = useState<string>();
  return (
    <input
      className="viewer-number"
      aria-label={label}
      aria-invalid={draft !== undefined && read(draft) === undefined}
      title={shortText(value, Infinity)}
      value={draft ?? shortText(value, CHARACTERS)}
      onChange={({ target }) => {
        setDraft(target.value);
        const typed = read(target.value);
        if (typed !== undefined) onChange(typed);
      }}
      onBlur={() => setDraft(undefined)}
    />
  );
}
