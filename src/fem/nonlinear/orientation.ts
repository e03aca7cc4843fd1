import { negative, sum, ZERO } from "../../expression/algebra.ts";
import { type Context, compile } from "../../expression/compile.ts";
import { evaluate } from "../../expression/evaluate.ts";
import type { Expression } from "../../expression/tree.ts";
import { jetsOf, slopeName } from "../../pde/jets.ts";
import { type Law, reversed } from "../../pde/law.ts";
import { partial } from "../../pde/trees.ts";
import { Field, placesOf } from "../../space/field.ts";
import type { Equation, Statement } from "../statement.ts";

/** The sign is read at the centres of about this many simplices of each part. */
const PROBES = 32;

/** Stands for every unknown and derivative where the fields in hand leave the diffusion at 0, as a first guess may. */
const TYPICAL = 0.37;

/**
 * The law with the sign that makes the field's own diffusion positive, or failing that the coefficient of its highest
 * derivative in time. That fixes what a Neumann or Robin condition means, whichever way round the sides were typed.
 */
export function oriented(
  law: Law,
  field: string,
  statement: Pick<Statement, "mesh" | "names" | "components">,
  equation: Pick<Equation, "dimension" | "parts">,
  context: Context,
): Law {
  const { mesh, names, components } = statement;
  const { dimension, parts } = equation;
  const { dim } = mesh;
  const members = Uint32Array.from(
    parts.flatMap(({ members: all }) => [...all.filter((_, k) => k % Math.ceil(all.length / PROBES) === 0)]),
  );
  const spots = { dimension, members, each: 1, lambda: new Float64Array(dimension + 1).fill(1 / (dimension + 1)) };
  const fields = names.fields ?? {};
  const jets = new Map(jetsOf(Object.keys(fields), dim).map((jet) => [jet.name, jet]));

  const signOf = (tree: Expression, typical: boolean) => {
    const variable = (name: string) => {
      const { field: of = "", axis } = jets.get(name) ?? {};
      if (!fields[of] || (typical && components.includes(of))) return new Float64Array(members.length).fill(TYPICAL);
      return new Field(mesh, fields[of]).at(spots, axis === undefined ? [] : [axis]);
    };
    const samples = { count: members.length, dim, points: placesOf(mesh, spots), variable };
    return evaluate(compile(tree, context), samples).reduce((votes, value) => votes + (Math.sign(value) || 0), 0);
  };
  const diffusion = negative(sum(...law.flux.map((part, axis) => partial(part, slopeName(field, axis, dim)))));
  const rates = ["dtt", "dt"].map((rate) => law.rates.get(`${rate}(${field})`) ?? ZERO);
  for (const tree of [diffusion, ...rates]) {
    const sign = signOf(tree, false) || signOf(tree, true);
    if (sign !== 0) return sign > 0 ? law : reversed(law);
  }
  return law;
}
