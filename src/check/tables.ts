import { evaluateConstant } from "../expression/evaluate.ts";
import type { Part } from "../mesh/mesh.ts";
import type { FieldBalance, LabelFlux } from "../output/balance/balance.ts";
import { BALANCE_WORDS } from "../output/balance/words.ts";
import { referenceScope } from "../output/reference.ts";
import type { Problem } from "../problem/schema.ts";
import type { Subject } from "../problem/subjects.ts";
import { alignColumns } from "../support/lines.ts";
import { roundTo } from "../support/numbers.ts";
import { formatNumber } from "../support/words.ts";
import type { AdaptLevel } from "./adapt.ts";
import type { Errors, Norms } from "./errors.ts";
import type { PartIntegral } from "./integrals.ts";
import type { SolverComparison, SolverRun } from "./laboratory.ts";
import { fitOrder, logSlope } from "./orders.ts";
import type { OutputLimit, Study } from "./study-types.ts";

/** Rows of text under a row of headings, as the page and the command line both show them. */
export type Table = string[][];

export const figure = (value: number | null, digits = 3): string =>
  value === null ? "" : value === 0 ? "0" : value.toExponential(digits - 1);

/** Whether a number is short enough to write without an exponent. */
const isPlain = (value: number) => value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);

/** With an exponent it keeps five digits at most. */
function amount(value: number, digits = 6): string {
  return isPlain(value) ? formatNumber(value, digits) : figure(value, Math.min(digits, 5));
}

/** An output's value, with all of its digits in either notation. */
export function outputText(value: number, digits = 6): string {
  return isPlain(value) ? formatNumber(value, digits) : figure(value, digits).replace(/\.?0*e/, "e");
}

/** How far a value is from a published or exact one: `0.05% below`. */
export function comparisonText(value: number, reference: number): string {
  const gap = value - reference;
  if (Math.abs(gap) <= 1e-9 * Math.abs(reference)) return "the same";
  const size = reference === 0 ? amount(Math.abs(gap), 2) : `${amount(Math.abs((100 * gap) / reference), 2)}%`;
  return `${size} ${gap < 0 ? "below" : "above"}`;
}

/** The published or exact value that an output names, if it does, and if that holds for these parameters. */
export function referenceOf(problem: Problem, name: string): { value: number; source: string } | undefined {
  const spec = problem.outputs?.[name];
  if (typeof spec !== "object" || !spec.reference) return undefined;
  const { value, source = "reference", when = 1 } = spec.reference;
  const scope = referenceScope(problem);
  if (evaluateConstant(when, scope) === 0) return undefined;
  return { value: evaluateConstant(value, scope), source };
}

/** For a terminal: `deflection = 23.9587 (Cook: 23.97; 0.047% below)`. */
export function outputLines(problem: Problem, outputs: Record<string, number>): string[] {
  return Object.entries(outputs).map(([name, value]) => {
    const known = referenceOf(problem, name);
    const beside = known ? ` (${known.source}: ${outputText(known.value)}; ${comparisonText(value, known.value)})` : "";
    return `${name} = ${outputText(value, 8)}${beside}`;
  });
}

export const percent = (part: number, whole: number): string =>
  whole > 0 ? `${amount((100 * part) / whole, 3)}%` : "";

/** Whether a cell belongs in a column that is set flush right. */
export const isFigure = (cell: string): boolean => /^[-+±\d.e% ]*$/.test(cell);

/** For a terminal. */
export const formatTable = (table: Table): string =>
  alignColumns(table, (k) => table.slice(1).every((row) => isFigure(row[k]))).join("\n");

const partTitle = ({ label, name }: Pick<Part, "label" | "name">) =>
  name && label === -1 ? name : `${label} ${name ?? ""}`.trim();

export function errorTable(errors: Errors): Table {
  const norms = ["L2", "H1", "max"] as const;
  const fields = Object.entries<Norms>(errors.fields);
  const all = fields.length > 1 ? [...fields, ["Together", errors] as const] : fields;
  return [
    ["Field", ...norms],
    ...all.map(([name, found]) => [name, ...norms.map((norm) => figure(found[norm]))]),
    ["Relative", ...norms.map((norm) => percent(errors[norm], errors.solution[norm]))],
  ];
}

/** Each order is that between the level and the one before it. */
export function studyTable({ levels, orders }: Study): Table {
  const columns = (k: number, norm: "L2" | "H1") => {
    const order = k > 0 && orders[norm] !== null ? fitOrder(levels.slice(k - 1, k + 1), norm) : null;
    return [figure(levels[k][norm]), order?.toFixed(2) ?? ""];
  };
  return [
    ["Unknowns", "h", "L2", "order", "H1", "order"],
    ...levels.map(({ unknowns, h }, k) => [String(unknowns), amount(h, 3), ...columns(k, "L2"), ...columns(k, "H1")]),
  ];
}

/** `23.97 ± 0.01`: the error rounded up to one digit, and the limit to the same place. */
export function limitText({ limit, error }: OutputLimit): string {
  if (limit === null || error === null) return "";
  if (error === 0) return amount(limit);
  const unit = 10 ** Math.floor(Math.log10(error));
  const rounded = Math.ceil(error / unit - 1e-9) * unit;
  const places = -Math.floor(Math.log10(rounded) + 1e-9);
  const size = Math.max(Math.abs(limit), rounded);
  if (isPlain(size))
    return `${roundTo(limit, 10 ** -places).toFixed(Math.max(0, places))} ± ${formatNumber(rounded, 1)}`;
  return `${figure(limit, Math.max(1, Math.floor(Math.log10(size)) + places + 1))} ± ${figure(rounded, 1)}`;
}

/** A column for each output: its value on each level, then where it is heading. */
export function outputStudyTable({ levels, outputs }: Study, names = Object.keys(outputs)): Table {
  return [
    ["Unknowns", ...names],
    ...levels.map(({ unknowns, outputs: values = {} }) => [
      String(unknowns),
      ...names.map((name) => outputText(values[name], 7)),
    ]),
    ["Order", ...names.map((name) => outputs[name].order?.toFixed(1) ?? "")],
    ["Limit", ...names.map((name) => limitText(outputs[name]))],
  ];
}

export function adaptTable(levels: AdaptLevel[]): Table {
  const exact = levels[0].H1 !== null;
  return [
    ["Nodes", "Estimate", ...(exact ? ["H1 error", "L2 error"] : [])],
    ...levels.map(({ nodes, estimate, L2, H1 }) => [
      String(nodes),
      figure(estimate),
      ...(exact ? [figure(H1), figure(L2)] : []),
    ]),
  ];
}

/** The exponent of N in the fall of the H1 error, or of its estimate, over the last factor of 4 in nodes. */
export function adaptRate(levels: AdaptLevel[]): number | undefined {
  const last = levels.filter(({ nodes, estimate }) => estimate > 0 && 4 * nodes >= levels[levels.length - 1].nodes);
  const settled = last.length >= 3 && last.length < levels.length;
  return settled ? logSlope(last.map(({ nodes, estimate, H1 }) => [nodes, H1 || estimate])) : undefined;
}

const CONDITIONS = {
  dirichlet: "Dirichlet",
  robin: "Robin",
  neumann: "Neumann",
  absorbing: "absorbing",
  none: "none",
  interface: "interface",
  periodic: "periodic",
};

/**
 * Entries that are lost in the accuracy of the solve show as 0, but for the total, whose size is the point. `nameOf` may
 * give a label's condition the name that the subject has for it.
 */
export function balanceTable(
  field: string,
  balance: FieldBalance,
  subject: Subject,
  nameOf?: (label: LabelFlux) => string | undefined,
): Table {
  const words = BALANCE_WORDS[subject];
  const { labels, sources, absorption, convection, stored, spread, total, turnover } = balance;
  const noise = Math.min(1e-9 * turnover, 1e-13 * turnover + 2 * Math.abs(total));
  const entry = (value: number) => amount(Math.abs(value) <= noise ? 0 : value);
  const inside = [
    ["Absorption", `−∫ a0 ${field}`, absorption],
    ["Convection", `−∫ c·∇${field}`, convection],
    ["Storage", `−∫ M ∂${field}/∂t`, stored],
    ["Imbalance", "spread evenly", spread],
  ] as const;
  return [
    ["Label", "Condition", words.amount],
    ...labels.map((label) => [partTitle(label), nameOf?.(label) ?? CONDITIONS[label.condition], entry(label.flux)]),
    [words.sources, `∫ ${words.source}`, entry(sources)],
    ...inside.filter(([, , value]) => value !== 0).map(([title, formula, value]) => [title, formula, entry(value)]),
    ["Total", "", figure(total, 2)],
  ];
}

export function integralTable(integrals: PartIntegral[], d: number): Table {
  const kind = (dimension: number) => ["Region", "Boundary"][d - dimension] ?? (dimension === 0 ? "Point" : "Edge");
  return [
    ["Over", "Measure", "Integral", "Mean"],
    ...integrals.map((part) => [
      `${kind(part.dimension)} ${partTitle(part)}`,
      amount(part.measure),
      part.uncertainty ? `${amount(part.integral, 3)} ± ${amount(part.uncertainty, 1)}` : amount(part.integral),
      amount(part.mean, part.uncertainty ? 3 : 6),
    ]),
  ];
}

export function solverTitle(method: SolverComparison["method"], preconditioner: SolverRun["preconditioner"]): string {
  return `${{ none: "Plain", jacobi: "Jacobi", multigrid: "Multigrid" }[preconditioner]} ${method === "cg" ? "CG" : "BiCGStab"}`;
}

export function solverTable({ method, runs }: SolverComparison): Table {
  return [
    ["Solver", "Iterations", "Residual", "Seconds"],
    ...runs.map(({ preconditioner, residuals, seconds }) => [
      solverTitle(method, preconditioner),
      String(residuals.length - 1),
      figure(residuals[residuals.length - 1], 2),
      seconds.toFixed(2),
    ]),
  ];
}
