import { coordinateNames } from "../expression/tree.ts";
import { nodeCount } from "../mesh/mesh.ts";
import type { Result } from "../problem/result.ts";
import { VfemError } from "../support/errors.ts";
import { listOf, quote } from "../support/words.ts";
import { csvText } from "./csv.ts";
import { gmshText } from "./gmsh-data.ts";
import { vtuText } from "./vtu.ts";

type Solution = Pick<Result, "mesh" | "fields" | "steps" | "modes">;

function nodalCsv({ mesh, fields }: Solution): string {
  const { dim, points } = mesh;
  const column = (k: number) => new Float64Array(nodeCount(mesh)).map((_, node) => points[node * dim + k]);
  return csvText([...coordinateNames(dim).map((name, k) => [name, column(k)] as const), ...Object.entries(fields)]);
}

/** The solution with each mode's fields beside the others, as `u_mode01`, so that they sort in their order. */
function withModesAsFields({ modes = [], ...solution }: Solution): Solution {
  const report = solution.steps.findLast(({ eigenvalues }) => eigenvalues);
  if (!report) return solution;
  const fields = { ...solution.fields };
  const steps = modes.map((mode, k) => {
    const number = String(k + 1).padStart(String(modes.length).length, "0");
    const names = report.fields.map((name) => {
      let unique = `${name}_mode${number}`;
      while (Object.hasOwn(fields, unique)) unique += "_";
      fields[unique] = mode[name];
      return unique;
    });
    // As a step of its own, a mode of a displacement is written as a vector too.
    return { ...report, fields: names };
  });
  return { ...solution, fields, steps: [...solution.steps, ...steps] };
}

const WRITERS = new Map([
  [".vtu", vtuText],
  [".msh", gmshText],
  [".csv", nodalCsv],
]);

export const RESULT_ENDINGS = [...WRITERS.keys()];

/** The mesh, its fields and any modes, in the format that the file's ending names. */
export function resultFile(result: Solution, fileName: string): string {
  const ending = /\.\w+$/.exec(fileName.toLowerCase())?.[0] ?? "";
  const write = WRITERS.get(ending);
  if (!write) {
    throw new VfemError("input", `${quote(fileName)} names no format. The endings are ${listOf(RESULT_ENDINGS)}.`);
  }
  const { dim } = result.mesh;
  if (dim > 3 && ending !== ".csv") {
    throw new VfemError("input", `A ${ending} file holds up to three dimensions, and this mesh has ${dim}. Use .csv.`);
  }
  return write(withModesAsFields(result));
}
