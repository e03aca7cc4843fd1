import { useViewing } from "../context.ts";
import { type Camera, toPixel } from "../geometry/camera.ts";
import type { Domain } from "../geometry/domain.ts";
import { memo } from "../geometry/memo.ts";
import { inSpace } from "../geometry/vectors.ts";
import type { Pin } from "../props.ts";

const nearestNode = memo(({ space }: Domain, { point }: Pin) => {
  const [x, y, z] = inSpace(point);
  let nearest = 0;
  let least = Infinity;
  for (let at = 0; at < space.length; at += 3) {
    const square = (space[at] - x) ** 2 + (space[at + 1] - y) ** 2 + (space[at + 2] - z) ** 2;
    if (square >= least) continue;
    least = square;
    nearest = at / 3;
  }
  return nearest;
});

/** The points at which outputs are read. Each moves with the node nearest to it when the body is deformed or raised. */
export function PinMarks({ camera, nodes, width }: { camera: Camera; nodes: Float64Array; width: number }) {
  const { props, quantities, inks } = useViewing();
  const { domain } = quantities;
  const pins = (props.pins ?? []).filter(({ point }) => point.length === domain.mesh.dim && point.length <= 3);
  return pins.map((pin) => {
    const at = 3 * nearestNode(domain, pin);
    const [x, y] = toPixel(
      camera,
      inSpace(pin.point).map((own, k) => own + nodes[at + k] - domain.space[at + k]),
    );
    const flipped = x + 14 + 8 * pin.name.length > width;
    return (
      <g key={pin.name} stroke={inks.paper} fontWeight={600}>
        <circle cx={x} cy={y} r={4.5} fill={inks.text} strokeWidth={2} />
        <text
          x={x + (flipped ? -9 : 9)}
          y={y - 8}
          textAnchor={flipped ? "end" : "start"}
          fill={inks.text}
          strokeWidth={3.5}
          strokeLinejoin="round"
          paintOrder="stroke"
        >
          {pin.name}
        </text>
      </g>
    );
  });
}
