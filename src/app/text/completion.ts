import { type Completion, type CompletionSource, pickedCompletion, startCompletion } from "@codemirror/autocomplete";
import type { Known } from "./names.ts";
import { type Suggestion, suggest } from "./suggest.ts";

/** Offers the suggestions as a word or a quote is typed, and on Ctrl+Space. */
export function completionFrom(known: () => Known): CompletionSource {
  return ({ state, pos, explicit }) => {
    const found = suggest(state.doc.toString(), pos, known());
    if (!found || !(explicit || found.from < pos)) return null;
    const option = ({ label, detail, before, after = "" }: Suggestion, k: number): Completion => ({
      label,
      detail,
      // The schema's order is that of a file, and a problem's own names come before the built-in ones.
      sortText: String(k).padStart(5, "0"),
      apply(view, completion, _, cursor) {
        // The list may be older than the last letters typed.
        const { from, to } = suggest(view.state.doc.toString(), cursor, known()) ?? found;
        view.dispatch({
          changes: { from, to, insert: before + after },
          selection: { anchor: from + before.length },
          annotations: pickedCompletion.of(completion),
          userEvent: "input.complete",
          scrollIntoView: true,
        });
        if (/": ["{]?$/.test(before)) startCompletion(view);
      },
    });
    return { from: found.typedFrom, options: found.list.map(option) };
  };
}
