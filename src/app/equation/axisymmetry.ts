import { fieldsOf, isElastic, type Problem, type Step } from "../../problem/schema.ts";
import type { Line } from "./strong-form.ts";

const line = (...texts: string[]): Line => ({ pieces: texts.map((tex) => ({ tex })), minor: true });

const LETTERS: Record<string, string> = { x: "r", y: "z" };

/** In TeX: the axes under a derivative, a normal, a flux or a traction; or else a coordinate that is no part of another name. */
const COORDINATES =
  /(?<=(?:\\partial|\\Gamma|\\sigma n\)|(?<![\\a-zA-Z])n)_\{)[xy]+(?=\})|(?<![\\a-zA-Z_]|_\{)[xy](?![\w]|\\_)/g;

type Naming = Pick<Problem, "parameters" | "definitions" | "steps">;

/** Whether the user has given r or z another meaning. */
function hidesCoordinates({ parameters, definitions = {}, steps }: Naming): boolean {
  const names = [...Object.keys({ ...parameters, ...definitions }), ...steps.flatMap(fieldsOf)];
  return Object.entries(LETTERS).some(
    ([axis, name]) => names.includes(name) && String(definitions[name]).trim() !== axis,
  );
}

/** The lines with r for x and z for y. */
export function inRadiusAndAxis(lines: Line[], problem: Naming): Line[] {
  if (hidesCoordinates(problem)) return lines;
  const renamed = (tex: string) =>
    tex.replace(COORDINATES, (axes) => Array.from(axes, (axis) => LETTERS[axis]).join(""));
  return lines.map((line) => ({
    ...line,
    pieces: line.pieces.map((piece) => ({ ...piece, tex: renamed(piece.tex) })),
  }));
}

/** What the symbols of an equation mean in a body of revolution. */
export function axisymmetryLines(step: Step, weak: boolean): Line[] {
  const meaning = weak
    ? "d\\Omega = 2\\pi r\\,dr\\,dz"
    : "\\nabla\\cdot\\mathbf q = \\tfrac1r\\,\\partial_r(r\\,q_r) + \\partial_z q_z";
  const hoop = "solve" in step && isElastic(step) ? [",\\ \\ \\varepsilon_{\\theta\\theta} = u_r/r"] : [];
  return [{ ...line("r = x,\\ z = y,\\ \\ ", meaning, ...hoop), where: "about the axis r = 0" }];
}
