import { ALIASES, FUNCTIONS } from "../builtins.ts";

/* Advice on a mistake of syntax, from the text on either side of it. The first row that fits is given. */

interface Row {
  before?: RegExp;
  from: RegExp;
  advice: string;
}

/** No row looks further than this to either side. */
const REACH = 80;

const CONDITIONAL = "For a choice, write condition ? a : b.";
const REMAINDER = "For a remainder, write mod(a, b), which has the sign of b.";
const FUNCTION = new RegExp(`\\b(?:${[...FUNCTIONS.keys(), ...ALIASES.keys()].join("|")})\\s*$`);

const CHARACTERS: Row[] = [
  {
    before: /^\s*(?![xyz]\s*$)\p{L}[\p{L}\d_]*(?:\([xyz, ]*\))?\s*$/u,
    from: /^=(?![<>])/,
    advice: 'To give a value, write the right side alone. To compare, write "==".',
  },
  { from: /^=[<>]/, advice: 'The comparisons are "<", "<=", ">", ">=", "==" and "!=".' },
  { before: /[-+*/:=]$/, from: /^=/, advice: 'The comparisons are "<", "<=", ">", ">=", "==" and "!=".' },
  { from: /^=/, advice: 'To compare, write "==".' },
  { before: FUNCTION, from: /^[[{]/, advice: "Use round brackets." },
  {
    before: /[\p{L}\d_)]$/u,
    from: /^[[{]/,
    advice:
      "Nothing takes an index: the coordinates are x, y and z, and each field has its own name. Functions take round brackets.",
  },
  { from: /^[[{][^()]*[,;]|^\[\s*[\w.]+\s+[\w.]/, advice: "An expression is one number. Give each component its own." },
  { from: /^[[{]/, advice: "Use round brackets." },
  { before: /[\p{L}_]$/u, from: /^\.\p{L}/u, advice: "Names have no prefix: write sin(x), pi, x or nx." },
  { from: /^%/, advice: REMAINDER },
  { from: /^√/, advice: "Write sqrt(…)." },
  { from: /^°/, advice: "Functions take radians: a degree is pi/180." },
  { from: /^\\/, advice: "Write plain text, not TeX: sin(pi*x)." },
  { from: /^;/, advice: 'Write one formula. Its parts can have names under "definitions".' },
];

export function characterAdvice(text: string, position: number): string {
  const advice = lookUp(CHARACTERS, text, position);
  return advice ? ` ${advice}` : "";
}

/** Where two things stand side by side, and yet no product is meant. */
const NOT_PRODUCTS: Row[] = [
  { from: /^(?:if|then|else|elif|end)\b/, advice: CONDITIONAL },
  { before: /\b(?:if|then|else)\s*$/, from: /^/, advice: CONDITIONAL },
  {
    before: /\b(?:lambda|return|func|real)\s+$/,
    from: /^\w+\s*[:,=]|^[^:]*$/,
    advice: "Write the formula alone, in x, y and z, with an operator between any two values.",
  },
  { from: /^(?:mod|rem)\s/, advice: REMAINDER },
  {
    from: /^(?:AND|OR|And|Or|xor|in|is|div|for)\b/,
    advice: 'This word is no operator. Conditions are joined by "&&" and "||".',
  },
  { before: FUNCTION, from: /^/, advice: 'A function needs brackets round its whole argument, as in "sin(x)".' },
  {
    before: /\b(?:a?(?:sin|cos|tan)h?|log|ln|exp)(?:(?:\^|\*\*)\(?-?\d+\)?|[⁻¹²³⁴]+)\s*$/,
    from: /^/,
    advice: "A function's power is written as in sin(x)^2, and its inverse as in asin(x).",
  },
  {
    before: /[\d.]\s*$/,
    from: /^[eEdD](?:\s*[-+^]|\d|$)/,
    advice: "A power of ten is written as in 1e-3, and an exponential as in 2*exp(-x).",
  },
  {
    before: /[\d.]$/,
    from: /^(?:[ijI]|im)\b/,
    advice: 'An imaginary number is written as in 2*i, in a step with "complex": true.',
  },
  { before: /[\d.]$/, from: /^[fFL]\b(?!\()/, advice: 'A number takes no suffix. For a product, write "*".' },
  {
    before: /[\d.]\s*$/,
    from: /^(?:deg|rad|[kcmµμun]m|[kMG]?Pa|kg|kN|k?Hz)\b/,
    advice: "Numbers take no units. Convert them all to one system, with angles in radians.",
  },
  {
    before: /[\d.]\s*$/,
    from: /^[\d.]/,
    advice: "Two numbers stand side by side. A number has no spaces, and one point at most.",
  },
  {
    before: /(?:[/^]|\*\*)\s*-?[\w.]+\s*$/,
    from: /^/,
    advice: 'An operator is missing. Write "*", with brackets round a whole divisor or exponent: 1/(2*x) is not 1/2*x.',
  },
];

export const adviceAgainstProduct = (text: string, position: number): string | undefined =>
  lookUp(NOT_PRODUCTS, text, position);

/** Where an operand is missing. */
const OPERANDS: Row[] = [
  { from: /^\|(?!\|)/, advice: "For an absolute value, write abs(…)." },
  {
    before: /\/$/,
    from: /^\//,
    advice: "For a quotient rounded down, write floor(a/b). An expression takes no comments.",
  },
];

export function operandAdvice(text: string, position: number): string {
  const advice = lookUp(OPERANDS, text, position);
  return advice ? ` ${advice}` : "";
}

function lookUp(rows: Row[], text: string, position: number): string | undefined {
  const left = text.slice(Math.max(0, position - REACH), position);
  const right = text.slice(position, position + REACH);
  return rows.find(({ before, from }) => from.test(right) && (!before || before.test(left)))?.advice;
}
