import { expectSolution, RAMP } from "./numbers.ts";
import { drop, expect, menu, openProblem, status, test } from "./page.ts";

/** −Δu + u = 2 with no condition has u = 2 on any mesh. */
const problemOn = (path) =>
  JSON.stringify({
    version: 1,
    mesh: { type: "file", path },
    steps: [{ solve: ["u"], equations: [{ operator: { A: 1, a0: 1 }, f: 2 }] }],
  });

/** The four faces of a tetrahedron, under a title that starts as a problem file may. */
function binaryStl() {
  const bytes = Buffer.alloc(84 + 4 * 50);
  bytes.write("/home/ada/part");
  bytes.writeUInt32LE(4, 80);
  for (const [f, face] of ["000010100", "000100001", "000001010", "100010001"].entries()) {
    for (let i = 0; i < 9; i++) bytes.writeFloatLE(Number(face[i]), 96 + 50 * f + 4 * i);
  }
  return bytes;
}

const OBJ = "v 0 0 0\nv 2 0 0\nv 2 1 0\nv 1 2 0\nv 0 1 0\nf 1 2 3 4 5\n";

const VTU = `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="6" NumberOfCells="1">
<Points><DataArray NumberOfComponents="3" format="ascii">0 0 0 0 1 0 1 0 0 0 0 1 0 1 1 1 0 1</DataArray></Points>
<Cells><DataArray Name="connectivity" format="ascii">0 1 2 3 4 5</DataArray>
<DataArray Name="offsets" format="ascii">6</DataArray><DataArray Name="types" format="ascii">13</DataArray></Cells>
</Piece></UnstructuredGrid></VTKFile>`;

test("STL, OBJ and VTU files are dropped or picked, and solved on", async ({ page }) => {
  await openProblem(page, RAMP);
  await drop(page, { "part.stl": binaryStl(), "a.json": problemOn("part.stl") });
  await expect(status(page)).toContainText(/\b4 unknowns/);
  await drop(page, { "house.obj": OBJ });
  await expect(status(page)).toContainText(/\b5 unknowns/);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), menu(page, "Open a problem or a mesh")]);
  await chooser.setFiles({ name: "prism.vtu", mimeType: "application/octet-stream", buffer: Buffer.from(VTU) });
  await expect(status(page)).toContainText(/\b6 unknowns/);
  await expectSolution(page, { u: () => 2 });
});
