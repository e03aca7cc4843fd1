import { expect, test } from "vitest";
import { lawOf } from "../src/pde/law.ts";

const read = (text) => lawOf(text, { dim: 2, own: ["u"], earlier: [], parameters: { k: 2 } });

test.each([
  ["-u'' = 1", "as dxx(u), or dtt(u) in time"],
  ["-d2u/dy2 = 1", "as dyy(u)"],
  ["∂u/∂t = lap(u)", "as dt(u)"],
  ["-\\Delta u = 1", "as lap(u)"],
  ["-lap u = 1", "as lap(u)"],
  ["-div(gard(u)) = 1", 'Did you mean "grad"? (at character 6'],
  ["-Lap(u) = 1", 'Did you mean "lap"?'],
  ["-lap(u) = exq(u)", 'Did you mean "exp"?'],
])("%s is told how to write it", (text, advice) => expect(() => read(text)).toThrow(advice));

test.each([
  ["-∇·((1+u²)∇u) = 1", "-div((1+u^2)*grad(u)) = 1"],
  ["-∇·(k ∇u) - 2Δu = 1", "-div(k*grad(u)) - 2*lap(u) = 1"],
])("a factor may stand right before the symbol in %s", (text, spelt) => {
  const bare = (law) => JSON.stringify(law, (key, value) => (key === "position" ? undefined : value));
  expect(bare(read(text))).toBe(bare(read(spelt)));
});
