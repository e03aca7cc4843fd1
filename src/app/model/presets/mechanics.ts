import { isZero, numberOf } from "../../../expression/algebra.ts";
import { print } from "../../../expression/print.ts";
import { coordinateNames } from "../../../expression/tree.ts";
import { facingAxis } from "../../../mesh/facing.ts";
import { partial } from "../../../pde/trees.ts";
import { equationLaws, orMistake, settingOf, signedLaws } from "../../../problem/equation-laws.ts";
import type { Topic } from "../../../problem/topics.ts";
import { operand } from "../data.ts";
import { inflowThrough } from "../flow-conditions.ts";
import {
  extentOf,
  given,
  inflow,
  NATURAL,
  natural,
  type Preset,
  robin,
  type Site,
  scalar,
  total,
  vector,
} from "./preset.ts";

const held = ({ topic }: Site) => topic.fields.map(() => given("0"));

/** Holds the component along the normal. A file can hold only those along the axes. */
function sliding(site: Site, id: string, title: string, noun: string): Preset {
  const axis = facingAxis(site.mesh, site.part);
  const forms = site.topic.fields.map((_, p) => (p === axis ? given("0") : NATURAL));
  const refusal = `${noun} needs a flat boundary at right angles to an axis. This one is slanted, curved, or has sides that face different ways. Turn the shape, or give each side a label of its own.`;
  return { id, title, forms, refusal: axis === undefined ? refusal : undefined };
}

/** A traction of −factor × p n, with the normal of each point of the boundary. */
const pressing = ({ mesh }: Site, factor = "") => ({
  forms: coordinateNames(mesh.dim).map((axis) => inflow(`-${factor}{pressure}*n${axis}`)),
  inputs: [scalar("pressure", "p", "pressure")],
});

export const elasticPresets = (site: Site): Preset[] => [
  natural("free", "Free"),
  { id: "fixed", title: "Fixed", forms: held(site), anywhere: true },
  sliding(site, "roller", "Roller, or symmetry", "A roller"),
  {
    id: "displacement",
    title: "Given displacement",
    ...vector(site, given, { symbol: "\\mathbf u", caption: "displacement" }),
    anywhere: true,
  },
  {
    id: "pressure",
    title: "Pressure",
    ...pressing(site),
    note: "It pushes at right angles to the boundary. A negative one pulls.",
  },
  {
    id: "traction",
    title: "Traction",
    ...vector(site, inflow, { symbol: "\\mathbf t", caption: "traction" }),
    note: "The force on each unit of area, along the axes.",
  },
  {
    id: "force",
    title: "Total force",
    ...vector(site, total, { symbol: "\\mathbf F", caption: "total force" }),
    note: extentOf(site),
    anywhere: true,
  },
  {
    id: "spring",
    title: "Elastic support",
    forms: site.topic.fields.map(() => robin("{stiffness}", "0")),
    inputs: [scalar("stiffness", "k", "per area", "Stiffness per area")],
    start: () => ({ stiffness: 1 }),
    law: () => "\\sigma n = -k\\,\\mathbf u",
  },
];

/** What multiplies the pressure in the flux of momentum, such as 1/ρ, as the start of a product. None if it is not there. */
function pressureFactor(site: Site): string | undefined {
  const { problem, step, mesh, topic } = site;
  const setting = settingOf(problem, step, mesh.dim);
  const [equation] = step.equations;
  const found = orMistake(() => {
    const laws = signedLaws(equationLaws(equation, setting), equation, setting, site);
    const factor = partial(laws[step.solve.indexOf(topic.fields[0])].flux[0], topic.pressure ?? "");
    if (isZero(factor)) return undefined;
    return numberOf(factor) === 1 ? "" : `${operand(print(factor))}*`;
  });
  return typeof found === "string" ? found : undefined;
}

/** A topic is made anew with each change of the problem, and serves all of its labels. */
const pressureFactors = new WeakMap<Topic, string | undefined>();

const PRESSURE_OUTSIDE =
  "A pressure can be given only if the equation has it inside div, as in div(nu*grad(u) - vector(p, 0)).";

export function flowPresets(site: Site): Preset[] {
  const { mesh, part, topic } = site;
  if (!pressureFactors.has(topic)) pressureFactors.set(topic, pressureFactor(site));
  const factor = pressureFactors.get(topic);
  return [
    natural("outflow", "Outflow"),
    { id: "no-slip", title: "No slip", forms: held(site), anywhere: true },
    sliding(site, "slip", "Slip, or symmetry", "Slip"),
    {
      id: "inflow",
      title: "Inflow or moving wall",
      ...vector(site, given, { symbol: "\\mathbf u", caption: "velocity" }),
      start: () =>
        Object.fromEntries(inflowThrough(mesh, part).map((datum, p) => [coordinateNames(mesh.dim)[p], datum])),
    },
    {
      id: "pressure",
      title: "Opening at a pressure",
      ...pressing(site, factor),
      refusal: factor === undefined ? PRESSURE_OUTSIDE : undefined,
    },
  ];
}
