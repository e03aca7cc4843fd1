/** Says how to get a mesh that we read, given the file's name and a function from endings to names like it. */
type Remedy = (file: string, named: (ending: string) => string) => string;

/** A format that is recognised but not read. */
export interface OtherFormat {
  /** As in "This is …". */
  name: string;
  /** The endings by which a converter knows it, the usual one first. */
  endings: string[];
  /** Tried on the file's first bytes, a character each. */
  content?: RegExp;
  remedy: Remedy;
}

/** VTU is the one format in which meshio keeps every kind of cell, and the labels as data. */
const meshio =
  (flags = "", needs = "meshio"): Remedy =>
  (file, named) =>
    `Convert it with meshio (pip install ${needs}): meshio convert ${flags}${file} ${named("vtu")}`;

/** Without -save_all, Gmsh would drop the cells that are in no group. */
const gmsh: Remedy = (file, named) => `Convert it with: gmsh ${file} -save -save_all -o ${named("msh")}`;

const neither =
  (advice: string): Remedy =>
  () =>
    `Neither Gmsh nor meshio converts it. ${advice}`;

const EXPORT = neither("Export the mesh as Nastran (.bdf) or Abaqus (.inp), which they do convert.");

/** Each file has a line of counts, and then a numbered node or triangle on each line. */
const TRIANGLE_TO_OBJ =
  `awk '/^ *#/ || NF < 3 || !seen[FILENAME]++ {next} NR == FNR {n[$1] = ++k; print "v", $2, $3, 0; next} ` +
  `{print "f", n[$2], n[$3], n[$4]}'`;

const triangle: Remedy = (_, named) =>
  "Neither Gmsh nor meshio converts it. This does, though without the labels: " +
  `${TRIANGLE_TO_OBJ} ${named("node")} ${named("ele")} > ${named("obj")}`;

/** A first line of counts, after any comments, and then a line that starts with the number 0 or 1. */
const counted = (counts: string) =>
  new RegExp(`^(?:\\s|#.*[\\r\\n])*\\d+[ \\t]+${counts}[ \\t]*[\\r\\n]\\s*[01][ \\t]`);

const format = (name: string, endings: string, content: RegExp | undefined, remedy: Remedy): OtherFormat => ({
  name,
  endings: endings.split(" ").filter(Boolean),
  content,
  remedy,
});

/** The first that matches counts. Those with no `content` are known by their ending. */
export const OTHER_FORMATS: OtherFormat[] = [
  format("an LS-DYNA keyword file", "", /^\*KEYWORD/im, EXPORT),
  format("an Abaqus input file", "inp", /^\*(HEADING|NODE|PART)\b/im, meshio()),
  format("a Netgen mesh", "vol vol.gz", /^mesh3d\s+dimension/m, meshio()),
  format("a Triangle mesh", "", counted("(2[ \\t]+\\d+[ \\t]+[01]|[36][ \\t]+[01])"), triangle),
  format("a TetGen mesh", "ele node", counted("(3[ \\t]+\\d+[ \\t]+[01]|(4|10)[ \\t]+[01])"), meshio()),
  format(
    "an MFEM mesh",
    "",
    /^MFEM [\w ]*mesh v/,
    neither("Have MFEM write it with Mesh::PrintVTK, and convert that: meshio convert FILE.vtk FILE.vtu"),
  ),
  format("a Fluent mesh", "msh", /^\(1 "meshio/, meshio("-i ansys ")),
  format(
    "a Fluent mesh",
    "",
    /^\s*\((0|1|2|4|10)[ (]/,
    () =>
      "It lists faces, not cells: Gmsh cannot read it, and meshio gives only the faces. " +
      "Export the mesh as Nastran (.bdf) or Abaqus (.inp), which they do convert.",
  ),
  format("a binary Medit mesh", "meshb", /^(\cA\0\0\0[\cA-\cD]\0\0\0|\0\0\0\cA\0\0\0[\cA-\cD])/, meshio()),
  format("a legacy VTK file of polygons", "vtk", /^# vtk DataFile Version [1-4][\s\S]{0,400}DATASET POLYDATA/, gmsh),
  format(
    "a legacy VTK file of polygons",
    "",
    /^# vtk DataFile[\s\S]{0,400}DATASET POLYDATA/,
    neither("In ParaView, save it as .stl or .obj."),
  ),
  format("a legacy VTK file", "vtk", /^# vtk DataFile/, meshio()),
  format(
    "a VTK file, but not a single unstructured grid",
    "",
    /<VTKFile\b/,
    neither("In ParaView, apply Clean to Grid and save the result as .vtu."),
  ),
  format("an I-DEAS universal file", "unv", /^\s*-1\s*[\r\n]\s*(151|164|2411|2420)\s/, gmsh),
  format("a Nastran file", "bdf nas", /^(BEGIN BULK|GRID[*, ] *\d)/m, gmsh),
  format("an SU2 mesh", "su2", /^NDIME *=/m, meshio()),
  format("a DOLFIN XML mesh", "xml", /<dolfin\b/, meshio()),
  format("a Tecplot file", "dat tec", /^[ \t]*VARIABLES[ \t]*=[\s\S]*^[ \t]*ZONE\b/im, meshio()),
  format("a PLY surface", "ply", /^ply\s+format/, meshio()),
  format("an OFF surface", "off", /^OFF\s/, meshio()),
  format("a Gambit neutral file", "", /GAMBIT NEUTRAL FILE/, EXPORT),
  format("a COMSOL mesh", "", /^# Created by COMSOL/, EXPORT),
  format("an Ansys archive", "", /^(\/COM,ANSYS|NBLOCK,)/im, EXPORT),
  format("an XDMF file", "xdmf xmf", /<Xdmf\b/, meshio("", "meshio h5py")),
  format("a MED mesh", "med", undefined, meshio("", "meshio h5py")),
  format("an Exodus mesh", "exo e ex2", undefined, meshio("", "meshio netCDF4")),
  format("a CGNS file", "cgns", undefined, () => "Export the mesh as Nastran (.bdf) or Abaqus (.inp) instead."),
];
