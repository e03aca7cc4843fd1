import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";

/** The order of the folders stands once, in the manual's table. */
const manual = readFileSync("docs/architecture.md", "utf8");
const FOLDERS = Array.from(/\| Folder \|.*?\n\n/s.exec(manual)[0].matchAll(/^\| `(\w+)` \|/gm), ([, folder]) => folder);

const PACKAGES = [
  [/^node:/, ["node", "cli"]],
  [/^(react|three|@react-three|zustand)/, ["viewer", "app"]],
];

const sources = readdirSync("src", { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => /(?<!\.test|\.d)\.tsx?$/.test(file));

/** What each file imports, types included: a path from src/, or the name of a package. */
const imports = new Map(
  sources.map((file) => {
    const found = readFileSync(`src/${file}`, "utf8").matchAll(/(?:\bfrom |^import |\bimport\()"([^"]+)"/gm);
    const resolved = (name) => (name.startsWith(".") ? posix.join(posix.dirname(file), name) : name);
    return [file, Array.from(found, ([, name]) => resolved(name))];
  }),
);

const folderOf = (file) => file.split("/")[0];
const pairs = [...imports].flatMap(([file, all]) => all.map((imported) => [file, imported]));

it("lists every folder of src/ in the manual", () => {
  expect(new Set(sources.filter((file) => file.includes("/")).map(folderOf))).toEqual(new Set(FOLDERS));
  expect(imports.get("fem/bvp.ts")).toContain("assembly/assemble.ts");
});

it("imports into a folder only from those above it", () => {
  const rank = (file) => FOLDERS.indexOf(folderOf(file));
  const upward = pairs.filter(
    ([file, imported]) => file !== "index.ts" && imports.has(imported) && rank(imported) > rank(file),
  );
  expect(upward).toEqual([]);
});

it("keeps Node's modules and the page's libraries to their own folders", () => {
  const strays = pairs.filter(([file, imported]) =>
    PACKAGES.some(
      ([pattern, folders]) => pattern.test(imported) && !imports.has(imported) && !folders.includes(folderOf(file)),
    ),
  );
  expect(strays).toEqual([]);
});

it("has no cycle of imports", () => {
  const cycles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (path.includes(file) || done.has(file)) return;
    for (const imported of imports.get(file) ?? []) visit(imported, [...path, file]);
    done.add(file);
  };
  for (const file of sources) visit(file, []);
  expect(cycles).toEqual([]);
});
