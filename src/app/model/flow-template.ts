import { coordinateNames } from "../../expression/tree.ts";
import { facingAxis } from "../../mesh/facing.ts";
import { bounds, type Mesh, type Part, partsOf } from "../../mesh/mesh.ts";
import { boundsOfPart } from "../../mesh/periodic/pairing.ts";
import type { ConditionSpec } from "../../problem/schema.ts";
import { VfemError } from "../../support/errors.ts";
import { inflowThrough } from "./flow-conditions.ts";
import type { Template } from "./template.ts";

/** By the width of the domain and a speed of 1. Newton's method needs no ramp for it, nor the mesh many cells. */
const REYNOLDS = 50;

/** The boundary that closes the domain at its least or its greatest x, if one does. */
function endOf(mesh: Mesh, end: "min" | "max"): Part | undefined {
  const place = bounds(mesh)[end][0];
  return partsOf(mesh, mesh.d - 1).find((part) => {
    if (part.members.length === 0) return false;
    const { min, max } = boundsOfPart(mesh, part);
    return (
      facingAxis(mesh, part) === 0 && Math.abs(min[0] - place) + Math.abs(max[0] - place) < 1e-9 * (max[1] - min[1])
    );
  });
}

/** Flows in at the left and out at the right, if the domain has such ends. In any other the fluid is at rest. */
export const FLOW: Template = {
  title: "Fluid flow",
  subject: "flow",
  tex: "\\mathbf u\\cdot\\nabla\\mathbf u - \\nu\\Delta\\mathbf u + \\nabla p = 0",
  hint: "Navier-Stokes, with inflow and outflow",
  domains: {
    Square: { type: "box", cells: [24, 24] },
    Cube: { type: "box", cells: [6, 6, 6] },
  },
  needsFacets: true,
  make({ mesh, sides, name }) {
    const { d, dim } = mesh;
    if (d !== dim || dim < 2 || dim > 3) throw new VfemError("input", "A flow needs a plane domain or one in 3D.");
    const axes = coordinateNames(dim);
    const velocity = ["u", "v", "w"].slice(0, dim).map(name);
    const [p, nu] = ["p", "nu"].map(name);
    const { min, max } = bounds(mesh);
    const viscosity = Number(((max[1] - min[1]) / REYNOLDS).toPrecision(1));
    const [inlet, outlet] = [endOf(mesh, "min"), endOf(mesh, "max")];
    const open = inlet && outlet;
    const momentum = velocity.map((u, k) => {
      const carried = velocity.map((speed, q) => `${speed}*d${axes[q]}(${u})`).join(" + ");
      const pushed = `vector(${axes.map((_, q) => (q === k ? p : 0)).join(", ")})`;
      return `${carried} - div(${nu}*grad(${u}) - ${pushed}) = 0`;
    });
    const continuity = `${velocity.map((u, k) => `d${axes[k]}(${u})`).join(" + ")} = 0`;
    const walls = sides.filter((label) => !open || (label !== inlet.label && label !== outlet.label));
    const boundary: ConditionSpec[] = [
      ...(open ? [{ labels: [inlet.label], components: velocity, dirichlet: inflowThrough(mesh, inlet) }] : []),
      ...(walls.length > 0 ? [{ labels: walls, components: velocity, dirichlet: 0 }] : []),
    ];
    const [least, most] = [viscosity / 5, 50 * viscosity].map((value) => Number(value.toPrecision(1)));
    return {
      parameters: { [nu]: { value: viscosity, min: least, max: most, scale: "log", description: "Viscosity" } },
      step: {
        solve: [...velocity, p],
        degree: [...velocity.map(() => 2 as const), 1],
        equations: [{ pde: [...momentum, continuity] }],
        boundary,
      },
      view: dim === 2 ? { streamlines: true } : { streamlines: true, cut: { normal: [0, -1, 0] } },
    };
  },
};
