import { useViewing } from "../context.ts";
import { MarkName } from "./MarkName.tsx";

interface Props {
  pixelOf(point: number[]): [number, number];
  width: number;
}

/** The points at which outputs are read. */
export function PinMarks({ pixelOf, width }: Props) {
  const { props, quantities, inks } = useViewing();
  const { dim } = quantities.domain.mesh;
  const pins = (props.pins ?? []).filter(({ point }) => point.length === dim && point.length <= 3);
  return pins.map(({ name, point }) => {
    const pixel = pixelOf(point);
    return (
      <g key={name} data-pin={name}>
        <circle cx={pixel[0]} cy={pixel[1]} r={4.5} fill={inks.text} stroke={inks.paper} strokeWidth={2} />
        <MarkName name={name} pixel={pixel} gap={9} width={width} />
      </g>
    );
  });
}
