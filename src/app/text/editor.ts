import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, redo } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation, Compartment, Transaction } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { APPEARANCE } from "./appearance.ts";
import { completionFrom } from "./completion.ts";
import type { Known } from "./names.ts";
import type { Span } from "./place.ts";

/** Marks a change that the user did not type. */
const FROM_PAGE = Annotation.define<boolean>();

/** Replaces only the stretch that differs, so that the cursor and the scrolling stay where they are. */
function changeBetween(old: string, next: string) {
  const shortest = Math.min(old.length, next.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old[head] === next[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
  return { from: head, to: old.length - tail, insert: next.slice(head, next.length - tail) };
}

interface Setting {
  text: string;
  onType: (text: string) => void;
  known: () => Known;
}

/** CodeMirror, set up for a problem file. */
export class Editor {
  private readonly view: EditorView;
  private readonly undoing = new Compartment();
  private readonly described = new Compartment();

  constructor(host: HTMLElement, { text, onType, known }: Setting) {
    // In a shadow root CodeMirror styles itself without a <style> element, which `style-src 'self'` would forbid.
    const root = host.shadowRoot ?? host.attachShadow({ mode: "open" });
    const extensions = [
      lineNumbers(),
      EditorView.lineWrapping,
      highlightSpecialChars(),
      json(),
      bracketMatching(),
      closeBrackets(),
      indentOnInput(),
      autocompletion({ override: [completionFrom(known)], icons: false }),
      // Tab takes a suggestion while one is offered, and otherwise leaves the editor.
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...searchKeymap,
        ...historyKeymap,
        // As in the rest of the page. CodeMirror has it everywhere but on Windows.
        { key: "Mod-Shift-z", run: redo },
      ]),
      this.undoing.of(history()),
      this.described.of([]),
      EditorView.contentAttributes.of({ "aria-label": "Problem file", tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((change) => change.annotation(FROM_PAGE))) onType(state.doc.toString());
      }),
      APPEARANCE,
    ];
    this.view = new EditorView({ doc: text, root, parent: root, extensions });
  }

  /** Shows the page's text. What was typed before is then for the page to undo, so the editor forgets it. */
  reset(text: string): void {
    const { view, undoing } = this;
    view.dispatch({
      changes: changeBetween(view.state.doc.toString(), text),
      effects: undoing.reconfigure([]),
      annotations: [FROM_PAGE.of(true), Transaction.addToHistory.of(false)],
    });
    view.dispatch({ effects: undoing.reconfigure(history()) });
  }

  /** Underlines a mistake, and tells a screen reader of it. With no message, there is none. */
  mark(message?: string, span?: Span): void {
    const { view, described } = this;
    const fits = message && span && span.to <= view.state.doc.length;
    const attributes = {
      "aria-invalid": String(message !== undefined),
      ...(message && { "aria-description": message }),
    };
    view.dispatch(setDiagnostics(view.state, fits ? [{ ...span, message, severity: "error" }] : []), {
      effects: described.reconfigure(EditorView.contentAttributes.of(attributes)),
    });
  }

  select({ from, to }: Span): void {
    this.view.focus();
    this.view.dispatch({
      selection: { anchor: from, head: to },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
  }

  destroy(): void {
    this.view.destroy();
  }
}
