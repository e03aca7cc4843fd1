import { describe, expect, test } from "vitest";
import { balanceTable } from "../../../check/tables.ts";
import { findWarnings } from "../../../check/warnings/warnings.ts";
import { findPart } from "../../../mesh/mesh.ts";
import { balance } from "../../../output/balance/balance.ts";
import { buildMesh } from "../../../problem/build-mesh.ts";
import { topicOf, topicsOf } from "../../../problem/topics.ts";
import { validateProblem } from "../../../problem/validate.ts";
import { solveProblem } from "../../../run/runner.ts";
import { fitToMesh } from "../fit.ts";
import { splitLabel } from "../label-rules.ts";
import { rename } from "../names.ts";
import { SUBJECT_TEMPLATES } from "../subject-templates.ts";
import { fromTemplate } from "../templates.ts";
import { presetsOn } from "./presets.ts";
import { statedOn, withChosen, withPreset } from "./stated.ts";

/** A new problem, and what the Boundary tab does to it. */
async function exercise(title, spec, more = {}) {
  const mesh = await buildMesh(spec);
  const template = SUBJECT_TEMPLATES.find((one) => one.title === title);
  const made = fromTemplate(template, { version: 1, mesh: spec, steps: [] }, mesh);
  const self = {
    problem: { ...made, ...more, parameters: { ...made.parameters, ...more.parameters } },
    site(label, dimension = mesh.d - 1) {
      const [step] = self.problem.steps;
      const topic = topicOf(topicsOf(self.problem, step, mesh.dim), step.solve[0]);
      return { problem: self.problem, step, mesh, fields: {}, part: findPart(mesh, dimension, label), topic };
    },
    preset: (label, id, dimension) => presetsOn(self.site(label, dimension)).find((preset) => preset.id === id),
    put(step) {
      self.problem = validateProblem(JSON.parse(JSON.stringify({ ...self.problem, steps: [step] })));
      return self;
    },
    set(label, id, values, dimension) {
      const preset = self.preset(label, id, dimension);
      self.put(withChosen(self.site(label, dimension), preset));
      return values ? self.put(withPreset(self.site(label, dimension), preset, values)) : self;
    },
    write: (boundary) => self.put({ ...self.problem.steps[0], boundary }),
    read(label) {
      const [{ preset, values } = {}] = statedOn(self.site(label), presetsOn(self.site(label)));
      return preset && { id: preset.id, ...values };
    },
    solve: (outputs) => solveProblem({ ...self.problem, outputs }, { backend: "cpu" }),
    find: async (output) => (await self.solve({ found: output })).outputs.found,
    warnings: async () => findWarnings(self.problem, await self.solve()).map(({ title }) => title),
    at: (value, ...at) => self.find({ value, at }),
  };
  return self;
}

const ROD = { type: "box", cells: [8], max: [2] };
const PLATE = { type: "box", cells: [2, 2], max: [2, 3] };
const disk = (radius, more) => ({ shape: "disk", radius, ...more });
const RING = { type: "shapes", size: 0.25, shapes: [disk(2, { label: 1 }), disk(1, { role: "hole", label: 2 })] };
const polygon = (...corners) => ({
  type: "shapes",
  size: 1,
  shapes: [{ shape: "polygon", points: corners, sides: corners.map((_, k) => k + 1) }],
});
const WEDGE = polygon([0, 0], [2, 0], [0, 1]);
const SIGMA = 5.670374419e-8;

describe("what is typed comes back from the file", () => {
  test.each(["Heat", "Electrostatics", "Magnetostatics", "Elasticity", "Fluid flow", "Acoustics"])(
    "for every preset of %s",
    async (title) => {
      const plate = await exercise(title, PLATE);
      const typed = [-2.5e-7, "h", "(a + b)*(c - 1)", "2*(", "max(x, 1)^2", 750];
      for (const { id, inputs = [] } of presetsOn(plate.site(2))) {
        const keys = inputs.flatMap((input) => input.keys);
        for (const shift of typed.keys()) {
          const values = Object.fromEntries(keys.map((key, k) => [key, typed[(k + shift) % typed.length]]));
          expect(plate.set(2, id, values).read(2)).toEqual({ id, ...values });
        }
      }
    },
  );

  test("and after the unknown and a slider are renamed", async () => {
    const rod = await exercise("Heat", ROD, { parameters: { heat: 5 } });
    rod.set(2, "both-celsius", { h: "heat", emissivity: 0.8, outside: 20 });
    rod.problem.steps[0].subject = "heat";
    rod.problem = rename(rename(rod.problem, "T", "theta"), "heat", "film");
    expect(rod.read(2)).toEqual({ id: "both-celsius", h: "film", emissivity: 0.8, outside: 20 });
  });

  test("as the file would have it by hand", async () => {
    const plate = (await exercise("Elasticity", PLATE))
      .set(1, "fixed")
      .set(2, "force", { x: 0, y: "F" })
      .set(3, "roller");
    expect(plate.problem.steps[0].boundary).toEqual([
      { labels: [1], dirichlet: 0 },
      { labels: [2], robin: { g: [0, "F"] }, total: true },
      { labels: [3], components: ["uy"], dirichlet: 0 },
    ]);
  });
});

test("a condition passes for a preset only if it is exactly that", async () => {
  const rod = await exercise("Heat", ROD);
  const read = (robin) => rod.write([{ labels: [2], robin }]).read(2);
  expect(read({ a: "h", g: "20 * h" })).toEqual({ id: "convection", h: "h", outside: 20 });
  expect(read({ a: 750 })).toEqual({ id: "convection", h: 750 });
  for (const g of [20, "h*20 + 1", "k*20", "h*(1) + (2)", "h*2^2 - 1"]) expect(read({ a: "h", g })).toBeUndefined();
  expect(read({ g: "1*5.670374419e-8*(300^4 - T^3)" }).id).toBe("flux");
  const plate = await exercise("Elasticity", PLATE);
  expect(plate.write([{ labels: [2], robin: { g: ["-p*nx", "-q*ny"] } }]).read(2).id).toBe("traction");
  expect(plate.write([{ labels: [2], components: ["uy"], dirichlet: 0 }]).read(2)).toBeUndefined();
});

describe("heat", () => {
  const rod = async () => exercise("Heat", ROD, { parameters: { k: 4 } });

  test("convection draws towards the ambient temperature, and the next side starts alike", async () => {
    const cooled = (await rod())
      .set(1, "temperature", { value: 100 })
      .set(2, "convection", { h: 6, outside: "10 + 10" });
    // k (100 − T)/2 = 6 (T − 20)
    expect(await cooled.at("T", 2)).toBeCloseTo(40, 8);
    expect(cooled.set(1, "convection").read(1)).toEqual(cooled.read(2));
  });

  test.each([
    ["kelvin", 0],
    ["celsius", 273.15],
  ])("radiation alone sheds a flux, in %s", async (scale, zero) => {
    const shining = (await rod()).set(1, "flux", { flux: 2e4 });
    shining.set(2, `radiation-${scale}`, { emissivity: 0.5, outside: 3 - zero });
    const result = await shining.solve({ end: { value: "T", at: [2] } });
    expect(result.outputs.end + zero).toBeCloseTo((2e4 / (0.5 * SIGMA) + 3 ** 4) ** 0.25, 5);
    expect(balance(shining.problem, result).T.labels.map(({ condition }) => condition)).toEqual(["neumann", "robin"]);
  });

  test("convection and radiation add up", async () => {
    const flux = 7 * (500 - 300) + 0.5 * SIGMA * (500 ** 4 - 300 ** 4);
    const both = (await rod()).set(1, "power", { power: flux });
    expect(await both.set(2, "both-kelvin", { h: 7, emissivity: 0.5, outside: 300 }).at("T", 2)).toBeCloseTo(500, 5);
  });

  test("an interface is not called insulated, nor the axis", async () => {
    const inclusion = { ...RING, size: 1, shapes: [RING.shapes[0], disk(1, { role: "inclusion", label: 2 })] };
    expect((await exercise("Heat", inclusion)).preset(2, "insulated").title).toBe("No condition");
    const revolved = await exercise("Heat", PLATE, { axisymmetric: true });
    expect([1, 2].map((label) => revolved.preset(label, "insulated").title)).toEqual(["On the axis", "Insulated"]);
  });
});

describe("elasticity", () => {
  const material = { parameters: { E: 100, nu: 0.25 } };

  test("a pressure on a slope, a cone and a slanted face is the same in every direction", async () => {
    for (const [mesh, more, rollers] of [
      [WEDGE, {}, [1, 3]],
      [WEDGE, { axisymmetric: true }, [1]],
      [{ ...WEDGE, extrude: { to: 1, layers: 1, bottom: 7, top: 8 } }, {}, [1, 3, 7]],
    ]) {
      const wedge = (await exercise("Elasticity", mesh, { ...material, ...more })).set(2, "pressure", { pressure: 3 });
      for (const label of rollers) wedge.set(label, "roller");
      if (mesh.extrude) wedge.set(8, "pressure", { pressure: 3 });
      const off = "abs(sigma_xx + 3) + abs(sigma_yy + 3) + abs(sigma_xy)";
      expect(await wedge.find({ max: off })).toBeLessThan(1e-6);
    }
  });

  test("a pressure inside a tube gives Lamé's displacement", async () => {
    const tube = (await exercise("Elasticity", { ...RING, size: 0.125 }, material))
      .set(1, "fixed")
      .set(2, "pressure", { pressure: 3 });
    // u = C (1/r − r/4), and σrr = −2C ((λ + μ)/4 + μ/r²) with λ = μ = 40.
    expect((await tube.at("uy", 0, 1)) / (0.75 * (3 / 120))).toBeCloseTo(1, 3);
  });

  test("a bar on springs moves by t/k and stretches by tL/E", async () => {
    const bar = await exercise("Elasticity", PLATE, { parameters: { E: 100, nu: 0 } });
    bar.set(1, "spring", { stiffness: 10 }).set(2, "traction", { x: 5, y: 0 });
    expect(await bar.at("ux", 2, 1)).toBeCloseTo(0.6, 8);
  });

  test("a total force is not doubled by a split, nor turned by an extrusion", async () => {
    const plate = (await exercise("Elasticity", PLATE, material)).set(1, "fixed").set(2, "force", { x: 5, y: 5 });
    const { mesh, part } = plate.site(2);
    plate.problem = splitLabel(plate.problem, mesh, part);
    expect(await plate.find({ flux: "uy", labels: [1] })).toBeCloseTo(-5, 7);
    const extruded = { ...PLATE, extrude: { to: 1, layers: 1 } };
    plate.problem = fitToMesh({ ...plate.problem, mesh: extruded }, await buildMesh(extruded)).problem;
    expect(await plate.find({ flux: "uz", labels: [1] })).toBeCloseTo(0, 7);
  });

  test("a roller whose wall is turned afterwards is warned of", async () => {
    const wedge = (await exercise("Elasticity", WEDGE)).set(1, "fixed").set(3, "roller");
    expect(await wedge.warnings()).toEqual([]);
    wedge.problem.mesh = polygon([0, 0], [2, 0], [0.5, 1]);
    expect(await wedge.warnings()).toEqual(["This is not a roller"]);
  });

  test("a roller is refused on a slope and on a curve", async () => {
    expect((await exercise("Elasticity", WEDGE)).preset(2, "roller").refusal).toMatch(/^A roller needs a flat/);
    expect((await exercise("Elasticity", RING)).preset(2, "roller").refusal).toMatch(/curved/);
  });
});

test("a capacitor with a thin layer holds the charge of two in series", async () => {
  const gap = await exercise("Electrostatics", ROD, { parameters: { eps_r: 4 } });
  const own = (4 * 8.8541878e-12) / 2;
  gap.set(1, "ground").set(2, "layer", { h: own, outside: 10 });
  expect((await gap.find({ flux: "V", labels: [2] })) / (5 * own)).toBeCloseTo(1, 8);
  expect(await gap.set(2, "charge", { charge: own }).at("V", 2)).toBeCloseTo(1, 8);
});

test("a current out of the screen turns the field anticlockwise, by Ampère's law", async () => {
  const wire = (await exercise("Magnetostatics", RING)).set(1, "parallel").set(2, "current", { current: 10 });
  expect((await wire.at("-dx(A_z)", 1.5, 0)) / ((2e-7 * 10) / 1.5)).toBeCloseTo(1, 2);
  wire.set(1, "uniform", { x: 2, y: 3 }).set(2, "uniform", { x: 2, y: 3 });
  expect([await wire.at("dy(A_z)", 1.5, 0), await wire.at("-dx(A_z)", 1.5, 0)]).toEqual([
    expect.closeTo(2, 6),
    expect.closeTo(3, 6),
  ]);
});

test("the plane equation of magnetostatics is warned of round an axis", async () => {
  const coil = (await exercise("Magnetostatics", PLATE)).set(2, "parallel");
  expect(await coil.warnings()).toEqual([]);
  coil.problem.axisymmetric = true;
  expect(await coil.warnings()).toEqual(["This is not the magnetic potential's equation"]);
});

test("a piston sends ρc times its speed down a pipe, and an impedance reflects its share", async () => {
  const pipe = await exercise("Acoustics", { ...ROD, cells: [40] }, { parameters: { f: 343 / 4 } });
  // The acceleration of a speed of 1.
  pipe.set(1, "vibrating", { acceleration: "-i*omega" }).set(2, "absorbing");
  const result = await pipe.solve({ start: { value: "real(p)", at: [0] } });
  expect(result.outputs.start).toBeCloseTo(1.2 * 343, 2);
  for (const [field, found] of Object.entries(balance(pipe.problem, result)))
    expect(
      balanceTable(field, found, "acoustics")
        .slice(1, 3)
        .map(([, kind]) => kind),
    ).toEqual(["Neumann", "absorbing"]);
  // Half a wavelength of pipe passes the impedance on unchanged.
  expect(await pipe.set(2, "impedance", { ratio: 3 }).at("real(p)", 0)).toBeCloseTo(3 * 1.2 * 343, 1);
});

describe("flow", () => {
  test("a drop in pressure drives Poiseuille's flow, whichever way the equation is typed", async () => {
    const channel = await exercise("Fluid flow", PLATE, { parameters: { nu: 0.5 } });
    const pde = ["div(nu*grad(u) - vector(p/2, 0)) = 0", "div(nu*grad(v) - vector(0, p/2)) = 0", "dx(u) + dy(v) = 0"];
    expect(await channel.set(1, "pressure", { pressure: 0.04 }).at("u", 1, 1.5)).toBeCloseTo((0.02 * 9) / 4, 8);
    channel.put({ ...channel.problem.steps[0], equations: [{ pde }] }).set(1, "pressure", { pressure: 6 });
    expect(await channel.at("p", 0, 1)).toBeCloseTo(6, 7);
    const outside = ["-lap(u) + dx(p) = 0", "-lap(v) + dy(p) = 0", pde[2]];
    channel.put({ ...channel.problem.steps[0], equations: [{ pde: outside }] });
    expect(channel.preset(1, "pressure").refusal).toMatch(/inside div/);
  });

  test("between walls with slip, a uniform stream stays uniform", async () => {
    const channel = (await exercise("Fluid flow", PLATE))
      .set(1, "inflow", { x: 1, y: 0 })
      .set(3, "slip")
      .set(4, "slip");
    expect(await channel.find({ min: "speed" })).toBeCloseTo(1, 8);
  });
});
