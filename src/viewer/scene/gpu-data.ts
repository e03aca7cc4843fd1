import { useEffect } from "react";
import { BufferAttribute, type BufferGeometry, InstancedBufferAttribute, InstancedBufferGeometry } from "three";
import type { Domain } from "../geometry/domain.ts";

/** Frees a GPU resource when it is replaced or no longer shown. */
export function useDisposal(resource: { dispose(): void } | undefined): void {
  useEffect(() => () => resource?.dispose(), [resource]);
}

/** Centred and scaled before rounding to single precision, so that map coordinates keep their digits. */
export function normalised({ middle, radius }: Domain, positions: Float64Array): Float32Array {
  const result = new Float32Array(positions.length);
  for (let k = 0; k < 3; k++) {
    for (let i = k; i < positions.length; i += 3) result[i] = (positions[i] - middle[k]) / radius;
  }
  return result;
}

/** For every `stride`-th corner from `first` on, the `width` numbers of its vertex. */
export function byCorner(data: Float32Array, width: number, corners: Uint32Array, first = 0, stride = 1): Float32Array {
  const result = new Float32Array((corners.length / stride) * width);
  for (let c = first, i = 0; c < corners.length; c += stride) {
    for (let k = 0; k < width; k++) result[i++] = data[corners[c] * width + k];
  }
  return result;
}

/** Refills an attribute in place: three.js would not free the buffer of one that was replaced. */
export function upload(geometry: BufferGeometry, name: string, data: Float32Array, width: number): void {
  const attribute = geometry.getAttribute(name);
  if (attribute instanceof BufferAttribute) attribute.set(data).needsUpdate = true;
  else {
    const Attribute = geometry instanceof InstancedBufferGeometry ? InstancedBufferAttribute : BufferAttribute;
    geometry.setAttribute(name, new Attribute(data, width));
  }
}

/** The array of an attribute that the caller is about to overwrite, which spares a copy for each new solution. */
export function refilled(geometry: BufferGeometry, name: string, count: number, width: number): Float32Array {
  if (!geometry.hasAttribute(name)) upload(geometry, name, new Float32Array(count * width), width);
  const attribute = geometry.getAttribute(name);
  attribute.needsUpdate = true;
  return attribute.array as Float32Array;
}
