import { compile } from "../expression/compile.ts";
import { liesOnAxis } from "../mesh/axisymmetric.ts";
import { findPart, type Label, type Part } from "../mesh/mesh.ts";
import { integrate } from "../output/adaptive/integrate.ts";
import { Quantity } from "../output/quantity.ts";
import { realProblem } from "../problem/complex/real-problem.ts";
import type { Problem } from "../problem/schema.ts";
import type { Solved } from "../problem/step.ts";
import { VfemError } from "../support/errors.ts";
import { type Pace, pacer } from "../support/pacer.ts";
import { quote } from "../support/words.ts";

export interface IntegralOptions {
  /** By default every region and every boundary on which the expression has a meaning. */
  labels?: Label[];
  /** Of the labels: that of the cells by default. */
  dimension?: number;
  signal?: AbortSignal;
}

export interface PartIntegral extends Pick<Part, "dimension" | "label" | "name"> {
  /** Length, area or volume, of as much of the part as has values. */
  measure: number;
  integral: number;
  mean: number;
  /** Set where the quadrature could not reach four digits: its estimated error. The integral may then diverge. */
  uncertainty?: number;
}

const TOLERANCE = 1e-7;

/** The means to evaluate a quantity on a part. Along an edge or at a point, derivatives are those of the part itself. */
function siteOf(quantity: Quantity, part: Part, name: string) {
  const support = quantity.within(part.dimension, part.members);
  if (support.members.length === 0) throw new VfemError("input", `${name} has no value on ${part.label}.`);
  if (liesOnAxis(quantity.mesh, support.nodes))
    throw new VfemError("input", `${part.label} is on the axis, and has no area.`);
  const thin = part.dimension < quantity.dimension - 1;
  return { support, ...quantity.on(support, thin ? part.dimension : quantity.dimension) };
}

async function integralOver(site: ReturnType<typeof siteOf>, name: string, pace: Pace) {
  const { probe, support, expression } = site;
  const integrands = [expression, 1].map((g) => ({ program: compile(g, probe.context), name }));
  const [{ value, error, gross }, { value: measure }] = await integrate(
    probe,
    support,
    integrands,
    { tolerance: TOLERANCE },
    pace,
  );
  const integral = Math.abs(value) < 1e-14 * gross ? 0 : value;
  return { measure, integral, mean: integral / measure, ...(error > 1e-4 * gross && { uncertainty: error }) };
}

/**
 * The integral and the mean of an expression over each labelled part. It may use all that an output may: fields,
 * derivatives as in `dx(u)`, stresses, and on boundaries the outward normal `nx ny nz`.
 */
export async function integrals(
  problem: Problem,
  solved: Solved,
  expression: string,
  { labels, dimension, signal }: IntegralOptions = {},
): Promise<PartIntegral[]> {
  const { mesh } = solved;
  const { d } = mesh;
  const { outputs, ...real } = realProblem({ ...problem, outputs: { integrand: { integral: expression } } });
  const quantity = new Quantity(real, solved, outputs.integrand.integral);
  const parts = labels
    ? labels.map((label) => findPart(mesh, dimension ?? d, label))
    : mesh.parts.filter((part) => (dimension === undefined ? part.dimension >= d - 1 : part.dimension === dimension));
  const pace = pacer(signal);
  const found: PartIntegral[] = [];
  for (const part of parts.toSorted((a, b) => b.dimension - a.dimension)) {
    let site: ReturnType<typeof siteOf>;
    try {
      site = siteOf(quantity, part, quote(expression));
    } catch (error) {
      if (labels || !(error instanceof VfemError)) throw error;
      continue;
    }
    const { members: _, ...named } = part;
    found.push({ ...named, ...(await integralOver(site, quote(expression), pace)) });
  }
  return found;
}
