import { expect, test } from "vitest";
import { onBox } from "../../test/problems.ts";
import { referenceOf } from "../check/tables.ts";
import { solveProblem } from "../run/runner.ts";

test("t is the instant in a flux's factor, and the end of the run in a reference", async () => {
  // u = x at every instant, so 1 enters at the right end.
  const step = {
    time: { to: 3, steps: 3 },
    initial: "x",
    equations: [{ dt: 1, operator: { A: 1 } }],
    boundary: [{ labels: [1, 2], dirichlet: "x" }],
  };
  const outputs = { total: { flux: "u", labels: [2], factor: "t", reference: { value: "9/t", when: "t == 3" } } };
  const problem = onBox([4], step, { outputs });
  const { history } = await solveProblem(problem, { backend: "cpu" });
  expect([...history.total]).toEqual([0, 1, 2, 3].map((total) => expect.closeTo(total, 6)));
  expect(referenceOf(problem, "total").value).toBe(3);
});
