import { plural } from "../../../support/words.ts";
import { boundaryFacets } from "../../facets.ts";
import { IndexList, withRoom } from "../../lists.ts";
import type { Mesh } from "../../mesh.ts";
import { Draft, LARGEST_COORDINATE } from "../draft.ts";
import type { Scanner } from "../scanner.ts";
import { addPolygon } from "../split/polygon.ts";
import { splitElements } from "../split/split.ts";
import { weld } from "./weld.ts";

const HOLLOW =
  "This is a closed surface, so equations are solved on it, not in the solid that it encloses. " +
  "To fill an STL file with tetrahedra, put this in a .geo file and run gmsh -3 on that: " +
  'Merge "FILE.stl"; Surface Loop(1) = Surface{:}; Volume(1) = {1};';

const hollowNotes = (mesh: Mesh) => (mesh.dim === 3 && boundaryFacets(mesh).sides.length === 0 ? [HOLLOW] : []);

/** The faces of an STL or OBJ file, whose vertices may be repeated. */
export class Surface {
  vertices = 0;
  readonly corners = new IndexList();
  private points = new Float64Array(96);
  private readonly ends = new IndexList();
  private readonly regionOf = new IndexList();
  /** Labels by name, for the groups that have faces. */
  private readonly regions = new Map<string, number>();
  private readonly scanner: Scanner;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  /** Gives the vertex's index. */
  addVertex(x: number, y: number, z: number): number {
    if (!(Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) < LARGEST_COORDINATE)) {
      throw this.scanner.error(`A vertex has the coordinates ${x}, ${y}, ${z}.`);
    }
    const first = 3 * this.vertices;
    this.points = withRoom(this.points, first + 3);
    this.points[first] = x;
    this.points[first + 1] = y;
    this.points[first + 2] = z;
    return this.vertices++;
  }

  /** Makes a face of the `corners` that were pushed since the last one. */
  endFace(group: string): void {
    const { corners, ends, regions } = this;
    const count = corners.length - (ends.length > 0 ? ends.items[ends.length - 1] : 0);
    if (count < 3) throw this.scanner.error(`A face has ${plural(count, "corner")}, and needs at least 3.`);
    const label = regions.get(group) ?? regions.size + 1;
    if (label > regions.size) regions.set(group, label);
    ends.push(corners.length);
    this.regionOf.push(label);
  }

  toDraft(): Draft {
    const draft = new Draft();
    const points = this.points.subarray(0, 3 * this.vertices);
    const corners = this.corners.toArray();
    const ends = this.ends.toArray();
    const nodeOf = weld(points, { corners, ends });
    for (let v = 0; v < nodeOf.length; v++) {
      const isFirst = nodeOf[v] === v;
      nodeOf[v] = isFirst ? draft.nodes : nodeOf[nodeOf[v]];
      if (isFirst) draft.addNode(draft.nodes, points[3 * v], points[3 * v + 1], points[3 * v + 2]);
    }
    let collapsed = 0;
    for (let face = 0, start = 0; face < ends.length; start = ends[face++]) {
      const nodes: number[] = [];
      for (let i = start; i < ends[face]; i++) {
        const node = nodeOf[corners[i]];
        if (node !== nodeOf[corners[i > start ? i - 1 : ends[face] - 1]]) nodes.push(node);
      }
      if (nodes.length < 3) collapsed++;
      else addPolygon(draft, nodes, [this.regionOf.items[face]]);
    }
    for (const [name, label] of this.regions) if (name) draft.names[2].set(label, name.normalize());
    if (draft.nodes < this.vertices) {
      draft.notes.push(`Merged ${plural(this.vertices, "vertex", "vertices")} into ${plural(draft.nodes, "node")}.`);
    }
    if (collapsed > 0) draft.notes.push(`Dropped ${plural(collapsed, "face")} with coinciding corners and no area.`);
    draft.review = hollowNotes;
    return splitElements(draft);
  }
}
