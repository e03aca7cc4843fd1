import { isLoad } from "../../assembly/form.ts";
import { listOf } from "../../support/words.ts";
import type { Finding, Subject } from "./finding.ts";

/** A field that is missing from its own equation, as a pressure is, and has the degree of the fields that it constrains. */
export function infSup({ statement: { components, degrees }, patches }: Subject): Finding | undefined {
  const terms = patches.flatMap((patch) => patch.terms).filter((term) => !isLoad(term));
  const diffuses = (field: number) =>
    terms.some(({ kind, row, column }) => row === field && column === field && (kind === "A" || kind === "diffusion"));
  for (const [row, name] of components.entries()) {
    const own = terms.filter((term) => term.row === row);
    const isDivergence =
      own.length > 0 && own.every(({ kind, column }) => column !== row && (kind === "b" || kind === "c"));
    const constrained = [...new Set(own.map(({ column }) => column))];
    const equal = constrained.filter((field) => diffuses(field) && degrees[field] <= degrees[row]);
    if (!isDivergence || equal.length === 0) continue;
    const others = listOf(equal.map((field) => components[field]));
    return {
      kind: "inf-sup",
      title: "These elements are not stable together",
      value: degrees[row],
      degrees: degrees.map((degree, field) => (field === row ? 1 : constrained.includes(field) ? 2 : degree)),
      text: `${name} needs a lower degree than ${others}, or it may be chequered, and the solution wrong.`,
      lesson:
        `${name} is the multiplier of a constraint on ${others}. The inf-sup condition asks that every pattern in ${name} push ` +
        "on some pattern in them. With equal degrees there are patterns that push on none, so nothing determines their " +
        `size, however fine the mesh. Use Taylor-Hood elements: degree 2 for ${others}, and 1 for ${name}.`,
    };
  }
  return undefined;
}
