import type { Slot } from "../assembly/form.ts";
import type { Scope } from "../expression/compile.ts";
import type { Samples } from "../expression/evaluate.ts";
import { treeOf } from "../expression/parse.ts";
import type { Expression } from "../expression/tree.ts";
import { type Path, VfemError } from "../support/errors.ts";
import { plural } from "../support/words.ts";

/**
 * A coefficient, a source or a boundary value: a number, an expression, a function of the coordinates, one value a node
 * of the mesh, or one value a cell. On a part of lower dimension k, `cells` counts the mesh's labelled k-simplices.
 */
export type Datum =
  | number
  | string
  | ((...coordinates: number[]) => number)
  | Float64Array
  | { nodes: ArrayLike<number> }
  | { cells: ArrayLike<number> };

/** One datum for all components, or one for each. */
export type Data = Datum | readonly Datum[];

/** The names that expressions may use. A field has one value a node. */
export interface Names extends Scope {
  fields?: Readonly<Record<string, Float64Array>>;
}

/** Values at the places of some samples, which may read fields, their derivatives and the normal. */
export type Formula = (samples: Required<Omit<Samples, "nodes" | "hasty">> & Samples) => Float64Array;

/** A function of two data: of their values, and of their expressions. */
export interface Operation {
  formula: (a: number, b: number) => number;
  tree: (a: Expression, b: Expression) => Expression;
}

/** A datum, or a formula of data, with the place to blame for it. */
export type Source = { path: Path } & (
  | { datum: Datum }
  | ({ of: [Source, Source]; name: string } & Operation)
  | { compute: Formula; name: string }
);

export interface SourceTerm extends Slot {
  source: Source;
  /** In a tangent, what stands in this term's place in the residual: the whole flux or source for a load, else null. */
  whole?: Source | null;
  /** In a tangent, set if the term comes from a flux or a source that is linear, and so is the same at all fields. */
  linear?: boolean;
  /** Set if the term comes from the hoop strain. It divides by the radius, so it is evaluated inside cells alone. */
  hoop?: boolean;
}

export const isList = <T>(value: T): value is Extract<T, readonly unknown[]> => Array.isArray(value);

export function wrongShape(path: Path, found: number, wanted: string): VfemError {
  return new VfemError("input", `This list has ${plural(found, "entry", "entries")}, but needs ${wanted}.`, { path });
}

export function byComponent(data: Data, count: number, path: Path): Source[] {
  if (!isList(data)) return Array.from({ length: count }, () => ({ datum: data, path }));
  if (data.length !== count) throw wrongShape(path, data.length, `${count}, one for each component`);
  return data.map((datum, k) => ({ datum, path: [...path, k] }));
}

/** A source of a problem file, whose data are numbers or expressions, as one expression. */
export function treeOfSource(
  source: Source,
  read: (datum: string | number, path: Path) => Expression = (datum) => treeOf(datum),
): Expression {
  if ("of" in source) return source.tree(treeOfSource(source.of[0], read), treeOfSource(source.of[1], read));
  return read((source as { datum: string | number }).datum, source.path);
}
