import { readdirSync, readFileSync } from "node:fs";
import katex from "katex";
import { expect, test } from "vitest";
import { boxMesh } from "../../mesh/box.ts";
import { strongForm } from "./strong-form.ts";
import { weakForm } from "./weak-form.ts";

const mesh = boxMesh({ cells: [1, 1] });
const plain = (lines) =>
  lines.map(({ pieces, where = "" }) =>
    `${pieces.map(({ tex }) => tex).join(" ")} ${where}`
      .replace(/\\(left|right|,)|[{}]/g, "")
      .replace(/\s+/g, " ")
      .trim(),
  );

const step = {
  solve: ["u"],
  equations: [{ operator: { A: "1+x", b: ["y", 2], c: [0, -3], a0: 0 }, f: "k" }],
  boundary: [
    { labels: [1, 2], dirichlet: 4 },
    { labels: [2], robin: { a: -2, g: 5 } },
  ],
};
const problem = { parameters: { k: 1 }, steps: [step] };

test("the equation has only its non-zero terms, and each condition stands only where it is not replaced", () => {
  expect(plain(strongForm(problem, 0, mesh))).toEqual([
    "- \\nabla\\cdot((1 + x)\\nabla u) + \\nabla\\cdot((y, 2)u) - 3\\partial_y u = k",
    "u = 4 on boundary 1",
    "(A\\nabla u - bu)\\cdot n - 2u = 5 on boundary 2",
    "(A\\nabla u - bu)\\cdot n = 0 elsewhere",
  ]);
});

test("a flux has its coefficient, an exchange its outside value, and a total its integral", () => {
  const boundary = [
    { labels: [1], robin: { a: 750, g: "750*20" } },
    { labels: [2], robin: { g: 3 }, total: true },
  ];
  const steps = [{ solve: ["u"], equations: [{ operator: { A: "k" } }], boundary }];
  expect(plain(strongForm({ ...problem, steps }, 0, mesh)).slice(1, 3)).toEqual([
    "k\\partial u/\\partial n = 750(20 - u) on boundary 1",
    "\\textstyle\\int k\\partial u/\\partial n = 3 on boundary 2",
  ]);
});

test("the weak form has the signs that the solver assembles", () => {
  expect(plain(weakForm(problem, 0, step, mesh))[0]).toBe(
    "\\int_\\Omega (1 + x)\\nabla u\\cdot\\nabla v - \\int_\\Omega u(y, 2)\\cdot\\nabla v - \\int_\\Omega 3v\\partial_y u" +
      " - \\int_\\Gamma_2 2uv = \\int_\\Omega kv + \\int_\\Gamma_2 5v",
  );
});

test("only a constant coefficient leaves the divergence", () => {
  const first = (A) =>
    plain(strongForm({ ...problem, steps: [{ solve: ["u"], equations: [{ operator: { A } }] }] }, 0, mesh))[0];
  expect([1, -2, "2*k", "x", "sin("].map(first)).toEqual([
    "- \\Delta u = 0",
    "2\\Delta u = 0",
    "- 2k\\Delta u = 0",
    "- \\nabla\\cdot(x\\nabla u) = 0",
    "- \\nabla\\cdot(A\\nabla u) = 0",
  ]);
});

test.each(readdirSync("public/examples").filter((file) => file.endsWith(".json")))(
  "KaTeX typesets both forms of %s",
  (file) => {
    const example = JSON.parse(readFileSync(`public/examples/${file}`, "utf8"));
    for (const [index, step] of example.steps.entries()) {
      const lines = [...strongForm(example, index, mesh), ...(step.solve ? weakForm(example, index, step, mesh) : [])];
      for (const { tex } of lines.flatMap(({ pieces }) => pieces))
        expect(katex.renderToString(tex)).not.toMatch(/undefined|NaN/);
    }
  },
);
