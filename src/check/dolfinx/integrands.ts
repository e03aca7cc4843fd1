import { isZero, negative, quotient, sum } from "../../expression/algebra.ts";
import { call, type Expression, named } from "../../expression/tree.ts";
import { slopeName } from "../../pde/jets.ts";
import type { Law } from "../../pde/law.ts";
import { addendsOf, factorsOf } from "../../problem/equation-laws.ts";
import { PRODUCT, type Translator } from "./translate.ts";

/** Who writes the terms of one equation. */
export interface Pen {
  python: Translator;
  /** The fields so far, with their variables. */
  fields: Map<string, string>;
  /** The function that gives gradients: in cells, or along facets. */
  gradient: string;
}

export const slopeOf = ({ gradient }: Pick<Pen, "gradient">, variable: string, axis: number): string =>
  gradient === "grad" ? `${variable}.dx(${axis})` : `${gradient}(${variable})[${axis}]`;

/** coefficient × code, or nothing for 0. It starts with a minus only if that is the sign of the whole. */
export function scaled(python: Translator, coefficient: Expression, code: string): string[] {
  if (isZero(coefficient)) return [];
  const text = python.text(coefficient, PRODUCT);
  return [text === "1" || text === "-1" ? text.slice(0, -1) + code : `${text}*${code}`];
}

/** The terms as lines of a sum. */
export const signed = (terms: string[]): string[] =>
  terms.map((term, k) => (k === 0 ? term : term.startsWith("-") ? `- ${term.slice(1)}` : `+ ${term}`));

/** ⟨G, ∇v⟩. What is a multiple of a field's gradient is written as that, and the rest by components. */
function againstGradient(pen: Pen, vector: Expression[], test: string): string[] {
  const { python, fields, gradient } = pen;
  const left = vector.map((component) =>
    addendsOf(component).map(({ tree, negative: minus }) => (minus ? call("neg", tree) : tree)),
  );
  const factorOf = (addend: Expression, field: string, axis: number) => {
    const slope = slopeName(field, axis, vector.length);
    const holds = factorsOf(addend).some(
      ({ tree, divides }) => !divides && tree.kind === "name" && tree.name === slope,
    );
    return holds ? quotient(addend, named(slope)) : undefined;
  };
  const textOf = (tree?: Expression) => tree && python.text(tree);
  const whole = [...fields].flatMap(([field, variable]) =>
    [...left[0]].flatMap((first) => {
      const factor = factorOf(first, field, 0);
      if (!factor) return [];
      const places = left.map((addends, axis) =>
        addends.findIndex((addend) => textOf(factorOf(addend, field, axis)) === textOf(factor)),
      );
      if (places.includes(-1)) return [];
      for (const [axis, place] of places.entries()) left[axis].splice(place, 1);
      return scaled(python, factor, `dot(${gradient}(${variable}), ${gradient}(${test}))`);
    }),
  );
  const parts = left.flatMap((addends, axis) =>
    addends.flatMap((addend) => scaled(python, addend, slopeOf(pen, test, axis))),
  );
  return [...whole, ...parts];
}

/** The terms of R v − ⟨Γ, ∇v⟩, for a law div Γ + R = 0. */
export const lawTerms = (pen: Pen, { flux, rest }: Pick<Law, "flux" | "rest">, test: string): string[] => [
  ...againstGradient(pen, flux.map(negative), test),
  ...scaled(pen.python, sum(rest), test),
];
