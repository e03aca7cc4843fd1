import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../../test/external.ts";
import { parseProblemText } from "../problem/text.ts";
import { loadProblem } from "./files.ts";
import { meshToSolveOn } from "./problem-mesh.ts";

const scratch = scratchFolder();
const file = (before, hex, after) => Buffer.concat([Buffer.from(before), Buffer.from(hex, "hex"), Buffer.from(after)]);

/** "온도" and a wide blank. */
const KOREAN = { word: "bfc2b5b5", blank: "a1a1" };

describe("a problem file in an East Asian encoding", () => {
  it.each([
    ["Shift-JIS", "温度の表", "89b7937882cc955c"],
    ["Shift-JIS", "ソルバー", "835c838b836f815b"],
    ["GBK", "温度分布昞", "cec2b6c8b7d6b2bc955c"],
    ["Big5", "散熱成功", "b4b2bcf6a6a8a55c"],
  ])("is said to be in %s when %s holds the byte of a backslash", (name, _, hex) => {
    expect(() => parseProblemText(file('{"title": "', hex, '"}'))).toThrow(`seems to be in ${name}. Save it as UTF-8`);
  });

  it("is said to be in EUC-KR when a wide blank stops it", () => {
    const bytes = file('{"title": "', `${KOREAN.word}22${KOREAN.blank}`, "}");
    expect(() => parseProblemText(bytes)).toThrow("seems to be in EUC-KR or GBK");
  });

  it("opens as Windows-1252 where that makes a problem of it", () => {
    expect(parseProblemText(file('{"title": "', KOREAN.word, '"}'))).toEqual({ title: "¿Âµµ" });
  });

  it("is told of a mistake that the encoding did not cause", () => {
    expect(() => parseProblemText(file('{"title": "', KOREAN.word, '" "a": 1}'))).toThrow("Expected a comma");
  });

  it("is not suspected in a Windows path with an accent", () => {
    expect(() => parseProblemText(file('{"path": "caf', "e9", '\\mesh.msh"}'))).toThrow("A backslash");
  });

  it("is named as the reason why its mesh is not found", async () => {
    const steps = '[{"solve": ["u"], "equations": [{"operator": {"A": 1}}]}]';
    const start = `{"version": 1, "steps": ${steps}, "mesh": {"type": "file", "path": "`;
    writeFileSync(scratch("a.json"), file(start, KOREAN.word, '.msh"}}'));
    await expect(meshToSolveOn(await loadProblem(scratch("a.json")))).rejects.toThrow(/no such file.*EUC-KR/);
  });
});
