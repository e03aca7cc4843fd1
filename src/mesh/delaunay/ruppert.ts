import { elementary } from "../../support/elementary.ts";
import type { Pace } from "../../support/pacer.ts";
import type { Point } from "../ellipse.ts";
import { IndexList } from "../lists.ts";
import { checkSize } from "../size-limits.ts";
import { Cavity } from "./cavity.ts";
import { GROWTH, type SizeField, Triangle } from "./triangle.ts";
import { next, type Triangulation, triangleOf, VOID } from "./triangulation.ts";

/** A little over the 25° that is promised, in radians. */
export const LEAST_ANGLE = (25.5 * Math.PI) / 180;

/** The largest circumradius, as a share of the size. It keeps every edge under 1.6 sizes. */
const LARGEST = 0.8;

const LEAST_SINE = elementary.sin(LEAST_ANGLE);

/** An off-centre (Üngör, 2004) sees the short edge under this angle. */
const OFF_CENTRE_ANGLE = (40 * Math.PI) / 180;

/** What refinement needs to know about the curves that the marked edges stand for. */
export interface Outline {
  readonly pieces: readonly { a: number; b: number }[];
  /** The point of the true curve at which to cut a piece, unless it must stay whole. */
  midpoint(piece: number): Point | undefined;
  /** Cuts the piece at a new vertex. It keeps its first half; the index of the second is returned. */
  cut(piece: number, vertex: number): number;
  /** Whether a triangle of these vertices lies in the tip of a sharp corner, where no refinement can mend it. */
  inSharpCorner(a: number, b: number, c: number): boolean;
}

/** Delaunay refinement (Ruppert, 1995), with the outline cut on its true curves. */
class Refinement {
  queue = new IndexList();
  private readonly mesh: Triangulation;
  private readonly outline: Outline;
  private readonly sizeAt: SizeField;
  private readonly cavity: Cavity;
  private readonly shape: Triangle;
  /** An off-centre's height over half the short edge. */
  private readonly offCentre = 1 / elementary.tan(OFF_CENTRE_ANGLE / 2);

  constructor(mesh: Triangulation, outline: Outline, sizeAt: SizeField) {
    this.mesh = mesh;
    this.outline = outline;
    this.sizeAt = sizeAt;
    this.cavity = new Cavity(mesh);
    this.shape = new Triangle(mesh);
    for (let triangle = 0; triangle < mesh.triangles; triangle++) this.queue.push(triangle);
  }

  mend(triangle: number): void {
    const { mesh, shape, cavity } = this;
    if (mesh.regions[triangle] === VOID) return;
    const base = shape.shortestEdge(triangle);
    shape.load(base);
    const thin = shape.halfBase < LEAST_SINE * shape.radius;
    if (!thin && shape.radius <= LARGEST * shape.sizeAtCentroid(triangle, this.sizeAt)) return;
    const first = 3 * triangle;
    if (this.outline.inSharpCorner(mesh.corners[first], mesh.corners[first + 1], mesh.corners[first + 2])) {
      this.matchAcrossCorner(triangle);
      return;
    }
    const rise = Math.min(shape.height, this.offCentre * shape.halfBase);
    const x = shape.x + rise * shape.nx;
    const y = shape.y + rise * shape.ny;
    const visible = cavity.open(x, y, triangle);
    const obstacles = this.rimPieces((edge) => cavity.encroaches(edge));
    if (obstacles.length > 0) {
      if (obstacles.some((edge) => this.split(edge))) this.queue.push(triangle);
    } else if (visible) this.recheck(cavity.fill(cavity.gradedSize(this.sizeAt(x, y), GROWTH)));
  }

  /** Thin triangles are harmless while no angle is near 180°, so both sides of a tip are cut at the same places. */
  private matchAcrossCorner(triangle: number): void {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      this.shape.load(edge);
      if (this.mesh.pieces[edge] >= 0 && Math.abs(this.shape.foot - 0.5) < 0.3 && this.split(edge)) return;
    }
  }

  private rimPieces(test: (edge: number) => boolean): number[] {
    const { items, length } = this.cavity.rim;
    const found = [];
    for (let i = 0; i < length; i++) if (this.mesh.pieces[items[i]] >= 0 && test(items[i])) found.push(items[i]);
    return found;
  }

  /**
   * The point of a curve lies off its chord, so it is inserted on that side. The triangle that it makes with the chord
   * then passes to the other side. If a second chord is in the way, that one is cut first. Returns whether any was cut.
   */
  private split(halfEdge: number, depth = 0): boolean {
    const { mesh, cavity, outline } = this;
    const piece = mesh.pieces[halfEdge];
    const point = outline.midpoint(piece);
    if (!point) return false;
    const sideOf = (edge: number) => mesh.side(mesh.corners[edge], mesh.corners[next(edge)], ...point);
    const chord = sideOf(halfEdge) >= 0 ? halfEdge : mesh.twins[halfEdge];
    if (!cavity.open(...point, triangleOf(chord), chord)) {
      const obstacles = this.rimPieces((edge) => mesh.pieces[edge] !== piece && sideOf(edge) <= 0);
      return depth < 8 && obstacles.length > 0 && this.split(obstacles[0], depth + 1);
    }
    const [from, to] = [mesh.corners[chord], mesh.corners[next(chord)]];
    const vertex = cavity.fill(Math.min(mesh.sizes[from], mesh.sizes[to]));
    const sliver = cavity.triangles.items[cavity.rim.items.indexOf(chord)];
    const forward = outline.pieces[piece].a === from;
    const second = outline.cut(piece, vertex);
    const edge = 3 * sliver;
    mesh.regions[sliver] = mesh.regions[triangleOf(mesh.twins[edge])];
    mesh.link(edge, mesh.twins[edge]);
    mesh.link(edge + 1, mesh.twins[edge + 1], forward ? second : piece);
    mesh.link(edge + 2, mesh.twins[edge + 2], forward ? piece : second);
    mesh.legalize(edge);
    this.recheck(vertex);
    return true;
  }

  private recheck(vertex: number): void {
    const first = this.mesh.leaving[vertex];
    let edge = first;
    do {
      this.queue.push(triangleOf(edge));
      edge = this.mesh.turn(edge);
    } while (edge !== first);
  }
}

/** Adds vertices until no triangle is too thin or too large, as far as the outline allows. */
export async function refineToQuality(
  mesh: Triangulation,
  outline: Outline,
  sizeAt: SizeField,
  pace: Pace,
): Promise<void> {
  const refinement = new Refinement(mesh, outline, sizeAt);
  while (refinement.queue.length > 0) {
    const round = refinement.queue;
    refinement.queue = new IndexList();
    for (let first = 0; first < round.length; first += 4096) {
      for (let i = first; i < Math.min(round.length, first + 4096); i++) refinement.mend(round.items[i]);
      checkSize(mesh.vertices, mesh.triangles);
      await pace();
    }
  }
}
