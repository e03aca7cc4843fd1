import { ALIASES } from "./builtins.ts";
import { parse } from "./parse.ts";
import type { Expression } from "./tree.ts";

/** How tightly a piece of TeX binds, loosest first. */
export const BINDING = {
  logic: 0,
  comparison: 1,
  sum: 2,
  sign: 3,
  product: 4,
  fraction: 5,
  power: 6,
  atom: 7,
} as const;

export interface Tex {
  text: string;
  binding: number;
}

const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega " +
  "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";

const LETTERS = new Map([
  ...GREEK.split(" ").map((name) => [name, `\\${name}`] as const),
  ...Object.entries({ eps: "\\varepsilon", lam: "\\lambda" }),
]);

const INFIX = new Map<string, [string, number]>([
  ["||", ["\\lor", BINDING.logic]],
  ["&&", ["\\land", BINDING.logic]],
  ["<", ["<", BINDING.comparison]],
  ["<=", ["\\le", BINDING.comparison]],
  [">", [">", BINDING.comparison]],
  [">=", ["\\ge", BINDING.comparison]],
  ["==", ["=", BINDING.comparison]],
  ["!=", ["\\ne", BINDING.comparison]],
]);

const FENCES = new Map<string, [string, string]>([
  ["abs", ["\\left|", "\\right|"]],
  ["floor", ["\\left\\lfloor ", "\\right\\rfloor"]],
  ["ceil", ["\\left\\lceil ", "\\right\\rceil"]],
  ["sqrt", ["\\sqrt{", "}"]],
  ["cbrt", ["\\sqrt[3]{", "}"]],
]);

/** A name has only letters, digits and "_", of which TeX minds the last. */
const escaped = (name: string) => name.replaceAll("_", "\\_");

const word = (name: string) => LETTERS.get(name) ?? (name.length === 1 ? escaped(name) : `\\mathrm{${escaped(name)}}`);

/** `u1`, `k_air`, `sigmaA` and `Vx` get a subscript, and Greek names their letter. */
export function nameTex(name: string): string {
  const [, base, index] =
    /^([^_]+)_(.+)$/.exec(name) ?? /^(\D+)(\d+)$/.exec(name) ?? /^([A-Zn])([xyz])$/.exec(name) ?? [];
  if (base) return `${word(base)}_{${word(index)}}`;
  const [, greek, suffix] = /^([a-z]+)([A-Z].*)$/.exec(name) ?? [];
  return LETTERS.has(greek) ? `${word(greek)}_{${word(suffix)}}` : word(name);
}

function numberTex(value: number): Tex {
  if (value < 0) return { text: `-${numberTex(-value).text}`, binding: BINDING.sign };
  if (!Number.isFinite(value)) return { text: "\\infty", binding: BINDING.atom };
  if (value === 0 || (value >= 1e-3 && value < 1e6)) return { text: String(value), binding: BINDING.atom };
  const [mantissa, exponent] = value.toExponential().split("e");
  const power = `10^{${Number(exponent)}}`;
  return mantissa === "1"
    ? { text: power, binding: BINDING.power }
    : { text: `${mantissa}\\times ${power}`, binding: BINDING.product };
}

/** The text, in brackets if it binds less tightly than `least`. */
export const bound = ({ text, binding }: Tex, least: number): string =>
  binding < least ? `\\left(${text}\\right)` : text;

const PREFIXES = new Map(Object.entries({ grad: "\\nabla ", div: "\\nabla\\cdot ", lap: "\\Delta " }));

/** The words of a typed equation. */
function calculusTex(name: string, args: Tex[]): Tex | undefined {
  const [a, b] = args;
  const partial = /^d([xyz]+|tt?)$/.exec(name)?.[1];
  const prefix = partial ? `\\partial_{${partial}} ` : PREFIXES.get(name);
  if (prefix && args.length === 1) return { text: prefix + bound(a, BINDING.atom), binding: BINDING.product };
  const list = args.map(({ text }) => text).join(",\\, ");
  if (name === "vector") return { text: `\\left(${list}\\right)`, binding: BINDING.atom };
  if (name === "norm") return { text: `\\left|${list}\\right|`, binding: BINDING.atom };
  if (name !== "dot" || args.length !== 2) return undefined;
  return { text: `${bound(a, BINDING.product)}\\cdot ${bound(b, BINDING.product)}`, binding: BINDING.product };
}

function callTex(name: string, args: Tex[]): Tex {
  const [a, b, c] = args;
  const calculus = calculusTex(name, args);
  if (calculus) return calculus;
  const infix = INFIX.get(name);
  if (infix) return { text: `${bound(a, infix[1] + 1)} ${infix[0]} ${bound(b, infix[1] + 1)}`, binding: infix[1] };
  const fence = args.length === 1 && FENCES.get(name);
  if (fence) return { text: `${fence[0]}${a.text}${fence[1]}`, binding: BINDING.atom };
  if (name === "+" || name === "-") {
    const bare = name === "+" && !b.text.startsWith("-");
    const right = bound(b, bare ? BINDING.sum : BINDING.product);
    return { text: `${bound(a, BINDING.sum)} ${name} ${right}`, binding: BINDING.sum };
  }
  if (name === "*") {
    const right = bound(b, BINDING.product);
    // Side by side, "2" and "3" would read as 23, and "2" and a half as two and a half.
    const text = `${bound(a, BINDING.sign)}${/^(\d|\\frac)/.test(right) ? " \\cdot " : "\\,"}${right}`;
    return { text, binding: a.binding === BINDING.sign ? BINDING.sign : BINDING.product };
  }
  if (name === "/") return { text: `\\frac{${a.text}}{${b.text}}`, binding: BINDING.fraction };
  if (name === "^") return { text: `{${bound(a, BINDING.atom)}}^{${b.text}}`, binding: BINDING.power };
  if (name === "sqr" && !b) return callTex("^", [a, numberTex(2)]);
  // Its argument is the parser's number for the stream, which the user never typed.
  if (name === "random") return { text: "\\operatorname{random}()", binding: BINDING.atom };
  if (/^bessel[jyik]$/.test(name) && args.length === 2) {
    return { text: `${name.slice(-1).toUpperCase()}_{${a.text}}\\!\\left(${b.text}\\right)`, binding: BINDING.atom };
  }
  if (name === "neg" && !b) return { text: `-${bound(a, BINDING.product)}`, binding: BINDING.sign };
  if (name === "!") return { text: `\\lnot ${bound(a, BINDING.atom)}`, binding: BINDING.sign };
  if (name === "if" && args.length === 3) {
    const text = `\\begin{cases}${b.text} & \\text{if } ${a.text} \\\\ ${c.text} & \\text{otherwise}\\end{cases}`;
    return { text, binding: BINDING.comparison };
  }
  const list = args.map(({ text }) => text).join(", ");
  return { text: `\\operatorname{${escaped(name)}}\\!\\left(${list}\\right)`, binding: BINDING.atom };
}

function treeTex(node: Expression): Tex {
  if (node.kind === "number") return numberTex(node.value);
  if (node.kind === "name") return { text: nameTex(node.name), binding: BINDING.atom };
  const name = node.name === "pow" && node.args.length !== 2 ? node.name : (ALIASES.get(node.name) ?? node.name);
  return callTex(name, node.args.map(treeTex));
}

/** TeX made from the parsed expression, so none of the user's own text can act as a command. */
export function toTex(source: string | number | Expression): Tex {
  if (typeof source === "number") return numberTex(source);
  return treeTex(typeof source === "string" ? parse(source) : source);
}
