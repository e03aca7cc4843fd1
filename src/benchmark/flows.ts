const VELOCITIES = ["u", "v", "w"];
const AXES = ["x", "y", "z"];

/**
 * A flow in a box of unit height, with Taylor-Hood elements: a cavity with a sliding lid, or a channel with a parabolic
 * inflow. `inertia` is the factor of (u·∇)u, and `reaction` that of u.
 */
export function flow(cells: number[], { open = false, inertia = 0, reaction = 0, viscosity = "1" } = {}) {
  const d = cells.length;
  const names = VELOCITIES.slice(0, d);
  const momentum = names.map((u, a) => {
    const carried = names.map((w, k) => `${w}*d${AXES[k]}(${u})`).join(" + ");
    const pressure = names.map((_, k) => (k === a ? "p" : 0));
    return `${reaction}*${u} + ${inertia}*(${carried}) - div(${viscosity}*grad(${u}) - vector(${pressure})) = 0`;
  });
  const continuity = `${names.map((w, k) => `d${AXES[k]}(${w})`).join(" + ")} = 0`;
  const sides = Array.from({ length: 2 * d }, (_, k) => k + 1);
  const moving = (labels: number[], speed: string) => ({
    labels,
    components: names,
    dirichlet: names.map((_, a) => (a === 0 ? speed : 0)),
  });
  const profile = AXES.slice(1, d).map((x) => `4*${x}*(1 - ${x})`);
  const boundary = open
    ? [moving([1], profile.join("*")), moving(sides.slice(2), "0")]
    : [moving(sides.slice(-1), "1"), moving(sides.slice(0, -1), "0")];
  const degree = [...names.map((): 1 | 2 => 2), 1 as const];
  return {
    version: 1 as const,
    mesh: { type: "box" as const, cells, max: cells.map((count) => count / cells[d - 1]) },
    steps: [{ solve: [...names, "p"], degree, equations: [{ pde: [...momentum, continuity] }], boundary }],
  };
}
