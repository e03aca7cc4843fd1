import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { problemToText, textToProblem } from "./problem-text.ts";

const problem = JSON.parse(readFileSync("test/fixtures/version-1/problem.json", "utf8"));

test("the text reads back as its problem", () => {
  expect(textToProblem(problemToText(problem), problem)).toEqual(problem);
});

test("an imported mesh is left out of the text and kept in the problem", () => {
  const embedded = { ...problem, mesh: { type: "embedded", data: "A".repeat(10_000) } };
  const text = problemToText(embedded);
  expect(text).not.toContain("AAA");
  expect(textToProblem(text.replace("A wall", "One wall"), embedded)).toEqual({
    ...embedded,
    title: "One wall of two layers",
  });
});
