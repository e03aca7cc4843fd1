import type { PlaneProjection } from "../../../viewer/props.ts";
import { Lattice, rulings } from "../Lattice.tsx";
import { gridStep } from "../snap.ts";
import { lengthText } from "../svg-path.ts";

/** Numbered lines are at least so many pixels apart. */
const NUMBERS_APART = 70;
/** The numbers keep so many pixels from the canvas's corners, where the axes' names are. */
const CORNER = 30;

/** The grid that points snap to, with its axes and numbers. */
export function Rulers({ project }: { project: PlaneProjection }) {
  const { width, height, scale } = project;
  const step = gridStep(scale);
  // Five steps of 5 would give numbers such as 0.25.
  const numbered = step * (5 * step * scale >= NUMBERS_APART && !step.toExponential().startsWith("5") ? 5 : 10);
  const [x0, y0] = project.toPixel([0, 0]).map((pixel) => Math.round(pixel) + 0.5);
  const clear = (k: number, length: number) =>
    rulings(project, k, numbered).filter(({ pixel }) => pixel > CORNER && pixel < length - CORNER);
  return (
    <g className="rulers">
      <Lattice className="minor" project={project} step={step} />
      <Lattice className="major" project={project} step={numbered} />
      <path className="axes" d={`M${x0} 0V${height}M0 ${y0}H${width}`} />
      {clear(0, width).map(({ value, pixel }) => (
        <text key={value} x={pixel} y={height - 8} textAnchor="middle">
          {lengthText(value, project)}
        </text>
      ))}
      {clear(1, height).map(({ value, pixel }) => (
        <text key={value} x={8} y={pixel + 4}>
          {lengthText(value, project)}
        </text>
      ))}
      <text className="name" x={width - 8} y={height - 8} textAnchor="end">
        x
      </text>
      <text className="name" x={8} y={16}>
        y
      </text>
    </g>
  );
}
