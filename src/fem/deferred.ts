import type { Coefficient } from "../assembly/coefficient.ts";
import { dataRule } from "../assembly/passes.ts";
import { compile } from "../expression/compile.ts";
import type { DeviceTerm } from "../gpu/data.ts";
import { type DeviceFormula, safeFormula } from "../gpu/formula.ts";
import { nodesOf } from "../space/support.ts";
import { VfemError } from "../support/errors.ts";
import type { Source, SourceTerm } from "./datum.ts";
import { type Discretization, discretize } from "./discretize.ts";
import type { Equation, Statement } from "./statement.ts";

const NODES_SAMPLED = 96;
/** Its multiples spread evenly, and fall in with no row length of a mesh. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

function sampleNodes({ mesh }: Statement, { dimension, parts }: Equation): number[] {
  const filled = parts.filter(({ members }) => members.length > 0);
  return Array.from({ length: filled.length && NODES_SAMPLED }, (_, k) => {
    const { members } = filled[k % filled.length];
    return nodesOf(mesh, dimension, members[Math.floor(((k * GOLDEN) % 1) * members.length)])[k % (dimension + 1)];
  });
}

/** The equation with each datum that the device can evaluate replaced by 1, and its formula beside the term. */
function defer(statement: Statement, equation: Equation): Equation {
  const { mesh } = statement;
  const { fields = {}, ...scope } = statement.names;
  const nodes = sampleNodes(statement, equation);
  const programOf = (source: Source) => {
    if (!("datum" in source) || !["string", "number"].includes(typeof source.datum)) return undefined;
    try {
      return compile(source.datum as string | number, { ...scope, dim: mesh.dim, variables: Object.keys(fields) });
    } catch (error) {
      // The sampler reports it, with its place.
      if (error instanceof VfemError) return undefined;
      throw error;
    }
  };
  const known = new Map<unknown, DeviceFormula | undefined>();
  const formulaOf = (source: Source) => {
    const key = "datum" in source ? source.datum : source;
    if (!known.has(key)) {
      const program = programOf(source);
      known.set(key, program && program.constant === undefined ? safeFormula(program, mesh, fields, nodes) : undefined);
    }
    return known.get(key);
  };
  const terms = equation.terms.map((term): SourceTerm & Pick<DeviceTerm, "formula"> => {
    const { source } = term;
    // Lamé's coefficients are multiples of Young's modulus, by factors that depend on Poisson's ratio alone.
    const lame = "of" in source && programOf(source.of[1])?.constant !== undefined;
    const formula = formulaOf(lame ? source.of[0] : source);
    if (!formula) return term;
    const one = { datum: 1, path: source.path };
    return { ...term, formula, source: lame ? { ...source, of: [one, source.of[1]] } : one };
  });
  return { ...equation, terms };
}

/**
 * The problem for the device alone: where that is safe, an equation's term is a `DeviceTerm` whose formula has not been
 * evaluated. Boundary data are few, and are left to the CPU.
 */
export function discretizeForDevice(statement: Statement): Discretization {
  const { mesh, data, stabilization } = statement;
  // SUPG needs the values of the data, and the device evaluates them nowhere but where it integrates.
  // A periodic form is folded on the CPU.
  if (stabilization || statement.periodic || (mesh.quadratic && data === "interpolated")) return discretize(statement);
  const equations = statement.equations.map((equation) => defer(statement, equation));
  const discretization = discretize({ ...statement, equations });
  for (const { dimension, terms } of discretization.form.patches) {
    for (const term of terms as DeviceTerm[]) {
      if (!term.formula) continue;
      const where = data === "quadrature" ? { at: "point", rule: dataRule(mesh, dimension) } : { at: "corner" };
      term.coefficient = { ...where, values: term.coefficient.values } as Coefficient;
    }
  }
  return discretization;
}
