import { IndexList } from "../mesh/lists.ts";
import { describeNode, type Mesh, nodeCount } from "../mesh/mesh.ts";
import { VfemError } from "../support/errors.ts";
import { CellMap } from "./cell-map.ts";
import { lambdaAt, type Spots, type Support } from "./support.ts";

/** For simplices of a lower dimension, the simplices of a domain that have them as faces. */
export class Holders {
  private readonly mesh: Mesh;
  private readonly dimension: number;
  private readonly holders = new Map<number, number[]>();

  /** The supports of the domain all have the given dimension. */
  constructor(mesh: Mesh, faces: Support, dimension: number, domain: Pick<Support, "members">[]) {
    this.mesh = mesh;
    this.dimension = dimension;
    const size = faces.dimension + 1;
    const startingAt = new Map<number, number[]>();
    const starts = new Uint8Array(nodeCount(mesh));
    for (let f = 0; f < faces.members.length; f++) {
      const node = faces.simplices[f * size];
      starts[node] = 1;
      if (!startingAt.get(node)?.push(f)) startingAt.set(node, [f]);
      this.holders.set(faces.members[f], []);
    }
    const cells = mesh.simplices[dimension];
    const visit = (cell: number, node: number) => {
      const corners = cells.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1));
      for (const f of startingAt.get(node) ?? []) {
        const held = faces.simplices.subarray(f * size, (f + 1) * size).every((corner) => corners.includes(corner));
        if (held) this.holders.get(faces.members[f])?.push(cell);
      }
    };
    for (const { members } of domain) {
      for (let k = 0; k < members.length; k++) {
        const first = members[k] * (dimension + 1);
        for (let c = first; c <= first + dimension; c++) if (starts[cells[c]]) visit(members[k], cells[c]);
      }
    }
  }

  of(face: number): number[] {
    return this.holders.get(face) ?? [];
  }

  /** The same points as each holder sees them. `owners` tells which member of `spots` each new member holds. */
  lift(spots: Spots): Spots & { owners: Uint32Array } {
    const { mesh, dimension } = this;
    const { each } = spots;
    const [members, owners] = [new IndexList(), new IndexList()];
    for (const [k, face] of spots.members.entries()) {
      for (const cell of this.of(face)) {
        members.push(cell);
        owners.push(k);
      }
    }
    const [n, size] = [dimension + 1, spots.dimension + 1];
    const lambda = new Float64Array(members.length * each * n);
    for (let h = 0; h < members.length; h++) {
      const owner = owners.items[h];
      for (let a = 0; a < size; a++) {
        const node = mesh.simplices[spots.dimension][spots.members[owner] * size + a];
        const corner = mesh.simplices[dimension].indexOf(node, members.items[h] * n) % n;
        for (let q = 0; q < each; q++) {
          lambda[(h * each + q) * n + corner] = spots.lambda[lambdaAt(spots, owner * each + q) + a];
        }
      }
    }
    return { dimension, members: members.toArray(), each, lambda, owners: owners.toArray() };
  }

  /** The corner of a holder that is not on the facet. */
  opposite(cell: number, facet: number): number {
    const { mesh, dimension } = this;
    const own = mesh.simplices[dimension - 1].subarray(facet * dimension, (facet + 1) * dimension);
    const corners = mesh.simplices[dimension].subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1));
    return corners.findIndex((node) => !own.includes(node));
  }

  /** Refuses facets that do not bound the domain on exactly one side. */
  checkNormals(facets: Uint32Array): void {
    const { mesh, dimension } = this;
    const odd = facets.find((facet) => this.of(facet).length !== 1);
    if (odd === undefined) return;
    const why =
      this.of(odd).length === 0
        ? "the label bounds no part that has an equation"
        : "the domain lies on both sides of it";
    const where = describeNode(mesh, mesh.simplices[dimension - 1][odd * dimension]);
    throw new VfemError("input", `There is no outward normal at ${where}: ${why}.`);
  }

  /** One component of the unit normal out of the domain, at spots of facets. On a surface it is tangent to that. */
  normal(spots: Spots, axis: number): Float64Array {
    this.checkNormals(spots.members);
    const { dim } = this.mesh;
    const inside = this.lift(spots);
    const map = new CellMap(this.mesh, this.dimension);
    const normal = new Float64Array(spots.members.length * spots.each);
    for (let k = 0, spot = 0; k < inside.members.length; k++) {
      const across = this.opposite(inside.members[k], spots.members[k]) * dim;
      map.load(inside.members[k]);
      for (const end = spot + spots.each; spot < end; spot++) {
        map.moveTo(inside.lambda, lambdaAt(inside, spot));
        let square = 0;
        for (let p = 0; p < dim; p++) square += map.gradients[across + p] ** 2;
        normal[spot] = -map.gradients[across + axis] / Math.sqrt(square);
      }
    }
    return normal;
  }
}

const NORMALS = ["nx", "ny", "nz"];

/** `nx ny nz`, and for any dimension `n1 n2 …`. */
export function normalNames(dim: number): string[] {
  return [...NORMALS.slice(0, dim), ...Array.from({ length: dim }, (_, k) => `n${k + 1}`)];
}

export const normalAxis = (name: string): number =>
  NORMALS.includes(name) ? NORMALS.indexOf(name) : Number(name.slice(1)) - 1;
