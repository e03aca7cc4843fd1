import { useThree } from "@react-three/fiber";
import { useLayoutEffect, useMemo } from "react";
import { BufferAttribute, InstancedBufferGeometry, Sphere } from "three";
import { encode } from "../colour/colour-scale.ts";
import { BLACK } from "../colour/inks.ts";
import { byCorner, normalised, upload, useDisposal } from "./gpu-data.ts";
import type { LayerProps } from "./layer-props.ts";
import { STROKE_FRAGMENT, STROKE_VERTEX } from "./shaders.ts";
import { rgbOf, useMaterial } from "./use-material.ts";

const SHADERS = { vertexShader: STROKE_VERTEX, fragmentShader: STROKE_FRAGMENT };

/** A layer of segments or points, with a width in pixels. A point is a segment of no length. */
export function Strokes({ layer, order, domain, blank }: LayerProps) {
  const { piece, positions, clip, colour, opacity = 1, width = 1, rim, shape, onTop, free = false } = layer;
  const painted = typeof colour === "string" ? undefined : colour;
  const [values, scale, apart, heights] = [painted?.values, painted?.paint.scale, painted?.perSimplex, clip?.heights];
  const size = useThree((state) => state.size);
  const density = useThree((state) => state.viewport.dpr);

  const { geometry, ends } = useMemo(() => {
    const geometry = new InstancedBufferGeometry();
    geometry.setAttribute("position", new BufferAttribute(new Float32Array([0, -1, 0, 1, -1, 0, 1, 1, 0, 0, 1, 0]), 3));
    geometry.setIndex([0, 1, 2, 0, 2, 3]);
    geometry.instanceCount = piece.cells.length;
    geometry.boundingSphere = new Sphere();
    const twice = () => new Uint32Array(2 * piece.cells.length).map((_, end) => piece.simplices[end >> 1]);
    return { geometry, ends: piece.d === 1 ? piece.simplices : twice() };
  }, [piece]);
  useDisposal(geometry);

  useLayoutEffect(() => {
    const places = normalised(domain, positions);
    upload(geometry, "start", byCorner(places, 3, ends, 0, 2), 3);
    upload(geometry, "end", byCorner(places, 3, ends, 1, 2), 3);
  }, [geometry, ends, positions, domain]);
  useLayoutEffect(() => {
    const scaled = heights && new Float32Array(heights.map((height) => height / domain.radius));
    if (scaled) upload(geometry, "heights", byCorner(scaled, 1, ends), 2);
  }, [geometry, ends, heights, domain]);
  useLayoutEffect(() => {
    const owners = apart ? ends.map((_, end) => end >> 1) : ends;
    if (values && scale) upload(geometry, "values", byCorner(encode(scale, values), 2, owners), 4);
  }, [geometry, ends, apart, values, scale]);

  const material = useMaterial(
    SHADERS,
    layer,
    { blank, radius: domain.radius },
    {
      viewport: [size.width, size.height],
      density,
      free,
      width,
      shape: [undefined, "arrow", "head"].indexOf(shape),
      rounded: piece.d === 0 || (opacity === 1 && !rim),
      rim: rgbOf(rim ?? BLACK),
      rimWidth: rim ? 0.8 : 0,
    },
  );
  return (
    <mesh
      geometry={geometry}
      material={material}
      material-transparent
      material-depthWrite={free}
      renderOrder={onTop ? order + 200 : order + 1}
      frustumCulled={false}
    />
  );
}
