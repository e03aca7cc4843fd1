import type { Result } from "../problem/result.ts";
import type { Problem } from "../problem/schema.ts";
import { PREVIEW_ERROR } from "../solver/preview.ts";
import { extent } from "../support/numbers.ts";
import { formatNumber } from "../support/words.ts";

/** The range of a flat field is its rounding, which is this share of its size at most. */
const ROUNDING = 1e-9;

/** All that the fields depend on besides the mesh; without `parameters`, all that a slider leaves alone. */
const keyOf = ({ steps, definitions }: Problem, parameters?: Problem["parameters"]) =>
  JSON.stringify([steps, definitions, parameters]);

function errorOf(preview: Float64Array, verified: Float64Array): number {
  const [low, high] = extent(verified);
  let most = 0;
  for (let i = 0; i < verified.length; i++) {
    const gap = Math.abs(preview[i] - verified[i]);
    if (gap > most) most = gap;
  }
  return most && most / (high - low + ROUNDING * Math.max(high, -low));
}

/** Compares the last preview with the verified solve of the same problem, and remembers where it broke its promise. */
export class PreviewRecord {
  private last: { key: string; mesh: Result["mesh"]; fields: Result["fields"] } | undefined;
  private distrusted: { key: string; mesh: Result["mesh"] } | undefined;

  /** False from a bad preview on, until the mesh or more than a parameter changes. */
  trusts(problem: Problem, mesh: Result["mesh"]): boolean {
    return !(this.distrusted?.mesh === mesh && this.distrusted.key === keyOf(problem));
  }

  /** Keeps a preview, or judges the kept one by a verified result, which gets a note if it was too far off. */
  enter(problem: Problem, { mesh, fields, steps }: Result): void {
    const { last } = this;
    const key = keyOf(problem, problem.parameters ?? {});
    if (steps.some(({ verified }) => !verified)) {
      // The caller may change its fields, or hand them to another thread.
      const copy = ([name, values]: [string, Float64Array]) => {
        const room = last?.fields[name]?.length === values.length ? last.fields[name] : new Float64Array(values.length);
        room.set(values);
        return [name, room];
      };
      this.last = { key, mesh, fields: Object.fromEntries(Object.entries(fields).map(copy)) };
      return;
    }
    this.last = undefined;
    if (last?.key !== key || last.mesh !== mesh) return;
    // Where a later step gives a field again, its values are the ones kept. A mode's sign is arbitrary.
    for (const [index, step] of [...steps.entries()].filter(([index]) => !("modes" in problem.steps[index]))) {
      const errors = step.fields.map((name) => errorOf(last.fields[name], fields[name]));
      const worst = Math.max(...errors);
      if (worst <= PREVIEW_ERROR) continue;
      const gap = `${formatNumber(100 * worst, 2)}% of the range of ${step.fields[errors.indexOf(worst)]}`;
      steps[index].notes.push(`The preview was off by ${gap}, so this problem is now solved in full at every move.`);
      this.distrusted = { key: keyOf(problem), mesh };
      return;
    }
  }
}
