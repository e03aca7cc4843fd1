import type { SolveStep } from "../../problem/schema.ts";
import { isElastic } from "../../problem/schema.ts";
import { isTyped } from "../../problem/symbolic.ts";
import { Tex } from "../controls/Tex.tsx";

export function SignConvention({ step }: { step: SolveStep }) {
  const elastic = isElastic(step);
  const linear =
    step.solve.length > 1
      ? "\\partial u_i/\\partial n_H = \\sum_j (A_{ij}\\nabla u_j - b_{ij}\\,u_j)\\cdot n"
      : "\\partial u/\\partial n_L = (A\\nabla u - b\\,u)\\cdot n";
  const conormal = isTyped(step) ? "-\\Gamma\\cdot n" : linear;
  return (
    <p className="hint">
      Dirichlet fixes the {elastic ? "displacement" : "value"}, Neumann the {elastic ? "traction" : "flux"}, and Robin
      ties one to the other. The normal <Tex tex="n" /> points outwards, so a positive{" "}
      <Tex tex={elastic ? "\\sigma n" : conormal} /> {elastic ? "acts along the axis" : "flows in"}.
      {isTyped(step) && " Γ is what stands inside div, with the sign that makes it run from high values to low."}
    </p>
  );
}
