import { coordinateNames } from "../expression/tree.ts";

/** A field's value, or with `axis` its derivative: one of the variables that a flux or a source may depend on. */
export interface Jet {
  /** `u` or `dx(u)`, which no name of the user's can be. */
  name: string;
  field: string;
  axis?: number;
}

export const slopeName = (field: string, axis: number, dim: number): string =>
  `d${coordinateNames(dim)[axis]}(${field})`;

export const jetsOf = (fields: readonly string[], dim: number): Jet[] =>
  fields.flatMap((field) => [
    { name: field, field },
    ...Array.from({ length: dim }, (_, axis) => ({ name: slopeName(field, axis, dim), field, axis })),
  ]);
