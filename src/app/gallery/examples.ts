import type { Problem } from "../../problem/schema.ts";
import { parseProblem } from "../../problem/validate.ts";
import { VfemError } from "../../support/errors.ts";
import { didYouMean, quote } from "../../support/words.ts";

export const FIRST_EXAMPLE = "condenser";

/** Only the keys are used, so the files are listed at build time and stay out of the bundle. */
export const NAMES = Object.keys(import.meta.glob("../../../public/examples/*.json")).map((path) =>
  path.replace(/^.*\/|\.json$/g, ""),
);

/** The manual's problems are not listed, since the list would be loaded before the first picture. */
const IN_MANUAL = /^(benchmarks|exercises)\/[a-z0-9-]+$/;

/** Only the names of the gallery and the manual are fetched, whatever an address says. */
export async function loadExample(name: string): Promise<Problem> {
  if (!NAMES.includes(name) && !IN_MANUAL.test(name)) {
    throw new VfemError("input", `The gallery has no example called ${quote(name)}.${didYouMean(name, NAMES)}`);
  }
  const response = await fetch(`examples/${name}.json`).catch(() => undefined);
  // Some servers answer an unknown path with the page itself.
  if (response?.status === 404 || response?.headers.get("content-type")?.includes("html"))
    throw new VfemError("input", `There is no example called ${quote(name)}.`);
  if (!response?.ok) throw new VfemError("input", `The example "${name}" did not load. Check your connection.`);
  return parseProblem(await response.text());
}
