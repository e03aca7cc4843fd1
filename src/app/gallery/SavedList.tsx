import { Trash2 } from "lucide-react";
import { useEffect, useState } from "react";
import { Button } from "../controls/Button.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { keep, useKeeper } from "../state/keeper.ts";
import { openSaved } from "../state/open.ts";
import { listSaved, removeSaved } from "../state/saved.ts";
import { useRestored } from "../storage/all-problems.ts";
import { Keeping } from "../storage/Keeping.tsx";
import { matches } from "./catalogue.ts";

const SHOWN_AT_FIRST = 6;

const when = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** Every problem that the user has changed in this browser, or those whose titles match a search. */
export function SavedList({ query }: { query: string }) {
  const { lines } = useRestored();
  const { id: current, unsaved } = useKeeper();
  const [stored, setStored] = useState(listSaved);
  const [all, showAll] = useState(false);
  const [doomed, setDoomed] = useState<string>();
  useEffect(() => {
    if (lines) setStored(listSaved());
  }, [lines]);
  const searching = query.trim() !== "";
  const works = [
    ...Object.entries(unsaved).map(([id, { title }]) => ({ id, title: title || "Untitled", note: "In this tab only" })),
    ...stored.filter(({ id }) => !(id in unsaved)).map((work) => ({ ...work, note: when.format(work.savedAt) })),
  ].filter(({ title }) => matches(title, query));
  if (works.length === 0 && searching) return null;
  const remove = (id: string) => {
    removeSaved(id);
    keep();
    setStored(listSaved());
  };
  return (
    <section aria-labelledby="your-problems">
      <h3 id="your-problems">Your problems</h3>
      {lines && (
        <p className="note restored" role="alert">
          {lines.join("\n")}
        </p>
      )}
      <ul className="saved">
        {works.slice(0, all ? undefined : SHOWN_AT_FIRST).map(({ id, title, note }) => (
          <li key={id}>
            <button type="button" aria-current={id === current} onClick={() => openSaved(id)}>
              <span>{title}</span>
              <small>{id === current ? "Open now" : note}</small>
            </button>
            {id === doomed && (
              <Button className="danger" autoFocus onClick={() => remove(id)} onBlur={() => setDoomed(undefined)}>
                Delete
              </Button>
            )}
            {id !== doomed && id !== current && !(id in unsaved) && (
              <IconButton icon={Trash2} label={`Delete ${title}`} onClick={() => setDoomed(id)} />
            )}
          </li>
        ))}
      </ul>
      {!all && works.length > SHOWN_AT_FIRST && (
        <Button tone="link" onClick={() => showAll(true)}>
          Show all {works.length}
        </Button>
      )}
      {!searching && <Keeping count={works.length} />}
    </section>
  );
}
