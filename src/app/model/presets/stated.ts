import { isSteady, type SolveStep } from "../../../problem/schema.ts";
import { conditionOn, setConditions } from "../conditions.ts";
import { componentOf, isZero, withComponent } from "../data.ts";
import { fill, match, strictness, type Values } from "./pattern.ts";
import { type Form, NATURAL, type Preset, type Site } from "./preset.ts";

/** A preset that holds on a label, with its values as they were typed. */
export interface Stated {
  preset: Preset;
  values: Values;
}

/** Every field whose condition a preset decides. */
export const fieldsIn = ({ fields, pressure }: Site["topic"]): string[] => (pressure ? [...fields, pressure] : fields);

function valuesBy(forms: Form[], { step, mesh, part, topic }: Site): Values | undefined {
  let values: Values | undefined = {};
  for (const [k, field] of fieldsIn(topic).entries()) {
    const [form, found] = [forms[k] ?? NATURAL, conditionOn(step, mesh, part, field)];
    // A total of 0 is no flux.
    if (form.kind !== found.kind || (form.total !== found.total && (form.total || !isZero(found.g)))) return undefined;
    if (form.a) values &&= match(form.a, found.a, values);
    values &&= match(form.g, found.g, values);
  }
  return values;
}

const strictnessOf = (forms: Form[], { topic }: Site) =>
  fieldsIn(topic).reduce((sum, _, k) => {
    const { a = "", g, total } = forms[k] ?? NATURAL;
    return sum + strictness(a + g) + (total ? 2 : 0);
  }, 0);

/** Every preset that the label's conditions are exactly, the most particular first: radiation comes before any flux. */
export function statedOn(site: Site, presets: Preset[]): Stated[] {
  const found = presets.flatMap((preset) =>
    (preset.refusal ? [] : [preset.forms, ...(preset.spellings ?? [])]).flatMap((forms) => {
      const values = valuesBy(forms, site);
      return values ? [{ preset, values, strictness: strictnessOf(forms, site) }] : [];
    }),
  );
  return found.toSorted((a, b) => b.strictness - a.strictness).map(({ preset, values }) => ({ preset, values }));
}

/** What the step's other boundaries have of these presets. */
export const statedElsewhere = (site: Site, presets: Preset[]): Stated[] =>
  site.mesh.parts
    .filter((part) => part !== site.part && part.dimension === site.part.dimension)
    .flatMap((part) => statedOn({ ...site, part }, presets).slice(0, 1));

/** The step with a preset on one label. */
export function withPreset({ step, mesh, part, topic }: Site, { forms }: Preset, values: Values): SolveStep {
  const conditions = fieldsIn(topic).flatMap((field, k) => {
    const { kind, a = "1", g, total } = forms[k] ?? NATURAL;
    const condition = { kind, a: fill(a, values), g: fill(g, values), total };
    const isUnsaid = conditionOn(step, mesh, part, field).entry === undefined;
    return isUnsaid && kind === "neumann" && !total && isZero(condition.g) ? [] : [[field, condition] as const];
  });
  return setConditions(step, mesh, part, conditions);
}

/** Newton's method cannot leave 0 K, where T⁴ has no slope. */
const FIRST_GUESS_IN_KELVIN = 300;

/** The step once the user has picked a preset for a label. */
export function withChosen(site: Site, preset: Preset): SolveStep {
  const shared = preset.shared ? statedElsewhere(site, [preset]).at(-1) : undefined;
  const step = withPreset(site, preset, shared?.values ?? preset.start?.() ?? {});
  const k = step.solve.indexOf(site.topic.fields[0]);
  if (preset.scale !== "kelvin" || !isSteady(step) || !isZero(componentOf(step.initial, k))) return step;
  return { ...step, initial: withComponent(step.initial, step.solve.length, k, FIRST_GUESS_IN_KELVIN) };
}
