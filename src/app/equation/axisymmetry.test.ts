import { expect, test } from "vitest";
import { toTex } from "../../expression/tex.ts";
import { inRadiusAndAxis } from "./axisymmetry.ts";

const set = (text, names = {}) =>
  inRadiusAndAxis([{ pieces: [{ tex: toTex(text).text }] }], { steps: [], ...names })[0].pieces[0].tex;

test("an axisymmetric equation speaks of r and z, and leaves the user's names alone", () => {
  const others = "x0 + k_x + max(Vy, 1)";
  expect(set(`exp(-x^2/y) + x*nx + ${others}`)).toBe(toTex(`exp(-r^2/z) + r*n_r + ${others}`).text);
  expect(set("dxy(u)")).toBe("\\partial_{rz} u");
});

test("it keeps x and y where r or z means something else", () => {
  expect(set("x", { definitions: { r: "x" } })).toBe("r");
  expect(set("x*y", { definitions: { r: "hypot(x, y)" } })).toBe("x\\,y");
});
