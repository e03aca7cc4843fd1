import { useViewing } from "../context.ts";
import type { Camera } from "../geometry/camera.ts";
import { MarkName } from "./MarkName.tsx";
import { markedPixel } from "./marked-pixel.ts";

/** The points at which outputs are read. */
export function PinMarks({ camera, nodes, width }: { camera: Camera; nodes: Float64Array; width: number }) {
  const { props, quantities, inks } = useViewing();
  const { domain } = quantities;
  const pins = (props.pins ?? []).filter(({ point }) => point.length === domain.mesh.dim && point.length <= 3);
  return pins.map(({ name, point }) => {
    const pixel = markedPixel(domain, point, nodes, camera);
    return (
      <g key={name}>
        <circle cx={pixel[0]} cy={pixel[1]} r={4.5} fill={inks.text} stroke={inks.paper} strokeWidth={2} />
        <MarkName name={name} pixel={pixel} gap={9} width={width} />
      </g>
    );
  });
}
