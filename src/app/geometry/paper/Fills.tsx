import { useId } from "react";
import type { Curve } from "../../../mesh/shapes/curve.ts";
import type { PlaneProjection } from "../../../viewer/props.ts";
import type { Role } from "../drawing-state.ts";
import { pixelsOf } from "../svg-path.ts";

export interface Outline {
  role: Role;
  curves: Curve[];
}

/** The material and the regions that some shapes leave, each acting on those before it as it will in the mesh. */
export function Fills({ outlines, project }: { outlines: Outline[]; project: PlaneProjection }) {
  const id = useId();
  const layer = (name: string, shows: Role, hides: Role[]) => (
    <mask id={`${id}${name}`}>
      {[...outlines.entries()]
        .filter(([, { role }]) => role === shows || hides.includes(role))
        .map(([k, { role, curves }]) => (
          <polygon
            key={k}
            points={pixelsOf(curves, project)}
            fillRule="evenodd"
            fill={role === shows ? "white" : "black"}
          />
        ))}
    </mask>
  );
  return (
    <>
      {layer("material", "region", ["hole"])}
      {layer("regions", "inclusion", ["region"])}
      <g mask={`url(#${id}material)`}>
        <rect className="material" width="100%" height="100%" />
        <rect className="regions" width="100%" height="100%" mask={`url(#${id}regions)`} />
      </g>
    </>
  );
}
