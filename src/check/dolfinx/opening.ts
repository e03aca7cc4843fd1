import { coordinateNames } from "../../expression/tree.ts";
import { problemDegree } from "../../problem/degrees.ts";
import { usesName } from "../../problem/symbolic.ts";
import { comment, heading, quoted, remark, UFL_NAMES } from "./names.ts";
import type { Setting } from "./setting.ts";
import { real } from "./translate.ts";

export const TOOLS = "vfem_tools";

/** By the elements' degree and the cells' dimension. They give vfem's own rules, but for linear tetrahedra. */
const QUADRATURE = { 1: [3, 4, 3], 2: [5, 5, 5] };

/** The title, how to run the script, and the imports that `body` needs. */
export function introLines({ problem }: Setting, stem: string, body: string[]): string[] {
  const code = body.join("\n").replace(/#.*/g, "");
  const used = ["pi", ...UFL_NAMES].filter((name) => new RegExp(`(?<![\\w."])${name}\\b`).test(code));
  return [
    // Python looks for a declared encoding in the first two lines, so no user's text may stand there.
    "# A problem from vfem, for DOLFINx (FEniCSx). Run it on any number of ranks:",
    "#",
    `#     mpirun -n 2 python3 ${stem}.py [--refine K] [--no-fields]`,
    "#",
    `# The outputs go to ${stem}-dolfinx.json, and the fields for ParaView into the folder ${stem}-dolfinx.`,
    `# It runs on DOLFINx 0.5, and on 0.9 or later. All that differs between those versions is in a few lines at the top`,
    `# of ${TOOLS}.py, which also has what every such script needs.`,
    ...[problem.title, problem.description].flatMap((text) => (text ? ["#", ...comment(text)] : [])),
    "",
    "import sys",
    "",
    "sys.path.append(sys.path.pop(0))  # so that a script called string.py does not hide Python's own",
    "",
    `import ${TOOLS} as tools`,
    ...(/\bnp\./.test(code) ? ["import numpy as np"] : []),
    "import ufl",
    "from dolfinx import fem",
    ...(used.length > 0 ? [`from ufl import ${used.join(", ")}`] : []),
    ...(/\batan2\(/.test(code) ? [`from ${TOOLS} import atan2`] : []),
  ];
}

export function parameterLines({ problem, names }: Setting): string[] {
  const lines = Object.entries(problem.parameters ?? {}).map(([name, parameter]) => {
    const { value, description } = typeof parameter === "number" ? { value: parameter, description: "" } : parameter;
    const notes = [
      ...(names.of(name) === name ? [] : [`This is ${name}.`]),
      ...(description ? [description] : []),
      ...(usesName(problem.mesh, [name], problem.definitions) ? ["(The mesh was built for this value.)"] : []),
    ];
    return `${names.of(name)} = ${real(value)}${notes.length > 0 ? `  # ${remark(notes.join(" "))}` : ""}`;
  });
  return lines.length > 0 ? [...heading("The parameters"), ...lines] : [];
}

/** Written last, since it defines only what the rest has asked for. */
export function meshLines(setting: Setting, file: string, ramped: string[]): string[] {
  const { problem, mesh, names, tags } = setting;
  const [run, domain] = [names.the("run"), names.the("domain")];
  const axes = coordinateNames(mesh.dim);
  const legend = tags.legend();
  const ifUsed = (wanted: string[], lines: () => string[]) => (wanted.some((name) => names.has(name)) ? lines() : []);
  return [
    ...heading("The mesh"),
    "# Each rank refines its share of the cells, and DOLFINx partitions them. The labels are those of the problem.",
    ...legend,
    `${run} = tools.command_line(__file__)`,
    `${domain} = tools.Domain(${run}.folder / ${quoted(file)}, refine=${run}.refine)`,
    "# dx integrates over cells, ds over boundary facets and dS over inner ones. ds(2) is the boundary with label 2.",
    `dx, ds, dS = ${domain}.measures(degree=${QUADRATURE[problemDegree(problem)][mesh.d - 1]})`,
    ...ifUsed([...axes, "ring"], () => [
      `${axes.map((axis) => names.the(axis)).join(", ")} = ufl.SpatialCoordinate(${domain}.mesh)${mesh.dim === 1 ? "[0]" : ""}`,
    ]),
    ...ifUsed(["ring"], () => [
      "# The mesh is a section of a body of revolution, in which each point stands for a ring of this length.",
      `${names.the("ring")} = 2*pi*${names.the("x")}`,
    ]),
    ...ifUsed(["n", "grad_along"], () => [`${names.the("n")} = ufl.FacetNormal(${domain}.mesh)`]),
    ...ifUsed(["grad_along"], () => {
      const [f, n] = [names.the("function"), names.the("n")];
      return [`${names.the("grad_along")} = lambda ${f}: grad(${f}) - dot(grad(${f}), ${n})*${n}  # along a facet`];
    }),
    ...ifUsed(["t"], () => [`${names.the("t")} = ${domain}.time`]),
    ...ramped.map(
      (name) => `${names.of(name)} = ${domain}.constant(${names.of(name)})  # so that a ramp can change it`,
    ),
  ];
}
