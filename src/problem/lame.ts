import { print } from "../expression/print.ts";
import { type Source, treeOfSource } from "../fem/datum.ts";
import { moduliOf } from "../fem/elasticity.ts";
import type { MaterialSpec } from "./schema.ts";

const datumOf = (source: Source) =>
  "datum" in source ? (source.datum as string | number) : print(treeOfSource(source));

/** A material's Lamé coefficients as data, and the pressure of its expansion, in up to three dimensions. */
export function lameFormulas(material: MaterialSpec): Record<"lambda" | "mu" | "pressure", string | number> {
  const { lambda, mu, pressure } = moduliOf(material, 3, []);
  return { lambda: datumOf(lambda), mu: datumOf(mu), pressure: pressure ? datumOf(pressure) : 0 };
}
