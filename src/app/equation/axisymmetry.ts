import { isElastic, type Step } from "../../problem/schema.ts";
import type { Line } from "./strong-form.ts";

const line = (...texts: string[]): Line => ({ pieces: texts.map((tex) => ({ tex })), minor: true });

/** What the symbols of an equation mean in a body of revolution. */
export function axisymmetryLines(step: Step, weak: boolean): Line[] {
  const meaning = weak
    ? "d\\Omega = 2\\pi r\\,dr\\,dz"
    : "\\nabla\\cdot\\mathbf q = \\tfrac1r\\,\\partial_r(r\\,q_r) + \\partial_z q_z";
  const hoop = "solve" in step && isElastic(step) ? [",\\ \\ \\varepsilon_{\\theta\\theta} = u_r/r"] : [];
  return [{ ...line("r = x,\\ z = y,\\ \\ ", meaning, ...hoop), where: "about the axis r = 0" }];
}
