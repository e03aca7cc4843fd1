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
