import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseProblem } from "../../problem/validate.ts";
import { cardOf, passes } from "./catalogue.ts";

const cards = readdirSync("public/examples")
  .filter((file) => file.endsWith(".json"))
  .map((file) => cardOf(file.slice(0, -5), parseProblem(readFileSync(`public/examples/${file}`))));

const found = (filter) => cards.filter((card) => passes(card, { query: "", ...filter })).map(({ name }) => name);

it.each([
  [
    { kind: "Nonlinear" },
    ["bratu", "cavity", "radiating-fin", "rubber-strip", "soap-film", "turing-sphere"],
    ["heat-sink", "two-slits", "quantum-well"],
  ],
  [{ kind: "In time", subject: "flow" }, ["vortex-street"], ["cavity", "heat-sink"]],
  [{ subject: "heat" }, ["heat-sink", "thermal-stress"], ["plate-with-hole"]],
  [{ query: "Eigenvalue" }, ["two-drums", "bracket-modes"], ["condenser"]],
  [{ query: "poisson’s 3d" }, ["poisson-3d-mixed"], ["poisson-2d-mixed"]],
  [{ query: "beams" }, ["elasticity-3d"], ["bratu"]],
  [{ query: "brätu" }, ["bratu"], ["cavity"]],
])("%o finds what it should", (filter, wanted, unwanted) => {
  expect(found(filter)).toEqual(expect.arrayContaining(wanted));
  for (const name of unwanted) expect(found(filter)).not.toContain(name);
});
