import { VfemError } from "../../../support/errors.ts";
import { listOf, plural, quote } from "../../../support/words.ts";
import { Draft } from "../draft.ts";
import { splitElements } from "../split/split.ts";
import { ArrayReader } from "./arrays.ts";
import { addCell } from "./cells.ts";
import { parseDocument, type XmlElement } from "./document.ts";

/** Cell data that holds labels, by preference: ours, meshio's for each format, Gmsh's, and other usual names. */
const LABEL_NAMES = [
  /^region$/,
  /^(gmsh:physical|medit:ref|netgen:index|su2:tag|tetgen:ref|nastran:ref|cell_tags)$/,
  /^CellEntityIds$/,
  /^(material(_?ids?)?|attribute|labels?|regions?|subdomains?)$/i,
];

/** In these, 0 below the cells' dimension stands for no label. */
const ZERO_IS_NONE = /^(gmsh:physical|medit:ref|cell_tags)$/;

/** An array of another name with more values than this numbers the cells, and does not group them. */
const MOST_GUESSED_LABELS = 256;

const nameOf = ({ attributes }: XmlElement) => attributes.get("Name") ?? "";
const widthOf = ({ attributes }: XmlElement) => Number(attributes.get("NumberOfComponents") || 1);

function checkLength(values: Float64Array, length: number, name: string): Float64Array {
  if (values.length === length) return values;
  throw new VfemError("mesh", `The array ${quote(name)} has ${plural(values.length, "number")}, and needs ${length}.`);
}

/** The cell data to take as labels: one with a known name, or else the only one of whole numbers. */
function findLabels(arrays: XmlElement[], reader: ArrayReader, notes: string[]) {
  const scalars = arrays.filter((array) => array.parent === "CellData" && widthOf(array) === 1);
  const known = LABEL_NAMES.flatMap((name) => scalars.filter((array) => name.test(nameOf(array))));
  const whole = scalars.filter(
    (array) => /Int/.test(array.attributes.get("type") ?? "") && !/^vtk/.test(nameOf(array)),
  );
  const array = known.at(0) ?? (whole.length === 1 ? whole[0] : undefined);
  const values = array && reader.read(array);
  if (array && values?.every(Number.isSafeInteger) && (known[0] || new Set(values).size <= MOST_GUESSED_LABELS)) {
    const name = nameOf(array);
    if (name !== "region") notes.push(`The labels are the values of the cell data ${quote(name)}.`);
    return { name, values };
  }
  if (scalars.length > 0) {
    const names = listOf(scalars.map(nameOf).map(quote), 8);
    notes.push(`No labels were taken from the cell data ${names}. They come from whole numbers named "region".`);
  }
  return undefined;
}

/** VTK's unstructured grid in XML. Its point data is not read. */
export function readVtu(bytes: Uint8Array): Draft {
  const document = parseDocument(bytes);
  const pieces = document.elements.filter(({ name }) => name === "Piece");
  if (pieces.length !== 1) {
    const count = plural(pieces.length, "piece");
    throw new VfemError("mesh", `The file has ${count}, and needs one. In ParaView, Clean to Grid joins them.`);
  }
  const reader = new ArrayReader(document);
  const arrays = document.elements.filter(({ name }) => name === "DataArray");
  const find = (parent: string, name?: string) => {
    const array = arrays.find((array) => array.parent === parent && (!name || nameOf(array) === name));
    if (array) return array;
    throw new VfemError("mesh", `The file has no array ${quote(name ?? parent)}.`);
  };
  const nodes = Number(pieces[0].attributes.get("NumberOfPoints"));
  const cells = Number(pieces[0].attributes.get("NumberOfCells"));

  const draft = new Draft();
  const dim = widthOf(find("Points")) === 2 ? 2 : 3;
  const points = checkLength(reader.read(find("Points")), dim * nodes, "Points");
  for (let node = 0; node < nodes; node++) {
    draft.addNode(node, points[dim * node], points[dim * node + 1], dim === 3 ? points[dim * node + 2] : 0);
  }
  const types = checkLength(reader.read(find("Cells", "types")), cells, "types");
  const ends = checkLength(reader.read(find("Cells", "offsets")), cells, "offsets");
  const connectivity = checkLength(reader.read(find("Cells", "connectivity")), ends.at(-1) ?? 0, "connectivity");
  if (!connectivity.every(Number.isInteger)) throw new VfemError("mesh", "The connectivity is not of whole numbers.");
  const labels = findLabels(arrays, reader, draft.notes);
  if (labels) checkLength(labels.values, cells, labels.name);
  for (let cell = 0, start = 0; cell < cells; start = ends[cell++]) {
    addCell(draft, types[cell], connectivity.subarray(start, ends[cell]), labels ? [labels.values[cell] + 0] : []);
  }
  draft.modelDimension = splitElements(draft).dimension;
  if (labels && ZERO_IS_NONE.test(labels.name)) {
    for (const groups of draft.groups.slice(0, draft.dimension)) groups.delete(0);
  }
  return draft;
}
