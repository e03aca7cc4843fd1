import { describe, expect, it } from "vitest";
import { compile } from "../expression/compile.ts";
import { evaluate } from "../expression/evaluate.ts";
import { jetsOf } from "./jets.ts";
import { lawOf } from "./law.ts";

const setting = {
  dim: 2,
  own: ["u"],
  earlier: ["T"],
  parameters: { k: 3, ΔT: 2 },
  definitions: { speed: "norm(grad(u))", wall: "x<1 ? 1 : 2" },
};
const state = { u: 0.7, "dx(u)": 0.3, "dy(u)": -0.4, T: 5, "dx(T)": 1.5, "dy(T)": 2 };

/** Γ and R at (0.5, 2). */
function valuesOf(text) {
  const { flux, rest } = lawOf(text, setting);
  const context = { ...setting, variables: jetsOf(["u", "T"], 2).map(({ name }) => name) };
  const samples = { count: 1, dim: 2, points: Float64Array.of(0.5, 2), variable: (name) => [state[name]] };
  return [...flux, rest].map((tree) => evaluate(compile(tree, context), samples)[0]);
}

function refusalOf(text) {
  try {
    return lawOf(text, setting);
  } catch (error) {
    return error;
  }
}

describe("a typed equation", () => {
  it.each([
    ["-lap(u) = 1", [-0.3, 0.4, -1]],
    ["-Δu = ΔT", [-0.3, 0.4, -2]],
    ["-∇²u = 1", [-0.3, 0.4, -1]],
    ["-∇·(k*∇u) = x", [-0.9, 1.2, -0.5]],
    ["dt(u) - dxx(u) - dy(T*dy(u)) + dx(u) = 0", [-0.3, 2, 0.3]],
    ["dxy(u) = 0", [0, 0.3, 0]],
    ["div(vector(u, 0)) = dx(x*u)", [0.7, 0, -0.85]],
    ["-div(speed*grad(u)) = dot(grad(T), grad(u))", [-0.15, 0.2, 0.35]],
    ["-T*lap(u) = 0", [-1.5, 2, 1.5 * 0.3 - 2 * 0.4]],
    ["-x*u*lap(u) = 0", [-0.105, 0.14, 0.7 * 0.3 + 0.5 * 0.25]],
    ["-div(wall*grad(u)) = (x >= 0.5)", [-0.3, 0.4, -1]],
  ])("%s is read as a flux and a rest", (text, expected) => {
    expect(valuesOf(text)).toEqual(expected.map((value) => expect.closeTo(value, 12)));
  });

  it.each([
    ["-lap(u)", 7, /needs "="/],
    ["u = 1 = 2", 6, /one "="/],
    ["lap(lap(u)) = 1", 0, /third derivative.*Split/],
    ["dxxx(u) = 1", 0, /third derivative/],
    ["-wall*lap(u) = 1", 6, /conditional/],
    ["dx(x<1 ? u : 0) = 1", 0, /conditional/],
    ["lap(u)^2 = 1", 0, /added up/],
    ["dx(u)*lap(u) = 1", 6, /factor inside/],
    ["-Δu = grad(u)", 6, /is a vector/],
    ["-∇²u = sinn(x)", 7, /"sin"/],
    ["u_xx = 1", 0, /dxx\(u\)/],
    ["laplacian(u) = 1", 0, /lap\(…\)/],
    ["div(u) = 1", 0, /2 components/],
    ["dz(u) = 1", 0, /2D/],
  ])("%s is refused at its place", (text, position, reason) => {
    const error = refusalOf(text);
    expect([error.details.position, error.reason]).toEqual([position, expect.stringMatching(reason)]);
    expect(error.reason).toContain(`of "${text}"`);
  });
});
