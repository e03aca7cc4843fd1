import { isElastic } from "../../problem/schema.ts";
import type { Subject } from "../../problem/subjects.ts";
import { isTyped } from "../../problem/symbolic.ts";
import { Tex } from "../controls/Tex.tsx";
import type { StepOnMesh } from "./place.ts";

const UNSAID: Partial<Record<Subject, string>> = {
  heat: "A side is insulated until you say otherwise.",
  electrostatics: "Hold at least one boundary at a potential.",
  magnetostatics: "The flux runs along the lines of equal potential. Let it run along at least one boundary.",
  elasticity: "A side is free until you say otherwise.",
  acoustics: "A side is a rigid wall until you say otherwise.",
};

const COUPLED = "\\partial u_i/\\partial n_H = \\sum_j (A_{ij}\\nabla u_j - b_{ij}\\,u_j)\\cdot n";

export function SignConvention({ step, conormals, topics: [topic] }: StepOnMesh) {
  if (topic?.subject === "flow") {
    const traction = conormals[step.solve.indexOf(topic.fields[0])] ?? "";
    return (
      <p className="hint">
        The fluid sticks to a wall with no slip, and slides along one with slip. At an outflow nothing pulls on it:{" "}
        <Tex tex={`${traction} = 0`} />, and so for each axis.
      </p>
    );
  }
  if (topic) return <p className="hint">Click a side in the picture, or choose below. {UNSAID[topic.subject]}</p>;
  const elastic = isElastic(step);
  const coupled = conormals.some((conormal) => conormal?.endsWith("n_H"));
  const conormal = coupled ? COUPLED : (conormals.find(Boolean) ?? "g");
  return (
    <p className="hint">
      Dirichlet fixes the {elastic ? "displacement" : "value"}, Neumann the {elastic ? "traction" : "flux"}, and Robin
      ties one to the other. The normal <Tex tex="n" /> points outwards, so a positive{" "}
      <Tex tex={elastic ? "\\sigma n" : conormal} /> {elastic ? "acts along the axis" : "flows in"}.
      {isTyped(step) && " That flux comes from what the equation has inside div."}
    </p>
  );
}
