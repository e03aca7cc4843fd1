import { difference, dot, negative, product, sum, ZERO } from "../expression/algebra.ts";
import { treeOf } from "../expression/parse.ts";
import { mistake } from "../expression/tokens.ts";
import { call, type Expression } from "../expression/tree.ts";
import { VfemError } from "../support/errors.ts";
import { indices } from "../support/numbers.ts";
import { Calculus, type Setting } from "./calculus.ts";
import { blaming, readSides } from "./spelling.ts";
import { holds, isAffine, mentions, partial, zeroed } from "./trees.ts";

/** One equation as div Γ + R = 0, whose weak form is ∫ R v − ⟨Γ, ∇v⟩. Both may use the fields and their gradients. */
export interface Law {
  /** Γ */
  flux: Expression[];
  /** R */
  rest: Expression;
  /** The coefficients of the derivatives in time, by their names, such as `dt(u)`. A steady step leaves those out. */
  rates: Map<string, Expression>;
}

export const reversed = ({ flux, rest, rates }: Law): Law => ({
  flux: flux.map(negative),
  rest: negative(rest),
  rates: new Map([...rates].map(([name, factor]) => [name, negative(factor)])),
});

/** Where a variable stands in the text. */
function placeOf(tree: Expression, name: string): number | undefined {
  let place: number | undefined;
  holds(tree, (node) => {
    if (node.kind === "name" && node.name === name) place = node.position;
    return place !== undefined;
  });
  return place;
}

function lawOfSides(left: Expression, right: Expression, setting: Setting): Law {
  const calculus = new Calculus(setting);
  const whole = call("-", calculus.scalar(left), calculus.scalar(right));
  const symbols = [...calculus.divergences.keys(), ...calculus.rates];
  if (!isAffine(whole, symbols)) {
    const reason = "Second derivatives, and those in time, can only be added up and multiplied by coefficients.";
    throw mistake("", placeOf(whole, symbols[0]), reason);
  }
  const axes = indices(setting.dim);
  let flux = axes.map(() => ZERO);
  let rest = zeroed(whole, symbols);
  // k div Γ = div(kΓ) − ⟨∇k, Γ⟩
  for (const [name, vector] of calculus.divergences) {
    const factor = partial(whole, name);
    const position = placeOf(whole, name);
    if (calculus.hasSlopes(factor)) {
      const reason =
        "The factor of a second derivative cannot hold derivatives. Write the term as div(…), with the factor inside.";
      throw mistake("", position, reason);
    }
    const gradient = axes.map((axis) => calculus.slope(factor, axis, { kind: "name", name, position }));
    flux = flux.map((component, axis) => sum(component, product(factor, vector[axis])));
    rest = difference(rest, dot(gradient, vector));
  }
  return { flux, rest, rates: new Map([...calculus.rates].map((name) => [name, partial(whole, name)])) };
}

/** Reads a typed equation as left − right = 0. */
export function lawOf(text: string, setting: Setting): Law {
  const { parameters = {}, definitions = {}, own, earlier } = setting;
  const names = [...Object.keys(parameters), ...Object.keys(definitions), ...own, ...earlier];
  return readSides(
    text,
    (name) => names.includes(name),
    (left, right) => lawOfSides(left, right, setting),
  );
}

/** Reads a coefficient or a source, which may use the fields and their first derivatives. */
export function coefficientOf(datum: string | number, setting: Setting): Expression {
  const calculus = new Calculus(setting);
  const tree = blaming(String(datum), () => calculus.scalar(treeOf(datum)));
  if (!mentions(tree, [...calculus.divergences.keys(), ...calculus.rates])) return tree;
  throw new VfemError(
    "expression",
    'A datum may use first derivatives in space only. For others, type the equation as "pde".',
  );
}
