import type { PlaneProjection } from "../../viewer/props.ts";

/** Where the plane lies on the screen while the picture shows it, so that the canvas can open on the same spot. */
export const pictureFrame: { current?: { element: Element; project: PlaneProjection } } = {};
