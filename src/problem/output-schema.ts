import { z } from "zod";
import { LIMITS } from "../support/limits.ts";
import { datum, label } from "./datum-schema.ts";

/** A published or exact value, to show beside ours. It changes no result, and holds only `when` that is true. */
const reference = z.strictObject({ value: datum, source: z.string().optional(), when: datum.optional() }).optional();

const labels = z.array(label).min(1);
const dimension = z.int().min(0).optional();
const over = { labels: labels.optional(), dimension, reference };

const pointValue = z.strictObject({ value: datum, at: z.array(datum).min(1).max(LIMITS.dimension), reference });
const flux = z.strictObject({
  flux: z.string(),
  labels,
  dimension,
  region: label.optional(),
  factor: datum.optional(),
  reference,
});
const summary = z.union([
  z.strictObject({ integral: datum, ...over }),
  z.strictObject({ mean: datum, ...over }),
  z.strictObject({ max: datum, ...over }),
  z.strictObject({ min: datum, ...over }),
]);

const spectral = z.union([
  z.strictObject({ eigenvalue: datum, reference }),
  z.strictObject({ frequency: datum, reference }),
]);

export const outputSchema = z.union(
  [datum, pointValue, ...summary.options, flux, ...spectral.options],
  "Expected a formula, {value, at}, {integral}, {mean}, {max}, {min}, {flux, labels}, {eigenvalue} or {frequency}.",
);

export type OutputSpec = z.infer<typeof outputSchema>;
export type PointOutput = z.infer<typeof pointValue>;
export type FluxOutput = z.infer<typeof flux>;
export type SpectralOutput = z.infer<typeof spectral>;
export type SummaryOutput = z.infer<typeof summary>;

export const SUMMARIES = ["integral", "mean", "max", "min"] as const;

export type Summary = (typeof SUMMARIES)[number];

/** Which summary it is, and of what. */
export function summaryOf(spec: SummaryOutput): [Summary, string | number] {
  const kind = SUMMARIES.find((key) => key in spec) as Summary;
  return [kind, (spec as Record<Summary, string | number>)[kind]];
}

export const isSpectral = (spec: OutputSpec): spec is SpectralOutput =>
  typeof spec === "object" && ("eigenvalue" in spec || "frequency" in spec);
