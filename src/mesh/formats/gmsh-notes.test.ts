import { describe, expect, it } from "vitest";
import { hasGmsh } from "../../../test/external.ts";
import { geometry, meshPrograms } from "../../../test/mesh-programs.ts";
import { readMesh } from "./read.ts";

const { gmsh } = meshPrograms();

/** The notes, or the refusal. */
function said(script, flags) {
  const bytes = gmsh(script, flags);
  try {
    return readMesh(bytes).notes.join("\n");
  } catch (error) {
    return error.message;
  }
}

/** Its curves are the bottom, the right, the top and the left. */
const SQUARE = 'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Mesh.CharacteristicLengthMax = 0.4;';
const BLOCK = geometry("block");

describe.skipIf(!hasGmsh)("a file in format 2.2 with no group for its cells", () => {
  it.each([
    ["a square's rim", `${SQUARE} Physical Curve(1) = {1:4};`, /no triangles.*Physical Surface/],
    ["two sides of a square", `${SQUARE} Physical Curve(1) = {2, 4};`, /no triangles.*Physical Surface/],
    ["a square's side on the x axis", `${SQUARE} Physical Curve(1) = {1};`, /no triangles.*Physical Surface/],
    ["a square's corner", `${SQUARE} Physical Point(1) = {1};`, /only points.*Physical Surface or Volume/],
    ["a block's faces", `${BLOCK} Physical Surface(1) = {1:6};`, /no tetrahedra.*Physical Volume/],
    ["one face of a block", `${BLOCK} Physical Surface(1) = {1};`, /no tetrahedra.*Physical Volume/],
    [
      "one of two surfaces",
      `${geometry("plate").replace("groups = 2]", "groups = 1]")} Physical Surface(1) = {2};`,
      /part of the domain is missing.*Physical Surface/,
    ],
  ])("says so when it has only %s", (_, script, message) => {
    expect(said(script, "-3 -format msh22")).toMatch(message);
  });

  it.each([
    ["a plane mesh", `${SQUARE} Physical Surface(1) = {1};`, "-2"],
    ["a solid", `${BLOCK} Physical Volume(1) = {1}; Physical Surface(1) = {1};`, "-3"],
    ["a surface with no groups", BLOCK, "-2"],
  ])("is not suspected in %s", (_, script, flags) => {
    expect(said(script, `${flags} -format msh22`)).not.toContain("Physical");
  });
});

describe.skipIf(!hasGmsh)("periodic sides", () => {
  const PERIODIC = `${SQUARE} Periodic Curve{2} = {4} Translate{1, 0, 0};`;
  const GROUPS = 'Physical Surface(1) = {1}; Physical Curve("L", 3) = {4}; Physical Curve("R", 4) = {2};';

  it.each(["msh22", "msh22 -bin", "msh40", "msh41", "msh41 -bin", "msh41 -order 2"])("are named in %s", (format) => {
    const notes = said(`${PERIODIC} ${GROUPS} Physical Curve("rim", 9) = {1:4};`, `-2 -format ${format}`);
    expect(notes).toMatch(/periodic: 3 \("L"\) with 4 \("R"\)\. That mark alone .*"periodic": true.*no flux/);
  });

  it("are named by the labels that they were given, if they had none", () => {
    expect(said(PERIODIC, "-2")).toContain("periodic: 1 with 4.");
  });

  it("may share a label", () => {
    const script = `${PERIODIC} Physical Surface(1) = {1}; Physical Curve(5) = {2, 4};`;
    expect(said(script, "-2")).toContain("periodic: two parts of 5.");
  });

  it.each(["", "Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};"])(
    "are faces of a solid, not their edges %s",
    (script) => {
      const groups = "Physical Volume(1) = {1}; Physical Surface(7) = {1}; Physical Surface(8) = {2};";
      const periodic = "Periodic Surface{2} = {1} Translate{1, 0, 0};";
      expect(said(`${BLOCK} ${script} ${periodic} ${groups}`, "-3")).toContain("periodic: 7 with 8.");
    },
  );

  it("get a note, and do no harm, when their section is damaged", () => {
    const text = String(gmsh(PERIODIC, "-2")).replace(/\$Periodic\n\d+/, "$Periodic\nmany");
    expect(readMesh(text).notes.join()).toContain("marks sides as periodic. That mark");
  });
});
