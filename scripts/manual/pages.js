// The manual's Markdown as web pages, which stand in a folder beside the playground.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Slugger from "github-slugger";
import { Marked } from "marked";
import { root } from "../commands.js";

/** Where `npm start` serves the playground. The Markdown links to that, and the web pages to the copy beside them. */
export const LOCAL_PLAYGROUND = "http://localhost:5173/";

const SHORTCUTS = { index: "Contents", tutorial: "Tutorial", exercises: "Exercises", benchmarks: "Benchmarks" };

const read = (path) => readFileSync(join(root, path));

/** The README is the manual's table of contents. */
const pageName = (source) =>
  source
    .replace(/^README\.md/, "index.md")
    .replace(/^docs\//, "")
    .replace(/\.md\b/, ".html");

function addressOf(href) {
  if (href.startsWith(LOCAL_PLAYGROUND)) return `../${href.slice(LOCAL_PLAYGROUND.length)}`;
  return /^\w+:/.test(href) ? href : pageName(href.replace(/^\.\.\/README/, "README"));
}

function bodyOf(markdown) {
  const slugger = new Slugger();
  const marked = new Marked({
    walkTokens(token) {
      if (token.type === "link" || token.type === "image") token.href = addressOf(token.href);
    },
    renderer: {
      // The anchors are GitHub's, so that one link serves both.
      heading({ tokens, depth }) {
        const id = slugger.slug(tokens.map(({ text }) => text).join(""));
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
    },
  });
  // What is too wide for a phone scrolls by itself, also by keyboard. A problem opens beside the page that asks about it.
  return marked
    .parse(markdown)
    .replace(/<(table|pre)>/g, '<$1 tabindex="0">')
    .replaceAll('<a href="../', '<a target="_blank" href="../');
}

function pageOf(markdown) {
  const [, heading = "Manual"] = /^# (.*)/.exec(markdown) ?? [];
  const shortcuts = Object.entries(SHORTCUTS).map(([name, text]) => `<a href="${name}.html">${text}</a>`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="logo.svg">
<link rel="stylesheet" href="manual.css">
<title>${heading} · vfem manual</title>
</head>
<body>
<nav><a class="brand" href="../"><img src="logo.svg" alt="" width="22" height="22">Playground</a>${shortcuts.join("")}</nav>
<main>
${bodyOf(markdown)}</main>
</body>
</html>
`;
}

/** The content of each file of the manual, by its path inside that folder. */
export function manualFiles() {
  const inside = (folder) => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);
  const sources = ["README.md", ...inside("docs").filter((path) => path.endsWith(".md"))];
  return new Map([
    ...sources.map((path) => [pageName(path), pageOf(String(read(path)))]),
    ...inside("docs/images").map((path) => [pageName(path), read(path)]),
    ["manual.css", read("scripts/manual/manual.css")],
    ["logo.svg", read("src/app/shell/logo.svg")],
  ]);
}
