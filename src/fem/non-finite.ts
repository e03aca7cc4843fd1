import { type Coefficient, sampleCount, valueAt } from "../assembly/coefficient.ts";
import { describeNode, describePoint, type Mesh } from "../mesh/mesh.ts";
import { maxAbs } from "../solver/vectors.ts";
import { Field, placesOf, spotsIn } from "../space/field.ts";
import { type Support, sizeOf } from "../space/support.ts";
import { VfemError } from "../support/errors.ts";
import { quote } from "../support/words.ts";
import type { Names, Source } from "./datum.ts";

/** Where a datum was evaluated, and the fields that it could read. */
interface Setting extends Pick<Names, "fields"> {
  mesh: Mesh;
  support: Support;
}

function nameOf(source: Source): string {
  if ("compute" in source) return source.name;
  const text = "name" in source ? source.name : source.datum;
  return typeof text === "string" ? quote(text) : "This datum";
}

/** Place i of simplex s, and any field that has no value there. */
function describe({ mesh, support, fields = {} }: Setting, coefficient: Coefficient, s: number, i: number) {
  const rule = coefficient.at === "point" ? coefficient.rule : undefined;
  const spots = spotsIn(support.dimension, support.members.subarray(s, s + 1), rule);
  const { dim } = mesh;
  const points = placesOf(mesh, spots);
  const isNode = spots.lambda.includes(1);
  const missing = Object.keys(fields).find((name) => Number.isNaN(new Field(mesh, fields[name]).at(spots)[i]));
  return {
    where: isNode
      ? ` at the node ${describeNode({ points, dim }, i)}`
      : ` at ${describePoint(points.subarray(i * dim, (i + 1) * dim), 6)}`,
    hint: missing ? ` The field "${missing}" has no value there.` : "",
  };
}

/** Refuses a source's values at the first place of the support where one is not finite. Off the support any will do. */
export function refuseNonFinite(setting: Setting, source: Source, coefficient: Coefficient): void {
  if (Number.isFinite(maxAbs(coefficient.values))) return;
  const { support } = setting;
  const n = sampleCount(coefficient, support);
  for (let s = 0; s < sizeOf(support); s++) {
    for (let i = 0; i < n; i++) {
      const value = valueAt(coefficient, support.simplices, n, s, i);
      if (Number.isFinite(value)) continue;
      const { where = "", hint = "" } = coefficient.at === "constant" ? {} : describe(setting, coefficient, s, i);
      throw new VfemError("input", `${nameOf(source)} is not finite${where}: its value is ${value}.${hint}`);
    }
  }
}
