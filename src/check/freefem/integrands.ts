import { isLoad, type Slot } from "../../assembly/form.ts";
import { coordinateNames } from "../../expression/tree.ts";
import type { Data, Interpolant } from "./data.ts";

export interface ScriptTerm extends Slot, Interpolant {}

/** The addends of a bilinear form and of a linear one. */
export interface Integrands {
  matrix: string[];
  load: string[];
}

export const trial = (a: number): string => `u${a + 1}`;
export const test = (a: number): string => `v${a + 1}`;

const partial = (p: number, of: string) => `d${"xyz"[p]}(${of})`;

const times = (...factors: string[]) => factors.filter((factor) => factor !== "1.").join("*");

/** The weak form of these terms. On a boundary, `along` takes the normal part out of every gradient. */
export function galerkin(terms: ScriptTerm[], dim: number, along = false): Integrands {
  const axes = coordinateNames(dim);
  const slope = (p: number, of: string) =>
    along
      ? `(${partial(p, of)} - N.${axes[p]}*(${axes.map((axis) => `N.${axis}*d${axis}(${of})`).join(" + ")}))`
      : partial(p, of);
  const addend = ({ kind, row, column, p, q, text: g }: ScriptTerm) => {
    const [u, v] = [trial(column), test(row)];
    if (kind === "diffusion") return times(g, `(${axes.map((_, k) => `${slope(k, u)}*${slope(k, v)}`).join(" + ")})`);
    if (kind === "A") return times(g, slope(q, u), slope(p, v));
    if (kind === "b") return `(-${times(g, u, slope(p, v))})`;
    if (kind === "c") return times(g, slope(p, u), v);
    if (kind === "flux") return times(g, slope(p, v));
    return kind === "a0" ? times(g, u, v) : times(g, v);
  };
  return {
    matrix: terms.filter((term) => !isLoad(term)).map(addend),
    load: terms.filter(isLoad).map(addend),
  };
}

/** A term's share of the strong equation inside a cell, where P1 has no second derivatives. */
function strong({ kind, column, p, q, text: g, constant }: ScriptTerm, dim: number): string[] {
  const u = trial(column);
  if (kind === "diffusion")
    return constant ? [] : coordinateNames(dim).map((_, k) => `(-${partial(k, g)}*${partial(k, u)})`);
  if (kind === "A") return constant ? [] : [`(-${partial(p, g)}*${partial(q, u)})`];
  if (kind === "b") return [times(g, partial(p, u)), ...(constant ? [] : [`${partial(p, g)}*${u}`])];
  return kind === "f" ? [] : [times(g, kind === "c" ? partial(p, u) : u)];
}

/** Declares τβ on each cell for one component, as FreeFEM computes it, and returns SUPG's terms. */
export function streamline(terms: ScriptTerm[], row: number, dim: number, integral: string, data: Data): Integrands {
  const axes = coordinateNames(dim);
  const inRow = terms.filter((term) => term.row === row);
  const own = inRow.filter(({ column }) => column === row);
  const carriers = own.filter(({ kind }) => kind === "b" || kind === "c");
  if (carriers.length === 0) return { matrix: [], load: [] };
  const [rate, speed, kappa, peclet, tau, form] = ["rate", "speed", "kappa", "peclet", "tau", "alongFlow"].map((stem) =>
    data.fresh(stem),
  );
  const beta = axes.map((axis) => data.fresh(`beta${axis}`));
  const total = (addends: string[]) => addends.join(" + ") || "0.";
  const alongFlow = (of: string) => `(${total(beta.map((b, p) => `${b}*${partial(p, of)}`))})`;
  const diffusion = own.flatMap(({ kind, p, q, text }) => {
    if (kind === "A") return `${text}*${beta[p]}*${beta[q]}/max(${speed}, 1e-300)`;
    return kind === "diffusion" ? text : [];
  });
  data.lines.push(
    "// SUPG: tau = (coth Pe - 1/Pe)/rate, where rate = sum |beta . grad phi| = 2|beta|/h, for the length h along the flow.",
    ...beta.map((b, p) => `Ph ${b} = ${total(carriers.filter((term) => term.p === p).map(({ text }) => text))};`),
    `Ph ${speed} = ${total(beta.map((b) => `${b}^2`))};`,
    `Ph ${kappa} = ${total(diffusion)};`,
    `Ph ${rate} = 0.;`,
    `varf ${form}(phi, w) = ${integral}(Th)(${alongFlow("phi")}*w);`,
    `{ matrix D = ${form}(Vh, Ph); for [i, j, entry : D] ${rate}[][i] += abs(entry)/Th[i].measure; }`,
    `Ph ${peclet} = ${rate} > 0. && ${kappa} > 0. ? ${speed}/(${rate}*${kappa}) : 1e30;`,
    `Ph ${tau} = ${rate} > 0. ? (${peclet} < 1e-3 ? ${peclet}/3. : 1./tanh(${peclet}) - 1./${peclet})/${rate} : 0.;`,
  );
  const weight = `${tau}*${alongFlow(test(row))}`;
  return {
    matrix: [`${weight}*(${total(inRow.flatMap((term) => strong(term, dim)))})`],
    load: inRow.filter(({ kind }) => kind === "f").map(({ text }) => times(text, weight)),
  };
}
