import { axisymmetricMesh, liesOnAxis } from "../../../mesh/axisymmetric.ts";
import { orMistake } from "../../../problem/equation-laws.ts";
import type { Subject } from "../../../problem/subjects.ts";
import { supportOf } from "../../../space/support.ts";
import { isBoundary, isInside } from "./boundaries.ts";
import { electrostaticPresets, magnetostaticPresets } from "./electromagnetic.ts";
import { heatPresets } from "./heat.ts";
import { elasticPresets, flowPresets } from "./mechanics.ts";
import { EXCHANGE, type Preset, type Site, scalar } from "./preset.ts";
import { absorbingPresets, acousticPresets } from "./waves.ts";

/** These stand beside Dirichlet, Neumann and Robin. */
const mathematicalPresets = (site: Site): Preset[] => [
  {
    id: "exchange",
    title: "Robin, by an outside value",
    ...EXCHANGE,
    inputs: [scalar("h", "a", "coefficient", "Robin coefficient"), scalar("outside", "u_\\infty", "outside value")],
    start: () => ({ h: 1 }),
    law: (u, flux) => `${flux} = a\\,(u_\\infty - ${u})`,
  },
  ...absorbingPresets(site).slice(0, 1),
];

const PRESETS: Record<Subject, (site: Site) => Preset[]> = {
  heat: heatPresets,
  electrostatics: electrostaticPresets,
  magnetostatics: magnetostaticPresets,
  elasticity: elasticPresets,
  flow: flowPresets,
  acoustics: acousticPresets,
  mathematics: mathematicalPresets,
};

function isAxis({ problem, mesh, part }: Site): boolean {
  if (!problem.axisymmetric) return false;
  const { nodes } = supportOf(mesh, part.dimension, part.members);
  return orMistake(() => liesOnAxis(axisymmetricMesh(mesh), nodes)) === true;
}

/** Where to say nothing is not to insulate or to leave free, what it is. */
function titleOfNothing(site: Site): string | undefined {
  const { mesh, part } = site;
  if (!isBoundary(mesh, part) || isInside(mesh, part)) return "No condition";
  return isAxis(site) ? "On the axis" : undefined;
}

/** The presets of a topic that suit a label. */
export function presetsOn(site: Site): Preset[] {
  const all = PRESETS[site.topic.subject](site);
  return all
    .filter(({ anywhere }) => anywhere || isBoundary(site.mesh, site.part))
    .map((preset) => (preset.forms.length > 0 ? preset : { ...preset, title: titleOfNothing(site) ?? preset.title }));
}
