import { useEffect, useRef } from "react";
import { SUBJECT_TITLES, SUBJECTS } from "../../problem/subjects.ts";
import { type Card, type Filter, passes } from "./catalogue.ts";
import { KINDS } from "./kinds.ts";

interface Props {
  cards: Card[];
  filter: Filter;
  onChange: (filter: Filter) => void;
}

/** A field to search in, and a button for each subject and each kind of problem that the gallery has. */
export function GallerySearch({ cards, filter, onChange }: Props) {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    // The dialog gives this the focus as it opens. On a phone that would bring up the keyboard over the pictures.
    input.current?.toggleAttribute("autofocus", matchMedia("(pointer: fine)").matches);
  }, []);
  const chip = (key: "subject" | "kind", value: string, title: string) => {
    const pressed = filter[key] === value;
    if (!cards.some((card) => passes(card, { query: "", [key]: value }))) return null;
    return (
      <button
        key={value}
        type="button"
        className="chip"
        aria-pressed={pressed}
        disabled={!pressed && !cards.some((card) => passes(card, { ...filter, [key]: value }))}
        onClick={() => onChange({ ...filter, [key]: pressed ? undefined : value })}
      >
        {title}
      </button>
    );
  };
  return (
    <search className="gallery-search">
      <input
        ref={input}
        type="search"
        className="entry"
        aria-label="Search the examples"
        placeholder="Search: beam, Poisson, vibration, 3D…"
        value={filter.query}
        spellCheck={false}
        onChange={({ target }) => onChange({ ...filter, query: target.value })}
      />
      <fieldset className="chips" aria-label="Subject">
        {SUBJECTS.map((subject) => chip("subject", subject, SUBJECT_TITLES[subject]))}
      </fieldset>
      <fieldset className="chips" aria-label="Kind of problem">
        {KINDS.map(({ title }) => title && chip("kind", title, title))}
      </fieldset>
    </search>
  );
}
