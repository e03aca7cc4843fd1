import {
  ANY_EXCHANGE,
  extentOf,
  given,
  inflow,
  natural,
  type Preset,
  robin,
  type Site,
  scalar,
  total,
} from "./preset.ts";

/** In W/(m² K⁴). */
const STEFAN_BOLTZMANN = "5.670374419e-8";

/** Still air, in W/(m² K). */
const USUAL_H = 10;

/** Radiation needs the absolute temperature, so the list has it once for each scale, and none is taken for granted. */
const SCALES = [
  { scale: "kelvin", id: "kelvin", unit: "K", shift: "", room: 293.15 },
  { scale: "°C", id: "celsius", unit: "°C", shift: " + 273.15", room: 20 },
] as const;

const H = scalar("h", "h", "coefficient", "Heat transfer coefficient");
const EMISSIVITY = scalar("emissivity", "\\varepsilon", "emissivity");
const AMBIENT = scalar("outside", "T_\\infty", "ambient", "Ambient temperature");

function radiationOf(field: string, { scale, id, unit, shift, room }: (typeof SCALES)[number]): Preset[] {
  const fourth = (temperature: string) => `${shift ? `(${temperature}${shift})` : temperature}^4`;
  const radiated = `{emissivity}*${STEFAN_BOLTZMANN}*(${fourth("{outside}")} - ${fourth(field)})`;
  const law = (T: string) => `\\varepsilon\\sigma\\,\\big(${fourth("T_\\infty")} - ${fourth(T)}\\big)`;
  const ambient = { ...AMBIENT, caption: `ambient, ${unit}` };
  const common = {
    scale,
    shared: true,
    start: () => ({ h: USUAL_H, emissivity: 1, outside: room }),
    note: `Give every temperature of the problem in ${scale}, and use metres and watts: σ is 5.67·10⁻⁸ W/(m² K⁴).`,
  };
  return [
    {
      ...common,
      id: `radiation-${id}`,
      title: `Radiation, ${unit}`,
      forms: [inflow(radiated)],
      inputs: [EMISSIVITY, ambient],
      law: (T, flux) => `${flux} = ${law(T)}`,
    },
    {
      ...common,
      id: `both-${id}`,
      title: `Convection + radiation, ${unit}`,
      forms: [robin("{h}", `{h}*{outside} + ${radiated}`)],
      inputs: [H, EMISSIVITY, ambient],
      law: (T, flux) => `${flux} = h\\,(T_\\infty - ${T}) + ${law(T)}`,
    },
  ];
}

export const heatPresets = (site: Site): Preset[] => [
  natural("insulated", "Insulated"),
  {
    id: "temperature",
    title: "Fixed temperature",
    forms: [given("{value}")],
    inputs: [scalar("value", "T", "temperature")],
    anywhere: true,
  },
  {
    id: "flux",
    title: "Heated, by a flux",
    forms: [inflow("{flux}")],
    inputs: [scalar("flux", "q", "heat flux")],
    note: "The power that enters through each unit of area. A negative one leaves.",
  },
  {
    id: "power",
    title: "Heated, by a total power",
    forms: [total("{power}")],
    inputs: [scalar("power", "P", "total power")],
    note: extentOf(site),
    anywhere: true,
  },
  {
    id: "convection",
    title: "Convection",
    ...ANY_EXCHANGE,
    inputs: [H, AMBIENT],
    start: () => ({ h: USUAL_H }),
    shared: true,
    law: (T, flux) => `${flux} = h\\,(T_\\infty - ${T})`,
  },
  ...SCALES.flatMap((scale) => radiationOf(site.topic.fields[0], scale)),
];
