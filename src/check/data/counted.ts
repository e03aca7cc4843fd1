import { dataRule } from "../../assembly/passes.ts";
import type { DataChoice } from "../../fem/statement.ts";
import { lagrange } from "../../space/lagrange.ts";
import type { Rule } from "../../space/quadrature.ts";
import { type Formula, valuesAt } from "./formulas.ts";
import type { Aspect } from "./roughness.ts";

/** The formula as the elements read it, at the points of a rule in each simplex. */
function readAt(formula: Formula, members: Uint32Array, rule: Rule, data: DataChoice): Float64Array {
  const { dimension } = formula.support;
  if (data === "quadrature" && !formula.heldDegree) {
    return valuesAt(formula, { dimension, members, each: rule.count, lambda: rule.points });
  }
  const element = lagrange(dimension, formula.heldDegree ?? 1);
  const { size } = element;
  const nodal = valuesAt(formula, { dimension, members, each: size, lambda: element.nodes });
  const values = new Float64Array(members.length * rule.count);
  for (let q = 0; q < rule.count; q++) {
    for (let i = 0; i < size; i++) {
      const shape = element.value(i, rule.points, q * (dimension + 1));
      for (let s = 0; s < members.length; s++) values[s * rule.count + q] += shape * nodal[s * size + i];
    }
  }
  return values;
}

/**
 * The mean of 1/A that an element can feel whose gradients are linear: bᵀM⁻¹b, where M holds the means of A λᵢ λⱼ and b
 * those of λᵢ. Exact for quadratic elements in 1D.
 */
function quadraticResistance({ count, points, weights }: Rule, A: Float64Array): number {
  const n = points.length / count;
  const M = new Float64Array(n * n);
  const b = new Float64Array(n).fill(1 / n);
  for (let q = 0; q < count; q++) {
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) M[i * n + j] += weights[q] * A[q] * points[q * n + i] * points[q * n + j];
    }
  }
  let sum = 0;
  // A pivot that is lost in rounding stands for a direction that conducts next to nothing.
  const leastPivot = Number.EPSILON * Math.max(...M);
  for (let i = 0; i < n; i++) {
    const pivot = Math.max(M[i * n + i], leastPivot);
    sum += b[i] ** 2 / pivot;
    for (let j = i + 1; j < n; j++) {
      const factor = M[j * n + i] / pivot;
      b[j] -= factor * b[i];
      for (let l = i + 1; l < n; l++) M[j * n + l] -= factor * M[i * n + l];
    }
  }
  return sum;
}

function meansOf({ count, weights }: Rule, values: Float64Array): Float64Array {
  const means = new Float64Array(values.length / count);
  for (let s = 0; s < means.length; s++) for (let q = 0; q < count; q++) means[s] += weights[q] * values[s * count + q];
  return means;
}

/** The mean over each simplex that the elements give to the formula or its reciprocal, and to the magnitude of that. */
export function countedMeans(formula: Formula, aspect: Aspect, members: Uint32Array, data: DataChoice) {
  const rule = dataRule(formula.mesh, formula.support.dimension);
  const values = readAt(formula, members, rule, data);
  const means = meansOf(rule, values);
  if (aspect === "value") return { means, magnitudes: meansOf(rule, values.map(Math.abs)) };
  const inSimplex = (s: number) => values.subarray(s * rule.count, (s + 1) * rule.count);
  // A linear element has one gradient, and so feels the mean of A alone.
  const resistances = means.map((mean, s) =>
    formula.mesh.quadratic ? quadraticResistance(rule, inSimplex(s)) : 1 / mean,
  );
  return { means: resistances, magnitudes: resistances };
}
