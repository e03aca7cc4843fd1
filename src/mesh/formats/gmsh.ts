import { quote } from "../../support/words.ts";
import { Draft } from "./draft.ts";
import { gmsh2Sections } from "./gmsh2.ts";
import { gmsh4Sections } from "./gmsh4.ts";
import { missingCellNotes, refuseLonePoints } from "./missing-cells.ts";
import { type PeriodicLink, periodicNotes, readPeriodic } from "./periodic.ts";
import type { Scanner } from "./scanner.ts";
import { splitElements } from "./split/split.ts";

const RESAVE = "Save it again with: gmsh FILE -save -format msh41 -o NEW.msh";

/** Sets the scanner up, and gives the version. */
function readFormat(scanner: Scanner): number {
  const version = scanner.number();
  const [binary, width] = [scanner.int() !== 0, scanner.int()];
  const supported = (version >= 2 && version < 3) || version === 4.1 || (version === 4 && !binary);
  if (!supported) {
    const format = `${binary ? "binary " : ""}format ${version.toFixed(1)}`;
    throw scanner.error(`Gmsh's ${format} is not supported; 2.2, 4.1 and 4.0 as text are. ${RESAVE}`);
  }
  if (binary) {
    if (width !== 8 && (width !== 4 || version < 4)) throw scanner.error(`A data size of ${width} is not supported.`);
    scanner.line();
    scanner.binary = true;
    scanner.sizeBytes = width;
    const one = scanner.int();
    if (one !== 1 && one !== 2 ** 24) throw scanner.error("The binary data is damaged. Was the file saved as text?");
    scanner.littleEndian = one === 1;
  }
  return version;
}

function readNames(scanner: Scanner, draft: Draft): void {
  for (let left = scanner.fit(scanner.number(), 3, "name"); left > 0; left--) {
    const [dimension, label] = [scanner.number(), Math.abs(scanner.number())];
    const name = scanner.line().replace(/^"(.*)"$/, "$1");
    if (name) draft.names[dimension]?.set(label, name.normalize());
  }
}

/** Gmsh's MSH formats 2.2 and 4.1, text or binary, and 4.0 as text. */
export function readGmsh(scanner: Scanner): Draft {
  const draft = new Draft(scanner);
  let sections: Record<string, () => void> | undefined;
  let version = 0;
  let links: PeriodicLink[] = [];
  const seen = new Set<string>();
  while (scanner.more()) {
    const name = scanner.word();
    // Like Gmsh, pass over whatever stands between sections.
    if (!name.startsWith("$")) continue;
    if (name === "$NOD") throw scanner.error(`Gmsh's format 1 is not supported. ${RESAVE}`);
    scanner.section = name.slice(0, 40);
    scanner.line();
    seen.add(name);
    const end = `$End${name.slice(1)}`;
    if (name === "$MeshFormat") {
      version = readFormat(scanner);
      sections = version < 3 ? gmsh2Sections(scanner, draft) : gmsh4Sections(scanner, draft, version === 4);
    } else if (name === "$Periodic") {
      links = readPeriodic(scanner, version);
      continue;
    } else if (name === "$PhysicalNames") readNames(scanner, draft);
    else if (sections?.[name]) sections[name]();
    else {
      scanner.skipPast(end);
      continue;
    }
    const found = scanner.word();
    if (found === end) continue;
    if (!scanner.more() && end.startsWith(found)) throw scanner.truncated();
    throw scanner.error(`Expected ${end}, not ${quote(found)}. There are more entries than announced.`);
  }
  if (!sections) throw scanner.error("There is no $MeshFormat section, with which a Gmsh file starts.");
  if (!seen.has("$Elements")) {
    throw scanner.error("The file ends with no $Elements section. It is truncated, or was saved before meshing.");
  }
  splitElements(draft);
  refuseLonePoints(draft);
  draft.review = (mesh) => [...missingCellNotes(mesh, draft), ...periodicNotes(mesh, draft, links)];
  if (draft.names.some((names) => names.size > 0) && draft.groups.every((groups) => groups.size === 0)) {
    draft.notes.push(
      "The file names physical groups, but no element is in one. Mesh.SaveAll does that in format 2.2: turn it off, or use format 4.1.",
    );
  }
  return draft;
}
