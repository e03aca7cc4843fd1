import { ZERO } from "../../expression/algebra.ts";
import { type Complex, isReal, real } from "../../expression/complex/arithmetic.ts";
import type { Splitter } from "../../expression/complex/split.ts";
import { treeOf } from "../../expression/parse.ts";
import { print } from "../../expression/print.ts";
import type { Expression } from "../../expression/tree.ts";
import { byComponent } from "../../fem/datum.ts";
import { readSides } from "../../pde/spelling.ts";
import { at, type Path, VfemError } from "../../support/errors.ts";
import { quote } from "../../support/words.ts";

export type Datum = string | number;

export const datumOf = (tree: Expression): Datum => (tree.kind === "number" ? tree.value : print(tree));

/** Lists and objects of data, with each datum replaced. */
export function mapData<T>(data: T, path: Path, change: (datum: Datum, path: Path) => Datum): T {
  if (typeof data === "string" || typeof data === "number") return change(data, path) as T;
  if (Array.isArray(data)) return data.map((item, k) => mapData(item, [...path, k], change)) as T;
  if (typeof data !== "object" || data === null) return data;
  return Object.fromEntries(
    Object.entries(data).map(([key, item]) => [key, mapData(item, [...path, key], change)]),
  ) as T;
}

const notReal = (text: Datum) =>
  new VfemError(
    "input",
    `${quote(String(text))} is complex, where a real number is needed. Take its real(…), imag(…), abs(…) or arg(…).`,
  );

/** Reads the data of a problem that has complex steps. Its errors name the place in the file. */
export class ComplexData {
  private readonly splitter: Splitter;
  private readonly names: readonly string[];

  constructor(splitter: Splitter, names: readonly string[]) {
    this.splitter = splitter;
    this.names = names;
  }

  split(datum: Datum, path: Path): Complex {
    return at(path, () => this.splitter.split(treeOf(datum)));
  }

  /** One datum for all of m components, or one for each. */
  each(data: Datum | Datum[] | undefined, m: number, path: Path): Complex[] {
    if (data === undefined) return new Array(m).fill(real(ZERO));
    return byComponent(data, m, path).map((source) => this.split((source as { datum: Datum }).datum, source.path));
  }

  /** The same as 2m real data: the real parts, and then the others. */
  doubled(data: Datum | Datum[] | undefined, m: number, path: Path): Datum[] | undefined {
    return data === undefined ? undefined : stacked(this.each(data, m, path));
  }

  /** Data that may use complex values, but must come out real. */
  real<T>(data: T, path: Path): T {
    return mapData(data, path, (datum, place) =>
      at(place, () => {
        const tree = treeOf(datum);
        const value = this.splitter.split(tree);
        if (!isReal(value)) throw notReal(datum);
        return value.re === tree ? datum : datumOf(value.re);
      }),
    );
  }

  /** The object with the data under these keys made real in that way. */
  realAt<T extends object>(spec: T, keys: readonly string[], path: Path): T {
    const entries = Object.entries(spec).map(([key, value]) => [
      key,
      keys.includes(key) ? this.real(value, [...path, key]) : value,
    ]);
    return Object.fromEntries(entries);
  }

  /** A typed line's real part, and its imaginary part if it has one. */
  line(text: string, path: Path): { re: string; im?: string } {
    const split = (...sides: Expression[]) => sides.map((side) => this.splitter.split(side));
    return at(path, () => {
      const sides = readSides(text, (name) => this.names.includes(name), split);
      const part = (key: keyof Complex) => sides.map((side) => print(side[key])).join(" = ");
      return { re: part("re"), im: sides.every(isReal) ? undefined : part("im") };
    });
  }

  realLine(text: string, path: Path): string {
    const { re, im } = this.line(text, path);
    return at(path, () => {
      if (im !== undefined) throw notReal(text);
      return re;
    });
  }
}

export const stacked = (values: Complex[]): Datum[] =>
  [...values.map(({ re }) => re), ...values.map(({ im }) => im)].map(datumOf);
