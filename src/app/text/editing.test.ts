import { describe, expect, it } from "vitest";
import { buildMesh } from "../../problem/build-mesh.ts";
import { parseProblem } from "../../problem/validate.ts";
import { solveProblem } from "../../run/runner.ts";
import { toFailure } from "../engine/failure.ts";
import { spanOf } from "./place.ts";
import { suggest } from "./suggest.ts";

const TEXT = `{
  "version": 1,
  "parameters": {"kappa": 2},
  "mesh": {"type": "shapes", "size": 1, "shapes": [{"shape": "disk", "radius": 1, "name": "rim"}]},
  "steps": [{
    "solve": ["u"],
    "equations": [{"operator": {"A": 1}, "f": "1 + x"}],
    "boundary": [{"labels": ["rim"], "dirichlet": 0}]
  }]
}`;

const problem = parseProblem(TEXT);
const known = { problem, mesh: await buildMesh(problem.mesh, {}) };

/** The suggestions where `typed`, with | for the cursor, has replaced `old`. */
function offered(old, typed) {
  const marked = TEXT.replace(old, typed);
  const text = marked.replace("|", "");
  const { from, to, list = [] } = suggest(text, marked.indexOf("|"), known) ?? {};
  const take = (wanted) => {
    const { before, after = "" } = list.find(({ label }) => label === wanted);
    return `${text.slice(0, from)}${before}|${after}${text.slice(to)}`;
  };
  return { labels: list.map(({ label }) => label), take };
}

describe("completion", () => {
  it("offers the keys that go with those already there, even further on", () => {
    const { labels } = offered('{"shape"', '{"|" "shape"');
    expect(labels).toEqual(expect.arrayContaining(["center", "role"]));
    for (const other of ["radius", "shape", "radii", "points"]) expect(labels).not.toContain(other);
    expect(offered('"A": 1', '"A": 1, "|"').labels).toEqual(["b", "c", "a0"]);
    expect(offered('"A": 1', '"elasticity": {"E": 1, |}').labels).toEqual(["nu", "plane", "expansion"]);
    expect(offered('"kappa": 2', '"|"').labels).toEqual([]);
  });

  it("writes a key with its quotes, its brackets and the comma that it needs", () => {
    expect(offered('"solve"', 'ti|\n"solve"').take("time")).toContain('"time": {|},\n"solve"');
    expect(offered('"solve"', '"deg|\n"solve"').take("degree")).toContain('"degree": |,\n"solve"');
    expect(offered('"dirichlet"', '"diri|chelt"').take("dirichlet")).toContain('"dirichlet"|: 0}');
  });

  it("offers the choices, labels and fields that a value may be", () => {
    expect(offered('"solve"', '"degree": |, "solve"').labels).toEqual(["1", "2"]);
    expect(offered('"disk"', '"|"').labels).toContain("disk");
    expect(offered('"solve"', '"time": {"scheme": "b|"}, "solve"').take("bdf2")).toContain('"scheme": "bdf2"|}');
    expect(offered('["rim"]', "[|]").take("rim")).toContain('"labels": ["rim"|]');
    expect(offered('"dirichlet"', '"components": ["|"], "dirichlet"').labels).toEqual(["u"]);
  });

  it("offers names inside an expression, and nothing inside a name or a comment", () => {
    expect(offered("1 + x", "1 + ka|").take("kappa")).toContain('"f": "1 + kappa|"}');
    expect(offered("1 + x", "2*si|+x").take("sin")).toContain('"2*sin(|)+x"');
    expect(offered('"name": "rim"', '"name": "r|"').labels).toEqual([]);
    expect(offered('"version": 1,', '"version": 1, // me|').labels).toEqual([]);
  });
});

it.each([
  ['"dirichlet"', '"dirichelt"', '"dirichelt"'],
  ["1 + x", "1 + kapa*x", "kapa"],
  ['["rim"]', '["rym"]', '"rym"'],
  ['"disk"', '"circle"', '"circle"'],
  ['"version": 1,', '"version": 1', '"parameters"'],
  ['"radius": 1, ', "", '{"shape": "disk", "name": "rim"}'],
  ['"dirichlet": 0', '"robin": {"g": 1}', "{"],
])("with %s made %s, underlines %s", async (old, wrong, underlined) => {
  const text = TEXT.replace(old, wrong);
  const solve = async () => solveProblem(parseProblem(text), { backend: "cpu" });
  const { from, to } = spanOf(text, await solve().catch(toFailure));
  expect(text.slice(from, to)).toBe(underlined);
});
