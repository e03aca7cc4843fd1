import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { Decoration, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--text)" },
  { tag: tags.string, color: "var(--code-text)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--accent)" },
  { tag: tags.punctuation, color: "var(--text-muted)" },
]);

const BORDER = "1px solid var(--border-strong)";
const CONTROL = {
  border: BORDER,
  borderRadius: "6px",
  background: "var(--surface)",
  color: "inherit",
  font: "inherit",
};

/** In the page's own colours, so that it follows the theme. Nothing is an image, which a site's policy could forbid. */
const THEME = EditorView.theme({
  "&.cm-editor": { position: "absolute !important", inset: "1px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "var(--code-size) / 1.6 var(--mono)", scrollbarWidth: "thin", overscrollBehavior: "contain" },
  ".cm-content": { padding: "10px 0", caretColor: "var(--text)" },
  ".cm-gutters": { border: "none", background: "var(--surface)", color: "var(--text-muted)", fontSize: "0.9em" },
  ".cm-lineNumbers .cm-gutterElement": { padding: "0 4px 0 8px", lineHeight: "calc(1.6 * var(--code-size))" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--accent-soft)", outline: BORDER },
  "&.cm-focused .cm-nonmatchingBracket": { background: "none" },
  ".cm-lintRange-error": {
    background: "var(--error-soft)",
    textDecoration: "underline wavy var(--error)",
    textDecorationSkipInk: "none",
  },
  ".cm-lintPoint:after": { borderBottomColor: "var(--error)" },
  ".cm-diagnostic-error": { maxWidth: "min(340px, 90vw)", padding: "6px 9px", border: "none", fontSize: "12.5px" },
  ".cm-tooltip": {
    overflow: "hidden",
    border: BORDER,
    borderRadius: "var(--radius)",
    background: "var(--surface-raised)",
    boxShadow: "var(--shadow)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { maxHeight: "15em", font: "12px var(--mono)", scrollbarWidth: "thin" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "4px 9px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": {
    background: "var(--accent-soft)",
    color: "inherit",
  },
  ".cm-completionMatchedText": { color: "var(--accent)", fontWeight: "700", textDecoration: "none" },
  ".cm-completionDetail": { marginLeft: "10px", color: "var(--text-muted)", font: '12px "Inter Variable", sans-serif' },
  ".cm-panels": {
    borderColor: "var(--border)",
    background: "var(--surface-sunken)",
    color: "inherit",
    fontSize: "12px",
  },
  ".cm-gutters, .cm-panels": { zIndex: "0" },
  ".cm-textfield": CONTROL,
  ".cm-button, .cm-button:active": CONTROL,
  ".cm-panel.cm-search [name=close]": { color: "inherit" },
  ".cm-searchMatch": { background: "var(--lit)" },
  ".cm-searchMatch-selected": { outline: "1px solid var(--warning)" },
});

const INDENTS = new MatchDecorator({
  regexp: /^ +/g,
  decorate(add, from, to) {
    const hang = `${to - from + 1}ch`;
    add(from, from, Decoration.line({ attributes: { style: `margin-left: ${hang}; text-indent: -${hang}` } }));
  },
});

/** A long line carries on under its own start, so that the nesting stays plain. */
const HANGING = ViewPlugin.define(
  (view) => ({
    lines: INDENTS.createDeco(view),
    update(update: ViewUpdate) {
      if (update.docChanged || update.viewportChanged) this.lines = INDENTS.createDeco(update.view);
    },
  }),
  { decorations: ({ lines }) => lines },
);

export const APPEARANCE = [THEME, HANGING, syntaxHighlighting(COLOURS)];
