import { nodeCount, type Part, simplexCount } from "../../mesh/mesh.ts";
import { placesOf } from "../../space/field.ts";
import { Inverter } from "../../space/locate.ts";
import { nodesOf, shapeElement } from "../../space/support.ts";
import { roundTo } from "../../support/numbers.ts";
import type { Camera } from "../geometry/camera.ts";
import { type Domain, sourceCell } from "../geometry/domain.ts";
import { type Hit, pick } from "../geometry/pick.ts";
import { pointAt, type Spot } from "../geometry/piece.ts";
import type { Vector } from "../geometry/vectors.ts";
import { labelled } from "./label-layers.ts";
import { fieldLayers } from "./layers.ts";
import type { Picture } from "./picture.ts";
import { nodesIn, place } from "./scene.ts";

/** How many pixels from a line or a point still count as on it. */
const REACH = 9;

/** What lies under a pixel. */
export interface Probe {
  spot: Spot;
  /** The boundary, or the smaller labelled part, that is there. */
  part?: Part;
}

function nearest(hits: (Hit | undefined)[]): Hit | undefined {
  return hits.reduce((best, hit) => (hit && !(best && best.depth <= hit.depth) ? hit : best), undefined);
}

export function probeAt(picture: Picture, camera: Camera, pointer: Vector): Probe | undefined {
  const { scene, shown } = picture;
  const { body, skin, cut } = scene;
  const { mesh } = body.domain;
  // A graph's mesh lies along the middle of the picture.
  const pixel = mesh.dim === 1 ? [pointer[0], camera.centre[1]] : pointer;
  const layers = fieldLayers(picture);
  const under = (opaque: boolean) =>
    nearest(
      layers.map((layer) => ((layer.opacity === undefined) === opaque ? pick(layer, camera, pixel, REACH) : undefined)),
    );
  const face = under(true) ?? under(false);

  const thin = [...body.marks, skin].filter((piece) => piece.d < 2).map(labelled);
  const inSight = (hit?: Hit) => hit && (!face || hit.depth <= face.depth + (3 * REACH) / camera.scale);
  const mark = thin.map((piece) => pick(place(piece, nodesIn(scene, shown), cut), camera, pixel, REACH)).find(inSight);
  const spot = face ?? (mark?.piece.d === skin.d ? mark : undefined);
  const owner = mark ?? face;
  return spot && { spot, part: mesh.parts[owner?.piece.parts?.[owner.simplex] ?? -1] };
}

/** A spot as barycentric coordinates in its cell of the result's mesh. */
function inSource(domain: Domain, spot: Spot) {
  const cell = sourceCell(domain, spot.piece.cells[spot.simplex]);
  const inverter = new Inverter(domain.source, domain.source.d);
  inverter.approach(cell, pointAt(spot, domain), true);
  return { cell, lambda: inverter.lambda.slice(), inverter };
}

/** From this value of its basis function on, a spot counts as at the node. Some of each cell must be left over. */
const NEAR_NODE = { 1: { segment: 0.75, other: 0.62 }, 2: { segment: 0.9, other: 0.75 } };

/** The node that a spot is close to, or else its cell, numbered from 1. */
export function inspectionAt(domain: Domain, spot: Spot): { node: number } | { cell: number } {
  const { source } = domain;
  const { cell, lambda } = inSource(domain, spot);
  const element = shapeElement(source, source.d);
  const near = NEAR_NODE[element.degree][source.d === 1 ? "segment" : "other"];
  const node = nodesOf(source, source.d, cell).find((_, i) => element.value(i, lambda, 0) > near);
  return node === undefined ? { cell: cell + 1 } : { node: node + 1 };
}

/** How far rounding may take a pinned point out of its cell, as a share of the mesh's radius. */
const PIN_SLACK = 1e-8;

/**
 * The point to pin at a spot: a corner of its cell within reach, since that is where a tip or a notch is, or else the
 * spot itself. It has as few digits as keep it in the cell. `pixel` is the length of one.
 */
export function pinAt(domain: Domain, spot: Spot, pixel: number): number[] {
  const { source } = domain;
  const { d, dim } = source;
  const { cell, lambda, inverter } = inSource(domain, spot);
  const placeAt = (at: Float64Array) => [
    ...placesOf(source, { dimension: d, members: Uint32Array.of(cell), each: 1, lambda: at }),
  ];
  const own = placeAt(lambda);
  const corner = placeAt(lambda.map((_, a) => Number(a === lambda.indexOf(Math.max(...lambda)))));
  const snaps = Math.hypot(...corner.map((x, p) => x - own[p])) < REACH * pixel;
  const point = snaps ? corner : own;
  for (let unit = 10 ** Math.floor(Math.log10(pixel)); unit > (PIN_SLACK * domain.radius) / dim; unit /= 10) {
    const short = point.map((x) => roundTo(x, unit));
    if (inverter.approach(cell, short, true) <= PIN_SLACK * domain.radius) return short;
  }
  return point.map((x) => Number(x.toPrecision(12)));
}

/** What of an inspection exists in this mesh. */
export function fitInspection({ source }: Domain, { node, cell }: { node?: number; cell?: number } = {}) {
  return {
    node: node && node <= nodeCount(source) ? node : undefined,
    cell: cell && cell <= simplexCount(source) ? cell : undefined,
  };
}
