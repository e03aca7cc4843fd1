import type { Subject } from "../../problem/subjects.ts";

/** A coefficient's symbol in TeX, the word beside it, and the name of its field. */
interface Name {
  symbol: string;
  caption: string;
  label: string;
}

const name = (symbol: string, caption: string, label: string): Name => ({ symbol, caption, label });

export const PLAIN = {
  A: name("A", "diffusion", "Diffusion A"),
  b: name("b", "transport", "Transport b"),
  c: name("c", "convection", "Convection c"),
  a0: name("a_0", "reaction", "Reaction a0"),
  f: name("f", "source", "Source f"),
  dt: name("\\partial_t", "capacity", "Coefficient of dt"),
  dtt: name("\\partial_{tt}", "inertia", "Coefficient of dtt"),
};

export type Names = Partial<typeof PLAIN>;

/** What each subject calls the coefficients that it uses. The others keep their plain names. */
export const COEFFICIENTS: Partial<Record<Subject, Names>> = {
  heat: {
    A: name("k", "conductivity", "Conductivity"),
    f: name("Q", "heat source", "Heat source per volume"),
    dt: name("\\rho c", "capacity", "Heat capacity per volume"),
  },
  electrostatics: {
    A: name("\\varepsilon", "permittivity", "Permittivity"),
    f: name("\\rho", "charge", "Charge density"),
  },
  magnetostatics: {
    A: name("\\tfrac1\\mu", "reluctivity", "Reluctivity"),
    f: name("J", "current", "Current density"),
    dt: name("\\sigma", "conductivity", "Electrical conductivity"),
  },
  acoustics: {
    A: name("\\tfrac1\\rho", "1 / density", "One over the density"),
    a0: name("a_0", "−ω² / ρc²", "Wave term"),
    f: name("f", "source", "Sound source"),
    dt: { ...PLAIN.dt, caption: "damping" },
    dtt: name("\\kappa", "1 / ρc²", "Compressibility"),
  },
  elasticity: {
    f: name("f", "body force", "Body force per volume"),
    dt: { ...PLAIN.dt, caption: "damping" },
    dtt: name("\\rho", "density", "Density"),
  },
};
