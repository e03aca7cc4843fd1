import { isZero, numberOf, product } from "../../../expression/algebra.ts";
import { print } from "../../../expression/print.ts";
import { call, type Expression, named } from "../../../expression/tree.ts";
import { slopeName } from "../../../pde/jets.ts";
import { partial } from "../../../pde/trees.ts";
import { equationLaws, orMistake, settingOf } from "../../../problem/equation-laws.ts";
import type { EquationSpec } from "../../../problem/schema.ts";
import { equationsBeside } from "./boundaries.ts";
import { given, inflow, natural, type Preset, robin, type Site, scalar } from "./preset.ts";

/** Without a sign of its own, as a wavenumber has none. */
const rootOf = (square: Expression): Expression =>
  square.kind === "call" && square.name === "^" && numberOf(square.args[1]) === 2
    ? square.args[0]
    : call("sqrt", square);

/** −i √(−A a0) for −div(A∇u) + a0 u, whichever way round it is typed. None unless A is one number and there is an a0. */
function absorbingIn(equation: EquationSpec, { problem, step, mesh, topic }: Site): string | undefined {
  const [field] = topic.fields;
  const { flux, rest } = equationLaws(equation, settingOf(problem, step, mesh.dim))[step.solve.indexOf(field)];
  const slopes = flux.map((component) => flux.map((_, q) => partial(component, slopeName(field, q, mesh.dim))));
  const [[first]] = slopes;
  const isotropic = slopes.every((row, p) => row.every((A, q) => (p === q ? print(A) === print(first) : isZero(A))));
  const square = product(first, partial(rest, field));
  return isotropic && !isZero(square) ? print(call("*", call("neg", named("i")), rootOf(square))) : undefined;
}

/** The Robin coefficient that lets a wave leave head-on, for time as e^(−iωt), if one serves the whole boundary. */
function absorbingCoefficient(site: Site): string | undefined {
  const [first, ...others] = equationsBeside(site).map((equation) => orMistake(() => absorbingIn(equation, site)));
  return typeof first === "string" && others.every((other) => other === first) ? first : undefined;
}

const NO_WAVE =
  "This needs one wave speed all along the boundary: one equation beside it, with one number for A and a term in the unknown itself.";

/** The conditions that take energy out of a time-harmonic wave. */
export function absorbingPresets(site: Site): Preset[] {
  if (!site.step.complex) return [];
  const coefficient = absorbingCoefficient(site);
  const refusal = coefficient ? undefined : NO_WAVE;
  return [
    { id: "absorbing", title: "Absorbing", forms: [robin(coefficient ?? "0", "0")], refusal },
    {
      id: "impedance",
      title: "Impedance",
      forms: [robin(`${coefficient}/{ratio}`, "0")],
      inputs: [scalar("ratio", "\\zeta", "Z / ρc", "Relative impedance")],
      start: () => ({ ratio: 1 }),
      note: "1 absorbs a wave that meets it head-on, and a large one reflects it. It may be complex, with time as e^(−iωt).",
      refusal,
    },
  ];
}

export const acousticPresets = (site: Site): Preset[] => [
  natural("hard", "Rigid wall"),
  { id: "soft", title: "Open or soft (no pressure)", forms: [given("0")], anywhere: true },
  {
    id: "pressure",
    title: "Given pressure",
    forms: [given("{value}")],
    inputs: [scalar("value", "p", "pressure")],
    anywhere: true,
  },
  {
    id: "vibrating",
    title: "Vibrating wall",
    forms: [inflow("{acceleration}")],
    inputs: [scalar("acceleration", "a", "acceleration")],
    law: (_, flux) => `${flux} = a`,
    note: "The wall's acceleration into the fluid.",
  },
  ...absorbingPresets(site),
];
