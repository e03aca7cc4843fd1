import { ANY_EXCHANGE, given, inflow, natural, type Preset, type Site, scalar, total } from "./preset.ts";

export const electrostaticPresets = (): Preset[] => [
  natural("no-charge", "No charge, or symmetry"),
  { id: "ground", title: "Grounded", forms: [given("0")], anywhere: true },
  {
    id: "potential",
    title: "Fixed potential",
    forms: [given("{value}")],
    inputs: [scalar("value", "V", "potential")],
    anywhere: true,
  },
  {
    id: "charge",
    title: "Surface charge",
    forms: [inflow("{charge}")],
    inputs: [scalar("charge", "\\sigma", "per area", "Surface charge density")],
    law: (_, flux) => `${flux} = \\sigma`,
  },
  {
    id: "layer",
    title: "Electrode behind a thin layer",
    ...ANY_EXCHANGE,
    inputs: [
      scalar("h", "C", "per area", "Capacitance per area"),
      scalar("outside", "V_0", "electrode", "Potential of the electrode"),
    ],
    law: (V, flux) => `${flux} = C\\,(V_0 - ${V})`,
    note: "C is the layer's permittivity over its thickness.",
  },
];

/** The unknown is the potential's component A out of the plane, and B = (∂A/∂y, −∂A/∂x). */
function uniformField({ mesh }: Site): Preset[] {
  if (mesh.dim < 2) return [];
  const inputs = [{ keys: ["x", "y"], symbol: "\\mathbf B", caption: "flux density" }];
  const law = (A: string) => `${A} = B_x\\,y - B_y\\,x`;
  return [{ id: "uniform", title: "Uniform applied field", forms: [given("{x}*y - {y}*x")], inputs, law }];
}

export const magnetostaticPresets = (site: Site): Preset[] => [
  natural("normal", "Flux crosses squarely (iron)"),
  { id: "parallel", title: "Flux runs along (A = 0)", forms: [given("0")], anywhere: true },
  {
    id: "potential",
    title: "Fixed potential",
    forms: [given("{value}")],
    inputs: [scalar("value", "A", "potential")],
    anywhere: true,
  },
  ...uniformField(site),
  {
    id: "sheet",
    title: "Surface current",
    forms: [inflow("{current}")],
    inputs: [scalar("current", "K", "per length", "Surface current density")],
    law: (_, flux) => `${flux} = K`,
    note: "A positive current comes out of the screen.",
  },
  {
    id: "current",
    title: "Total current",
    forms: [total("{current}")],
    inputs: [scalar("current", "I", "total current")],
    note: "It is spread evenly. A positive current comes out of the screen.",
    anywhere: true,
  },
];
