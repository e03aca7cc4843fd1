import { utf16Encoding } from "./decode.ts";

interface Encoding {
  name: string;
  /** For `TextDecoder`. */
  label: string;
  /** Whether two bytes are a character in everyday use. Most byte pairs are valid in all four, so this tells them apart. */
  isCommon: (lead: number, trail: number) => boolean;
}

const ENCODINGS: Encoding[] = [
  { name: "Shift-JIS", label: "shift_jis", isCommon: (lead) => lead <= 0x98 },
  // Hangul and punctuation. These bytes are common characters in GBK too, which has more besides.
  {
    name: "EUC-KR",
    label: "euc-kr",
    isCommon: (lead, trail) => trail >= 0xa1 && ((lead >= 0xb0 && lead <= 0xc8) || (lead >= 0xa1 && lead <= 0xa3)),
  },
  { name: "GBK", label: "gbk", isCommon: (lead, trail) => trail >= 0xa1 && lead >= 0xa1 && lead <= 0xd7 },
  { name: "Big5", label: "big5", isCommon: (lead) => lead >= 0xa1 && lead <= 0xc6 },
];

const FIRST_NON_ASCII = 0x80;

function decoded(bytes: Uint8Array, label: string): string | undefined {
  try {
    return new TextDecoder(label, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function commonCharacters(bytes: Uint8Array, { isCommon }: Encoding): number {
  let count = 0;
  for (let i = 0; i + 1 < bytes.length; i++) {
    if (bytes[i] >= FIRST_NON_ASCII && isCommon(bytes[i], bytes[++i])) count++;
  }
  return count;
}

/** What bytes that are not Unicode would say in the likeliest of the East Asian encodings. Usually one, or none. */
export function eastAsianReadings(bytes: Uint8Array): { name: string; text: string }[] {
  if (utf16Encoding(bytes) || decoded(bytes, "utf-8") !== undefined) return [];
  const readings = ENCODINGS.flatMap((encoding) => {
    const text = decoded(bytes, encoding.label);
    return text === undefined ? [] : { name: encoding.name, text, common: commonCharacters(bytes, encoding) };
  });
  const most = Math.max(1, ...readings.map(({ common }) => common));
  return readings.filter(({ common }) => common === most);
}

export const encodingAdvice = (readings: { name: string }[]): string =>
  `seems to be in ${readings.map(({ name }) => name).join(" or ")}. Save it as UTF-8, and open it again.`;
