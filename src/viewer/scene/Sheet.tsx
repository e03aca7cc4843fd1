import { useLayoutEffect, useMemo } from "react";
import { BufferAttribute, BufferGeometry, Sphere } from "three";
import { clamp } from "../../support/numbers.ts";
import { encode } from "../colour/colour-scale.ts";
import { BLACK } from "../colour/inks.ts";
import { vertexNormals, wiresOf } from "../geometry/edges.ts";
import { memo } from "../geometry/memo.ts";
import type { Piece } from "../geometry/piece.ts";
import { darknessOf } from "../picture/colouring.ts";
import type { Ruling } from "../picture/layer.ts";
import { byCorner, normalised, refilled, upload, useDisposal } from "./gpu-data.ts";
import type { LayerProps } from "./layer-props.ts";
import { SHEET_FRAGMENT, SHEET_VERTEX } from "./shaders.ts";
import { rgbOf, useMaterial } from "./use-material.ts";

const SHADERS = { vertexShader: SHEET_VERTEX, fragmentShader: SHEET_FRAGMENT };
const DARK_INK = rgbOf(BLACK);

function rulingUniforms(rulings: (Ruling | undefined)[], pixel: number, darkness: number) {
  return {
    rulings: rulings.flatMap((ruling) => (ruling ? [ruling.first, ruling.spacing, ruling.count - 1] : [0, 1, 0])),
    pens: rulings.flatMap((ruling) =>
      ruling ? [0.5 * ruling.width * pixel, ruling.opacity, darkness / 255] : [0, 0, 0],
    ),
    darkInk: DARK_INK,
  };
}

const UNRULED = rulingUniforms([undefined, undefined], 0, 0);

/** The triangle of each corner. */
const trianglesOf = memo((piece: Piece) => piece.simplices.map((_, corner) => corner / 3));

/** A layer of triangles. Each buffer is sent only when its own source changes. */
export function Sheet({ layer, order, domain, blank, lit, scale: magnification }: LayerProps) {
  const { piece, positions, clip, colour, opacity = 1, edges = 0 } = layer;
  const painted = typeof colour === "string" ? undefined : colour;
  const [values, scale, heights] = [painted?.values, painted?.paint.scale, clip?.heights];
  // A colour for each triangle needs vertices that it shares with no other.
  const apart = painted?.perSimplex ?? false;
  const wired = edges > 0;
  const { pieces, steps } = domain.lattice;

  const { geometry, send } = useMemo(() => {
    const geometry = new BufferGeometry();
    geometry.boundingSphere = new Sphere();
    if (!apart) geometry.setIndex(new BufferAttribute(piece.simplices, 1));
    const send = (name: string, data: Float32Array, width: number) =>
      upload(geometry, name, apart ? byCorner(data, width, piece.simplices) : data, width);
    return { geometry, send };
  }, [piece, apart]);
  const wires = useMemo(() => {
    if (!wired) return undefined;
    const wires = new BufferGeometry().setIndex(new BufferAttribute(wiresOf(piece, pieces), 1));
    wires.boundingSphere = new Sphere();
    return wires;
  }, [piece, pieces, wired]);
  useDisposal(geometry);
  useDisposal(wires);

  useLayoutEffect(() => {
    const places = normalised(domain, positions);
    send("position", places, 3);
    if (lit) send("normal", new Float32Array(vertexNormals(piece, positions)), 3);
  }, [send, piece, positions, domain, lit]);
  useLayoutEffect(() => {
    if (heights) send("height", new Float32Array(heights.map((height) => height / domain.radius)), 1);
  }, [send, heights, domain]);
  useLayoutEffect(() => {
    if (!values || !scale) return;
    if (apart) upload(geometry, "value", byCorner(encode(scale, values), 2, trianglesOf(piece)), 2);
    else encode(scale, values, refilled(geometry, "value", values.length, 2));
  }, [geometry, piece, apart, values, scale]);
  useLayoutEffect(() => {
    if (wires) upload(wires, "position", normalised(domain, positions), 3);
    if (wires && heights) upload(wires, "height", new Float32Array(heights.map((height) => height / domain.radius)), 1);
  }, [wires, positions, heights, domain]);

  // Edges fade as they crowd, or a fine mesh would be drawn black.
  const cellPixels = (2 * magnification * domain.radius * steps) / Math.sqrt(piece.cells.length);
  const strength = edges * clamp(cellPixels / 14, 0.15, 1);
  const surroundings = { blank, radius: domain.radius };
  const pixel = 1 / (magnification * domain.radius);
  const ruled = rulingUniforms([layer.ruling, layer.nodalLine], pixel, scale ? darknessOf(scale) : 0);
  const face = useMaterial(SHADERS, layer, surroundings, { lit, ...ruled });
  const wire = useMaterial(SHADERS, { colour: BLACK, opacity: strength, clip }, surroundings, {
    lit: false,
    ...UNRULED,
  });
  return (
    <>
      <mesh
        geometry={geometry}
        material={face}
        material-transparent
        material-depthWrite={opacity === 1}
        material-polygonOffset
        material-polygonOffsetFactor={1}
        material-polygonOffsetUnits={4}
        renderOrder={opacity === 1 ? -1 : order + 100}
        frustumCulled={false}
      />
      {wires && (
        <lineSegments
          geometry={wires}
          material={wire}
          material-transparent
          material-depthWrite={false}
          frustumCulled={false}
        />
      )}
    </>
  );
}
