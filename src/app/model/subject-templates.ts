import { coordinateNames } from "../../expression/tree.ts";
import type { MeshSpec } from "../../problem/mesh-schema.ts";
import { VfemError } from "../../support/errors.ts";
import { BLANK_SURVEY } from "./domains.ts";
import { FLOW } from "./flow-template.ts";
import { round, type Template } from "./template.ts";

/* These start with nothing imposed: no source, no weight and no load that an exercise would have to find and take away. */

/** Quadratic elements have eight times the unknowns in 3D. */
const domains: Record<string, MeshSpec> = { Cube: { type: "box", cells: [7, 7, 7] } };

/** Air, in kg/m³ and m/s. */
const AIR = { density: 1.2, speed: 343 };

const airOf = (rho: string, c: string) => ({
  [c]: { value: AIR.speed, min: 100, max: 2000, description: "Speed of sound, m/s" },
  [rho]: { value: AIR.density, min: 0.1, max: 2000, scale: "log", description: "Density, kg/m³" } as const,
});

export const SUBJECT_TEMPLATES: Template[] = [
  {
    title: "Heat",
    subject: "heat",
    tex: "-\\nabla\\cdot(k\\nabla T) = Q",
    hint: "Conduction, convection, radiation",
    domains,
    make({ name, degree }) {
      const k = name("k");
      return {
        parameters: { [k]: { value: 1, min: 0.01, max: 500, scale: "log", description: "Conductivity" } },
        step: { solve: [name("T")], degree, equations: [{ operator: { A: k } }] },
      };
    },
  },
  {
    title: "Elasticity",
    subject: "elasticity",
    tex: "-\\nabla\\cdot\\sigma(\\mathbf u) = \\mathbf f",
    hint: "Supports, loads and stresses",
    domains,
    make({ mesh, sides, name, degree }) {
      if (mesh.d < mesh.dim) throw new VfemError("input", "Elasticity needs a body, not a surface or a curve.");
      const [E, nu] = [name("E"), name("nu")];
      const solve = coordinateNames(mesh.dim).map((axis) => name(`u${axis}`));
      // A body that nothing holds has no solution. On a blank canvas the label would stand for every side.
      const boundary = mesh === BLANK_SURVEY ? undefined : [{ labels: sides.slice(0, 1), dirichlet: 0 }];
      return {
        parameters: {
          [E]: { value: 210e9, min: 1e6, max: 1e12, scale: "log", description: "Young's modulus" },
          [nu]: { value: 0.3, min: 0, max: 0.49, step: 0.01, description: "Poisson's ratio" },
        },
        step: { solve, degree, equations: [{ operator: { elasticity: { E, nu } } }], boundary },
        view: { deform: true },
      };
    },
  },
  FLOW,
  {
    title: "Electrostatics",
    subject: "electrostatics",
    tex: "-\\nabla\\cdot(\\varepsilon\\nabla V) = \\rho",
    hint: "Electrodes, charge, capacitance",
    domains,
    make({ name, degree }) {
      const [relative, vacuum] = ["eps_r", "eps0"].map(name);
      return {
        parameters: { [relative]: { value: 1, min: 1, max: 100, scale: "log", description: "Relative permittivity" } },
        definitions: { [vacuum]: 8.8541878e-12 },
        step: { solve: [name("V")], degree, equations: [{ operator: { A: `${vacuum}*${relative}` } }] },
        view: { contours: true },
      };
    },
  },
  {
    title: "Magnetostatics",
    subject: "magnetostatics",
    tex: "-\\nabla\\cdot(\\mu^{-1}\\nabla A_z) = J",
    hint: "Currents across a plane section",
    make({ mesh, name, degree }) {
      if (mesh.dim > 2) throw new VfemError("input", "Magnetostatics needs the plane section of a long body.");
      const [relative, vacuum] = ["mu_r", "mu0"].map(name);
      return {
        parameters: { [relative]: { value: 1, min: 1, max: 1e4, scale: "log", description: "Relative permeability" } },
        definitions: { [vacuum]: "4e-7*pi" },
        step: { solve: [name("A_z")], degree, equations: [{ operator: { A: `1/(${vacuum}*${relative})` } }] },
        view: { contours: true },
      };
    },
  },
  {
    title: "Acoustics",
    subject: "acoustics",
    tex: "\\Delta p + (\\omega/c)^2\\,p = 0",
    hint: "Sound of one frequency",
    domains,
    make({ name, degree, length }) {
      const [f, omega, rho, c] = ["f", "omega", "rho", "c"].map(name);
      // About one wavelength fits, which the coarsest of the domains resolves.
      const pitch = round(AIR.speed / length);
      const frequency = { value: pitch, min: round(pitch / 10), max: round(5 * pitch), description: "Frequency, Hz" };
      const operator = { A: `1/${rho}`, a0: `-${omega}^2/(${rho}*${c}^2)` };
      return {
        parameters: { [f]: frequency, ...airOf(rho, c) },
        definitions: { [omega]: `2*pi*${f}` },
        step: { solve: [name("p")], degree, complex: true, equations: [{ operator }] },
      };
    },
  },
  {
    title: "Resonances",
    subject: "acoustics",
    tex: "-c^2\\Delta p = \\omega^2 p",
    hint: "The pitches of a room or a pipe",
    domains,
    make({ name, degree }) {
      const [rho, c] = ["rho", "c"].map(name);
      const equation = { operator: { A: `1/${rho}` }, dtt: `1/(${rho}*${c}^2)` };
      return {
        parameters: airOf(rho, c),
        step: { solve: [name("p")], degree, modes: { count: 8 }, equations: [equation] },
        // Between rigid walls the first mode is a constant.
        view: { mode: 2 },
      };
    },
  },
];
