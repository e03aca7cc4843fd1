import type { Mesh } from "../mesh/mesh.ts";
import { meshOfDegree } from "../mesh/quadratic/quadratic.ts";
import { problemDegree } from "../problem/degrees.ts";
import { ProblemRunner } from "../run/runner.ts";
import type { LoadedProblem } from "./files.ts";

/** The mesh as a solve would build it, and with the same notes on a failure. */
export async function meshToSolveOn({ problem, readFile }: LoadedProblem): Promise<Mesh> {
  return meshOfDegree(await new ProblemRunner().meshOf(problem, { readFile }), problemDegree(problem));
}
