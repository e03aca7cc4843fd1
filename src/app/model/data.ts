import { print } from "../../expression/print.ts";
import type { Expression } from "../../expression/tree.ts";

export type Datum = number | string;
export type ByComponent = Datum | Datum[];

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** The finite number that some text spells, if it does. */
export function readNumber(text: string): number | undefined {
  const plain = text.trim().replaceAll("−", "-");
  // Adding 0 turns −0, which JSON cannot keep, into 0.
  return NUMBER.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) + 0 : undefined;
}

/** An expression as a field would hold it: a number if it is one. */
export const datumOf = (tree: Expression): Datum => readNumber(print(tree)) ?? print(tree);

export const isZero = (datum: Datum | undefined): boolean => datum === undefined || readNumber(String(datum)) === 0;

export const componentOf = (data: ByComponent | undefined, k: number): Datum | undefined =>
  Array.isArray(data) ? data[k] : data;

export const listOfLength = <T>(length: number, item: (k: number) => T): T[] =>
  Array.from({ length }, (_, k) => item(k));

/** One datum where all are the same, else the list. */
export const packed = (data: Datum[]): ByComponent => (data.every((datum) => datum === data[0]) ? data[0] : data);

/** The data of `count` components, with that of component k replaced. */
export function withComponent(data: ByComponent | undefined, count: number, k: number, datum: Datum | undefined) {
  if (count === 1) return datum;
  return packed(listOfLength(count, (j) => (j === k ? datum : componentOf(data, j)) ?? 0));
}

/** A datum as an operand of a longer expression. */
export const operand = (datum: Datum): string => (/^[\p{L}\d_.]+$/u.test(String(datum)) ? String(datum) : `(${datum})`);
