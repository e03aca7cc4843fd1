import { expect, test } from "vitest";
import { boxMesh } from "../../mesh/box.ts";
import { catalogueOf } from "../../viewer/quantities/catalogue.ts";
import { Quantities } from "../../viewer/quantities/quantities.ts";

const pde = [
  "-div(vector(2*dx(u) - p, dy(u) + dx(v))) = 0",
  "-div(vector(dy(u) + dx(v), 2*dy(v) - p)) = 0",
  "dx(u) + dy(v) = 0",
];

function catalogueFor(subject) {
  const fields = { u: new Float64Array(4), v: new Float64Array(4), p: new Float64Array(4) };
  const steps = [{ solve: ["u", "v", "p"], equations: [{ pde }] }];
  return catalogueOf(new Quantities({ subject, steps }, { mesh: boxMesh({ cells: [1, 1] }), fields }));
}

test.each([
  ["flow", "velocity"],
  ["elasticity", "displacement"],
  [undefined, "(u, v)"],
])("with the subject %s, what keeps its volume is called %s", (subject, title) => {
  const { vectors, scalars, displacement } = catalogueFor(subject);
  expect(vectors[0].title).toBe(title);
  expect(scalars.some((choice) => choice.title === "speed")).toBe(subject === "flow");
  expect(displacement).toBe(subject === "elasticity" ? "vector(u, v)" : undefined);
});
