import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { collectionText, readCollection } from "./collection.ts";
import { parseProblemText } from "./text.ts";
import { parseProblem } from "./validate.ts";

const fixture = (name) => readFileSync(`test/fixtures/version-1/${name}.json`, "utf8");
const read = (text) => readCollection(parseProblemText(text));
const wall = parseProblem(fixture("problem"));

it("opens a file of saved problems of version 1, and writes the same again", () => {
  const { entries, refused } = read(fixture("saved-problems"));
  expect(refused).toEqual([]);
  expect(entries).toMatchObject([
    { savedAt: Date.UTC(2026, 11, 20, 15, 4, 5, 678), problem: { title: "Rampe für Übung 2" } },
    { problem: wall },
  ]);
  expect(JSON.parse(collectionText(entries))).toEqual(JSON.parse(fixture("saved-problems")));
});

it("names an entry with a mistake, and keeps the others", () => {
  const problems = [{ problem: { ...wall, version: 2 } }, null, { savedAt: "01/02/2026", problem: wall }, wall];
  const { entries, refused } = read(JSON.stringify({ version: 1, problems }));
  expect(entries).toEqual([{ problem: wall }, { problem: wall }]);
  expect(refused).toEqual([
    expect.stringMatching(/^Problem 1, "A wall.*newer vfem/),
    expect.stringMatching(/^Problem 2: /),
  ]);
});

it("refuses a later version, and is not taken for one problem", () => {
  expect(() => read('{"version": 2, "problems": []}')).toThrow(/newer vfem/);
  expect(() => parseProblem(fixture("saved-problems"))).toThrow(/holds many problems/);
});
