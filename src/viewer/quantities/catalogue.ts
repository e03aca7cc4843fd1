import { coordinateNames } from "../../expression/tree.ts";
import { entryOf, exactOf, solveSteps, stepOf } from "../../problem/physics.ts";
import { fieldsOf, isElastic } from "../../problem/schema.ts";
import type { Quantities } from "./quantities.ts";

export const LABELS = "@labels";
export const QUALITY = "@quality";

/** An entry of a menu: an expression, and what people call it. */
export interface Choice {
  expression: string;
  title: string;
  group: string;
}

export interface Catalogue {
  scalars: Choice[];
  /** The one that suits the problem best comes first. */
  vectors: Choice[];
  /** What a problem opens on. */
  first: string;
  displacement?: string;
}

const vectorOf = (components: string[]) => `vector(${components.join(", ")})`;

/** The displacement, and fields that are named as components, such as Vx and Vy. */
function vectorFields({ fields, elastic, physics, domain: { mesh } }: Quantities): Choice[] {
  const found = elastic ? [{ expression: vectorOf(elastic.solve), title: "displacement" }] : [];
  for (const stem of fields.flatMap((field) => /^(.+)x$/.exec(field)?.[1] ?? [])) {
    const components = coordinateNames(mesh.dim).map((axis) => stem + axis);
    const expression = vectorOf(components);
    const whole = components.every((field) => fields.includes(field));
    if (whole && expression !== found[0]?.expression) found.push({ expression, title: stem.replace(/_$/, "") });
  }
  for (const step of physics.steps) {
    const names = fieldsOf(step);
    const fits = "apply" in step && names.length === mesh.dim && names.every((field) => fields.includes(field));
    const expression = vectorOf(names);
    if (fits && found.every((v) => v.expression !== expression))
      found.push({ expression, title: `(${names.join(", ")})` });
  }
  return mesh.dim > 1 ? found.map((choice) => ({ ...choice, group: "Fields" })) : [];
}

function stresses(quantities: Quantities): Choice[] {
  const { dim } = quantities.domain.mesh;
  const pairs = [["xx"], ["xx", "yy", "xy", "zz"], ["xx", "yy", "zz", "xy", "yz", "xz"]][dim - 1];
  return [["vonMises", "von Mises stress"], ...pairs.map((pair) => [`sigma_${pair}`, `σ${pair}`])]
    .filter(([name]) => !quantities.isTaken(name))
    .map(([expression, title]) => ({ expression, title, group: "Stress" }));
}

export function catalogueOf(quantities: Quantities): Catalogue {
  const { fields, physics, elastic, cellFields } = quantities;
  const { dim } = quantities.domain.mesh;
  const own = vectorFields(quantities);
  const size = (choice: Choice) => (dim > 1 ? { ...choice, title: `|${choice.title}|` } : choice);
  const scalars = [...fields.map((field) => ({ expression: field, title: field, group: "Fields" })), ...own.map(size)];
  if (elastic) scalars.push(...stresses(quantities));
  const [velocities, fluxes, slopes, errors]: Choice[][] = [[], [], [], []];
  for (const field of fields) {
    const step = stepOf(physics, field);
    const add = (list: Choice[], name: string, title: string, group = "Derivatives") =>
      list.push({ expression: `${name}(${field})`, title, group });
    for (const axis of coordinateNames(dim)) add(scalars, `d${axis}`, `∂${field}/∂${axis}`);
    if (dim > 1) {
      add(scalars, "grad", `|∇${field}|`);
      add(slopes, "grad", `∇${field}`);
      add(slopes, "-grad", `−∇${field}`);
    }
    if (!step) continue;
    const row = step.solve.indexOf(field);
    const terms = step.equations.map(({ operator = {} }) => entryOf(operator, row, row));
    if (terms.some(({ b, c }) => b || c)) add(velocities, "velocity", `velocity of ${field}`);
    if (terms.some(({ A }) => A)) {
      add(fluxes, "flux", `flux of ${field}`);
      scalars.push(size(fluxes[fluxes.length - 1]));
    }
    if (exactOf(step, field) !== undefined) {
      add(errors, "error", `error of ${field}`, "Exact solution");
      add(errors, "exact", `exact ${field}`, "Exact solution");
    }
  }
  scalars.push(
    ...errors,
    { expression: LABELS, title: "labels", group: "Mesh" },
    { expression: QUALITY, title: "cell quality", group: "Mesh" },
    ...Object.keys(cellFields).map((name) => ({ expression: name, title: name, group: "Mesh" })),
  );
  const last = solveSteps(physics).findLast((step) => fields.includes(step.solve[0]));
  const displacement = elastic && dim > 1 ? own[0].expression : undefined;
  const first = (last && isElastic(last) ? displacement : undefined) ?? last?.solve[0] ?? fields[0] ?? LABELS;
  return { scalars, vectors: [...own, ...velocities, ...fluxes, ...slopes], first, displacement };
}

/** What to call an expression: its title in the menu if it has one, whatever its spacing, or else its own text. */
export function choiceFor(choices: Choice[], expression: string): Choice {
  const bare = (text: string) => text.replaceAll(/\s/g, "");
  const listed = choices.find((choice) => bare(choice.expression) === bare(expression));
  return listed ?? { expression, title: expression, group: "Your own" };
}
