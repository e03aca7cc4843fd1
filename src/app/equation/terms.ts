import { parse } from "../../expression/parse.ts";
import { BINDING, bound, nameTex, type Tex, toTex } from "../../expression/tex.ts";
import { coordinateNames, namesIn } from "../../expression/tree.ts";
import type { Problem, ScalarOperatorSpec } from "../../problem/schema.ts";
import type { Path } from "../../support/errors.ts";
import { type Datum, isZero, readNumber } from "../model/data.ts";
import { hasTerm, TERMS, type Term } from "../model/operators.ts";

/** A run of TeX, with the value of the problem that it shows. */
export interface Piece {
  tex: string;
  path?: Path;
}

/** A term of a sum. Its sign is apart, so that a negative coefficient never prints as "+ −". */
export interface Signed extends Piece {
  negative?: boolean;
}

export const EQUALS = "{}=";

/** Longer data stand as their symbol, so that the equation keeps its shape. */
const LONGEST = 48;

/** A datum, or its symbol while it is too long or does not parse. */
export function datumTex(datum: Datum | undefined, symbol: string): Tex {
  try {
    if (String(datum).length <= LONGEST) return toTex(datum ?? 0);
  } catch {
    // The field shows the mistake.
  }
  return { text: symbol, binding: BINDING.atom };
}

export function vectorTex(data: (Datum | undefined)[], symbol: string): string {
  if (data.join("").length > LONGEST) return symbol;
  return `\\left(${data.map((datum, k) => datumTex(datum, `${symbol}_{${k + 1}}`).text).join(",\\, ")}\\right)`;
}

function matrixTex(rows: Datum[][]): string {
  if (rows.length > 3 || rows.flat().join("").length > LONGEST) return "A";
  const lines = rows.map((row, p) => row.map((datum, q) => datumTex(datum, `A_{${p + 1}${q + 1}}`).text).join(" & "));
  return `\\left(\\begin{smallmatrix}${lines.join(" \\\\ ")}\\end{smallmatrix}\\right)`;
}

/** `datum` times `rest`, without a factor of 1. */
export function scaled(datum: Datum | undefined, symbol: string, rest: string): Signed {
  const value = readNumber(String(datum));
  const factor = value === undefined ? datumTex(datum, symbol) : toTex(Math.abs(value));
  const tex = factor.text === "1" ? rest : `${bound(factor, BINDING.product)}\\,${rest}`;
  return { tex, negative: value !== undefined && value < 0 };
}

/** Whether a datum is the same everywhere, so that it may leave a derivative. */
function isConstant(datum: Datum, { parameters = {} }: Problem): boolean {
  try {
    return [...namesIn(parse(String(datum)))].every((name) => Object.hasOwn(parameters, name));
  } catch {
    return false;
  }
}

/** A vector with one component that is not zero makes a plain partial derivative. */
function alongAxis(vector: Datum[]): { datum: Datum; partial: string } | undefined {
  const axis = vector.findIndex((datum) => !isZero(datum));
  if (axis !== vector.findLastIndex((datum) => !isZero(datum))) return undefined;
  return { datum: vector[axis], partial: `\\partial_{${nameTex(coordinateNames(vector.length)[axis])}}` };
}

const minus = (term: Signed): Signed => ({ ...term, negative: !term.negative });

/** The terms of L(u) that are not zero; with a test function `v`, those of its weak form. */
export function operatorTerms(
  problem: Problem,
  block: ScalarOperatorSpec | null,
  path: Path,
  field: string,
  v?: string,
) {
  const u = nameTex(field);
  const { A = 0, b = [], c = [], a0 } = block ?? {};
  const flux = (rest: string) => (Array.isArray(A) ? { tex: `${matrixTex(A)}\\,${rest}` } : scaled(A, "A", rest));
  const terms: Record<Term, () => Signed> = {
    A: () => {
      if (v) return flux(`\\nabla ${u}\\cdot\\nabla ${v}`);
      if (!Array.isArray(A) && isConstant(A, problem)) return minus(flux(`\\Delta ${u}`));
      return { tex: `\\nabla\\cdot\\left(${flux(`\\nabla ${u}`).tex}\\right)`, negative: true };
    },
    b: () => {
      const along = alongAxis(b);
      if (v && along) return minus(scaled(along.datum, "b", `${u}\\,${along.partial} ${v}`));
      if (v) return { tex: `${u}\\,${vectorTex(b, "b")}\\cdot\\nabla ${v}`, negative: true };
      if (along && isConstant(along.datum, problem)) return scaled(along.datum, "b", `${along.partial} ${u}`);
      return { tex: `\\nabla\\cdot\\left(${vectorTex(b, "b")}\\,${u}\\right)` };
    },
    c: () => {
      const [along, test] = [alongAxis(c), v ? `${v}\\,` : ""];
      if (along) return scaled(along.datum, "c", `${test}${along.partial} ${u}`);
      return { tex: `${test}${vectorTex(c, "c")}\\cdot\\nabla ${u}` };
    },
    a0: () => scaled(a0, "a_0", v ? `${u}\\,${v}` : u),
  };
  return TERMS.filter((term) => hasTerm(block, term)).map((term) => ({ ...terms[term](), path: [...path, term] }));
}

/** Terms as pieces of one sum, which is 0 if there are none. `lead` is what comes before it, such as "=". */
export function sum(terms: Signed[], lead = ""): Piece[] {
  if (terms.length === 0) return [{ tex: `${lead} 0` }];
  return terms.map(({ tex, negative, path }, k) => {
    const sign = k === 0 ? `${lead} ${negative ? "-" : ""}` : negative ? "{}-" : "{}+";
    return { tex: `${sign} ${tex}`, path };
  });
}
