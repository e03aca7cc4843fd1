/** Runs in each engine: for each problem, its mesh's count of nodes and a hash of every bit of it. */
export async function fingerprints({ buildMesh, quadraticMesh }, problems) {
  const found = {};
  for (const [name, { mesh: spec, parameters = {}, definitions }] of Object.entries(problems)) {
    const values = Object.entries(parameters).map(([key, given]) => [key, given.value ?? given]);
    const mesh = await buildMesh(spec, { parameters: Object.fromEntries(values), definitions });
    const arrays = [mesh.points, ...mesh.simplices, ...mesh.parts.map(({ members }) => members)];
    if (mesh.d <= 2) arrays.push(quadraticMesh(mesh).points);
    const digest = await crypto.subtle.digest("SHA-256", await new Blob(arrays).arrayBuffer());
    found[name] = { nodes: mesh.points.length / mesh.dim, hash: new Uint32Array(digest).join(" ") };
  }
  return found;
}

/** Solves each problem on both backends, and where it has a parameter k, previews a move of that too. */
export async function solveOnWebGpu(vfem, problems) {
  const found = {};
  for (const [name, problem] of Object.entries(problems)) {
    const runner = new vfem.ProblemRunner();
    const compare = async (given, preview) => {
      const { fields, steps } = await runner.solve(given, { backend: "gpu", preview });
      const exact = await vfem.solveProblem(given, { backend: "cpu" });
      const gaps = Object.entries(exact.fields).map(([field, values]) => {
        const largest = (size) => values.reduce((most, value, i) => Math.max(most, Math.abs(size(value, i))), 0);
        return largest((value, i) => value - fields[field][i]) / largest((value) => value);
      });
      const [{ backend, notes, deviceWork }] = steps;
      return { backend, notes, waits: deviceWork?.waits, difference: Math.max(...gaps) };
    };
    found[name] = { solved: await compare(problem, false) };
    if (problem.parameters?.k === 1)
      found[name].previewed = await compare({ ...problem, parameters: { k: 1.05 } }, true);
  }
  return found;
}
