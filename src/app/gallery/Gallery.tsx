import "./gallery.css";
import { useEffect, useState } from "react";
import { SUBJECT_TITLES, SUBJECTS } from "../../problem/subjects.ts";
import { plural } from "../../support/words.ts";
import { Button } from "../controls/Button.tsx";
import { Modal } from "../controls/Modal.tsx";
import { useRestored } from "../storage/all-problems.ts";
import { type Card, cardOf, type Filter, passes } from "./catalogue.ts";
import { ExampleCard } from "./ExampleCard.tsx";
import { loadExample, NAMES } from "./examples.ts";
import { GallerySearch } from "./GallerySearch.tsx";
import { SavedList } from "./SavedList.tsx";

const EVERYTHING: Filter = { query: "" };

const loaded = new Map<string, Card>();

/** An example that cannot load keeps its name, says why when it is clicked, and is tried again next time. */
async function loadCard(name: string): Promise<Card> {
  const problem = loaded.has(name) ? undefined : await loadExample(name).catch(() => undefined);
  if (problem) loaded.set(name, cardOf(name, problem));
  return loaded.get(name) ?? cardOf(name);
}

export function Gallery() {
  const [cards, setCards] = useState<Card[]>();
  const [filter, setFilter] = useState(EVERYTHING);
  useEffect(() => {
    void Promise.all(NAMES.map(loadCard)).then(setCards);
    // Problems that come from a file must not be hidden by a search.
    const unsubscribe = useRestored.subscribe(() => setFilter(EVERYTHING));
    return () => {
      unsubscribe();
      useRestored.setState({ lines: undefined });
    };
  }, []);
  const found = cards?.filter((card) => passes(card, filter)) ?? [];
  const shelves = SUBJECTS.map((subject) => ({
    title: SUBJECT_TITLES[subject],
    cards: found.filter(({ subjects }) => subject === (filter.subject ?? subjects[0])),
  })).filter((shelf) => shelf.cards.length > 0);
  return (
    <Modal title="Examples" wide>
      <GallerySearch cards={cards ?? []} filter={filter} onChange={setFilter} />
      {!filter.subject && !filter.kind && <SavedList query={filter.query} />}
      <p role="status" aria-label="Examples found" className={found.length > 0 ? "visually-hidden" : "hint"}>
        {cards ? (found.length > 0 ? plural(found.length, "example") : "No example matches.") : "Loading the examples…"}
      </p>
      {cards && found.length === 0 && (
        <Button tone="link" onClick={() => setFilter(EVERYTHING)}>
          Show all the examples
        </Button>
      )}
      {shelves.map((shelf) => (
        <section key={shelf.title} aria-label={shelf.title}>
          <h3>{shelf.title}</h3>
          <div className="examples">
            {shelf.cards.map((card) => (
              <ExampleCard key={card.name} card={card} />
            ))}
          </div>
        </section>
      ))}
      <div className="gallery-foot">
        <a className="button link" href="manual/exercises.html" target="_blank" rel="noreferrer">
          Classroom exercises
        </a>
        <a className="button link" href="manual/benchmarks.html" target="_blank" rel="noreferrer">
          Benchmarks with published values
        </a>
      </div>
    </Modal>
  );
}
