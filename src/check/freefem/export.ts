import { slot } from "../../assembly/form.ts";
import { coordinateNames } from "../../expression/tree.ts";
import { defaultData } from "../../fem/statement.ts";
import { describePart, type Mesh, nodeCount, type Part, range, simplexCount } from "../../mesh/mesh.ts";
import { linearMesh, meshOfDegree, onNodesOf } from "../../mesh/quadratic/quadratic.ts";
import { materialsOf } from "../../problem/complex/parts.ts";
import { imaginaryNames, realProblem } from "../../problem/complex/real-problem.ts";
import { fieldDegrees, stepData } from "../../problem/degrees.ts";
import { settingOf } from "../../problem/equation-laws.ts";
import { formulaTerms } from "../../problem/formulas.ts";
import { type ApplyStep, fieldsOf, type Problem } from "../../problem/schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { hasNode, nodesIn, type Solved, statementOf } from "../../problem/step.ts";
import { refuseUnsteady } from "../../problem/symbolic.ts";
import { at, VfemError } from "../../support/errors.ts";
import { lines } from "../../support/lines.ts";
import { listOf } from "../../support/words.ts";
import { Data } from "./data.ts";
import { galerkin, test, trial } from "./integrands.ts";
import { labelling, meshFile } from "./mesh-file.ts";
import { nodeTable, nodeTableLines, numberingOf } from "./numbering.ts";
import { tieLines } from "./periodic.ts";
import {
  holdIdle,
  integralOver,
  integralsOf,
  revolved,
  type Setting,
  type StepScript,
  scriptTerms,
  solveScript,
} from "./step-script.ts";
import { Translator } from "./translate.ts";

/** A user's text on one line of plain ASCII, which cannot end the comment or the string that it stands in. */
const plain = (text: string) => text.replace(/[^\w ,.:()+=-]/g, "?");

const tuple = (names: string[]) => (names.length === 1 ? names[0] : `[${names.join(", ")}]`);

const varf = (name: string, m: number, addends: string[]) => {
  const [u, v] = [trial, test].map((named) => tuple(Array.from({ length: m }, (_, a) => named(a))));
  return `varf ${name}(${u}, ${v})\n    = ${addends.join("\n    + ")};`;
};

/** The projection M w = K u. `before` holds the lines that compute K u. */
function applyScript(setting: Setting, step: ApplyStep, { fields }: Solved, translator: Translator) {
  const { mesh } = setting;
  if (
    materialsOf(step.operator)
      .flat()
      .some(({ expansion }) => mesh.axisymmetric || expansion !== undefined)
  )
    throw new VfemError(
      "input",
      "Applying elasticity with hoop stress or expansion cannot be written as a FreeFEM script.",
    );
  const given = step.to.map((name) => onNodesOf(mesh, fields[name]));
  const missing = (node: number) => given.some((values) => Number.isNaN(values[node]));
  const cells = range(0, simplexCount(mesh)).filter((cell) => !hasNode(mesh, { dimension: mesh.d }, cell, missing));
  const domain = integralOver(setting, mesh.d, cells);
  const active = new Uint8Array(nodeCount(mesh));
  for (const node of nodesIn(mesh, mesh.d, cells)) active[node] = 1;
  const terms = scriptTerms(setting, formulaTerms(step.operator, mesh.dim), () =>
    nodesIn(linearMesh(mesh), mesh.d, cells),
  );
  const inputs = step.to.map((name) => translator.identifier(name));
  const load = galerkin(terms, mesh.dim).matrix.map((addend) => addend.replace(/\bu(\d+)\b/g, (_, a) => inputs[a - 1]));
  const mass = galerkin(
    inputs.map((_, a) => ({ ...slot("a0", a), text: "1.", constant: true })),
    mesh.dim,
  );
  return {
    form: integralsOf(setting, domain, { ...mass, load }),
    changes: holdIdle(setting, active),
    floating: [],
    domain,
  };
}

/** With a Lagrange multiplier for the mean of each component that nothing anchors. */
function solveLines(setting: Setting, { floating, domain, ties }: StepScript, m: number): string[] {
  if (floating.length === 0) return ["set(K, solver = sparsesolver);", "w1[] = K^-1*F;"];
  const means = floating.map((a) => `mean${a + 1}`);
  const zeros = floating.map(() => "0").join(", ");
  return [
    "// Nothing anchors the solution, so a Lagrange multiplier gives it zero mean.",
    ...floating.flatMap((a, k) => [
      varf(`${means[k]}Form`, m, [`${domain}(${revolved(setting, test(a))})`]),
      `real[int] ${means[k]} = ${means[k]}Form(0, Wh);`,
      ...(ties ? [`{ real[int] whole = ${means[k]}; ${means[k]} = copy'*whole; }`] : []),
    ]),
    `matrix bordered = [[K, ${means.join(", ")}], ${means.map((mean) => `[${mean}', ${zeros}]`).join(", ")}];`,
    "set(bordered, solver = sparsesolver);",
    `real[int] longer(F.n + ${floating.length});`,
    "longer = 0.;",
    "longer(0:F.n - 1) = F;",
    "real[int] all = bordered^-1*longer;",
    "w1[] = all(0:F.n - 1);",
  ];
}

function stepLines(script: StepScript, setting: Setting, outputs: string[]): string[] {
  const { data, degrees } = setting;
  const m = outputs.length;
  const body = [
    ...data.lines,
    `fespace Wh(Th, ${tuple(degrees.map((degree) => `P${degree}`))});`,
    varf("weakForm", m, script.form),
    "matrix K = weakForm(Wh, Wh);",
    "real[int] F = weakForm(0, Wh);",
    ...script.changes,
    ...(script.ties ? tieLines(setting, script.ties) : []),
    `Wh ${tuple(outputs.map((_, a) => `w${a + 1}`))};`,
    ...solveLines(setting, script, m),
    ...(script.ties ? ["{ real[int] led = w1[]; w1[] = copy*led; }"] : []),
    ...outputs.map((name, a) => `${name} = w${a + 1};`),
  ];
  return ["{", ...body.map((line) => `  ${line}`), "}"];
}

function dataRemark({ mesh, data }: Setting): string {
  if (data.interpolates) return "// Each datum is replaced by its P1 interpolant, as in vfem.";
  if (mesh.quadratic) return "// Data are read at the same quadrature points as in vfem.";
  return "// Data are read at more quadrature points than in vfem, so where they vary the results may differ a little.";
}

/** A Robin condition stops where its step's domain does, so the rest of its label needs another number. */
function beyondSteps({ steps }: Problem, { mesh, fields }: Solved, dimension: number): Part[] {
  return steps.map((step, index) => {
    const missing = (node: number) => Number.isNaN(fields[fieldsOf(step)[0]][node]);
    const members = range(0, simplexCount(mesh, dimension)).filter((s) => hasNode(mesh, { dimension }, s, missing));
    return { dimension, label: 0, name: `outside step ${index + 1}`, members };
  });
}

/** `values` are the fields at node i. */
function closingLines(stem: string, names: string[], values: string[], mesh: Mesh): string[] {
  const { dim } = mesh;
  const count = names.length;
  const nodes = mesh.quadratic ? "cellOf.n" : "Th.nv";
  const columns = [...numberingOf(mesh, []).place("i"), ...values];
  return [
    `// One line a node: ${[...coordinateNames(dim), ...names.map(plain)].join(" ")}`,
    `ofstream out("${stem}-freefem.txt");`,
    "out.precision(17);",
    `for (int i = 0; i < ${nodes}; i++) out << ${columns.join(' << " " << ')} << "\\n";`,
    "out.flush;",
    "",
    "// The comparison with vfem's values, which play no part above. 1e300 stands for a node that has none.",
    `ifstream theirs("${stem}-vfem.txt");`,
    `real[int] gap(${count}), largest(${count});`,
    "gap = 0.;",
    "largest = 0.;",
    `for (int i = 0; i < ${nodes}; i++) {`,
    `  real[int] own = [${values.join(", ")}];`,
    "  for (int k = 0; k < own.n; k++) {",
    "    real value;",
    "    theirs >> value;",
    "    if (value == 1e300) continue;",
    "    if (!(abs(own[k] - value) <= gap[k]) && gap[k] == gap[k]) gap[k] = abs(own[k] - value);",
    "    largest[k] = max(largest[k], abs(own[k]));",
    "  }",
    "}",
    ...names.map(
      (name, k) =>
        `cout << "${plain(name)}: FreeFEM and vfem differ by at most " << gap[${k}] << ", in values up to " << largest[${k}] << endl;`,
    ),
  ];
}

/**
 * The files of a second opinion, by name: a FreeFEM script that solves every step with the same discretisation, its mesh,
 * and our nodal values, with which the script compares its own at the end.
 */
export function freefemFiles(stated: Problem, solved: Solved, name = "problem"): Record<string, string> {
  const problem = realProblem(stated);
  const { mesh, fields } = solved;
  const { d, dim } = mesh;
  if (d < 2 || dim > 3)
    throw new VfemError("input", "A FreeFEM script needs a mesh of triangles or tetrahedra, in 2D or 3D.");
  for (const index of problem.steps.keys()) refuseUnsteady(problem, index, "The FreeFEM script");
  const names = problem.steps.flatMap(fieldsOf);
  if (names.some((field) => !Object.hasOwn(fields, field))) throw new VfemError("input", "Solve the problem first.");
  if (mesh.quadratic?.curved) {
    const reason = "FreeFEM has no curved cells, so it cannot repeat quadratic elements on this mesh.";
    throw new VfemError("input", `${reason} With degree 1 it can.`);
  }
  const corners = linearMesh(mesh);
  const atCorners = {
    mesh: corners,
    fields: Object.fromEntries(names.map((field) => [field, onNodesOf(corners, fields[field])])),
  };
  const degreeOf = (field: string) => fieldDegrees(problem).get(field)?.own ?? 1;
  const stem = name.replace(/[^\w.-]+/g, "-").replace(/^[.-]+/, "") || "problem";
  const meshName = `${stem}-freefem.${dim === 2 ? "msh" : "mesh"}`;
  const scope = { ...scopeOf(problem), dim };
  const translator = new Translator({ ...scope, variables: names });
  const identifiers = names.map((field) => translator.identifier(field));
  const labellings = mesh.simplices.map((_, k) => labelling(mesh, k, k < d ? beyondSteps(problem, solved, k) : []));
  const steps = problem.steps.flatMap((step, index) =>
    at(["steps", index], () => {
      const degrees = fieldsOf(step).map(degreeOf);
      const choice = "solve" in step ? stepData(step, problem) : defaultData(degrees, mesh.axisymmetric);
      const context = { ...scope, variables: problem.steps.slice(0, index).flatMap(fieldsOf) };
      const data = new Data(atCorners, context, translator, choice === "interpolated");
      const own = meshOfDegree(mesh, Math.max(...degrees));
      const numbering = numberingOf(own, degrees);
      const setting = { mesh: own, degrees, numbering, labellings, data, names: settingOf(problem, step, dim) };
      const script =
        "solve" in step
          ? solveScript(setting, step, statementOf(problem, index, solved))
          : applyScript(setting, step, solved, translator);
      const outputs = fieldsOf(step).map((field) => translator.identifier(field));
      return [
        `// Step ${index + 1}: ${plain(listOf(fieldsOf(step)))}`,
        dataRemark(setting),
        ...stepLines(script, setting, outputs),
        "",
      ];
    }),
  );
  const legend = [d, d - 1].flatMap((k) =>
    [...labellings[k].parts].map(
      ([label, parts]) =>
        `//   ${k === d ? "region" : "label"} ${label}: ${plain(listOf(parts.map((part) => part.name ?? describePart(part))))}`,
    ),
  );
  const [type, reader] = dim === 2 ? ["mesh", "readmesh"] : d === 3 ? ["mesh3", "readmesh3"] : ["meshS", "readmeshS"];
  const values = names.map((field, k) => numberingOf(mesh, []).value(identifiers[k], degreeOf(field), "i"));
  const script = [
    `// ${plain(problem.title ?? stem)}`,
    `// Written by vfem. In this folder, run: FreeFem++ -nw -ne -v 0 ${stem}.edp`,
    '// The problem\'s own names start with "my".',
    ...imaginaryNames(stated).map(
      ([field, other]) =>
        `// The complex ${plain(field)} is ${translator.identifier(field)} + i ${translator.identifier(other)}.`,
    ),
    ...legend,
    `${type} Th = ${reader}("${meshName}");`,
    "fespace Vh(Th, P1);",
    "fespace Ph(Th, P0);",
    ...(mesh.quadratic ? nodeTableLines(mesh, `${stem}-nodes.txt`) : []),
    ...names.map((field, k) => `${degreeOf(field) === 2 ? "Qh" : "Vh"} ${identifiers[k]};`),
    ...translator.declarations,
    "",
    ...steps,
    ...closingLines(stem, names, values, mesh),
  ];
  const row = (node: number) =>
    names.map((field) => (Number.isNaN(fields[field][node]) ? 1e300 : fields[field][node])).join(" ");
  return {
    [`${stem}.edp`]: `${script.join("\n")}\n`,
    [meshName]: meshFile(corners, labellings[d], labellings[d - 1]),
    [`${stem}-vfem.txt`]: `${lines(nodeCount(mesh), row)}\n`,
    ...(mesh.quadratic && { [`${stem}-nodes.txt`]: nodeTable(mesh, mesh.quadratic) }),
  };
}
