import type { Flow } from "../../problem/flow.ts";
import type { SolveStep } from "../../problem/schema.ts";
import { isElastic } from "../../problem/schema.ts";
import { isTyped } from "../../problem/symbolic.ts";
import { Tex } from "../controls/Tex.tsx";
import type { Conormals } from "../equation/conormal.ts";

export function SignConvention({ step, conormals, flow }: { step: SolveStep; conormals: Conormals; flow?: Flow }) {
  if (flow) {
    const [traction = ""] = flow.velocity.map((field) => conormals[step.solve.indexOf(field)]);
    return (
      <p className="hint">
        The fluid sticks to a wall with no slip, and slides along one with slip. At an outflow nothing pulls on it:{" "}
        <Tex tex={`${traction} = 0`} />, and so for each axis.
      </p>
    );
  }
  const elastic = isElastic(step);
  const several = step.solve.length > 1;
  const stated = several
    ? "\\partial u_i/\\partial n_H = \\sum_j (A_{ij}\\nabla u_j - b_{ij}\\,u_j)\\cdot n"
    : "\\partial u/\\partial n_L = (A\\nabla u - b\\,u)\\cdot n";
  const conormal = isTyped(step) ? (conormals.find(Boolean) ?? "g") : stated;
  return (
    <p className="hint">
      Dirichlet fixes the {elastic ? "displacement" : "value"}, Neumann the {elastic ? "traction" : "flux"}, and Robin
      ties one to the other. The normal <Tex tex="n" /> points outwards, so a positive{" "}
      <Tex tex={elastic ? "\\sigma n" : conormal} /> {elastic ? "acts along the axis" : "flows in"}.
      {isTyped(step) && " That flux comes from what the equation has inside div."}
    </p>
  );
}
