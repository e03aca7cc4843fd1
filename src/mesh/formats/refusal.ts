import { VfemError } from "../../support/errors.ts";
import { OTHER_FORMATS, type OtherFormat } from "./other-formats.ts";

const GEOMETRY = /^[ \t]*(SetFactory\s*\(|(Point|Line|Circle|Disk|Rectangle|Box|Sphere|Cylinder)\s*\([^)\n]*\)\s*=)/m;
const SOLID = /\b(Volume|Box|Sphere|Cylinder|Cone|Torus|Extrude)\b/;

const quoted = (name: string) => (/^[\w./-]+$/.test(name) ? name : `"${name}"`);
const withEnding = (name: string, ending: string) => quoted(`${name.replace(/\.\w+(\.gz)?$/, "")}.${ending}`);
const hasEnding = (name: string, { endings }: OtherFormat) => endings.some((e) => name.toLowerCase().endsWith(`.${e}`));

function describe(format: OtherFormat, givenName?: string): VfemError {
  const { name, endings, remedy } = format;
  const fileName = givenName ?? `FILE.${endings[0]}`;
  const named = (ending: string) => withEnding(fileName, ending);
  // Converters go by the ending.
  const fits = endings.length === 0 || hasEnding(fileName, format);
  const file = fits ? quoted(fileName) : named(endings[0]);
  const first = fits ? "" : `${fileName.endsWith(".gz") ? "Unpack it as" : "Rename it to"} ${file}. `;
  return new VfemError("mesh", `This is ${name}, which vfem does not read. ${first}${remedy(file, named)}`);
}

/** The error for a file whose first bytes, `head`, are those of a format that we know but do not read. */
export function otherFormat(head: string, fileName?: string): VfemError | undefined {
  const format = OTHER_FORMATS.find(({ content }) => content?.test(head));
  return format && describe(format, fileName);
}

/** The error for a file that is in none of our formats. */
export function refusal(head: string, fileName?: string): VfemError {
  const name = fileName ?? "FILE.geo";
  const cad = /\.(step|stp|iges|igs|brep)$/i.test(name) || head.startsWith("ISO-10303");
  if (cad || GEOMETRY.test(head) || /\.geo(_unrolled)?$/i.test(fileName ?? "")) {
    const command = `gmsh ${quoted(name)} ${cad || SOLID.test(head) ? "-3" : "-2"} -o ${withEnding(name, "msh")}`;
    return new VfemError("mesh", `This is a geometry, not a mesh. Mesh it first with: ${command}`);
  }
  if (head.trim() === "") return new VfemError("mesh", "The file is empty.");
  if (head.startsWith("version https://git-lfs")) {
    return new VfemError("mesh", "This is a Git LFS pointer, not the mesh itself. Fetch it with: git lfs pull");
  }
  const byEnding = OTHER_FORMATS.find((format) => !format.content && hasEnding(name, format));
  return (
    otherFormat(head, fileName) ??
    (byEnding && describe(byEnding, fileName)) ??
    new VfemError("mesh", "This is not a Gmsh .msh, Medit .mesh (text), FreeFEM .msh, .vtu, .stl or .obj file.")
  );
}
