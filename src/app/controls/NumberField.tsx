import { typedNumber } from "../../expression/typed-number.ts";
import { Entry, type EntryProps } from "./Entry.tsx";

interface Props extends Omit<EntryProps<number | undefined>, "read"> {
  optional?: boolean;
  /** Why a number will not do, if it will not. */
  refuse?: (value: number) => string | false;
}

const NUMBER_WANTED = "Enter a number, such as 0.5, 2e-3 or 1/3.";

/** Fewer than a computed number has, and more than anyone types. */
const CHARACTERS = 14;

export function NumberField({ optional, refuse, className = "", ...entry }: Props) {
  const read = (text: string) => {
    if (optional && text.trim() === "") return { value: undefined };
    const value = typedNumber(text);
    const hint = /^-?\d*,\d+$/.test(text.trim()) ? "Decimals take a point, as in 0.5." : NUMBER_WANTED;
    const error = value === undefined ? hint : refuse?.(value);
    return error ? { error } : { value };
  };
  return <Entry characters={CHARACTERS} {...entry} className={`code ${className}`} read={read} />;
}
